"""Metering periods, the denominator of a proration, and the due date."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from functools import lru_cache

from kenshin.common.calendar import add_months, day_of_month, days_in_month, month_of, next_bank_day, next_day_numbered
from kenshin.tariffs.rating.values import Period, Rules, Supply


class District:
    """A metering district: read on a fixed day of each month, except where `moved` gives a month another date."""

    def __init__(self, metering_day: int, moved: Mapping[date, date] | None = None) -> None:
        self.metering_day = metering_day
        self._moved = moved or {}
        self._period_on: dict[date, Period] = {}

    def usual_day(self, month: date) -> int:
        """Its metering day in that bill month, whether or not the reading was moved."""
        return self.metering_day

    def read_on(self, month: date) -> date:
        return self._moved.get(month) or day_of_month(month, self.metering_day)

    def period_of(self, month: date) -> Period:
        return Period(month, self.read_on(add_months(month, -1)), self.read_on(month))

    def period_on(self, day: date) -> Period:
        if day not in self._period_on:
            month = add_months(month_of(day), -1)
            while self.read_on(month) <= day:
                month = add_months(month, 1)
            self._period_on[day] = self.period_of(month)
        return self._period_on[day]

    def periods(self, start_on: date, end_on: date) -> Iterator[Period]:
        """Each period that has a day in the range."""
        while start_on < end_on:
            period = self.period_on(start_on)
            yield period
            start_on = period.end_on

    def first_metering_day(self, on_or_after: date) -> date:
        period = self.period_on(on_or_after)
        return on_or_after if period.start_on == on_or_after else period.end_on


@lru_cache(maxsize=4096)
def denominator(period: Period, rules: Rules) -> int:
    """The period's days; for an unusually long or short period, those of the calendar month in which it begins."""
    days, calendar_days = (period.end_on - period.start_on).days, days_in_month(period.start_on)
    return calendar_days if abs(days - calendar_days) > rules.irregular_period_days else days


def denominator_of(supply: Supply, rules: Rules) -> int:
    """The days that make a whole month for this bill, by the `proration` of its last version."""
    first, last = supply.segments[0], supply.segments[-1]
    if last.prices.proration == "period":
        return denominator(supply.period, rules)
    supplied = (last.end_on - first.start_on).days
    month = 30 if last.prices.proration == "thirty" else days_in_month(first.start_on)
    return month if abs(supplied - month) > rules.irregular_period_days else supplied


@lru_cache(maxsize=4096)
def due_date(counted_from: date, rules: Rules) -> date:
    day = counted_from + timedelta(days=rules.due_days)
    return next_bank_day(next_day_numbered(rules.due_day_of_month, on_or_after=day) if rules.due_day_of_month else day)


def factor_month(month: date, *, metering_day: int, rules: Rules) -> date:
    """The month whose levy, subsidy and units a bill of this month takes."""
    return add_months(month, -1) if rules.first_counts_as_previous_month and metering_day == 1 else month
