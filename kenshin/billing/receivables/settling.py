"""Moving credit onto open bills and back, for any number of customers at once."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet, Sum
from django.utils.translation import gettext as _

from kenshin.billing.models import Entry, Payment
from kenshin.billing.receivables.interest import update_interest
from kenshin.billing.receivables.paid_up import withdraw_paid_terminations
from kenshin.billing.receivables.posting import SOURCES, Posting, post
from kenshin.common import db
from kenshin.common.refusal import Refusal


class NewPayment(NamedTuple):
    """A `reference` counts once, so give each source a prefix of its own."""

    customer_id: int
    kind: str
    reference: str
    amount: int
    paid_on: date
    bill_id: str | None = None
    by: str = ""
    reason: str = ""
    provisional: bool = False


@dataclass(slots=True)
class _Credit:
    id: int
    bill_id: str | None
    left: int
    since: date


@dataclass(slots=True)
class _Debt:
    bill_id: str
    left: int
    since: date


def add_credit(payments: Sequence[NewPayment], *, today: date) -> list[int]:
    """Store payments as credit, in the books of the day they were made, and return their ids."""
    if not payments:
        return []
    stored = list(zip(db.reserve_ids(Payment, len(payments)), payments, strict=True))
    db.copy_rows(
        Payment,
        ("id", *NewPayment._fields, "entered_on", "unapplied", "available_on"),
        ((id_, *one._replace(kind=str(one.kind)), today, one.amount, one.paid_on) for id_, one in stored),
    )
    post(_source_posting(Entry.Kind.PAYMENT, id_, one, one.paid_on, one.amount) for id_, one in stored)
    return [id_ for id_, _payment in stored]


def settle(customer_ids: Iterable[int], *, today: date, prefer: Mapping[int, Sequence[str]] | None = None) -> None:
    """Apply these customers' credit: each payment to the bill that it names, and then all to the oldest due first.

    `prefer` gives, by payment, bills that come before either.
    """
    credits: dict[int, list[_Credit]] = defaultdict(list)
    for customer_id, *row in db.fetch(
        "SELECT customer_id, id, bill_id, unapplied, available_on FROM billing_payment "
        "WHERE customer_id = ANY(%s::bigint[]) AND unapplied > 0 ORDER BY paid_on, id",
        [db.id_array(customer_ids)],
    ):
        credits[customer_id].append(_Credit(*row))
    if not credits:
        return
    debts: dict[int, dict[str, _Debt]] = defaultdict(dict)
    for customer_id, *row in db.fetch(
        "SELECT customer_id, bill_id, owed, since FROM billing_openitem "
        "WHERE customer_id = ANY(%s::bigint[]) ORDER BY due_on, bill_id",
        [db.id_array(credits)],
    ):
        debts[customer_id][row[0]] = _Debt(*row)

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
    if settled := [debt.bill_id for owed in debts.values() for debt in owed.values() if not debt.left]:
        update_interest(settled, today=today)
        withdraw_paid_terminations(debts, today=today)


def unsettle(entries: QuerySet[Entry], *, today: date) -> list[Posting]:
    """Take back the settlements among these entries: their bills are open again, and the money is credit."""
    applied = entries.filter(kind=Entry.Kind.SETTLEMENT).values_list("customer", "payment", "bill")
    sums = applied.annotate(amount=Sum("receivable")).exclude(amount=0).order_by("payment", "bill")
    postings = [_settlement(today, *row) for row in sums]
    _apply(postings)
    return postings


def take_back(payments: Collection[Payment], *, today: date, by: str, reason: str) -> list[str]:
    """Undo payments altogether, and return the numbers of the bills that this reopens."""
    entries = Entry.objects.filter(payment__in=payments)
    if entries.filter(kind=Entry.Kind.REFUND).exists():
        message = _("Some of this was refunded to the customer, so it cannot be undone. Invoice the amount instead.")
        raise Refusal("already_refunded", message)
    reopened = [posting.bill_id for posting in unsettle(entries, today=today) if posting.bill_id]
    post(_source_posting(Entry.Kind.REVERSAL, one.pk, one, today, -one.amount) for one in payments)
    undone = Payment.objects.filter(pk__in=[one.pk for one in payments])
    undone.update(unapplied=0, reversed_on=today, reversed_by=by, reversal=reason)
    return reopened


def _source_posting(kind: str, id_: int, payment: NewPayment | Payment, on: date, amount: int) -> Posting:
    source = SOURCES[payment.kind]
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
