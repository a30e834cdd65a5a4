from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from kenshin.tariffs.comparison import formula_of
from kenshin.tariffs.models import Adjustment
from kenshin.tariffs.queries import Catalog
from tests.factories import FIXTURES, add_contract, add_reading, bill_now, command, holds, with_file
from tests.support.corrections import found, revise
from tests.support.spot import store_spot
from tests.support.staff import ADMINISTRATOR, client_for

ENGLISH = {"Accept-Language": "en"}
DECEMBER, START, END = date(2024, 12, 1), date(2024, 10, 21), date(2024, 11, 21)
FORMULA = 'area = "tokyo", months_before = 2, from_day = 21, lower = "7.00", upper = "11.60", loss_percent = "6.9"'
CATALOG = f"""
[adjustments.market]
name = "電源調達調整費"
name_en = "Procurement adjustment"
market = {{ {FORMULA} }}
[plans.home]
name = "みほんホーム"
area = "tokyo"
[[plans.home.versions]]
effective_on = 2024-04-01
base = {{ 30 = "900" }}
tiers = [{{ price = "30" }}]
adjustments = ["market"]
[levy]
2024 = "3.49"
"""


def change(text, status=0):
    return with_file("load_catalog", f"[adjustments.market]\n{text}", status=status).err


def unit():
    return Catalog().factors(DECEMBER).units.get("market")


def page(name, *args):
    return client_for(ADMINISTRATOR).get(reverse(f"admin:{name}", args=args), headers=ENGLISH).content.decode()


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2024-12-28")
    command("load_catalog", FIXTURES / "retailer.toml")
    with_file("load_catalog", CATALOG)


@pytest.fixture
def contract():
    add_reading(contract := add_contract(plan="home"))
    return contract


@pytest.mark.parametrize(
    ("sen", "cap", "right"),
    [
        ([1263] + [1264] * 47, "", "1.22"),  # The mean of 12.6398 is cut to 12.63. Rounded, it would give 1.23.
        (1160, "", "0.00"),
        (700, "", "0.00"),
        (500, "", "-2.36"),
        (3000, ', cap = "20"', "9.92"),
        ([100, 2900] * 24, ', cap = "20"', "4.02"),  # The cap limits the mean, and no half-hour.
    ],
)
def test_the_unit_is_the_means_distance_from_the_thresholds_with_loss_and_tax(sen, cap, right):
    change(f"market = {{ {FORMULA}{cap} }}")
    store_spot("tokyo", date(2024, 10, 20), date(2024, 11, 22), 9900)
    store_spot("tokyo", START, END, sen)
    assert str(unit()) == right


def test_one_missing_half_hour_holds_the_bill_and_staff_are_told_which_day(contract):
    store_spot("tokyo", START, date(2024, 11, 20), 1263)
    store_spot("tokyo", date(2024, 11, 20), END, [1263] * 47 + [None])
    assert bill_now() == [] and holds() == [(1, "2024-12", "missing_factor")]
    assert "the Tokyo spot prices for 20 November 2024." in page("holds") and reverse("admin:spot_prices") in page(
        "holds"
    )
    assert "import: the Tokyo spot prices for 20 November 2024 – 20 December 2024" in page("index")

    store_spot("tokyo", date(2024, 11, 20), date(2024, 12, 21), 1263)
    assert bill_now()[0]["charge"] == 9017  # 900 + 260 × (30 + 1.22)
    assert "Spot prices are missing" not in page("index")
    assert "(12.63 − 11.60) ÷ (1 − 6.9%) × (1 + 10%) → 1.22" in page("month_factors", "2024-12")


def test_the_dashboard_asks_for_the_past_days_that_a_spot_plans_customers_are_not_billed_for():
    plan = '[plans.s]\nname = "s"\narea = "tokyo"\n[[plans.s.versions]]\neffective_on = 2024-04-01\n'
    with_file("load_catalog", plan + 'base = { 30 = "900" }\nspot = { loss_percent = "6.9" }')
    assert "Spot prices are missing" not in page("index")
    add_contract(plan="s")
    store_spot("tokyo", date(2024, 11, 12), date(2024, 12, 27))
    assert "the Tokyo spot prices for 10 November 2024 – 11 November 2024, 27 December 2024<" in page("index")


def test_a_published_unit_wins_and_needs_no_prices():
    change('units = { 2024-12 = "0.50" }')
    assert unit() == Decimal("0.50")
    store_spot("tokyo", START, END, 1263)
    assert unit() == Decimal("0.50")


def test_a_revised_price_opens_a_correction_and_a_new_tax_rate_does_not(contract):
    store_spot("tokyo", START, END, 1263)
    bill_now()
    with_file("load_catalog", "[terms]\ntax_percent = 12")
    assert unit() == Decimal("1.24") and found() == []

    store_spot("tokyo", START, date(2024, 10, 22), 1263 + 3100)  # The mean rises by a yen, and the unit to 2.40.
    assert [(each.causes, each.difference) for each in found()] == [(["factor"], 307)]
    store_spot("tokyo", START, date(2024, 10, 22), 1263)
    assert found() == []


@pytest.mark.parametrize("action", ["reissue", "carry"])
def test_a_bill_corrected_after_a_new_tax_rate_stores_the_unit_that_it_was_rated_with(contract, action):
    store_spot("tokyo", START, END, 1263)
    bill_now()
    with_file("load_catalog", "[terms]\ntax_percent = 12")

    revise(contract, 300, action)

    command("audit")


def test_the_units_of_many_months_cost_one_query_for_prices(django_assert_num_queries):
    store_spot("tokyo", START, END, 1263)
    (catalog := Catalog()).factors(DECEMBER)
    with django_assert_num_queries(0):
        assert not any(catalog.factors(date(2023, month, 1)).units for month in range(1, 13))


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (
            'weights = { lng = "0.5" }\nbase_price = 50000\nper_1000 = "0.2"',
            "invalid_value: adjustments.market.weights",
        ),
        ("cap = 20", "invalid_value: adjustments.market.cap"),
        ('block_per_1000 = "2.475"', "missing_key: adjustments.market.block_per_1000"),
        ('market = { area = "tokyo" }', "missing_key: adjustments.market.market"),
        *(
            (f"market = {{ {FORMULA.replace(old, new)} }}", problem)
            for old, new, problem in [
                ("tokyo", "okinawa", "invalid_value: adjustments.market.market.area"),
                ("21", "29", "adjustments.market.market.from_day"),
                ("11.60", "6.00", "invalid_number: adjustments.market.market.upper"),
                ("6.9", "100", "adjustments.market.market.loss_percent"),
                ("6.9", "69", "implausible_figure: adjustments.market.market.loss_percent"),
            ]
        ),
    ],
)
def test_a_formula_that_cannot_be_right_is_refused_at_its_key(text, problem):
    assert problem in change(text, status=1)


def test_a_formula_that_customers_are_billed_by_changes_only_as_a_correction(contract):
    change(f"market = {{ {FORMULA} }}")
    for text in (f'market = {{ {FORMULA}, cap = "30" }}', "market = {}"):
        assert "notice_too_short" in change(text, status=1)
    change(f'market = {{ {FORMULA}, cap = "30" }}\ncorrection = "The cap was left out"')
    assert Adjustment.objects.get().market.cap == 30


def test_staff_enter_a_market_formula_in_the_console_and_it_is_worded_with_its_cap():
    client, url = client_for("tariff editor"), reverse("admin:adjustment_add")
    parts = {"area": "kansai", "months_before": 1, "from_day": 1, "lower": 5, "upper": 13, "loss_percent": "7.8"}
    form = {"code": "west", "name": "調整", "crude": 0, "lng": 0, "coal": 0, "market_cap": 40}
    assert "needs this too" in client.post(url, form, headers=ENGLISH).content.decode()
    assert client.post(url, form | {f"market_{key}": value for key, value in parts.items()}).status_code == 302
    words = formula_of(Adjustment.objects.get(code="west"))
    assert all(part in words for part in ("Kansai", "¥5.00", "¥13.00", "7.8%", "capped at ¥40.00"))
