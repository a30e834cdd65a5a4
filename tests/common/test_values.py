from datetime import date
from decimal import Decimal

import pytest

from kenshin.common.refusal import Refusal
from kenshin.common.text import search_key
from kenshin.common.values import parse_day, parse_decimal, parse_int, quoted


@pytest.mark.parametrize(
    "text",
    ["2019-05-01", "2019/5/1", "20190501", "２０１９年５月１日", "令和元年5月1日(水)", "r1.5.1", "2019/05/01 0:00"],
)
def test_a_date_is_read_as_people_write_it(text):
    assert parse_day(text) == date(2019, 5, 1)


@pytest.mark.parametrize(
    "text", ["2025-02-29", "2024-12", "45636", "R0.12.1", "0001-01-01", "9999-12-31", "2024-12-01 09:00"]
)
def test_what_is_not_one_real_day_is_refused(text):
    with pytest.raises(Refusal, match="invalid_date"):
        parse_day(text)


@pytest.mark.parametrize("text", ["1234.5", "1,234.50", "１，２３４．５", "+1234.5 kWh", "1.2345E+03"])
def test_a_number_is_read_exactly(text):
    assert parse_decimal(text, units=("kwh",)) == Decimal("1234.5")


@pytest.mark.parametrize("text", ["1,5", "0,125", "NaN", "Infinity", "1_000", "1 000", "9" * 16])
def test_a_doubtful_number_is_refused(text):
    with pytest.raises(Refusal, match="invalid_number"):
        parse_decimal(text)


@pytest.mark.parametrize(("text", "code"), [("1.23E+04", "damaged_number"), ("5.000", "ambiguous_number")])
def test_a_number_that_may_have_been_another_is_refused_by_name(text, code):
    with pytest.raises(Refusal, match=code):
        parse_int(text)


def test_a_triangle_is_a_minus_sign():
    assert parse_int("▲1,200") == parse_int("△ 1200") == -1200


def test_a_quoted_value_is_short_and_on_one_line():
    assert quoted("a\n\x1b" + "b" * 100) == '"a  ' + "b" * 37 + '…"'


@pytest.mark.parametrize(("one", "other"), [("髙﨑 𠮷男", "高崎吉男"), ("やまだ", "ﾔﾏﾀﾞ"), ("０３-Ａ", "03a")])
def test_search_is_blind_to_how_a_name_is_written(one, other):
    assert search_key(one) == search_key(other)
