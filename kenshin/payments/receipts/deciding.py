"""What staff decide about money in the matching queue, other than whose it is, and how each decision is undone."""

from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from kenshin.billing.models import Entry, Payment
from kenshin.billing.receivables.operations import lock_customers, reverse_payment
from kenshin.billing.receivables.posting import post_entries
from kenshin.common import locks
from kenshin.common.refusal import Refusal, require_reason
from kenshin.common.text import format_day
from kenshin.payments.books.suspense import SUSPENSE, cash_entry, change_receipt
from kenshin.payments.models import Receipt
from kenshin.payments.receipts.booking import accept_as_money, hold_receipt, void_payment

_Status = Receipt.Status
# A card payment goes back to its card, and the other kinds are no money.
QUEUED_KINDS = (Payment.Kind.TRANSFER, Payment.Kind.STORE, Payment.Kind.DEBIT, Payment.Kind.OTHER)


@transaction.atomic
def confirm_same_money(receipt: Receipt, *, by: str, reason: str = "") -> None:
    """It is recorded in another way, or the bank withdrew it. Anything posted for it is taken off its day again."""
    hold_receipt(receipt, *Receipt.IN_QUEUE)
    if receipt.doubt != Receipt.Doubt.TWIN:
        require_reason(reason)
    change_receipt(receipt, status=_Status.DUPLICATE, decided_by=by, reason=reason)


@transaction.atomic
def count_as_further(receipt: Receipt, *, today: date, by: str) -> None:
    """A likely twin, or a corrected amount, is real money. It is posted, and waits for its owner."""
    hold_receipt(receipt, _Status.WAITING)
    accept_as_money(receipt, today=today)
    change_receipt(receipt, decided_by=by)


@transaction.atomic
def return_to_payer(receipt: Receipt, *, returned_on: date, today: date, by: str, reason: str) -> None:
    """Record that staff sent it back from the bank."""
    require_reason(reason)
    hold_receipt(receipt, _Status.WAITING)
    if receipt.provisional:
        raise Refusal("provisional", _("The store may yet cancel this payment. Wait for its final report."))
    if not receipt.paid_on <= returned_on <= today:
        message = _("Give the day on which it left the bank, from %(first)s to today.")
        raise Refusal("invalid_dates", message % {"first": format_day(receipt.paid_on)}, place=("returned_on",))
    accept_as_money(receipt, today=today)
    _post_return(receipt, on=returned_on, amount=receipt.amount)
    _decide(receipt, status=_Status.RETURNED, returned_on=returned_on, decided_by=by, reason=reason)


@transaction.atomic
def reopen_receipt(receipt: Receipt, *, by: str, reason: str) -> None:
    """Undo setting it aside, returning it or calling it the same money. It waits in the queue again."""
    require_reason(reason)
    hold_receipt(receipt, *Receipt.DECIDED)
    values: dict[str, Any] = {"status": _Status.WAITING, "decided_by": by, "reason": reason}
    if receipt.returned_on:
        _post_return(receipt, on=receipt.returned_on, amount=-receipt.amount)
        _decide(receipt, **values, returned_on=None)
    else:
        change_receipt(receipt, **values)


@transaction.atomic
def send_back_to_queue(payment: Payment, *, today: date, by: str, reason: str) -> Receipt:
    """The money came, but is not this customer's. It stays in the bank, and can be assigned again."""
    receipt = _hold_payment(payment)
    reverse_payment(payment, today=today, by=by, reason=reason, account=SUSPENSE)
    if not receipt:
        facts = {name: getattr(payment, name) for name in ("reference", "kind", "paid_on", "amount", "provisional")}
        receipt = Receipt.objects.create(**facts, status=_Status.MATCHED)
    back = {"status": _Status.WAITING, "doubt": Receipt.Doubt.REVERSED, "queued_on": today, "candidates": []}
    _decide(receipt, **back, payment=None, decided_by=by, reason=reason)
    return receipt


@transaction.atomic
def strike_out_payment(payment: Payment, *, today: date, by: str, reason: str) -> Receipt | None:
    """The money never came, so it is taken off the day of payment again.

    If a statement's line was taken for the same money, that line is returned: it is in the queue in its place.
    """
    receipt = _hold_payment(payment)
    void_payment(payment, today=today, by=by, reason=reason)
    if not receipt:
        return release_twin(payment.reference, by=by, reason=reason)
    _decide(receipt, status=_Status.CANCELLED, decided_by=by, reason=reason)
    return None


def was_reported(payment: Payment) -> bool:
    """Whether a bank or the collector has shown this money."""
    shown = Receipt.objects.of_payment(payment).exists() or _twins_of(payment.reference).exists()
    return shown or payment.kind == Payment.Kind.DEBIT


def release_twin(reference: str, *, by: str, reason: str) -> Receipt | None:
    """What a statement's line repeated is undone, so the line is now the only record of that money."""
    if twin := _twins_of(reference).select_for_update().order_by("pk").first():
        alone: dict[str, Any] = {"status": _Status.WAITING, "doubt": Receipt.Doubt.FURTHER, "resembles": ""}
        change_receipt(twin, **alone, decided_by=by, reason=reason)
        _twins_of(reference).update(resembles=twin.reference)
    return twin


def _twins_of(reference: str) -> QuerySet[Receipt]:
    twins = Receipt.objects.filter(resembles=reference, doubt=Receipt.Doubt.TWIN).exclude(resembles="")
    return twins.filter(status__in=[_Status.WAITING, _Status.DUPLICATE])


def _hold_payment(payment: Payment) -> Receipt | None:
    """Lock a standing payment, and return its receipt if it has one."""
    locks.BOOK.take(shared=True)
    receipt = Receipt.objects.of_payment(payment).select_for_update().first()
    lock_customers([payment.customer_id])
    payment.refresh_from_db()
    if payment.kind not in QUEUED_KINDS:
        raise Refusal("not_a_payment", _("Only money at the bank or from a store can be reversed in this way."))
    if payment.reversed_on:
        raise Refusal("already_decided", _("This has been undone already. Reload the page."))
    return receipt


def _decide(receipt: Receipt, **values: object) -> None:
    """For a change whose money the caller has posted."""
    Receipt.objects.filter(pk=receipt.pk).update(**values)
    receipt.refresh_from_db()


def _post_return(receipt: Receipt, *, on: date, amount: int) -> None:
    post_entries([cash_entry(Entry.Kind.RETURN, on=on, suspense=amount, bank=-amount)])
