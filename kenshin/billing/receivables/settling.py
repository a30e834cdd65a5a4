"""Moving credit and deposits onto open bills, for any number of customers at once."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import Max, Sum
from django.utils.translation import gettext as _

from kenshin.billing.debts import bills_at_bank
from kenshin.billing.deposits._moves import add_moves
from kenshin.billing.deposits.queries import deposits_of_leavers
from kenshin.billing.models import DepositMove, OpenItem, Payment
from kenshin.billing.models.bills import first_revision
from kenshin.billing.receivables._credit import NewPayment, add_credit, post_settlements, settlement
from kenshin.billing.receivables._taking_back import take_back, unsettle
from kenshin.billing.receivables.interest import update_interest
from kenshin.billing.receivables.paid_up import withdraw_paid_terminations
from kenshin.common import db
from kenshin.contracts.models import Contract

__all__ = ["NewPayment", "add_credit", "settle", "take_back", "unsettle"]


@dataclass(slots=True)
class _Credit:
    id: int
    kind: str
    bill_id: str | None
    left: int
    since: date


@dataclass(slots=True)
class _Debt:
    bill_id: str
    left: int
    since: date


def settle(customer_ids: Iterable[int], *, today: date, prefer: Mapping[int, Sequence[str]] | None = None) -> set[int]:
    """Apply these customers' credit: each payment to the bill that it names, and then all to the oldest due first.

    `prefer` gives, by payment, bills that come before either. A written-off bill is recovered by a payment that names
    it, and by any credit that the open bills leave over. What a customer who has left still owes then comes out of
    their deposit. Returns the customers who had credit, or whose deposit was used.
    """
    customer_ids = list(customer_ids)
    credited = _settle_credit(customer_ids, today=today, prefer=prefer)
    return credited | settle_from_deposits(customer_ids, today=today)


def settle_from_deposits(customer_ids: Collection[int], *, today: date) -> set[int]:
    """For those of these customers who have left. Returns the ones whose deposit was used."""
    if not (held := deposits_of_leavers(customer_ids, today=today)):
        return set()
    bills = bills_for_deposits(held)
    moves = [
        DepositMove(
            customer_id=id_, kind=DepositMove.Kind.SETTLED, amount=-min(held[id_], owed.total()), moved_on=today
        )
        for id_, owed in bills.items()
    ]
    # It counts as paid when the last contract ended, so no interest runs while a job or a final bill is late.
    ended = Contract.objects.filter(customer__in=held, end_on__lte=today).values_list("customer")
    spend_deposits(moves, bills=bills, today=today, paid_on=dict(ended.annotate(Max("end_on"))))
    return set(bills)


def bills_for_deposits(customer_ids: Collection[int]) -> dict[int, Counter[str]]:
    """By customer, the yen that a deposit may settle of each bill: the oldest due first, and then those written off.

    A bill that the bank has is left out until the result comes, or the customer would pay it twice.
    """
    write_offs, at_bank = standing_write_offs(customer_ids), bills_at_bank(customer_ids)
    debts = _debts_of(customer_ids, last=[one.bill_id or "" for one in write_offs])
    rows = [(id_, debt.bill_id, debt.left) for id_, own in debts.items() for debt in own.values()]
    rows += [(one.customer_id, one.bill_id or "", one.amount) for one in write_offs]
    bills: dict[int, Counter[str]] = defaultdict(Counter)
    for customer_id, number, yen in rows:
        if first_revision(number) not in at_bank:
            bills[customer_id][number] += yen
    return bills


def spend_deposits(
    moves: Sequence[DepositMove], *, bills: Mapping[int, Iterable[str]], today: date, paid_on: Mapping[int, date]
) -> None:
    """Store moves out of deposits, each with a payment that settles its customer's `bills`, in that order.

    `paid_on` is by customer, if not today.
    """
    if not moves:
        return
    payments = []
    for move, id_ in zip(moves, db.reserve_ids(DepositMove, len(moves)), strict=True):
        move.pk = id_
        payments.append(
            NewPayment(
                customer_id=move.customer_id,
                kind=Payment.Kind.DEPOSIT,
                reference=f"deposit:{id_}",
                amount=-move.amount,
                paid_on=paid_on.get(move.customer_id, today),
                by=move.by,
                posted_on=today,
            )
        )
    ids = add_credit(payments, today=today)
    for move, id_ in zip(moves, ids, strict=True):
        move.payment_id = id_
    add_moves(moves)
    prefer = {id_: list(bills[move.customer_id]) for move, id_ in zip(moves, ids, strict=True)}
    _settle_credit([move.customer_id for move in moves], today=today, prefer=prefer)


def owed_with_write_offs(customer_ids: Collection[int]) -> Counter[int]:
    """For those of these customers who have a bill that is open or written off."""
    items = OpenItem.objects.filter(customer__in=customer_ids)
    owed = Counter(dict(items.values_list("customer").annotate(Sum("owed"))))
    for write_off in standing_write_offs(customer_ids):
        owed[write_off.customer_id] += write_off.amount
    return owed


def _settle_credit(
    customer_ids: Iterable[int], *, today: date, prefer: Mapping[int, Sequence[str]] | None = None
) -> set[int]:
    credits: dict[int, list[_Credit]] = defaultdict(list)
    for customer_id, *row in db.fetch(
        "SELECT customer_id, id, kind, bill_id, unapplied, available_on FROM billing_payment "
        "WHERE customer_id = ANY(%s::bigint[]) AND unapplied > 0 ORDER BY paid_on, id",
        [db.id_array(customer_ids)],
    ):
        credits[customer_id].append(_Credit(*row))
    if not credits:
        return set()
    debts, prefer = _debts_of(credits), prefer or {}
    if recovered := _recoverable(credits, debts=debts, prefer=prefer):
        reopened = take_back(recovered, today=today, by="", reason=_("The bill was paid or corrected after all."))
        debts = _debts_of(credits, last=reopened)

    postings = []
    for customer_id, owed in debts.items():
        own, deposits = _deposits_apart(credits[customer_id])
        pairs = [(credit, number) for credit in own for number in prefer.get(credit.id, ())]
        pairs += [(credit, credit.bill_id) for credit in own if credit.bill_id]
        pairs += [(credit, number) for credit in own for number in owed]
        pairs += [(credit, number) for credit in deposits for number in prefer.get(credit.id, ())]
        for credit, number in pairs:
            if (debt := owed.get(number)) and (amount := min(credit.left, debt.left)):
                credit.left, debt.left = credit.left - amount, debt.left - amount
                postings.append(settlement(max(credit.since, debt.since), customer_id, credit.id, number, amount))
    post_settlements(postings)
    # After a correction, a deposit may have paid more than its bills owe. That must not go to other bills as credit.
    put_back = {"kind": DepositMove.Kind.PUT_BACK, "moved_on": today}
    add_moves(
        [
            DepositMove(customer_id=customer_id, payment_id=credit.id, amount=credit.left, **put_back)
            for customer_id, own in credits.items()
            for credit in own
            if credit.left and credit.kind == Payment.Kind.DEPOSIT
        ]
    )
    write_off_again(recovered, today=today)
    if settled := [debt.bill_id for owed in debts.values() for debt in owed.values() if not debt.left]:
        update_interest(settled, today=today)
        withdraw_paid_terminations(debts, today=today)
    return set(credits)


def standing_write_offs(customer_ids: Iterable[int]) -> list[Payment]:
    write_offs = Payment.objects.filter(kind=Payment.Kind.WRITE_OFF, reversed_on=None, unapplied=0)
    return list(write_offs.filter(customer__in=list(customer_ids)).order_by("pk"))


def write_off_again(write_offs: Sequence[Payment], *, today: date, moved: Mapping[str, str] | None = None) -> None:
    """Repeat write-offs that were taken back, as far as their bills still owe. `moved` has any bill's new revision."""
    if not write_offs:
        return
    numbers = [(moved or {}).get(old.bill_id or "", old.bill_id or "") for old in write_offs]
    owed = dict(OpenItem.objects.filter(bill__in=numbers).values_list("bill", "owed"))
    again = []
    for old, number in zip(write_offs, numbers, strict=True):
        if amount := min(old.amount, owed.get(number, 0)):
            owed[number] -= amount
            again.append(
                NewPayment(
                    customer_id=old.customer_id,
                    kind=old.kind,
                    reference=f"write-off:{number}:from:{old.pk}",
                    amount=amount,
                    paid_on=today,
                    bill_id=number,
                    by=old.by,
                    reason=old.reason,
                )
            )
    add_credit(again, today=today)
    _settle_credit({payment.customer_id for payment in again}, today=today)


def _debts_of(customer_ids: Iterable[int], *, last: Sequence[str] = ()) -> dict[int, dict[str, _Debt]]:
    """By customer, the open bills in the order in which they are settled."""
    debts: dict[int, dict[str, _Debt]] = defaultdict(dict)
    for customer_id, *row in db.fetch(
        "SELECT customer_id, bill_id, owed, since FROM billing_openitem "
        "WHERE customer_id = ANY(%s::bigint[]) ORDER BY bill_id = ANY(%s::text[]), due_on, bill_id",
        [db.id_array(customer_ids), list(last)],
    ):
        debts[customer_id][row[0]] = _Debt(*row)
    return debts


def _deposits_apart(credits: Sequence[_Credit]) -> tuple[list[_Credit], list[_Credit]]:
    """Ordinary credit, and what came out of a deposit. That settles only the bills that it was meant for."""
    deposits = [credit for credit in credits if credit.kind == Payment.Kind.DEPOSIT]
    return [credit for credit in credits if credit.kind != Payment.Kind.DEPOSIT], deposits


def _recoverable(
    credits: Mapping[int, list[_Credit]], *, debts: Mapping[int, dict[str, _Debt]], prefer: Mapping[int, Sequence[str]]
) -> list[Payment]:
    def is_reached(write_off: Payment) -> bool:
        own, deposits = _deposits_apart(credits[write_off.customer_id])
        own = [credit for credit in own if credit.kind != Payment.Kind.WRITE_OFF]
        owed = Counter({number: debt.left for number, debt in debts.get(write_off.customer_id, {}).items()})
        for deposit in deposits:
            meant_for = prefer.get(deposit.id, ())
            if write_off.bill_id in meant_for and deposit.left > sum(owed[number] for number in meant_for):
                return True
        is_named = any(credit.bill_id == write_off.bill_id for credit in own)
        return is_named or sum(credit.left for credit in own) > owed.total()

    return list(filter(is_reached, standing_write_offs(credits)))
