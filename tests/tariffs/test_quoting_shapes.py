from dataclasses import replace
from datetime import date
from decimal import Decimal

import numpy as np
import pytest

from kenshin.common.refusal import Refusal
from kenshin.tariffs.household import PastPeriod
from kenshin.tariffs.models import Option
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import Household, compare, quote
from kenshin.tariffs.rating.sizes import Size
from tests.support.shapes import load_shapes
from tests.support.spot import store_spot

JULY, JUNE = date(2024, 7, 1), date(2024, 6, 1)


@pytest.fixture(autouse=True)
def _shapes(db):
    load_shapes()
    store_spot("tokyo", JUNE, JULY, 900)


def quoted(code, kwh=(300,), prices=None, **household):
    catalog = Catalog()
    return quote(
        catalog.plans_by_code[code], Household(kwh=kwh, **household), today=JULY, catalog=catalog, prices=prices
    )


def amounts(found, kind):
    return [[line.amount for line in month.lines if line.kind == kind] for month in found.months]


def june(day):
    return [PastPeriod(JUNE, JULY, np.array(day * 30))]


def test_a_block_has_its_own_adjustment_figure_also_when_that_is_borrowed():
    found = quoted("west-home", kwh=[260, 260], amperes=30)

    assert amounts(found, "adjustment") == [[Decimal("33.66"), Decimal("548.80")]] * 2


def test_own_half_hours_set_the_bands_and_the_contract_power():
    night_only = june([2600] + [0] * 47)
    night_only[0].wh[50] = -1
    found = quoted("night", past=night_only)

    assert amounts(found, "band") == [[300 * Decimal("30.35")]] and found.size == Size("demand", 5)
    assert "typical" not in str(found.notes) and "A missing half-hour" in str(found.notes)


def test_without_half_hours_the_profile_and_the_contract_power_are_stated():
    found = quoted("night", kwh=[300, 450])

    assert len(amounts(found, "band")[0]) == 2 and found.size == Size("demand", 5)
    assert "not survey data" in str(found.notes) and "assumed to be 5 kW" in str(found.notes)
    assert [quoted("night", kwh=[kwh], amperes=30).size.value for kwh in (0, 900)] == [2, 3]


@pytest.mark.parametrize(
    ("stored", "said"),
    [(JUNE, "days gone by"), (date(2023, 6, 1), "an earlier year"), (date(2024, 2, 1), "the 28 days through 6 March")],
)
def test_spot_prices_are_the_periods_own_or_are_borrowed_and_said_to_be(stored, said):
    store_spot("chubu", stored, date.fromordinal(stored.toordinal() + 35), 929)
    found = quoted("spot")

    assert amounts(found, "spot") == [[3300]] and said in found.notes[-1]
    assert "no cap" in found.warnings[0]


def test_sizes_are_converted_and_power_and_unpriced_plans_are_left_out():
    catalog = Catalog()

    def outcome(**size):
        found = compare(catalog.plans.values(), Household(kwh=[300], **size), today=JULY, catalog=catalog)
        return {each.plan.code: str(each.size) for each in found.quotes} | {p.code: w.code for p, w in found.left_out}

    assert outcome(amperes=15) == {
        "west-home": "",
        "shop": "2kVA",
        "night": "2kW",
        "bundle": "invalid_amperes",
        "power": "not_eligible",
        "spot": "missing_factor",
    }
    assert [outcome(size=Size("kva", kva))["bundle"] for kva in (4, 8)] == ["40A", "invalid_amperes"]
    assert {code: got for code, got in outcome(size=Size("kw", 5)).items() if got != "not_eligible"} == {"power": "5kW"}
    assert outcome()["shop"] == "3kVA" and "a guess" in quoted("shop").notes[0]
    with pytest.raises(Refusal, match="invalid_size"):
        quoted("shop", size=Size("kva", 50))


def test_timed_and_earned_discounts_are_counted_only_on_the_bills_that_would_have_them():
    def discounted(**household):
        return [bool(each) for each in amounts(quoted("west-home", kwh=[260] * 4, **household), "discount")]

    assert discounted(options=["welcome"]) == [True, True, True, False]
    assert discounted(options=["welcome"], bills_had={"welcome": 2}) == [True, False, False, False]
    Option.objects.filter(code="welcome").update(ends_after_bills=None, earned_by="debit")
    assert discounted() == [False, True, True, True]
    assert all(discounted(debited=True)) and not any(discounted(options=["welcome"], payment_method="card"))


def test_prices_that_are_not_saved_can_be_quoted():
    published = quoted("shop", size=Size("kva", 8)).months[0].prices
    unsaved = replace(published, id=None, figures={"base": {"per_unit": "100.00"}})

    assert amounts(quoted("shop", size=Size("kva", 8), prices=unsaved), "base") == [[800]]
