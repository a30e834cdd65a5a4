"""Why one bill differs from an earlier one, in whole yen that add up to the difference.

The earlier bill is rated again with the later one's kWh, and then with its days: each step's change is a cause. What is
left is compared line by line at equal usage, so it comes from the unit prices alone.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from kenshin.tariffs.rating import Factors, Rating, Rules, Segment, Supply, rate
from kenshin.tariffs.rating.periods import denominator
from kenshin.tariffs.rating.rounding import half_up

_LINES = {
    "prices": ("base", "energy"),
    "adjustment": ("adjustment",),
    "subsidy": ("subsidy",),
    "levy": ("levy",),
    "minimum": ("minimum",),
    "discount": ("discount",),
    "fee": ("fee",),
}


class Inputs(NamedTuple):
    supply: Supply
    factors: Factors
    rules: Rules

    @property
    def days(self) -> int:
        return (self.supply.segments[-1].end_on - self.supply.segments[0].start_on).days

    @property
    def share_of_month(self) -> Fraction:
        return Fraction(self.days, denominator(self.supply.period, self.rules))

    def rated(self) -> Rating:
        """Without the items that were carried onto it."""
        return rate(self.supply._replace(carried=()), self.factors, self.rules)


def causes(before: Inputs, after: Inputs) -> dict[str, int]:
    old, new = before.rated(), after.rated()
    same_use = same_days = before._replace(supply=before.supply._replace(segments=_using(before, after)))
    if before.share_of_month != after.share_of_month:
        supply = before.supply._replace(period=after.supply.period, segments=_stretched(same_use, over=after))
        same_days = Inputs(supply, before.factors, after.rules)
    used, alike = same_use.rated(), same_days.rated()

    parts = {"usage": used.total - old.total, "days": alike.total - used.total}
    parts |= {cause: int(half_up(_sum(new, kinds) - _sum(alike, kinds))) for cause, kinds in _LINES.items()}
    rounding = new.total - old.total - sum(parts.values())
    return parts | {"other": _carried(after) - _carried(before), "rounding": rounding}


def _using(before: Inputs, after: Inputs) -> list[Segment]:
    """The earlier segments with the later kWh, shared out as the earlier kWh were, or else by days."""
    segments, kwh = before.supply.segments, after.supply.segments[-1].metered
    first, whole = segments[0].start_on, segments[-1].metered
    if half_up(whole) == half_up(kwh):
        return list(segments)
    return [
        one._replace(metered=kwh * one.metered / whole if whole else kwh * (one.end_on - first).days / before.days)
        for one in segments
    ]


def _stretched(bill: Inputs, *, over: Inputs) -> list[Segment]:
    origin, first = bill.supply.segments[0].start_on, over.supply.segments[0].start_on
    stretched, start_on = [], first
    for segment in bill.supply.segments:
        end_on = first + (segment.end_on - origin) * over.days // bill.days
        if end_on > start_on:
            stretched.append(segment._replace(start_on=start_on, end_on=end_on))
            start_on = end_on
    return stretched


def _sum(rating: Rating, kinds: Sequence[str]) -> Decimal:
    return sum((Decimal(line["amount"]) for line in rating.lines if line["kind"] in kinds), Decimal(0))


def _carried(bill: Inputs) -> int:
    return sum(item.amount for item in bill.supply.carried)
