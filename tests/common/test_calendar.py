from datetime import date

import pytest
from django.core.exceptions import ImproperlyConfigured

from kenshin.common import clock
from kenshin.common.calendar import after_months_of_notice, next_day_numbered

day = date.fromisoformat


@pytest.mark.parametrize(
    ("notified_on", "first_day_after"),
    [
        ("2024-08-31", "2025-03-01"),
        ("2024-08-29", "2025-03-01"),
        ("2024-08-27", "2025-02-28"),
        ("2025-02-28", "2025-09-01"),
    ],
)
def test_six_months_of_notice_are_calendar_months(notified_on, first_day_after):
    assert after_months_of_notice(day(notified_on), 6) == day(first_day_after)


@pytest.mark.parametrize(
    ("number", "since", "expected"),
    [(25, "2024-12-25", "2024-12-25"), (25, "2024-12-26", "2025-01-25"), (30, "2025-01-31", "2025-02-28")],
)
def test_the_next_day_with_a_number(number, since, expected):
    assert next_day_numbered(number, on_or_after=day(since)) == day(expected)


def test_a_business_date_that_is_not_a_date_is_refused(today):
    today("tomorrow")
    with pytest.raises(ImproperlyConfigured, match="KENSHIN_TODAY"):
        clock.today()
