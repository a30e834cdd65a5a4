"""The oracle's calendar and rounding."""

from calendar import monthrange
from datetime import date, timedelta
from fractions import Fraction
from math import floor, trunc

DAY = timedelta(days=1)
# From October 2024 to October 2025, with substitute holidays.
NATIONAL_HOLIDAYS = {
    date.fromisoformat(f"{year}-{day}")
    for year, days in [
        (2024, "10-14 11-03 11-04 11-23"),
        (2025, "01-01 01-13 02-11 02-23 02-24 03-20 04-29 05-03 05-04 05-05 05-06 07-21 08-11 09-15 09-23 10-13"),
    ]
    for day in days.split()
}


def half_up(value, places=0):
    magnitude = Fraction(floor(abs(value) * 10**places + Fraction(1, 2)), 10**places)
    return magnitude if value >= 0 else -magnitude


def cut_at_sen(value):
    return Fraction(trunc(value * 100), 100)


def days(start, end):
    return [start + n * DAY for n in range((end - start).days)]


def month_days(day):
    return monthrange(day.year, day.month)[1]


def months_on(day, count, *, on=None):
    """`count` months later, on the same day or on day `on`, or on the last day of a shorter month."""
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    first = date(year, month + 1, 1)
    return first.replace(day=min(on or day.day, month_days(first)))


def reading_day(catalog, contract, month):
    district = (contract["area"], contract["metering_day"], f"{month:%Y-%m}")
    for moved in catalog["metering_exceptions"]:
        if (moved["area"], moved["metering_day"], moved["month"]) == district:
            return moved["date"]
    return months_on(month, 0, on=contract["metering_day"])


def periods(catalog, contract, *, first, until):
    """(bill month, its period's first day, the day after its last), for each period with a day in the range."""
    month = months_on(first, -1, on=1)
    while (start := reading_day(catalog, contract, months_on(month, -1))) < until:
        if (end := reading_day(catalog, contract, month)) > first:
            yield month, start, end
        month = months_on(month, 1)


def due_on(terms, billed_on):
    day = billed_on + terms["due_days"] * DAY
    while "due_day_of_month" in terms and day.day != min(terms["due_day_of_month"], month_days(day)):
        day += DAY
    while day.weekday() > 4 or day in NATIONAL_HOLIDAYS or f"{day:%m-%d}" in ("12-31", "01-02", "01-03"):
        day += DAY
    return day
