"""What issuing bills does to the customers' accounts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from kenshin.billing.models import ACCOUNTS, Entry, OpenItem, Payment
from kenshin.billing.receivables.interest import update_interest
from kenshin.billing.receivables.paid_up import withdraw_paid_terminations
from kenshin.billing.receivables.posting import first_open_day
from kenshin.billing.receivables.settling import NewPayment, add_credit, settle, take_back, unsettle, write_off_again
from kenshin.common import db, locks


class Issued(NamedTuple):
    number: str
    customer_id: int
    due_on: date
    total: int
    replaces: str | None
    offsets: str | None = None


def open_bills(bills: Sequence[Issued], *, today: date) -> list[str]:
    """Make new bills open items, cancel those that they replace, and let any credit settle them.

    Returns the numbers of those that may now be settled in whole or in part.
    """
    locks.BOOK.check_held()
    successors = {bill.replaces: bill.number for bill in bills if bill.replaces}
    on_replaced = Entry.objects.filter(bill__in=successors).values("payment")
    write_offs = list(Payment.objects.filter(kind=Payment.Kind.WRITE_OFF, pk__in=on_replaced, reversed_on=None))
    carried_over = _cancel(successors, today=today) if successors else {}
    db.copy_binary(
        OpenItem,
        ("bill_id", "customer_id", "due_on", "owed", "since"),
        ((*bill[:4], today) for bill in bills if bill.total > 0),
    )
    kind = Payment.Kind.NEGATIVE_BILL
    negative = [bill for bill in bills if bill.total < 0]
    ids = add_credit(
        [NewPayment(b.customer_id, kind, f"bill:{b.number}", -b.total, today, b.number) for b in negative], today=today
    )
    carried_over |= {id_: [bill.offsets] for id_, bill in zip(ids, negative, strict=True) if bill.offsets}
    credited = settle({bill.customer_id for bill in bills}, today=today, prefer=carried_over)
    write_off_again(write_offs, moved=successors, today=today)
    if successors:
        update_interest(successors.values(), today=today)
        withdraw_paid_terminations({bill.customer_id for bill in bills if bill.replaces}, today=today)
    return [bill.number for bill in bills if successors or bill.customer_id in credited]


def _cancel(successors: Mapping[str, str], *, today: date) -> dict[int, list[str]]:
    """Post the opposite of each replaced bill. Returns, by payment, the new bills that it should carry over to."""
    entries = Entry.objects.filter(bill__in=successors)
    # These belong to that very bill, and must not outlive it as money. Naming the customers lets an index find them.
    kinds = (Payment.Kind.NEGATIVE_BILL, Payment.Kind.WRITE_OFF, Payment.Kind.CORRECTION)
    own = Payment.objects.filter(customer__in=entries.values("customer"), kind__in=kinds, reversed_on=None)
    if attached := list(own.filter(bill__in=successors)):
        update_interest(take_back(attached, today=today, by="", reason=""), today=today)
    carried_over = defaultdict(list)
    for posting in unsettle(entries, today=today):
        carried_over[posting.payment_id].append(successors[posting.bill_id or ""])
    db.fetch(
        f"""
        INSERT INTO billing_entry (kind, posted_on, customer_id, bill_id, {", ".join(ACCOUNTS)})
        SELECT %s, %s, customer_id, bill_id, {", ".join(f"-{name}" for name in ACCOUNTS)}
        FROM billing_entry WHERE kind = %s AND bill_id = ANY(%s) ORDER BY id
        """,
        [Entry.Kind.CANCELLATION.value, max(today, first_open_day()), Entry.Kind.BILL.value, list(successors)],
    )
    OpenItem.objects.filter(bill__in=successors).delete()
    return carried_over
