from datetime import date, timedelta
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.common.calendar import DAY, add_months
from kenshin.tariffs.rating import Period
from kenshin.tariffs.rating.periods import District, denominator, due_date
from tests.tariffs.rating.supplies import RULES

day = date.fromisoformat


@given(st.sampled_from([1, 28, 29, 30, 31]), st.dates(date(2020, 1, 1), date(2099, 1, 1)))
def test_periods_leave_no_gap_or_overlap_and_never_drift_over_years(metering_day, first):
    periods = list(District(metering_day).periods(first, first + timedelta(days=5 * 366)))
    assert periods[0].start_on <= first < periods[0].end_on
    assert len(periods) > 60
    for before, after in pairwise(periods):
        assert (after.start_on, after.month) == (before.end_on, add_months(before.month, 1))
        read_on = after.end_on
        assert read_on.replace(day=1) == after.month
        assert read_on.day == metering_day or (read_on.day < metering_day and (read_on + DAY).day == 1)


@pytest.mark.parametrize(
    ("metering_day", "on", "month"),
    [
        (10, "2024-12-09", "2024-12"),
        (10, "2024-12-10", "2025-01"),
        (1, "2024-11-30", "2024-12"),
        (31, "2024-02-29", "2024-03"),
    ],
)
def test_the_bill_month_is_that_of_the_closing_reading(metering_day, on, month):
    assert District(metering_day).period_on(day(on)).month == day(f"{month}-01")


@pytest.mark.parametrize(("metering_day", "read_on"), [(1, "2024-11-28"), (31, "2025-01-04"), (20, "2024-12-28")])
def test_a_moved_reading_keeps_its_bill_month_and_moves_both_neighbours(metering_day, read_on):
    district = District(metering_day, {date(2024, 12, 1): day(read_on)})
    before, after = district.period_on(day(read_on) - DAY), district.period_on(day(read_on))
    assert (before.month, before.end_on) == (date(2024, 12, 1), day(read_on))
    assert after == Period(date(2025, 1, 1), day(read_on), date(2025, 1, metering_day))


@pytest.mark.parametrize(("days", "expected"), [(22, 28), (23, 23), (33, 33), (34, 28)])
def test_the_denominator_goes_by_the_month_in_which_the_period_begins(days, expected):
    first = date(2025, 2, 27)
    assert denominator(Period(date(2025, 3, 1), first, first + timedelta(days)), RULES) == expected


@pytest.mark.parametrize(
    ("billed_on", "due_on"),
    [
        ("2024-12-25", "2025-01-24"),  # a Friday
        ("2024-12-26", "2025-01-27"),  # from a Saturday
        ("2024-12-12", "2025-01-14"),  # from a weekend and Coming of Age Day
        ("2024-11-30", "2024-12-30"),
        ("2024-12-01", "2025-01-06"),  # from 31 December
        ("2024-12-04", "2025-01-06"),  # from 3 January
        ("2023-12-05", "2024-01-04"),
        ("2025-04-03", "2025-05-07"),  # from Golden Week and its substitute holiday
        ("2026-08-23", "2026-09-24"),  # from a day between two holidays
    ],
)
def test_a_bill_is_due_on_the_thirtieth_day_or_the_next_bank_day(billed_on, due_on):
    assert due_date(day(billed_on), RULES) == day(due_on)
