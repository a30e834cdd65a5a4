"""Day and month arithmetic. A month is the date of its first day; a range excludes its end."""

from calendar import monthrange
from datetime import date, timedelta
from functools import lru_cache

import holidays

DAY = timedelta(days=1)
# A million bills share a few hundred dates, and looking one up is several times as quick as writing it.
iso_day = lru_cache(maxsize=4096)(date.isoformat)


@lru_cache(maxsize=4096)
def days_in_month(day: date) -> int:
    return monthrange(day.year, day.month)[1]


def month_of(day: date) -> date:
    return day.replace(day=1)


@lru_cache(maxsize=4096)
def day_of_month(month: date, number: int) -> date:
    """That day of the month, or the last day of a month too short to have it."""
    return month.replace(day=min(number, days_in_month(month)))


@lru_cache(maxsize=4096)
def add_months(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return day_of_month(date(year, month + 1, 1), day.day)


@lru_cache(maxsize=4096)
def days_from(start_on: date, end_on: date) -> tuple[date, ...]:
    return tuple(start_on + DAY * offset for offset in range((end_on - start_on).days))


def next_day_numbered(number: int, *, on_or_after: date) -> date:
    day = day_of_month(on_or_after, number)
    return day if day >= on_or_after else day_of_month(add_months(on_or_after, 1), number)


def after_months_of_notice(notified_on: date, months: int) -> date:
    """The first day after a notice period of whole calendar months.

    The period starts on the day after the notice, and ends with the month where its last month has no matching day
    (Civil Code, articles 140 and 143).
    """
    first = notified_on + DAY
    matching = add_months(first, months)
    return matching if matching.day == first.day else matching + DAY


def fiscal_year_of(day: date) -> int:
    return day.year if day.month >= 4 else day.year - 1


@lru_cache(maxsize=4096)
def is_national_holiday(day: date) -> bool:
    return day in _national_holidays(day.year)


@lru_cache(maxsize=64)
def _national_holidays(year: int) -> frozenset[date]:
    return frozenset(holidays.country_holidays("JP", years=year))


@lru_cache(maxsize=4096)
def next_bank_day(day: date) -> date:
    """This day, or the first after it that is not a weekend, a national holiday or 31 December to 3 January."""
    national = holidays.country_holidays("JP")
    while day.weekday() >= 5 or day in national or (day.month, day.day) in {(12, 31), (1, 1), (1, 2), (1, 3)}:
        day += DAY
    return day
