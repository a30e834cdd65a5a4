"""Each kind of charge. The figures named for a retailer are from its published examples and tables."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from kenshin.common.refusal import Refusal
from kenshin.tariffs.rating import Factors, MissingFactor, Size
from kenshin.tariffs.rating.sizes import contract_power
from kenshin.tariffs.rating.usage import UnusableUsage
from tests.tariffs.rating.shapes import bill, prices_of
from tests.tariffs.rating.supplies import values

KANSAI = """
block = { kwh = 15, amount = "522.58" }
tiers = [{ up_to = 120, price = "20.21" }, { up_to = 300, price = "25.61" }, { price = "28.59" }]
adjustments = ["fuel"]
"""
CHUGOKU = """
block = { kwh = 15, amount = "759.68" }
tiers = [{ up_to = 120, price = "32.75" }, { up_to = 300, price = "39.43" }, { price = "41.55" }]
adjustments = ["fuel"]
"""
CHUGOKU_FACTORS = Factors(Decimal("3.98"), units={"fuel": Decimal("-11.39")}, block_units={"fuel": Decimal("-171.12")})
STEPS = 'base = { steps = [{ up_to = 10, amount = "1650" }, { up_to = 15, amount = "4400" }], per_unit = "550" }'
SEASONS = """
seasons = { summer = ["07-01..09-30"] }
bands = [{ name = "夏季", season = "summer", price = "14" }, { name = "その他季", price = "12" }]
"""
DAY_AND_NIGHT = """
holidays = { weekly = ["sat", "sun"], national = true, dates = ["07-01"] }
bands = [
  { name = "夜間", hours = ["23:00-07:00"], price = "20" },
  { name = "休日", days = "holidays", price = "25" },
  { name = "昼間", tiers = [{ up_to = 90, price = "30" }, { price = "40" }] },
]
"""


def fuel(unit="0", **rest):
    return Factors(Decimal(0), units={"fuel": Decimal(unit)}, **rest)


def test_kansai_s_own_example_of_a_minimum_charge_block():
    prices = prices_of(KANSAI + "discounts = { debit = 55 }")
    assert bill(prices, 260, factors=fuel(), options=["debit"]).charge == 6175


def test_chugoku_s_block_has_its_own_fuel_figure():
    rating = bill(prices_of(CHUGOKU), 348, factors=CHUGOKU_FACTORS)
    assert (rating.total, values(rating, "adjustment")) == (10_711, ["-171.12", "-3792.87"])


def test_a_block_is_billed_in_full_with_its_levy_and_subsidy_when_nothing_was_used():
    factors = Factors(Decimal("3.98"), Decimal(2), CHUGOKU_FACTORS.units, CHUGOKU_FACTORS.block_units)
    rating = bill(prices_of(CHUGOKU), 0, factors=factors)
    assert (rating.kwh, rating.charge, rating.levy) == (0, 558, 59)


def test_an_adjustment_with_no_block_figure_goes_by_the_billed_kwh_and_an_unknown_one_is_missing():
    assert values(bill(prices_of(KANSAI), 3, factors=fuel("2")), "adjustment") == ["30"]
    with pytest.raises(MissingFactor, match="fuel"):
        bill(prices_of(KANSAI), 3, factors=fuel("2", block_units={"fuel": None}))


def test_a_fixed_block_bills_only_what_was_metered_and_ignores_block_figures():
    prices = prices_of(KANSAI.replace("kwh = 15", 'kind = "fixed", kwh = 15'))
    rating = bill(prices, 3, factors=fuel("2", block_units={"fuel": None}))
    assert (values(rating, "block"), values(rating, "adjustment")) == (["522.58"], ["6"])


@pytest.mark.parametrize(("proration", "bounds"), [("width", [61, 151, None]), ("cumulative", [60, 150, None])])
def test_a_block_is_the_first_width_as_in_eneos_s_example(proration, bounds):
    prices = prices_of(KANSAI + f'proration = "calendar"\ntier_proration = "{proration}"')
    rating = bill(prices, 200, first=date(2024, 4, 5), days=15, period_days=33, factors=fuel())
    assert (values(rating, "block", "up_to"), values(rating, "energy", "up_to")) == ([8], bounds)


@pytest.mark.parametrize(
    ("proration", "days", "base"),
    [("calendar", 20, "9677.41"), ("calendar", 26, "15000.00"), ("thirty", 20, "10000.00"), ("period", 26, "13448.27")],
)
def test_the_denominator_goes_by_the_version_as_in_i_grid_s_example(proration, days, base):
    prices = prices_of(f'base = {{ per_unit = "1000" }}\nproration = "{proration}"', size="kw")
    assert values(bill(prices, 1, size=15, first=date(2024, 7, 1), days=days, period_days=29), "base") == [base]


@pytest.mark.parametrize(
    ("toml", "unit", "size", "kwh", "total"),
    [
        ('base = { per_unit = "447.97" }', "kva", 6, 0, 1343),
        ('base = { steps = [{ up_to = 10, amount = "2018.72" }], per_unit = "480.37" }', "demand", "0.5", 0, 1009),
        ('base = { per_unit = "311.75" }', "amperes", 15, 1, 467),
        ('base = { amount = "926.08" }\nhalve_unused = false', "none", 0, 0, 926),
        (STEPS, "kw", 10, 1, 1650),
        (STEPS, "kw", 11, 1, 4400),
        (STEPS, "kw", 17, 1, 5500),
    ],
)
def test_each_form_of_base_charge(toml, unit, size, kwh, total):
    assert bill(prices_of(toml, size=unit), kwh, size=size).total == total


def test_steps_with_no_price_beyond_them_sell_no_larger_size():
    prices = prices_of('base = { steps = [{ up_to = 2, amount = "900" }] }', size="kva")
    assert prices.sizes == (Size("kva", 1), Size("kva", 2))


@pytest.mark.parametrize(("wh", "kw"), [(0, "0.5"), (249, "0.5"), (250, "1"), (5749, "11"), (5750, "12")])
def test_contract_power_is_twice_the_peak(wh, kw):
    assert contract_power(wh) == Decimal(kw)


def test_a_half_hour_takes_the_first_band_that_it_meets_by_its_own_date():
    # From 20 June: 8 days of weekends, 1 July, and Marine Day. Each half-hour has 0.5 kWh.
    rating = bill(prices_of(DAY_AND_NIGHT), 720, wh=[500])
    assert values(rating, "band", "quantity") == [30 * 8, 10 * 16, 90, 20 * 16 - 90]


def test_a_season_may_cross_the_new_year():
    prices = prices_of(SEASONS.replace("07-01..09-30", "12/30 ～ 1/2"))
    assert values(bill(prices, 300, first=date(2024, 12, 20)), "band", "quantity") == [40, 260]


def test_seasons_share_a_reading_by_days_and_hours_cannot_unless_it_was_agreed():
    assert values(bill(prices_of(SEASONS), 300), "band", "quantity") == [190, 110]
    with pytest.raises(UnusableUsage, match="missing_half_hours"):
        bill(prices_of(DAY_AND_NIGHT), 300, wh=[500] * 99 + [-1])
    agreed = bill(prices_of(DAY_AND_NIGHT), 720, wh=[9000, -1, 0], agreed=True)
    assert agreed == bill(prices_of(DAY_AND_NIGHT), 720, wh=[0])


def test_a_share_of_a_reading_is_rounded_from_its_exact_fraction():
    # A third of 301 kWh has no finite decimal, and 3/14 of it is exactly 21.5.
    rating = bill(prices_of(SEASONS), Fraction(301, 3), days=14)
    assert values(rating, "band", "quantity") == [22, 78]


@pytest.mark.parametrize(("cap", "amount"), [("", "4283.02"), (', cap = "20"', "2067.66")])
def test_spot_prices_are_capped_then_weighted_and_cut_once(cap, amount):
    prices = prices_of(f'spot = {{ loss_percent = "6.9"{cap} }}')
    rating = bill(prices, 100, wh=[100, 300], spot=[1000, 4500])
    assert values(rating, "spot") == [amount]


def test_one_missing_price_leaves_a_spot_segment_unrated_even_where_nothing_was_used():
    with pytest.raises(MissingFactor, match="spot"):
        bill(prices_of('spot = { loss_percent = "6.9" }'), 100, wh=[100, 0], spot=[1000, -1])


def test_further_charges_go_by_kwh_size_or_month_and_are_never_halved():
    charges = [f'{{ name = "{per}", per = "{per}", price = "88.04" }}' for per in ("kwh", "size", "month")]
    rating = bill(prices_of(f"charges = [{', '.join(charges)}]", size="amperes"), 0, size=15, days=20)
    assert values(rating, "further") == ["0.00", "88.04", "58.69"]


@pytest.mark.parametrize(
    ("discount", "amount"),
    [('{ percent = "8" }', "-85.7064"), ('{ percent = "8", cap = 80 }', "-80"), ('{ per_kwh = "1.50" }', "-15.00")],
)
def test_a_percentage_leaves_out_further_charges_and_adjustments(discount, amount):
    prices = prices_of(f"""
        base = {{ amount = "871.33" }}
        tiers = [{{ price = "20" }}]
        charges = [{{ name = "託送料金", per = "kwh", price = "9" }}]
        adjustments = ["fuel"]
        discounts = {{ deal = {discount} }}
    """)
    assert values(bill(prices, 10, factors=fuel("3"), options=["deal"]), "discount") == [amount]


def test_an_add_on_is_a_taxable_item_in_full_for_a_part_month():
    rating = bill(prices_of('tiers = [{ price = "11" }]\naddons = { cover = 330 }'), 10, days=3, options=["cover"])
    assert (rating.charge, rating.other, rating.total, rating.tax) == (110, 330, 440, 40)


@pytest.mark.parametrize(
    ("toml", "plan", "code", "place"),
    [
        ("", {}, "missing_key", ()),
        ('base = { 30 = "900" }', {"size": "kva"}, "invalid_value", ("base", "30")),
        ('base = { per_unit = "300" }', {}, "invalid_value", ("base", "per_unit")),
        ('base = { amount = "1", per_unit = "3" }', {"size": "kw"}, "invalid_value", ("base",)),
        (STEPS.replace("15", "10"), {"size": "kw"}, "tiers_out_of_order", ("base", "steps", 1, "up_to")),
        (STEPS.replace(', per_unit = "550"', ""), {"size": "demand"}, "gap", ("base", "per_unit")),
        (KANSAI.replace("120", "15"), {}, "tiers_out_of_order", ("tiers", 0, "up_to")),
        (KANSAI + 'spot = { loss_percent = "7" }', {}, "invalid_value", ("block",)),
        (SEASONS + 'tiers = [{ price = "1" }]', {}, "invalid_value", ("bands",)),
        (SEASONS.replace('season = "summer"', 'season = "sumer"'), {}, "unknown_reference", ("bands", 0, "season")),
        (SEASONS.replace("09-30", "09-31"), {}, "invalid_value", ("seasons", "summer", 0)),
        (SEASONS.replace("07-01..09-30", "07-01..06-30"), {}, "invalid_value", ("bands", 1)),
        (SEASONS.replace('season = "summer"', 'days = "holidays"'), {}, "invalid_value", ("bands", 0)),
        (SEASONS.replace('price = "12"', 'days = "workdays", price = "12"'), {}, "gap", ("bands", 1, "days")),
        (SEASONS.replace(', price = "12"', ""), {}, "gap", ("bands", 1, "price")),
        (SEASONS.replace("その他季", "夏季"), {}, "duplicate_key", ("bands", 1, "name")),
        (DAY_AND_NIGHT.replace("07:00", "07:15"), {}, "invalid_value", ("bands", 0, "hours", 0)),
        (DAY_AND_NIGHT.replace('days = "holidays"', 'hours = ["01:00-06:00"]'), {}, "invalid_value", ("bands", 1)),
        ('spot = { loss_percent = "100" }', {}, "invalid_number", ("spot", "loss_percent")),
        ('spot = { loss_percent = "6" }', {"area": "okinawa"}, "wrong_area", ("spot",)),
        ('charges = [{ name = "託送", per = "size", price = "1" }]', {}, "invalid_value", ("charges", 0, "per")),
    ],
)
def test_figures_that_cannot_be_billed_by_are_refused_at_their_place(toml, plan, code, place):
    with pytest.raises(Refusal) as refused:
        prices_of(toml, **plan)
    assert (refused.value.code, refused.value.place) == (code, place)


def test_figures_are_stored_alike_however_they_are_spelt():
    spelt = DAY_AND_NIGHT.replace("23:00-07:00", "２３：００〜7:00").replace('"07-01"', '"7/1"') + "halve_unused = true"
    assert prices_of(spelt) == prices_of(DAY_AND_NIGHT)
