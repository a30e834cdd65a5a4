"""Moving credit onto open bills and back, for any number of customers at once."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from django.db.models import F, Max, QuerySet, Sum
from django.utils.translation import gettext as _

from kenshin.billing.deposits._moves import add_moves, cancel_moves
from kenshin.billing.deposits.queries import deposits_of_leavers, standing_moves
from kenshin.billing.models import DepositMove, Entry, OpenItem, Payment
from kenshin.billing.receivables.interest import update_interest
from kenshin.billing.receivables.paid_up import withdraw_paid_terminations
from kenshin.billing.receivables.posting import SOURCES, Posting, post
from kenshin.common import db
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_yen
from kenshin.contracts.models import Contract


class NewPayment(NamedTuple):
    """A `reference` counts once, so give each source a prefix of its own.

    It is posted on `paid_on` to the usual account for its kind, unless `posted_on` and `account` say otherwise.
    With `as_deposit`, all of it goes into the customer's deposit.
    """

    customer_id: int
    kind: str
    reference: str
    amount: int
    paid_on: date
    bill_id: str | None = None
    by: str = ""
    reason: str = ""
    provisional: bool = False
    first_attempt: bool = False
    posted_on: date | None = None
    account: str = ""
    as_deposit: bool = False


_STORED = tuple(name for name in NewPayment._fields if name not in ("posted_on", "account", "as_deposit"))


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


def add_credit(payments: Sequence[NewPayment], *, today: date) -> list[int]:
    """Store payments as credit, post them, and return their ids."""
    if not payments:
        return []
    ids = db.reserve_ids(Payment, len(payments))
    rows, postings, stored = [], [], attrgetter(*_STORED)
    for id_, one in zip(ids, payments, strict=True):
        day = one.posted_on or one.paid_on
        rows.append((id_, today, one.amount, day, *stored(one._replace(kind=str(one.kind)))))
        postings.append(_source_posting(Entry.Kind.PAYMENT, id_, one, on=day, amount=one.amount, account=one.account))
    db.copy_rows(Payment, ("id", "entered_on", "unapplied", "available_on", *_STORED), rows)
    post(postings)
    add_moves([_taken(id_, one) for id_, one in zip(ids, payments, strict=True) if one.as_deposit])
    return ids


def _taken(payment_id: int, payment: NewPayment) -> DepositMove:
    return DepositMove(
        customer_id=payment.customer_id,
        kind=DepositMove.Kind.TAKEN,
        amount=payment.amount,
        moved_on=payment.posted_on or payment.paid_on,
        payment_id=payment_id,
        by=payment.by,
        reason=payment.reason,
    )


def settle(customer_ids: Iterable[int], *, today: date, prefer: Mapping[int, Sequence[str]] | None = None) -> set[int]:
    """Apply these customers' credit: each payment to the bill that it names, and then all to the oldest due first.

    `prefer` gives, by payment, bills that come before either. A written-off bill is recovered by a payment that names
    it, and by any credit that the open bills leave over. What a customer who has left still owes then comes out of
    their deposit. Returns the customers who had credit, or whose deposit was used.
    """
    customer_ids = list(customer_ids)
    credited = _settle_credit(customer_ids, today=today, prefer=prefer)
    if not (held := deposits_of_leavers(customer_ids, today=today)):
        return credited
    moves = [
        DepositMove(customer_id=id_, kind=DepositMove.Kind.SETTLED, amount=-min(held[id_], owed), moved_on=today)
        for id_, owed in owed_with_write_offs(held).items()
    ]
    # It counts as paid when the last contract ended, so no interest runs while a job or a final bill is late.
    ended = Contract.objects.filter(customer__in=held, end_on__lte=today).values_list("customer")
    spend_deposits(moves, today=today, paid_on=dict(ended.annotate(Max("end_on"))))
    return credited | {move.customer_id for move in moves}


def spend_deposits(
    moves: Sequence[DepositMove], *, today: date, paid_on: Mapping[int, date], bill_id: str | None = None
) -> None:
    """Store moves out of deposits, each with the payment that settles bills. `paid_on` is by customer, if not today."""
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
    prefer = {id_: [bill_id] for id_ in ids} if bill_id else None
    _settle_credit([move.customer_id for move in moves], today=today, prefer=prefer)


def restore_deposits(
    customer_ids: Collection[int], *, today: date, paid_on: Mapping[int, date] | None = None
) -> list[str]:
    """Undo what deposits settled by themselves, for `settle` to work out again. Returns the bills that this reopens.

    With `paid_on`, only for the customers who had not left on that day.
    """
    moves = standing_moves().filter(customer__in=customer_ids, kind=DepositMove.Kind.SETTLED)
    found = Payment.objects.filter(pk__in=moves.values("payment")) if customer_ids else ()
    payments = [one for one in found if not paid_on or paid_on[one.customer_id] < one.paid_on]
    return take_back(payments, today=today, by="", reason=_("It was worked out again.")) if payments else []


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
    debts = _debts_of(credits)
    if recovered := _recoverable(credits, debts):
        reopened = take_back(recovered, today=today, by="", reason=_("The bill was paid or corrected after all."))
        debts = _debts_of(credits, last=reopened)

    postings = []
    for customer_id, owed in debts.items():
        own = credits[customer_id]
        pairs = [(credit, number) for credit in own for number in (prefer or {}).get(credit.id, ())]
        pairs += [(credit, credit.bill_id) for credit in own if credit.bill_id]
        pairs += [(credit, number) for credit in own for number in owed]
        for credit, number in pairs:
            if (debt := owed.get(number)) and (amount := min(credit.left, debt.left)):
                credit.left, debt.left = credit.left - amount, debt.left - amount
                postings.append(_settlement(max(credit.since, debt.since), customer_id, credit.id, number, amount))
    _apply(postings)
    # After a correction, a deposit may have paid more than is owed. That must not wait as credit for the next bill.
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


def _recoverable(credits: Mapping[int, list[_Credit]], debts: Mapping[int, dict[str, _Debt]]) -> list[Payment]:
    def is_reached(write_off: Payment) -> bool:
        own = [credit for credit in credits[write_off.customer_id] if credit.kind != Payment.Kind.WRITE_OFF]
        owed = sum(debt.left for debt in debts.get(write_off.customer_id, {}).values())
        return sum(credit.left for credit in own) > owed or any(credit.bill_id == write_off.bill_id for credit in own)

    return list(filter(is_reached, standing_write_offs(credits)))


def unsettle(entries: QuerySet[Entry], *, today: date) -> list[Posting]:
    """Take back the settlements among these entries: their bills are open again, and the money is credit."""
    applied = entries.filter(kind=Entry.Kind.SETTLEMENT).values_list("customer", "payment", "bill")
    sums = applied.annotate(amount=Sum("receivable")).exclude(amount=0).order_by("payment", "bill")
    postings = [_settlement(today, *row) for row in sums]
    _apply(postings)
    return postings


def take_back(payments: Collection[Payment], *, today: date, by: str, reason: str, account: str = "") -> list[str]:
    """Undo payments altogether, and return the numbers of the bills that this reopens.

    The money leaves the usual account for each one's kind, or else moves to `account`.
    """
    entries = Entry.objects.filter(payment__in=payments)
    if entries.filter(kind=Entry.Kind.REFUND).aggregate(yen=Sum("advances"))["yen"]:
        message = _("Some of this was refunded to the customer, so it cannot be undone. Invoice the amount instead.")
        raise Refusal("already_refunded", message)
    moves = list(standing_moves().filter(payment__in=payments))
    reopened = restore_deposits({one.customer_id for one in moves if one.kind == DepositMove.Kind.TAKEN}, today=today)
    cancel_moves(moves, today=today, by=by, reason=reason)
    reopened += [posting.bill_id for posting in unsettle(entries, today=today) if posting.bill_id]
    post(
        _source_posting(Entry.Kind.REVERSAL, one.pk, one, on=today, amount=-one.amount, account=account)
        for one in payments
    )
    undone = Payment.objects.filter(pk__in=[one.pk for one in payments])
    undone.update(unapplied=0, reversed_on=today, reversed_by=by, reversal=reason)
    return reopened


def take_back_part(payment: Payment, *, amount: int, on: date) -> list[str]:
    """Pay some of a payment back by the way that it came, and return the numbers of the bills that this reopens."""
    reopened = free_credit(payment, amount=amount, on=on)
    Payment.objects.filter(pk=payment.pk).update(unapplied=F("unapplied") - amount)
    post([_source_posting(Entry.Kind.REFUND, payment.pk, payment, on=on, amount=-amount)])
    return reopened


def free_credit(payment: Payment, *, amount: int, on: date) -> list[str]:
    """Leave a payment with at least so much credit, and return the numbers of the bills that this reopens.

    What it lacks comes off its bills, the latest due first.
    """
    applied = payment.entries.filter(kind=Entry.Kind.SETTLEMENT).values_list("bill").annotate(yen=-Sum("receivable"))
    short, postings = amount - payment.unapplied, []
    for number, yen in applied.filter(yen__gt=0).order_by("-bill__due_on", "-bill"):
        if (part := min(short, yen)) > 0:
            short -= part
            postings.append(_settlement(on, payment.customer_id, payment.pk, number, -part))
    if short > 0:
        message = _("Only %(most)s of this payment has not been paid back. Return no more than that.")
        raise Refusal("no_credit", message % {"most": format_yen(amount - short)}, place=("amount",))
    _apply(postings)
    return [posting.bill_id for posting in postings if posting.bill_id]


def _source_posting(
    kind: str, id_: int, payment: NewPayment | Payment, *, on: date, amount: int, account: str = ""
) -> Posting:
    source = account or SOURCES[payment.kind]
    bill_id = payment.bill_id if source == "receivable" else None
    return Posting(kind, on, payment.customer_id, id_, bill_id, source, "advances", amount)


def _settlement(on: date, customer_id: int, payment_id: int, bill_id: str, amount: int) -> Posting:
    return Posting(Entry.Kind.SETTLEMENT, on, customer_id, payment_id, bill_id, "advances", "receivable", amount)


def _apply(settlements: Sequence[Posting]) -> None:
    """Post settlements, or their opposites, and move the credit and the open items with them."""
    if not settlements:
        return
    post(settlements)
    moves = "unnest(%s::bigint[], %s::text[], %s::int[], %s::date[]) move(payment_id, bill_id, amount, day)"
    columns = [[getattr(one, name) for one in settlements] for name in ("payment_id", "bill_id", "amount", "on")]
    db.fetch(
        f"""
        UPDATE billing_payment SET unapplied = unapplied - moved.amount,
               available_on = CASE WHEN moved.amount < 0 THEN day ELSE available_on END
        FROM (SELECT payment_id, sum(amount) AS amount, max(day) AS day FROM {moves} GROUP BY 1) moved
        WHERE id = payment_id
        """,
        columns,
    )
    db.fetch(
        f"""
        MERGE INTO billing_openitem item USING (
            SELECT number, contract.customer_id, due_on, amount, day
            FROM (SELECT bill_id, sum(amount) AS amount, max(day) AS day FROM {moves} GROUP BY 1) sums
            JOIN billing_bill bill ON number = bill_id JOIN contracts_contract contract ON contract.id = contract_id
        ) moved ON item.bill_id = moved.number
        WHEN MATCHED AND owed = amount THEN DELETE
        WHEN MATCHED THEN UPDATE SET owed = owed - amount, since = CASE WHEN amount < 0 THEN day ELSE since END
        WHEN NOT MATCHED THEN INSERT (bill_id, customer_id, due_on, owed, since)
            VALUES (number, moved.customer_id, moved.due_on, -amount, day)
        """,
        columns,
    )
