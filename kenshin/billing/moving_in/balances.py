"""Credit and deposits from the earlier system, posted against the opening account."""

from collections.abc import Callable, Collection, Mapping
from datetime import date
from typing import NamedTuple

from django.db import transaction
from django.db.models import Count, QuerySet, Sum
from django.utils.translation import gettext as _

from kenshin.billing.deposits._moves import add_moves, cancel_moves
from kenshin.billing.deposits.queries import settled_on_leaving, standing_moves
from kenshin.billing.models import DepositMove, Entry, PastBill, Payment
from kenshin.billing.receivables._taking_back import restore_deposits, take_back
from kenshin.billing.receivables.carrying import give_reductions
from kenshin.billing.receivables.interest import update_interest
from kenshin.billing.receivables.operations import MAX_AMOUNT, lock_customers
from kenshin.billing.receivables.settling import NewPayment, add_credit, settle
from kenshin.common.refusal import Refusal, raise_refusal, require_reason
from kenshin.common.text import format_yen


class OpeningBalance(NamedTuple):
    credit: int = 0
    deposit: int = 0


class BroughtOver(NamedTuple):
    """In yen, as the earlier system closed. Paying, applying or refunding any of it since changes nothing here."""

    receivables: int
    credit: int
    deposits: int


def brought_over() -> BroughtOver:
    return BroughtOver(
        receivables=PastBill.objects.filter(bill__isnull=False).aggregate(yen=Sum("unpaid", default=0))["yen"],
        credit=_credits().aggregate(yen=Sum("amount", default=0))["yen"],
        deposits=_deposits().aggregate(yen=Sum("amount", default=0))["yen"],
    )


def opening_balances(customer_ids: Collection[int]) -> dict[int, OpeningBalance]:
    credits, deposits = (_by_customer(rows, customer_ids) for rows in (_credits(), _deposits()))
    return {id_: OpeningBalance(credit=credits.get(id_, 0), deposit=deposits.get(id_, 0)) for id_ in customer_ids}


def customers_with_balances(names: Collection[str]) -> set[int]:
    """Those with a figure brought over under any of these fields of `OpeningBalance`."""
    rows = {"credit": _credits().values_list("customer"), "deposit": _deposits().values_list("customer")}
    return {id_ for name in names for (id_,) in rows[name]}


@transaction.atomic
def correct_balance(customer_id: int, balance: OpeningBalance, *, today: date, by: str, reason: str) -> None:
    require_reason(reason)
    set_balances({customer_id: balance}, today=today, by=by, reason=reason, on_refusal=raise_refusal)


@transaction.atomic
def set_balances(
    balances: Mapping[int, OpeningBalance],
    *,
    today: date,
    by: str,
    reason: str,
    on_refusal: Callable[[int, Refusal], None],
) -> None:
    """Make these the figures brought over, by customer. Bills that lower credit no longer covers are open again.

    A figure cannot go below what has been refunded of it, or what staff have applied of a deposit.
    """
    lock_customers(balances)
    stored = opening_balances(balances)
    wanted = {id_: new for id_, new in balances.items() if new != stored[id_]}
    for id_, refusal in _refusals(wanted, stored=stored, today=today).items():
        on_refusal(id_, refusal)
        del wanted[id_]
    if not wanted:
        return
    lowered = {id_ for id_, new in wanted.items() if new.credit < stored[id_].credit}
    reopened = []
    if lowered:
        reopened += take_back(list(_credits().filter(customer__in=lowered)), today=today, by=by, reason=reason)
    serials = _serials(wanted)
    add_credit(
        [
            NewPayment(
                customer_id=id_,
                kind=Payment.Kind.OPENING,
                reference=f"opening:{id_}:{serials.get(id_, 0) + 1}",
                amount=amount,
                paid_on=today,
                by=by,
                reason=reason,
            )
            for id_, new in wanted.items()
            if (amount := new.credit - (0 if id_ in lowered else stored[id_].credit))
        ],
        today=today,
    )
    deposits = {id_: new.deposit for id_, new in wanted.items() if new.deposit != stored[id_].deposit}
    replaced = list(_deposits().filter(customer__in=deposits))
    reopened += restore_deposits({move.customer_id for move in replaced}, today=today)
    particulars = {"kind": DepositMove.Kind.BROUGHT, "moved_on": today, "by": by, "reason": reason}
    add_moves([DepositMove(customer_id=id_, amount=yen, **particulars) for id_, yen in deposits.items() if yen])
    cancel_moves(replaced, today=today, by=by, reason=reason)
    if reopened:
        update_interest(reopened, today=today)
    settle(wanted, today=today)
    if reopened:
        give_reductions(wanted, today=today)


def _refusals(
    wanted: Mapping[int, OpeningBalance], *, stored: Mapping[int, OpeningBalance], today: date
) -> dict[int, Refusal]:
    lowered = [
        id_ for id_, new in wanted.items() if new.credit < stored[id_].credit or new.deposit < stored[id_].deposit
    ]
    refunds = Entry.objects.filter(customer__in=lowered, kind=Entry.Kind.REFUND, payment__kind=Payment.Kind.OPENING)
    refunded = dict(refunds.values_list("customer").annotate(Sum("advances")))
    # What a deposit settled by itself when the customer left is worked out again, so it counts as held.
    by_itself = settled_on_leaving(lowered, today=today)
    held = _by_customer(standing_moves().exclude(payment__in=by_itself), lowered)
    found = {}
    for id_, new in wanted.items():
        old = stored[id_]
        if wrong := next((name for name in new._fields if not 0 <= getattr(new, name) <= MAX_AMOUNT), None):
            message = _("Give an amount from 0 to %(most)s. What a customer owes goes in the file of past bills.")
            found[id_] = Refusal("invalid_amount", message % {"most": format_yen(MAX_AMOUNT)}, place=(wrong,))
        elif new.credit < old.credit and refunded.get(id_):
            message = _("Some of this credit has been refunded. Undo the refund first.")
            found[id_] = Refusal("already_refunded", message, place=("credit",))
        elif new.deposit < old.deposit and held.get(id_, 0) < old.deposit - new.deposit:
            message = _("Too much of this deposit has been applied or refunded. Undo that first.")
            found[id_] = Refusal("already_refunded", message, place=("deposit",))
    return found


def _credits() -> QuerySet[Payment]:
    return Payment.objects.filter(kind=Payment.Kind.OPENING, reversed_on=None)


def _deposits() -> QuerySet[DepositMove]:
    return standing_moves().filter(kind=DepositMove.Kind.BROUGHT)


def _by_customer(rows: QuerySet[Payment] | QuerySet[DepositMove], customer_ids: Collection[int]) -> dict[int, int]:
    return dict(rows.filter(customer__in=customer_ids).values_list("customer").annotate(Sum("amount")))


def _serials(customer_ids: Collection[int]) -> dict[int, int]:
    ever = Payment.objects.filter(customer__in=customer_ids, kind=Payment.Kind.OPENING)
    return dict(ever.values_list("customer").annotate(Count("pk")))
