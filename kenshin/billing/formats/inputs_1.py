"""Format 1 of a bill's inputs: how they are laid out, and what they rate to. Frozen: see docs/formats.md.

This repeats `tariffs.rating` on purpose. Lines have no labels here, because `audit` does not compare labels.
"""

from calendar import monthrange
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import holidays

from kenshin.tariffs.models import PlanVersion

Json = Mapping[str, Any]


class StoredSegment(NamedTuple):
    """`metered` is the kWh from the bill's first day up to `end_on`, and `kwh` is this segment's rounded share."""

    start_on: date
    end_on: date
    version_id: int
    amperes: int
    metered: Decimal
    kwh: int


class StoredItem(NamedTuple):
    kind: str
    label: str
    amount: int
    taxable: bool


class ExpectedBill(NamedTuple):
    """What a bill's inputs give. `columns` is by the name of the bill's field. Any of `due_dates` is right."""

    columns: dict[str, Any]
    lines: list[dict[str, Any]]
    due_dates: tuple[date, ...]


def read_segments(inputs: Json) -> list[StoredSegment]:
    segments, counted, day = [], 0, date.fromisoformat
    for start_on, end_on, version_id, amperes, text in inputs.get("segments", ()):
        metered = Decimal(text)
        reached = int(metered.to_integral_value(ROUND_HALF_UP))
        segments.append(StoredSegment(day(start_on), day(end_on), version_id, amperes, metered, reached - counted))
        counted = reached
    return segments


def read_items(inputs: Json) -> list[StoredItem]:
    return [StoredItem(*item) for item in inputs.get("carried", ())]


def untaxed_of(inputs: Json) -> int:
    return sum(item.amount for item in read_items(inputs) if not item.taxable)


def rate(inputs: Json, basis: Json, versions: Mapping[int, PlanVersion]) -> ExpectedBill:
    lines: list[dict[str, Any]] = []
    columns: dict[str, Any] = {"kwh": 0, "charge": 0, "levy": 0, "fees": 0, "start_on": None, "end_on": None}
    if "period" in inputs:
        columns = _rate_period(lines, inputs, basis, versions)
    items = read_items(inputs)
    for item in items:
        _add(lines, item.kind, item.amount, taxable=item.taxable)
    other = sum(item.amount for item in items)
    total = columns["charge"] + columns["levy"] + columns["fees"] + other
    taxable, percent = total - untaxed_of(inputs), basis["rules"]["tax_percent"]
    tax = abs(taxable) * percent // (100 + percent) * (-1 if taxable < 0 else 1)
    earliest_due = date.fromisoformat(inputs["due_from"]) + timedelta(days=basis["rules"]["due_days"])
    return ExpectedBill(columns | {"other": other, "total": total, "tax": tax}, lines, _due_dates(earliest_due))


def _add(lines: list[dict[str, Any]], kind: str, amount: Decimal | int, **operands: object) -> Decimal:
    lines.append({"kind": kind, "amount": str(amount), **operands})
    return Decimal(amount)


def _rate_period(
    lines: list[dict[str, Any]], inputs: Json, basis: Json, versions: Mapping[int, PlanVersion]
) -> dict[str, Any]:
    start_on, end_on = map(date.fromisoformat, inputs["period"])
    of_days, calendar_days = (end_on - start_on).days, monthrange(start_on.year, start_on.month)[1]
    if abs(of_days - calendar_days) > basis["rules"]["irregular_period_days"]:
        of_days = calendar_days
    segments = read_segments(inputs)
    kwh, last, version = sum(each.kwh for each in segments), len(segments) - 1, versions[segments[-1].version_id]

    exact = Decimal(0)
    for index, each in enumerate(segments):
        exact += _rate_segment(lines, index, each, versions[each.version_id], basis, of_days=of_days, unused=kwh == 0)
    for code in inputs["options"]:
        if full := version.discounts.get(code):
            discount = min(Decimal(full), max(exact, Decimal(0)))
            exact += _add(lines, "discount", -discount, segment=last, code=code, unit_price=str(full))
    charge = int(exact)
    if charge != exact:
        _add(lines, "rounding", charge - exact, before=str(exact))
    levy = int(kwh * Decimal(basis["levy"]))
    _add(lines, "levy", levy, quantity=kwh, unit_price=basis["levy"])
    fees = 0
    for code in inputs["fee_for"]:
        if fees := version.fees.get(code, 0):
            _add(lines, "fee", fees, segment=last, code=code)
            break
    days = {"start_on": segments[0].start_on, "end_on": segments[-1].end_on}
    return {"kwh": kwh, "charge": charge, "levy": levy, "fees": fees, **days}


def _rate_segment(
    lines: list[dict[str, Any]],
    index: int,
    segment: StoredSegment,
    version: PlanVersion,
    basis: Json,
    *,
    of_days: int,
    unused: bool,
) -> Decimal:
    days, kwh = (segment.end_on - segment.start_on).days, segment.kwh
    share = {"segment": index, "days": days, "of_days": of_days}

    def prorated(monthly: Decimal, divisor: int) -> Decimal:
        return monthly * 100 * days // divisor * Decimal("0.01")

    def per_kwh(kind: str, quantity: int, unit: Decimal, **more: object) -> Decimal:
        # Adding zero turns -0.00 into 0.00.
        return _add(lines, kind, quantity * unit + 0, segment=index, quantity=quantity, unit_price=str(unit), **more)

    monthly = {int(amperes): Decimal(yen) for amperes, yen in version.base.items()}[segment.amperes]
    base, halved = prorated(monthly, of_days * 2 if unused else of_days), {"halved": True} if unused else {}
    subtotal = _add(lines, "base", base, unit_price=str(monthly), **share, **halved)
    above = 0
    for bound, price in _tiers(version, days, of_days):
        reached = kwh if bound is None else min(kwh, bound)
        if reached > above:
            subtotal += per_kwh("energy", reached - above, price, above=above, up_to=bound)
            above = reached
    for code in version.adjustments:
        subtotal += per_kwh("adjustment", kwh, Decimal(basis["units"][code]), code=code)
    if subsidy := Decimal(basis["subsidy"]):
        subtotal += per_kwh("subsidy", kwh, -subsidy)
    if version.minimum is not None and subtotal < (minimum := prorated(version.minimum, of_days)):
        _add(lines, "minimum", minimum - subtotal, unit_price=str(version.minimum), before=str(subtotal), **share)
        return minimum
    return subtotal


def _tiers(version: PlanVersion, days: int, of_days: int) -> Iterator[tuple[int | None, Decimal]]:
    """Each tier's prorated upper bound and its price."""
    previous = bound = 0
    for tier in version.tiers:
        if (up_to := tier.get("up_to")) is not None:
            start, width = (bound, up_to - previous) if version.tier_proration == "width" else (0, up_to)
            previous, bound = up_to, start + (2 * width * days + of_days) // (2 * of_days)
        yield None if up_to is None else bound, Decimal(tier["price"])


@lru_cache(maxsize=4096)
def _due_dates(day: date) -> tuple[date, ...]:
    """The first bank day from `day` on.

    A bill does not store the holidays that were known when it was issued, and the law adds and moves them. So a day on
    which this format's list and the installed library disagree may have counted as either, and gives one more date.
    """
    installed, found = holidays.country_holidays("JP"), []
    while True:
        if day.weekday() < 5 and f"{day:%m%d}" not in ("1231", "0101", "0102", "0103"):
            is_holiday = (f"{day:%Y%m%d}" in _listed_holidays(), day in installed)
            if not all(is_holiday):
                found.append(day)
            if not any(is_holiday):
                return tuple(found)
        day += timedelta(days=1)


@cache
def _listed_holidays() -> frozenset[str]:
    rows = Path(__file__).with_name("holidays_1.txt").read_text(encoding="ascii").splitlines()
    return frozenset(year + day for year, *days in map(str.split, rows) if year != "#" for day in days)
