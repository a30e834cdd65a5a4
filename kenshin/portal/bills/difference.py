"""Why one bill differs from an earlier one, in whole yen that add up to the difference.

The earlier bill is rated again with the later one's kWh, then its days, its contract power, and each measure of its
half-hours: each step's change is a cause. What is left is compared line by line, so it comes from the prices alone.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, Self

from kenshin.tariffs.rating import Factors, Rating, Rules, Segment, Supply, rate
from kenshin.tariffs.rating.charge import Spread
from kenshin.tariffs.rating.lines import LINE_KINDS
from kenshin.tariffs.rating.periods import denominator_of
from kenshin.tariffs.rating.rounding import half_up


class Inputs(NamedTuple):
    supply: Supply
    factors: Factors
    rules: Rules

    @property
    def days(self) -> int:
        return (self.supply.segments[-1].end_on - self.supply.segments[0].start_on).days

    @property
    def share_of_month(self) -> Fraction:
        return Fraction(self.days, denominator_of(self.supply, self.rules))

    @property
    def contract_power(self) -> Decimal | int | None:
        """The measured one, if the bill has one."""
        return next((one.capacity for one in self.supply.segments if one.size.unit == "demand"), None)

    def rated(self) -> Rating:
        """Without the items that were carried onto it."""
        return rate(self.supply._replace(carried=()), self.factors, self.rules)

    def spreads_in(self, other: "Inputs") -> dict[str, Spread]:
        """By the code of each of this bill's charges that can take one, its measure of the other bill."""
        charges = (charge for one in self.supply.segments for charge in one.prices.charges)
        return {charge.code: spread for charge in charges if (spread := charge.spread_in(other.supply.segments))}

    def _with(self, segments: Sequence[Segment]) -> Self:
        return self._replace(supply=self.supply._replace(segments=segments))


def causes(before: Inputs, after: Inputs) -> dict[str, int]:
    """A measure's cause is its charge's code. The others are fixed here, or named by a kind of line."""
    old, new = before.rated(), after.rated()
    parts: dict[str, int] = defaultdict(int)
    alike = old
    for cause, step in _steps(before, after):
        total, alike = alike.total, step.rated()
        parts[cause] += alike.total - total

    by_line = dict.fromkeys(["prices", "adjustment", "subsidy", "levy", "minimum", "discount", "fee"], Decimal(0))
    for rating, sign in ((new, 1), (alike, -1)):
        for line in rating.lines:
            if (cause := LINE_KINDS[line["kind"]].cause) != "rounding":
                by_line[cause] = by_line.get(cause, 0) + sign * Decimal(line["amount"])
    for cause, yen in by_line.items():
        parts[cause] += int(half_up(yen))
    rounding = new.total - old.total - sum(parts.values())
    return {**parts, "other": _carried(after) - _carried(before), "rounding": rounding}


def _steps(before: Inputs, after: Inputs) -> Iterator[tuple[str, Inputs]]:
    """The earlier bill, made like the later one in one more way each time."""
    bill = before._with(_using(before, after))
    yield "usage", bill
    if before.share_of_month != after.share_of_month:
        supply = before.supply._replace(period=after.supply.period, segments=_stretched(bill, over=after))
        bill = Inputs(supply, before.factors, after.rules)
    yield "days", bill
    if before.contract_power and (power := after.contract_power):
        segments = bill.supply.segments
        bill = bill._with([one._replace(capacity=power) if one.size.unit == "demand" else one for one in segments])
        yield "power", bill
    for code in before.spreads_in(after):
        bill = bill._with([_spread_like(one, after, code=code) for one in bill.supply.segments])
        yield code, bill


def _using(before: Inputs, after: Inputs) -> list[Segment]:
    """The earlier segments with the later kWh, shared out as the earlier kWh were, or else by days."""
    segments, kwh = before.supply.segments, after.supply.segments[-1].metered
    first, whole = segments[0].start_on, segments[-1].metered
    goes_by_exact_kwh = any(one.prices.needs.half_hours for one in segments)
    if whole == kwh or (half_up(whole) == half_up(kwh) and not goes_by_exact_kwh):
        return list(segments)
    return [
        _by_metered(one)._replace(
            metered=kwh * one.metered / whole if whole else kwh * (one.end_on - first).days / before.days
        )
        for one in segments
    ]


def _by_metered(segment: Segment) -> Segment:
    """Without the exact kWh in its measures, so that `metered` gives them."""
    return segment._replace(measures={key: value for key, value in segment.measures.items() if key != "kwh"})


def _stretched(bill: Inputs, *, over: Inputs) -> list[Segment]:
    origin, first = bill.supply.segments[0].start_on, over.supply.segments[0].start_on
    stretched, start_on = [], first
    for segment in bill.supply.segments:
        end_on = first + (segment.end_on - origin) * over.days // bill.days
        if end_on > start_on:
            stretched.append(_by_metered(segment)._replace(start_on=start_on, end_on=end_on))
            start_on = end_on
    return stretched


def _spread_like(segment: Segment, later: Inputs, *, code: str) -> Segment:
    for charge in segment.prices.charges:
        if charge.code == code and (spread := charge.spread_in(later.supply.segments)):
            return segment._replace(measures={**segment.measures, code: spread.measure})
    return segment


def _carried(bill: Inputs) -> int:
    return sum(item.amount for item in bill.supply.carried)
