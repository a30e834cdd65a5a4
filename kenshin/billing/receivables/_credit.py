"""Storing payments as credit, and posting what moves between credit and bills."""

from collections.abc import Sequence
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from kenshin.billing.deposits._moves import add_moves
from kenshin.billing.models import DepositMove, Entry, Payment
from kenshin.billing.receivables.posting import SOURCES, Posting, post
from kenshin.common import db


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


def add_credit(payments: Sequence[NewPayment], *, today: date) -> list[int]:
    """Store payments as credit, post them, and return their ids."""
    if not payments:
        return []
    ids = db.reserve_ids(Payment, len(payments))
    rows, postings, stored = [], [], attrgetter(*_STORED)
    for id_, one in zip(ids, payments, strict=True):
        day = one.posted_on or one.paid_on
        rows.append((id_, today, one.amount, day, *stored(one._replace(kind=str(one.kind)))))
        postings.append(source_posting(Entry.Kind.PAYMENT, id_, one, on=day, amount=one.amount, account=one.account))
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


def source_posting(
    kind: str, id_: int, payment: NewPayment | Payment, *, on: date, amount: int, account: str = ""
) -> Posting:
    source = account or SOURCES[payment.kind]
    bill_id = payment.bill_id if source == "receivable" else None
    return Posting(kind, on, payment.customer_id, id_, bill_id, source, "advances", amount)


def settlement(on: date, customer_id: int, payment_id: int, bill_id: str, amount: int) -> Posting:
    return Posting(Entry.Kind.SETTLEMENT, on, customer_id, payment_id, bill_id, "advances", "receivable", amount)


def post_settlements(settlements: Sequence[Posting]) -> None:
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
