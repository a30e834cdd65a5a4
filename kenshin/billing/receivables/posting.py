"""Writing ledger entries other than a bill's. A `Posting` moves one amount between two accounts."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from kenshin.billing.models import ClosedMonth, Entry, Payment
from kenshin.common import db, locks
from kenshin.common.calendar import add_months

# What each kind of payment is debited to. A card company or a store holds the money until it pays out.
SOURCES: dict[str, str] = {
    Payment.Kind.DEBIT: "bank",
    Payment.Kind.TRANSFER: "bank",
    Payment.Kind.OTHER: "bank",
    Payment.Kind.CARD: "agents",
    Payment.Kind.STORE: "agents",
    Payment.Kind.NEGATIVE_BILL: "receivable",
    Payment.Kind.WRITE_OFF: "bad_debt",
    Payment.Kind.CORRECTION: "unbilled",
    Payment.Kind.OPENING: "opening",
    Payment.Kind.DEPOSIT: "deposits",
}


class Posting(NamedTuple):
    kind: str
    on: date
    customer_id: int
    payment_id: int
    bill_id: str | None
    debit: str
    credit: str
    amount: int


def first_open_day() -> date:
    closed = ClosedMonth.objects.order_by("month").last()
    return add_months(closed.month, 1) if closed else date.min


def post(postings: Iterable[Posting]) -> None:
    if postings := list(postings):
        earliest = _earliest_day()
        accounts = sorted({name for one in postings for name in (one.debit, one.credit)})
        db.copy_rows(
            Entry,
            ("kind", "posted_on", "customer_id", "payment_id", "bill_id", *accounts),
            (
                (
                    *(str(one.kind), max(one.on, earliest), one.customer_id, one.payment_id, one.bill_id),
                    *(one.amount * ((name == one.debit) - (name == one.credit)) for name in accounts),
                )
                for one in postings
            ),
        )


def post_entries(entries: Sequence[Entry]) -> None:
    """For unsaved entries that have more than two accounts, or whose ids the caller needs."""
    if entries:
        earliest = _earliest_day()
        for entry in entries:
            entry.posted_on = max(entry.posted_on, earliest)
        Entry.objects.bulk_create(entries, batch_size=2000)


def _earliest_day() -> date:
    """What falls in a closed month is posted on the first day of the open one."""
    locks.BOOK.check_held()  # Or the month could be closed, or the ledger summed, before this commits.
    return first_open_day()
