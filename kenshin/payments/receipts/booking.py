"""Storing what files report, and giving it to its customer. Money in doubt is posted to suspense meanwhile."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from kenshin.billing.models import Entry, Payment
from kenshin.billing.receivables.operations import (
    check_facts,
    lock_customers,
    record_payment,
    record_payments,
    reverse_payment,
)
from kenshin.billing.receivables.posting import SOURCES, post_entries
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import db, locks
from kenshin.common.imports import BATCH, Report
from kenshin.common.refusal import Refusal, raise_refusal, require_reason
from kenshin.contracts.models import Customer
from kenshin.payments.books.deposits import unseen_deposits
from kenshin.payments.books.suspense import SUSPENSE, account_of, cash_entry, change_receipt, post_arrivals
from kenshin.payments.models import Receipt
from kenshin.payments.models.receipts import NEW_MONEY, NO_NEW_MONEY

REASSIGNED = "reassigned:"
_COLUMNS = ("reference", "kind", "paid_on", "amount", "payer", "detail", "provisional", "doubt", "resembles")


@dataclass(slots=True)
class Arrival:
    """A receipt on its way in. With a `customer_id` it becomes a payment, and with a `doubt` it joins the queue."""

    line: int
    reference: str
    kind: str
    paid_on: date
    amount: int
    payer: str = ""
    detail: str = ""
    provisional: bool = False
    customer_id: int | None = None
    bill_id: str | None = None
    doubt: str = ""
    candidates: Sequence[int] = ()
    resembles: str = ""

    @property
    def status(self) -> str:
        if self.customer_id:
            return Receipt.Status.MATCHED.value
        return (Receipt.Status.WAITING if self.doubt else Receipt.Status.CANCELLED).value


def new_only(
    arrivals: Sequence[Arrival], *, report: Report, today: date, unstored: Sequence[Arrival] = ()
) -> list[Arrival]:
    """Those that are sound, and neither stored nor among the `unstored`. The others are counted or reported."""
    known = {one.reference: (one.paid_on, one.amount) for one in unstored}
    for start in range(0, len(arrivals), BATCH):
        references = [one.reference for one in arrivals[start : start + BATCH]]
        for model in (Receipt, Payment):
            rows = model.objects.filter(reference__in=references).values_list("reference", "paid_on", "amount")
            known |= {row[0]: row[1:] for row in rows}
    new = []
    for one in arrivals:
        if known.get(one.reference) == (one.paid_on, one.amount):
            report.skipped += 1
            continue
        with report.row(one.line):
            check_facts(amount=one.amount, paid_on=one.paid_on, taken=one.reference in known, today=today)
            known[one.reference] = (one.paid_on, one.amount)
            new.append(one)
    return new


def book(arrivals: Sequence[Arrival], *, report: Report, today: date) -> None:
    """Store arrivals that are new and checked. Those that are matched become payments, and the rest join the queue."""
    pair_with_known_deposits(arrivals)
    store(arrivals, report=report, today=today)


def store(arrivals: Sequence[Arrival], *, report: Report, today: date) -> None:
    """As `book`, for arrivals that have been paired with the known deposits."""
    file = Path(report.name).name[-255:]
    for start in range(0, len(arrivals), BATCH):
        batch = arrivals[start : start + BATCH]
        db.copy_rows(
            Receipt,
            (*_COLUMNS, "status", "candidates", "file"),
            (
                (*(getattr(one, name) for name in _COLUMNS), one.status, db.id_array(one.candidates), file)
                for one in batch
            ),
        )
        payments = [_payment(one, one.customer_id, one.bill_id) for one in batch if one.customer_id]
        record_payments(payments, today=today, on_refusal=raise_refusal)
        queued = [one for one in batch if one.status == Receipt.Status.WAITING]
        post_arrivals(Receipt(status=one.status, **{name: getattr(one, name) for name in _COLUMNS}) for one in queued)
        report.queued.update(one.reference for one in queued)


@transaction.atomic
def cancel(reference: str, *, today: date, reason: str, on: date | None = None) -> None:
    """Its sender withdrew a receipt `on` that day, or else on the day of payment.

    Refuses, changing nothing, if some of the money was refunded.
    """
    locks.BOOK.take(shared=True)
    receipt = Receipt.objects.select_for_update().filter(reference=reference).first()
    if payment := (receipt and receipt.payment) or Payment.objects.filter(reference=reference).first():
        void_payment(payment, today=today, by="", reason=reason, on=on)
    if receipt:
        change_receipt(receipt, on=on and min(on, today), status=Receipt.Status.CANCELLED)


def void_payment(payment: Payment, *, today: date, by: str, reason: str, on: date | None = None) -> None:
    """Reverse a payment today, and take its money off the day `on` which it went, or else off the day of payment.

    Suspense bridges the two days, so that the bank is right on each of them.
    """
    lock_customers([payment.customer_id])
    payment.refresh_from_db()
    if payment.reversed_on:
        return
    day = min(on or payment.paid_on, today)
    reverse_payment(payment, today=today, by=by, reason=reason, account=SUSPENSE if day < today else "")
    if day < today:
        amounts = {SUSPENSE: payment.amount, SOURCES[payment.kind]: -payment.amount}
        post_entries([cash_entry(Entry.Kind.SUSPENSE, on=day, **amounts)])


@transaction.atomic
def record_listed(
    payments: Sequence[NewPayment], *, today: date, on_refusal: Callable[[int, Refusal], None]
) -> dict[str, int]:
    """As `record_payments`, for references that the queue may have. Such money comes from there, not from the bank."""
    locks.BOOK.take(shared=True)
    unmatched = Receipt.objects.exclude(status=Receipt.Status.MATCHED).filter(queued_on=None).select_for_update()
    queued = unmatched.in_bulk([one.reference for one in payments], field_name="reference")
    sound: dict[int, NewPayment] = {}
    for index, one in enumerate(payments):
        try:
            sound[index] = _from_queue(one, queued[one.reference], today=today) if one.reference in queued else one
        except Refusal as refusal:
            on_refusal(index, refusal)
    indexes = list(sound)
    added = record_payments([*sound.values()], today=today, on_refusal=lambda at, why: on_refusal(indexes[at], why))
    Receipt.objects.filter(reference__in=added.keys() & queued).update(status=Receipt.Status.MATCHED)
    return added


def record_one_listed(payment: NewPayment, *, today: date) -> Payment:
    record_listed([payment], today=today, on_refusal=raise_refusal)
    return Payment.objects.get(reference=payment.reference)


@transaction.atomic
def mark_matched(references: Collection[str]) -> None:
    """Payments were posted to the bank under these references, so their receipts leave the queue and the ledger."""
    locks.BOOK.take(shared=True)
    for receipt in Receipt.objects.filter(reference__in=references).exclude(status=Receipt.Status.MATCHED):
        change_receipt(receipt, status=Receipt.Status.MATCHED)


@transaction.atomic
def assign(
    receipt: Receipt, *, customer: Customer, bill_id: str | None, today: date, by: str, as_deposit: bool = False
) -> Payment:
    """Staff have found whose money this is. One that was set aside may still be assigned."""
    hold_receipt(receipt, *Receipt.IN_QUEUE)
    accept_as_money(receipt, today=today)
    new = _from_queue(_payment(receipt, customer.pk, bill_id), receipt, today=today)._replace(
        by=by, as_deposit=as_deposit
    )
    if receipt.queued_on:  # The payment that was reversed keeps the receipt's reference.
        stem = f"{REASSIGNED}{receipt.pk}:"
        new = new._replace(reference=f"{stem}{Payment.objects.filter(reference__startswith=stem).count() + 1}")
    payment = record_payment(new, today=today)
    done = {"status": Receipt.Status.MATCHED, "payment": payment if receipt.queued_on else None, "decided_by": by}
    Receipt.objects.filter(pk=receipt.pk).update(**done)
    return payment


@transaction.atomic
def set_aside(receipt: Receipt, *, by: str, reason: str) -> None:
    """It is not a customer's money, and leaves suspense. A row that is no new money just leaves the queue."""
    require_reason(reason)
    hold_receipt(receipt, Receipt.Status.WAITING)
    change_receipt(receipt, status=Receipt.Status.SET_ASIDE, decided_by=by, reason=reason)


def hold_receipt(receipt: Receipt, *statuses: str) -> None:
    """Lock and reload it, and refuse unless it has one of these statuses."""
    locks.BOOK.take(shared=True)
    receipt.refresh_from_db(from_queryset=Receipt.objects.select_for_update())
    check_status(receipt, *statuses)


def check_status(receipt: Receipt, *statuses: str) -> None:
    if receipt.status not in statuses:
        raise Refusal("already_decided", _("This receipt has been dealt with. Reload the queue."))


def check_is_money(receipt: Receipt) -> None:
    if receipt.doubt == Receipt.Doubt.CANCELLATION:
        message = _("A cancellation is not money received. Reverse the payment that it is about, and set this aside.")
        raise Refusal("not_a_payment", message)


def accept_as_money(receipt: Receipt, *, today: date) -> None:
    """Post a held receipt that was not posted when it came. A corrected amount replaces the earlier report."""
    check_is_money(receipt)
    if receipt.is_new_money:
        return
    if original := receipt.corrects:
        reports = Receipt.objects.filter(Q(reference=original) | Q(reference__startswith=f"{original}:"))
        for earlier in reports.exclude(pk=receipt.pk).filter(NEW_MONEY).order_by("pk"):
            if earlier.status == Receipt.Status.RETURNED:
                message = _("The amount first reported was returned to the payer. Undo that first.")
                raise Refusal("already_refunded", message)
            cancel(earlier.reference, today=today, reason=_("The collector corrected the amount."))
    change_receipt(receipt, doubt=Receipt.Doubt.FURTHER, resembles=original)


def pair_with_known_deposits(arrivals: Sequence[Arrival]) -> None:
    """A deposit of nobody's that equals a payout or a direct debit waits as its twin, and is not posted again."""
    unowned = [
        one
        for one in arrivals
        if one.kind == Payment.Kind.TRANSFER and one.status == Receipt.Status.WAITING and one.doubt not in NO_NEW_MONEY
    ]
    if days := [one.paid_on for one in unowned]:
        for known in unseen_deposits(min(days), max(days)):
            fitting = [one for one in unowned if not one.resembles and known.fits(day=one.paid_on, amount=one.amount)]
            if fitting:
                nearest = min(fitting, key=lambda one: abs(one.paid_on - known.day))
                nearest.doubt, nearest.resembles = Receipt.Doubt.TWIN.value, known.reference


def _from_queue(payment: NewPayment, receipt: Receipt, *, today: date) -> NewPayment:
    if receipt.status not in Receipt.IN_QUEUE:
        message = _("The money with this reference has been dealt with in the matching queue. Undo that there first.")
        raise Refusal("already_decided", message, place=("reference",))
    differs = (payment.amount, payment.paid_on) != (receipt.amount, receipt.paid_on)
    check_facts(amount=payment.amount, paid_on=payment.paid_on, taken=differs, today=today)
    return payment._replace(account=account_of(receipt), posted_on=receipt.held_since)


def _payment(one: Arrival | Receipt, customer_id: int, bill_id: str | None) -> NewPayment:
    return NewPayment(
        customer_id=customer_id,
        kind=one.kind,
        reference=one.reference,
        amount=one.amount,
        paid_on=one.paid_on,
        bill_id=bill_id,
        provisional=one.provisional,
    )
