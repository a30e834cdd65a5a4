"""How much of a bill has been paid, and how much taken off. Its PDF and its notices both say so."""

from collections.abc import Collection
from typing import NamedTuple

from kenshin.billing.models import Entry, Payment
from kenshin.common import db

_REDUCTIONS = [Payment.Kind.WRITE_OFF.value, Payment.Kind.CORRECTION.value]
_SETTLED = """
    SELECT entry.bill_id, coalesce(-sum(receivable) FILTER (WHERE payment.kind <> ALL(%(reductions)s)), 0),
           coalesce(-sum(receivable) FILTER (WHERE payment.kind = ANY(%(reductions)s)), 0)
    FROM billing_entry entry JOIN billing_payment payment ON payment.id = payment_id
    WHERE entry.kind = %(kind)s AND entry.bill_id = ANY(%(numbers)s::text[]) GROUP BY 1 HAVING sum(receivable) <> 0
"""


class SettledPart(NamedTuple):
    """`paid` is money and credit. `reduced` is corrections and write-offs."""

    paid: int
    reduced: int


def settled_parts(numbers: Collection[str]) -> dict[str, SettledPart]:
    """For those of these bills that are settled in whole or in part."""
    params = {"numbers": list(numbers), "kind": Entry.Kind.SETTLEMENT.value, "reductions": _REDUCTIONS}
    rows = db.fetch(_SETTLED, params) if numbers else []
    return {number: SettledPart(paid=int(paid), reduced=int(reduced)) for number, paid, reduced in rows}
