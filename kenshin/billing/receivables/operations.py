"""Recording and reversing payments, refunds, write-offs and waivers."""

from collections.abc import Callable, Collection, Sequence
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.deposits.queries import deposit_of
from kenshin.billing.models import Bill, Entry, InterestWaiver, OpenItem, Payment, Refund
from kenshin.billing.models.bills import first_revision
from kenshin.billing.old_debts import past_bills_named
from kenshin.billing.queries import current_revision
from kenshin.billing.receivables._taking_back import restore_deposits, take_back, take_back_part
from kenshin.billing.receivables.carrying import give_reductions
from kenshin.billing.receivables.interest import update_interest
from kenshin.billing.receivables.posting import Posting, post
from kenshin.billing.receivables.settling import NewPayment, add_credit, settle
from kenshin.billing.run.accounts import lock_contracts_of
from kenshin.common import locks
from kenshin.common.refusal import Refusal, raise_refusal, require_reason, save_valid
from kenshin.common.text import format_day, format_yen
from kenshin.common.values import quoted
from kenshin.contracts.models import Customer

MAX_AMOUNT = 99_999_999


def lock_customers(customer_ids: Collection[int]) -> None:
    """A transaction that does this more than once must name all of its customers the first time."""
    locks.BOOK.take(shared=True)
    lock_contracts_of(list(customer_ids))


@transaction.atomic
def record_payments(
    payments: Sequence[NewPayment], *, today: date, on_refusal: Callable[[int, Refusal], None]
) -> dict[str, int]:
    """Store and apply those that are new, and return their ids by reference. `on_refusal` gets a payment's index.

    A payment that is known already is passed over; another under the same reference is refused.
    Its `bill_id` may be the reference of a past bill.
    """
    lock_customers({payment.customer_id for payment in payments})
    stored = Payment.objects.filter(reference__in=[payment.reference for payment in payments])
    known = {row[0]: row[1:] for row in stored.values_list("reference", "customer", "amount", "paid_on")}
    named = Bill.objects.filter(pk__in={payment.bill_id for payment in payments if payment.bill_id})
    bills = {row[0]: row[1:] for row in named.values_list("pk", "contract__customer", "successors")}
    strange = {one.bill_id for one in payments if one.bill_id and bills.get(one.bill_id, [None])[0] != one.customer_id}
    past_bills = past_bills_named(strange)
    new = []
    for index, payment in enumerate(payments):
        facts = (payment.customer_id, payment.amount, payment.paid_on)
        if known.get(payment.reference) == facts:
            continue
        owner, successor = bills.get(payment.bill_id or "", (None, None))
        past = past_bills.get(payment.bill_id or "")
        if past and past.customer_id == payment.customer_id != owner:
            payment, owner, successor = payment._replace(bill_id=past.number), past.customer_id, None
        try:
            _check(payment, taken=payment.reference in known, bill_owner=owner, today=today)
        except Refusal as refusal:
            on_refusal(index, refusal)
            continue
        known[payment.reference] = facts
        new.append(payment._replace(bill_id=current_revision(successor)) if successor else payment)
    ids = add_credit(new, today=today)
    # Money that was paid before the customer left comes before their deposit, however late we learn of it.
    first_days = {one.customer_id: one.paid_on for one in sorted(new, key=lambda one: one.paid_on, reverse=True)}
    if reopened := restore_deposits(first_days, today=today, paid_on=first_days):
        update_interest(reopened, today=today)
    settle(first_days, today=today)
    return {payment.reference: id_ for payment, id_ in zip(new, ids, strict=True)}


def record_payment(payment: NewPayment, *, today: date) -> Payment:
    record_payments([payment], today=today, on_refusal=raise_refusal)
    return Payment.objects.get(reference=payment.reference)


def confirm_payments(references: Collection[str]) -> None:
    """Provisional payments have become final, so their credit may be refunded."""
    Payment.objects.filter(reference__in=references).update(provisional=False)


@transaction.atomic
def reverse_payment(payment: Payment, *, today: date, by: str, reason: str, account: str = "") -> None:
    """Undo a payment or a write-off, so that its bills are open again. Doing so twice does it once.

    Money that did come, but is not this customer's, moves to `account`.
    """
    require_reason(reason)
    lock_customers([payment.customer_id])
    payment.refresh_from_db()
    if payment.kind in (Payment.Kind.NEGATIVE_BILL, Payment.Kind.CORRECTION):
        raise Refusal("not_reversible", _("This credit comes from a bill. Correct that bill instead."))
    if not payment.reversed_on:
        reopened = take_back([payment], today=today, by=by, reason=reason, account=account)
        _settle_reopened(reopened, customer_id=payment.customer_id, today=today)
        payment.refresh_from_db()


@transaction.atomic
def return_payment(
    payment: Payment, *, amount: int, reference: str, returned_on: date, today: date, by: str, reason: str = ""
) -> Refund:
    """Record that some or all of a payment went back by the way that it came, as a card refund does.

    It is an entry of its own on that day. The same `reference` again gives the same refund.
    """
    lock_customers([payment.customer_id])
    if earlier := payment.refunds.filter(reference=reference, amount=amount).first():
        return earlier
    _check_amount(amount)
    payment.refresh_from_db()
    if payment.kind in Payment.NOT_MONEY:
        raise Refusal("not_a_payment", _("No money came with this, so none can be returned."))
    record = Refund(customer_id=payment.customer_id, payment=payment, reference=reference, amount=amount)
    record.refunded_on, record.by, record.reason = min(max(returned_on, payment.paid_on), today), by, reason
    save_valid(record)
    reopened = take_back_part(payment, amount=amount, on=record.refunded_on)
    _settle_reopened(reopened, customer_id=payment.customer_id, today=today)
    return record


def _settle_reopened(numbers: Collection[str], *, customer_id: int, today: date) -> None:
    update_interest(numbers, today=today)
    settle([customer_id], today=today)
    give_reductions([customer_id], today=today)


@transaction.atomic
def refund(*, customer: Customer, amount: int, reference: str, today: date, by: str, reason: str = "") -> Refund:
    """Record that credit was paid back from the bank. The same `reference` again gives the same refund."""
    lock_customers([customer.pk])
    if earlier := customer.refunds.filter(reference=reference, amount=amount).first():
        return earlier
    _check_amount(amount)
    settle([customer.pk], today=today)  # Release 1 let credit stand beside a write-off, which it must recover first.
    credits = list(customer.payments.filter(unapplied__gt=0, provisional=False).order_by("paid_on", "pk"))
    credits.sort(key=lambda payment: payment.kind == Payment.Kind.CARD)  # That can still go back to its card.
    if amount > (most := sum(payment.unapplied for payment in credits)):
        message = _("The customer's final credit is %(most)s. Refund no more than that.")
        raise Refusal("no_credit", message % {"most": format_yen(most)}, place=("amount",))
    record = Refund(customer=customer, reference=reference, amount=amount, refunded_on=today, by=by, reason=reason)
    save_valid(record)
    for payment in credits:
        if part := min(amount, payment.unapplied):
            amount, payment.unapplied = amount - part, payment.unapplied - part
            payment.save(update_fields=["unapplied"])
            post([Posting(Entry.Kind.REFUND, today, customer.pk, payment.pk, None, "advances", "bank", part)])
    return record


@transaction.atomic
def write_off(bill: Bill, *, today: date, by: str, reason: str) -> Payment:
    """Give up what is left of a bill. Money that comes for it later recovers it."""
    require_reason(reason)
    customer_id = bill.contract.customer_id
    lock_customers([customer_id])
    item = OpenItem.objects.filter(bill=bill).first()
    if item is None:
        raise Refusal("nothing_owed", _("Nothing is left to pay on this bill. Reload the page."))
    if held := deposit_of(customer_id):
        message = _("A deposit of %(held)s is held for this customer. Apply it first, and write off what is left.")
        raise Refusal("deposit_held", message % {"held": format_yen(held)})
    reference = f"write-off:{bill.pk}:{bill.entries.count()}"
    return record_payment(
        NewPayment(customer_id, Payment.Kind.WRITE_OFF, reference, item.owed, today, bill.pk, by, reason), today=today
    )


@transaction.atomic
def waive_interest(bill: Bill, *, today: date, by: str, reason: str) -> None:
    """Charge no late interest on this bill. What was billed already is given back on the next one."""
    require_reason(reason)
    lock_customers([bill.contract.customer_id])
    particulars = {"reason": reason, "by": by, "waived_on": today, "withdrawn_on": None, "withdrawal": ""}
    waiver, _created = InterestWaiver.objects.get_or_create(bill_id=first_revision(bill.pk), defaults=particulars)
    InterestWaiver.objects.filter(pk=waiver.pk).exclude(withdrawn_on=None).update(**particulars)
    update_interest([current_revision(bill.pk)], today=today)


def _check_amount(amount: int) -> None:
    if not 0 < amount <= MAX_AMOUNT:
        message = _("Give an amount from 1 yen to %(most)s.") % {"most": format_yen(MAX_AMOUNT)}
        raise Refusal("invalid_amount", message, place=("amount",))


def check_facts(*, amount: int, paid_on: date, taken: bool, today: date) -> None:
    """What any payment must meet, whoever's it is. `taken` says that a different one has its reference."""
    _check_amount(amount)
    if taken:
        message = _("Another payment has this reference, with a different customer, day or amount. Check both.")
        raise Refusal("duplicate_reference", message, place=("reference",))
    if paid_on > today:
        message = _("%(day)s has not come yet. Give the day on which the customer paid.")
        raise Refusal("invalid_dates", message % {"day": format_day(paid_on)}, place=("paid_on",))


def _check(payment: NewPayment, *, taken: bool, bill_owner: int | None, today: date) -> None:
    check_facts(amount=payment.amount, paid_on=payment.paid_on, taken=taken, today=today)
    if payment.bill_id and bill_owner != payment.customer_id:
        message = _("This customer has no bill %(value)s. Mend the number, or leave it out to pay the oldest first.")
        raise Refusal("unknown_bill", message % {"value": quoted(payment.bill_id)}, place=("bill",))
