from datetime import date, timedelta
from decimal import Decimal

import pytest

from kenshin.tariffs.rating import Period
from kenshin.tariffs.rating.usage import Reading, Span, UnusableUsage, metered


def on(offset):
    return date(2024, 11, 10) + timedelta(offset)


def reading(first, end, kwh, agreed=False):
    return Reading(on(first), on(end), Decimal(kwh), agreed)


PERIOD = Period(date(2024, 12, 1), on(0), on(30))
SPANS = [Span(on(0), on(15), 30), Span(on(15), on(30), 50)]
DAILY = {on(offset): 3000 if offset < 15 else 1000 for offset in range(30)}


@pytest.mark.parametrize(
    ("readings", "daily", "expected"),
    [
        pytest.param([reading(0, 30, 380)], {}, ["142.5", "380"], id="shared by days and amperes"),
        pytest.param([reading(0, 15, 7), reading(15, 30, 9)], {}, ["7", "16"], id="read on the day of the change"),
        pytest.param([reading(0, 10, 7), reading(10, 30, 9)], {}, ["8.5", "16"], id="only one is shared"),
        pytest.param([], DAILY, ["45", "60"], id="half-hours alone"),
        pytest.param([reading(0, 30, 400)], DAILY, ["300", "400"], id="a reading spread by half-hours"),
        pytest.param([reading(0, 30, 400)], {on(0): 5}, ["150", "400"], id="too few half-hours to spread"),
        pytest.param([reading(0, 30, 400)], dict.fromkeys(DAILY, 0), ["150", "400"], id="half-hours of zero"),
        pytest.param([reading(0, 10, 100)], DAILY, ["115", "130"], id="a reading and then half-hours"),
        pytest.param([reading(0, 30, 400), reading(0, 30, 80, True)], DAILY, ["30", "80"], id="agreed beats both"),
        pytest.param([reading(20, 30, 0, True)], DAILY, ["45", "50"], id="agreed for some days"),
        pytest.param([reading(-30, 0, 5), reading(30, 60, 5)], DAILY, ["45", "60"], id="other periods"),
    ],
)
def test_the_kwh_up_to_each_segments_end(readings, daily, expected):
    assert metered(PERIOD, SPANS, readings, daily) == [Decimal(kwh) for kwh in expected]


@pytest.mark.parametrize(
    ("readings", "reason", "days"),
    [
        ([], "missing_usage", (0, 30)),
        ([reading(1, 30, 5)], "missing_usage", (0, 1)),
        ([reading(0, 29, 5)], "missing_usage", (29, 30)),
        ([reading(0, 10, 5), reading(11, 30, 5)], "missing_usage", (10, 11)),
        ([reading(-1, 30, 5)], "misaligned_usage", (-1, 30)),
        ([reading(0, 31, 5)], "misaligned_usage", (0, 31)),
    ],
)
def test_usage_must_cover_every_day_and_cross_no_metering_day(readings, reason, days):
    with pytest.raises(UnusableUsage) as raised:
        metered(PERIOD, [Span(on(0), on(30), 30)], readings, {})
    assert raised.value.args == (reason, *map(on, days))
