"""From readings and half-hours to the kWh metered up to each segment's end."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from kenshin.common.calendar import DAY, days_from
from kenshin.tariffs.rating.sizes import CHOICES, Size
from kenshin.tariffs.rating.values import Period


class Reading(NamedTuple):
    start_on: date
    end_on: date
    kwh: Decimal
    agreed: bool = False


class Span(NamedTuple):
    """Consecutive supplied days at one size: `amperes`, or else a `capacity` in kVA or kW. `unit` is the plan's."""

    start_on: date
    end_on: date
    amperes: int
    capacity: Decimal | int = 0
    unit: str = "amperes"

    @property
    def size(self) -> Size:
        return Size(self.unit, self.amperes or self.capacity)


class UnusableUsage(Exception):
    """Usage cannot be billed: `reason` says why, and the range says where."""

    def __init__(self, reason: str, start_on: date, end_on: date) -> None:
        super().__init__(reason, start_on, end_on)
        self.reason, self.start_on, self.end_on = reason, start_on, end_on


def metered(
    period: Period, spans: Sequence[Span], readings: Sequence[Reading], daily_wh: Mapping[date, int]
) -> list[Decimal]:
    """`metered_exactly`, cut off at a millionth of a kWh, which cannot change how it rounds to whole kWh."""
    if len(spans) == len(readings) == 1 and readings[0][:2] == spans[0][:2]:  # As for most bills.
        return [Decimal(int(readings[0].kwh * 1_000_000)) / 1_000_000]
    return [Decimal(int(total)) / 1_000_000 for total in _millionths(period, spans, readings, daily_wh)]


def metered_exactly(
    period: Period, spans: Sequence[Span], readings: Sequence[Reading], daily_wh: Mapping[date, int]
) -> list[Fraction]:
    """The kWh from the first span's start up to the end of each span.

    Agreed usage beats a reading, which beats half-hours.
    """
    return [Fraction(total, 1_000_000) for total in _millionths(period, spans, readings, daily_wh)]


def _millionths(
    period: Period, spans: Sequence[Span], readings: Sequence[Reading], daily_wh: Mapping[date, int]
) -> list[Fraction | int]:
    start_on, end_on = spans[0].start_on, spans[-1].end_on
    ruling = _ruling([reading for reading in readings if reading.start_on < end_on and reading.end_on > start_on])
    for reading in ruling:
        if reading.start_on < period.start_on or reading.end_on > period.end_on:
            raise UnusableUsage("misaligned_usage", reading.start_on, reading.end_on)

    results = []
    total: Fraction | int = 0
    for span in spans:
        day = span.start_on
        for reading in ruling:
            first, end = max(reading.start_on, span.start_on), min(reading.end_on, span.end_on)
            if first < end:
                total += _half_hours(daily_wh, day, first)
                total += int(reading.kwh * 1_000_000) * _share(reading, first, end, spans, daily_wh)
                day = end
        total += _half_hours(daily_wh, day, span.end_on)
        results.append(total)
    return results


def _ruling(readings: list[Reading]) -> list[Reading]:
    agreed = [reading for reading in readings if reading.agreed]
    if agreed:
        readings = agreed + [
            reading
            for reading in readings
            if not any(other.start_on < reading.end_on and reading.start_on < other.end_on for other in agreed)
        ]
    return sorted(readings)


def _half_hours(daily_wh: Mapping[date, int], start_on: date, end_on: date) -> int:
    """Millionths of a kWh over days that only half-hours cover."""
    if start_on == end_on:
        return 0
    days = days_from(start_on, end_on)
    if missing := [day for day in days if day not in daily_wh]:
        raise UnusableUsage("missing_usage", missing[0], missing[-1] + DAY)
    return sum(daily_wh[day] for day in days) * 1000


def _share(
    reading: Reading, start_on: date, end_on: date, spans: Sequence[Span], daily_wh: Mapping[date, int]
) -> Fraction | int:
    """The part of a reading that falls on some of its days."""
    if (start_on, end_on) == (reading.start_on, reading.end_on):
        return 1
    days = days_from(reading.start_on, reading.end_on)
    # Usage is agreed because the meter was wrong, so the meter's half-hours say nothing of its spread.
    if not reading.agreed and all(day in daily_wh for day in days) and (whole := sum(daily_wh[day] for day in days)):
        return Fraction(sum(daily_wh[day] for day in days_from(start_on, end_on)), whole)
    if reading.start_on < spans[0].start_on or reading.end_on > spans[-1].end_on:
        # Some of it was used outside this supply, perhaps by another tenant, and nothing says how much.
        raise UnusableUsage("misaligned_usage", reading.start_on, reading.end_on)

    # Sizes can be set against each other only in one unit that a contract asks for.
    by_size = spans[0].unit in CHOICES and all(span.unit == spans[0].unit for span in spans)

    tenths = [int(10 * span.size.value) if by_size else 1 for span in spans]

    def weight(first: date, end: date) -> int:
        days = (max((min(end, span.end_on) - max(first, span.start_on)).days, 0) for span in spans)
        return sum(map(mul, days, tenths))

    return Fraction(weight(start_on, end_on), weight(reading.start_on, reading.end_on))
