"""Taking, applying and refunding a deposit, and undoing each. The same `reference` again gives the same move."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, Q
from django.utils.translation import gettext as _

from kenshin.billing.deposits import queries
from kenshin.billing.deposits._moves import add_moves, cancel_moves
from kenshin.billing.models import Bill, DepositMove, OpenItem, PastBill, Payment
from kenshin.billing.old_debts import past_bills_named
from kenshin.billing.receivables._taking_back import free_credit, restore_deposits, take_back
from kenshin.billing.receivables.operations import _check_amount, _settle_reopened, lock_customers
from kenshin.billing.receivables.settling import bills_for_deposits, owed_with_write_offs, settle, spend_deposits
from kenshin.common._import_steps import CUSTOMERS_AT_ONCE
from kenshin.common.refusal import Refusal, require_reason
from kenshin.common.text import format_day, format_yen
from kenshin.common.unusual import question
from kenshin.common.values import quoted
from kenshin.contracts.models import Customer

_Kind = DepositMove.Kind
# Terms of supply usually allow a deposit of three months' charges.
_USUAL_BILLS = 4
_USUAL_YEN = 50_000


@transaction.atomic
def take_deposit(
    payment: Payment,
    *,
    amount: int,
    today: date,
    by: str,
    reference: str = "",
    reason: str = "",
    accept_unusual: bool = False,
) -> DepositMove:
    """Hold some of a payment as a deposit. It comes out of the payment's credit first, and then off its bills."""
    move = DepositMove(customer_id=payment.customer_id, kind=_Kind.TAKEN, amount=amount, moved_on=today)
    move.payment, move.reference, move.by, move.reason = payment, reference, by, reason
    if earlier := _begin(move, amount=amount):
        return earlier
    payment.refresh_from_db()
    if not (most := queries.yen_to_take(payment.customer_id).get(payment, 0)):
        message = _("A deposit can be taken only from final money that came by bank, store or hand. Choose another.")
        raise Refusal("not_a_payment", message, place=("payment",))
    if amount > most:
        message = _("Only %(most)s of this payment is left. Take no more than that.")
        raise Refusal("no_credit", message % {"most": format_yen(most)}, place=("amount",))
    question(taking_doubts(payment.customer_id, amount=amount), accept_unusual=accept_unusual)
    reopened = free_credit(payment, amount=amount, on=today)
    add_moves([move])
    _settle_reopened(reopened, customer_id=payment.customer_id, today=today)
    return move


def taking_doubts(customer_id: int, *, amount: int) -> Iterator[Refusal]:
    if held := queries.deposit_of(customer_id):
        message = _("A deposit of %(held)s is held already. This would be added to it.")
        yield Refusal("likely_twin", message % {"held": format_yen(held)}, place=("amount",))
    bills = [model.objects.filter(contract__customer=customer_id) for model in (Bill, PastBill)]
    largest = max(own.aggregate(yen=Max("total", default=0))["yen"] for own in bills)
    if amount > max(_USUAL_BILLS * largest, _USUAL_YEN):
        message = _("%(amount)s is a large deposit for this customer. Check the amount.")
        yield Refusal("implausible_figure", message % {"amount": format_yen(amount)}, place=("amount",))


@transaction.atomic
def apply_deposit(
    customer: Customer,
    *,
    amount: int,
    today: date,
    by: str,
    bill_id: str | None = None,
    reference: str = "",
    reason: str = "",
    accept_unusual: bool = False,
) -> DepositMove:
    """Settle that bill, or else the oldest due first and then those written off. One at the bank is passed over.

    `bill_id` may be the reference of a past bill.
    """
    move = DepositMove(customer=customer, kind=_Kind.APPLIED, amount=-amount, moved_on=today)
    move.reference, move.by, move.reason = reference, by, reason
    if earlier := _begin(move, amount=amount):
        return earlier
    _check_held(customer, amount=amount)
    owed, bills = owed_with_write_offs([customer.pk])[customer.pk], bills_for_deposits([customer.pk])[customer.pk]
    if bill_id:
        item = _open_item(customer, bill_id)
        owed, bills = item.owed, Counter({item.pk: bills[item.pk]})
    if amount > owed:
        message = _("Only %(owed)s is left to pay. Apply no more than that.")
        raise Refusal("nothing_owed", message % {"owed": format_yen(owed)}, place=("amount",))
    if amount > bills.total():
        message = _("A direct debit is collecting %(waiting)s. Wait for the bank's result, or it may be paid twice.")
        raise Refusal("being_debited", message % {"waiting": format_yen(owed - bills.total())}, place=("amount",))
    question(_repeats(move), accept_unusual=accept_unusual)
    spend_deposits([move], bills={customer.pk: bills}, today=today, paid_on={})
    return move


def _open_item(customer: Customer, number: str) -> OpenItem:
    past = past_bills_named([number]).get(number)
    for candidate in (number, past.number if past else None):
        if candidate and (item := customer.open_items.filter(bill=candidate).first()):
            return item
    message = _("This customer has no unpaid bill %(value)s. Mend the number, or leave it out.")
    raise Refusal("unknown_bill", message % {"value": quoted(number)}, place=("bill",))


@transaction.atomic
def refund_deposit(
    customer: Customer,
    *,
    amount: int,
    refunded_on: date,
    today: date,
    by: str,
    reference: str = "",
    reason: str = "",
    accept_unusual: bool = False,
) -> DepositMove:
    """Record that it was paid back from the bank."""
    move = DepositMove(customer=customer, kind=_Kind.REFUNDED, amount=-amount, moved_on=refunded_on)
    move.reference, move.by, move.reason = reference, by, reason
    if earlier := _begin(move, amount=amount):
        return earlier
    _check_held(customer, amount=amount)
    first = min(queries.standing_moves().filter(customer=customer).values_list("moved_on", flat=True))
    if not first <= refunded_on <= today:
        message = _("Give the day on which it left the bank, from %(first)s to today.")
        raise Refusal("invalid_dates", message % {"first": format_day(first)}, place=("refunded_on",))
    question([*_repeats(move), *_refund_doubts(customer, today=today)], accept_unusual=accept_unusual)
    add_moves([move])
    return move


def _refund_doubts(customer: Customer, *, today: date) -> Iterator[Refusal]:
    if owed := owed_with_write_offs([customer.pk])[customer.pk]:
        message = _("The customer has not paid %(owed)s, which the deposit could settle.")
        yield Refusal("still_owed", message % {"owed": format_yen(owed)}, place=("amount",))
    if Customer.objects.filter(queries.has_left(today), queries.is_still_to_be_billed(), pk=customer.pk).exists():
        message = _("The customer has a last bill to come, which the deposit would settle.")
        yield Refusal("not_billed", message, place=("amount",))


@transaction.atomic
def undo_deposit_move(move: DepositMove, *, today: date, by: str, reason: str) -> None:
    """A deposit that was taken becomes the customer's credit. One that was applied or refunded is held again."""
    require_reason(reason)
    lock_customers([move.customer_id])
    move.refresh_from_db()
    if move.undone_on:
        raise Refusal("already_decided", _("This has been undone already. Reload the page."))
    if move.kind == _Kind.PUT_BACK:
        raise Refusal("not_reversible", _("This credit comes from a bill. Correct that bill instead."))
    if move.payment and move.amount < 0:
        if Customer.objects.filter(queries.has_left(today), pk=move.customer_id).exists():
            message = _("The customer has left, so the deposit settles their bills. Correct the bill or the contract.")
            raise Refusal("not_reversible", message)
        reopened = take_back([move.payment], today=today, by=by, reason=reason)
    else:
        reopened = restore_deposits([move.customer_id], today=today) if move.amount > 0 else []
        cancel_moves([move], today=today, by=by, reason=reason)
    _settle_reopened(reopened, customer_id=move.customer_id, today=today)
    move.refresh_from_db()


def settle_leavers(*, today: date) -> None:
    """Let deposits settle the bills of those whose last contract has ended since the books last moved.

    Each bill run and each day's first sweep for notices does this, so a final bill that is held delays nothing.
    """
    written_off = Payment.objects.filter(customer=OuterRef("pk"), kind=Payment.Kind.WRITE_OFF, reversed_on=None)
    owing = Q(Exists(OpenItem.objects.filter(customer=OuterRef("pk")))) | Q(Exists(written_off))
    ids = list(queries.holders().filter(queries.has_left(today), owing).values_list("pk", flat=True))
    for start in range(0, len(ids), CUSTOMERS_AT_ONCE):
        with transaction.atomic():
            lock_customers(batch := ids[start : start + CUSTOMERS_AT_ONCE])
            settle(batch, today=today)


def _begin(move: DepositMove, *, amount: int) -> DepositMove | None:
    """Lock the customer, and return the same move if it is stored already."""
    _check_amount(amount)
    lock_customers([move.customer_id])
    earlier = DepositMove.objects.filter(reference=move.reference).first() if move.reference else None
    if earlier and (earlier.customer_id, earlier.kind, earlier.amount) != (move.customer_id, move.kind, move.amount):
        message = _("Another change in a deposit has this reference. Check both.")
        raise Refusal("duplicate_reference", message, place=("reference",))
    return earlier


def _check_held(customer: Customer, *, amount: int) -> None:
    if amount > (held := queries.deposit_of(customer.pk)):
        message = _("The deposit held is %(held)s. Give no more than that.")
        raise Refusal("no_deposit", message % {"held": format_yen(held)}, place=("amount",))


def _repeats(move: DepositMove) -> Iterator[Refusal]:
    alike = {name: getattr(move, name) for name in ("customer_id", "kind", "amount", "moved_on")}
    if queries.standing_moves().filter(**alike).exists():
        message = _("The same amount is recorded for that day already. Somebody may have done it just now.")
        yield Refusal("likely_twin", message, place=("amount",))
