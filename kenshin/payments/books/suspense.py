"""Where the ledger holds a receipt's money while no customer has it. The receipt's status alone decides that."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from kenshin.billing.models import Entry
from kenshin.billing.receivables.posting import SOURCES, post_entries
from kenshin.payments.models import Receipt

SUSPENSE = "suspense"
ACCOUNT_BY_STATUS: dict[str, str] = {Receipt.Status.WAITING: SUSPENSE, Receipt.Status.SET_ASIDE: "other_money"}


def account_of(receipt: Receipt) -> str:
    """Empty if the ledger holds nothing for it."""
    return ACCOUNT_BY_STATUS.get(receipt.status, "") if receipt.is_new_money else ""


def cash_entry(kind: str, *, on: date, **amounts: int) -> Entry:
    """An unsaved entry of no customer's. Debits are positive."""
    return Entry(kind=kind, posted_on=on, moved_on=on, **amounts)


def post_arrivals(receipts: Iterable[Receipt]) -> None:
    """Post those that enter the queue as new money."""
    post_entries([_move(one, old="", new=account) for one in receipts if (account := account_of(one))])


def change_receipt(receipt: Receipt, *, on: date | None = None, **values: Any) -> None:
    """Save these values, and move the money to where they put it. `on` is for money that left the bank later."""
    old = account_of(receipt)
    for name, value in values.items():
        setattr(receipt, name, value)
    receipt.save(update_fields=values)
    if (new := account_of(receipt)) != old:
        post_entries([_move(receipt, old=old, new=new, on=on)])


def _move(receipt: Receipt, *, old: str, new: str, on: date | None = None) -> Entry:
    """The bank is posted on the day of payment, so money that never came is taken off that day again."""
    source, day = SOURCES[receipt.kind], on or (receipt.held_since if old and new else receipt.paid_on)
    return cash_entry(Entry.Kind.SUSPENSE, on=day, **{old or source: receipt.amount, new or source: -receipt.amount})
