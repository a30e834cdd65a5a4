from dataclasses import replace
from decimal import Decimal

import pytest

from kenshin.tariffs.rating import Carried, Factors, MissingFactor, rate_items
from kenshin.tariffs.rating.adjustments import adjustment_unit, average_price
from kenshin.tariffs.rating.bill import fee_reasons, tier_bounds
from tests.tariffs.rating.supplies import AQUA, FACTORS, RULES, STANDARD, rated, values


@pytest.mark.parametrize(
    ("kwh", "tiers"),
    [("120", [120]), ("120.499", [120]), ("120.5", [120, 1]), ("300", [120, 180]), ("301", [120, 180, 1])],
)
def test_whole_kwh_go_through_the_tiers(kwh, tiers):
    assert values(rated((STANDARD, 30, 30, kwh)), "energy", "quantity") == tiers


def test_prorating_widths_and_prorating_bounds_round_differently():
    assert list(tier_bounds(STANDARD, 4, 31)) == [15, 38, None]
    assert list(tier_bounds(replace(STANDARD, tier_proration="cumulative"), 4, 31)) == [15, 39, None]


@pytest.mark.parametrize(("kwh", "base"), [("0", "440.06"), ("0.499", "440.06"), ("0.5", "880.13")])
def test_the_base_is_halved_when_the_bill_rounds_to_no_use(kwh, base):
    assert values(rated((AQUA, 15, 30, kwh)), "base") == [base]


def test_an_unused_segment_of_a_used_bill_pays_its_full_base():
    assert values(rated((AQUA, 40, 15, 0), (AQUA, 30, 15, 1)), "base") == ["1173.50", "880.12"]


@pytest.mark.parametrize(("days", "base"), [(24, "1877.60"), (25, "2347.00"), (35, "2347.00"), (36, "2816.40")])
def test_a_period_more_than_five_days_off_its_month_is_prorated_though_supplied_throughout(days, base):
    assert values(rated((AQUA, 40, days, 100), period_days=days), "base") == [base]


def test_segments_share_the_rounded_total_rather_than_round_each_on_its_own():
    rating = rated((AQUA, 10, 10, "10.5"), (AQUA, 30, 10, "21.0"), (AQUA, 40, 10, "31.5"))
    assert (values(rating, "energy", "quantity"), rating.kwh) == ([11, 10, 11], 32)


def test_the_subsidy_applies_to_a_plan_with_no_fuel_adjustment():
    rating = rated((AQUA, 30, 30, 101), factors=replace(FACTORS, subsidy=Decimal("2.50")))
    assert (values(rating, "subsidy"), values(rating, "adjustment")) == (["-252.50"], [])


@pytest.mark.parametrize(("minimum", "top_up"), [("335.22", []), ("335.23", ["0.01"])])
def test_the_minimum_is_compared_after_the_adjustment(minimum, top_up):
    assert values(rated((replace(STANDARD, minimum=Decimal(minimum)), 10, 30, 1)), "minimum") == top_up


def test_the_minimum_is_prorated_and_applies_to_each_segment_alone():
    rating = rated((STANDARD, 10, 7, 0), (STANDARD, 30, 23, 200))
    assert values(rating, "minimum") == [str(Decimal("76.55") - Decimal("72.74"))]


def test_a_discount_is_given_in_full_at_the_last_version_and_after_the_minimum():
    dearer = replace(STANDARD, discounts={"gas-set": 150})
    assert values(rated((STANDARD, 30, 1, 5), (dearer, 30, 1, 9), options=["gas-set"]), "discount") == ["-150"]
    assert rated((STANDARD, 10, 30, 0), options=["gas-set"]).charge == 328 - 102


def test_a_discount_never_takes_the_charge_below_zero():
    rating = rated((AQUA, 10, 1, 1), options=["gas-set"])
    assert (values(rating, "discount"), rating.charge, rating.total) == (["-43.21"], 0, 3)


def test_charge_and_levy_are_each_cut_down_on_their_own():
    rating = rated((AQUA, 30, 30, 2))  # 1,807.57 and 6.98
    assert (rating.charge, rating.levy, rating.total) == (1807, 6, 1813)


@pytest.mark.parametrize(
    ("method", "without_paper", "with_paper"),
    [("debit", 0, 110), ("card", 0, 110), ("transfer", 220, 220), ("sms", 220, 220)],
)
def test_a_bill_bears_one_fee_at_most(method, without_paper, with_paper):
    fees = [rated((AQUA, 30, 30, 1), fee_for=fee_reasons(method, paper=paper)).fees for paper in (False, True)]
    assert fees == [without_paper, with_paper]


def test_the_fee_is_that_of_the_last_version():
    free = replace(AQUA, fees={})
    assert rated((AQUA, 30, 29, 1), (free, 30, 1, 2), fee_for=["transfer"]).fees == 0
    assert rated((free, 30, 29, 1), (AQUA, 30, 1, 2), fee_for=["transfer"]).fees == 220


@pytest.mark.parametrize(("taxable", "tax"), [(1099, 99), (1100, 100), (-1099, -99)])
def test_tax_is_cut_down_once_and_leaves_out_what_is_not_taxable(taxable, tax):
    items = [Carried("a", "a", taxable - 10, True), Carried("b", "b", 10, True), Carried("c", "c", 500, False)]
    rating = rate_items(items, RULES)
    assert (rating.other, rating.total, rating.tax) == (taxable + 500, taxable + 500, tax)


@pytest.mark.parametrize("factors", [replace(FACTORS, levy=None), Factors(levy=Decimal("3.49"))])
def test_a_missing_factor_is_not_taken_as_zero_even_with_no_use(factors):
    with pytest.raises(MissingFactor):
        rated((STANDARD, 30, 30, 0), factors=factors)


@pytest.mark.parametrize(
    ("crude", "cap", "average"),
    [(80049, None, 80000), (80050, None, 80100), (80050, 80000, 80000), (70000, 80000, 70000)],
)
def test_the_average_price_is_rounded_to_100_yen_and_then_capped(crude, cap, average):
    assert average_price(weights={"crude": Decimal(1)}, trade_prices={"crude": crude}, cap=cap) == average


@pytest.mark.parametrize(("above", "unit"), [(4900, "0.00"), (5000, "0.01"), (-4900, "0.00"), (-5000, "-0.01")])
def test_a_unit_is_rounded_by_its_magnitude(above, unit):
    assert str(adjustment_unit(average=79300 + above, base_price=79300, per_1000=Decimal("0.001"))) == unit
