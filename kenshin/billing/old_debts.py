"""People know an old debt by the earlier system's reference. These go from that to its bill's number, and back."""

import textwrap
from collections.abc import Collection, Iterable
from typing import NamedTuple

from kenshin.billing.models import Bill, PastBill
from kenshin.billing.models.bills import is_old_debt
from kenshin.common.references import reference_key, spelt_alike


class NamedPastBill(NamedTuple):
    """`number` is None if nothing of it was unpaid."""

    customer_id: int
    number: str | None


def shown_numbers(numbers: Iterable[str]) -> dict[str, str]:
    """By each bill's number, what people know it as. It makes no query unless there is an old debt among them."""
    shown = {number: number for number in numbers}
    if old := list(filter(is_old_debt, shown)):
        shown.update(Bill.objects.filter(pk__in=old).values_list("pk", "inputs__reference"))
    return shown


def shown_number(number: str) -> str:
    return shown_numbers([number])[number]


def old_reference(number: str | None) -> str | None:
    """None unless it is the number of an old debt."""
    return shown_number(number) if number and is_old_debt(number) else None


def with_reference(number: str) -> str:
    """For a command's output, where a program may read our number."""
    return f"{number} ({reference})" if (reference := old_reference(number)) else number


def wrapped_number(bill: Bill) -> str:
    """For a PDF's column, which is as wide as our own numbers."""
    return textwrap.fill(bill.shown_number, 16, break_on_hyphens=False) if bill.is_old_debt else bill.number


def past_bills_named(texts: Collection[str]) -> dict[str, NamedPastBill]:
    """For those of these texts that are a past bill's reference."""
    rows = spelt_alike(PastBill.objects.all(), texts).values_list("reference", "contract__customer", "bill")
    found = {reference_key(reference): NamedPastBill(*rest) for reference, *rest in rows} if texts else {}
    return {text: past for text in texts if (past := found.get(reference_key(text)))} if found else {}
