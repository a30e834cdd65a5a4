from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from kenshin.tariffs.comparison import formula_of
from kenshin.tariffs.models import Adjustment, BlockUnit
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import estimated_factors
from tests.factories import FIXTURES, add_contract, add_reading, bill_now, command, holds, with_file
from tests.support.corrections import found
from tests.support.staff import client_for

ENGLISH = {"Accept-Language": "en"}
DECEMBER = date(2024, 12, 1)
PLANS = {"a": "minimum", "flat": "fixed"}
CATALOG = """
[adjustments.fuel]
name = "燃料費調整額"
weights = { lng = "1" }
base_price = 27100
per_1000 = "0.165"
[fuel_prices]
2024-12 = { crude = 70000, lng = 40700, coal = 20000 }
[levy]
2024 = "3.49"
""" + "".join(
    f"""
[plans.{code}]
name = "{code}"
area = "tokyo"
size = "none"
[[plans.{code}.versions]]
effective_on = 2024-04-01
block = {{ kind = "{kind}", kwh = 15, amount = "500" }}
tiers = [{{ price = "20" }}]
adjustments = ["fuel"]
"""
    for code, kind in PLANS.items()
)


def change(text, status=0):
    return with_file("load_catalog", f"[adjustments.fuel]\n{text}", status=status).err


def figures(month=DECEMBER):
    return Catalog().factors(month).block_units


def customer(n, plan):
    add_reading(add_contract(n, plan=plan, amperes=""))


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2024-12-28")
    command("load_catalog", FIXTURES / "retailer.toml")
    with_file("load_catalog", CATALOG)


def test_the_figure_comes_from_the_formula_unless_it_is_published():
    assert figures() == {}
    change('block_per_1000 = "2.475"')
    assert figures() == {"fuel": Decimal("33.66")} and figures(date(2025, 1, 1)) == {"fuel": None}  # Not 15 × 2.24.
    assert "¥2.475" in formula_of(Adjustment.objects.get())
    change('block_units = { 2024-12 = "-171.12" }')
    assert figures() == {"fuel": Decimal("-171.12")}


def test_a_month_with_no_figure_holds_only_bills_with_a_minimum_charge_and_a_quote_borrows_one():
    change('block_units = { 2024-11 = "30.00" }\nunits = { 2024-11 = "2.00" }')
    customer(1, "a"), customer(2, "flat")
    assert len(bill_now()) == 1 and holds() == [(1, "2024-12", "missing_factor")]
    dashboard = client_for("billing").get(reverse("admin:index"), headers=ENGLISH).content.decode()
    assert "燃料費調整額 (its figure for a minimum charge)" in dashboard

    catalog = Catalog()
    factors, borrowed = estimated_factors(catalog.published[catalog.plans_by_code["a"].pk][0], DECEMBER, catalog)
    assert factors.block_units == {"fuel": 30} and borrowed == {"fuel": date(2024, 11, 1)}


def test_a_figure_that_is_added_or_changed_opens_a_correction_for_bills_with_a_minimum_charge():
    customer(1, "a"), customer(2, "flat")
    bill_now()  # 500 + 245 × 20 + 260 × 2.24 = 5,982.40, of which 33.60 is for the first 15 kWh.
    for figure, difference in (("43.60", 10), ("53.60", 20)):
        change(f'block_units = {{ 2024-12 = "{figure}" }}')
        assert [(each.causes, each.difference) for each in found()] == [(["factor"], difference)]


def test_the_formula_for_the_block_is_fixed_only_once_a_plan_with_one_has_customers():
    customer(2, "flat")
    change('block_per_1000 = "2.4"'), change('block_per_1000 = "2.475"')
    customer(1, "a")
    assert "notice_too_short" in change('block_per_1000 = "2.5"', status=1)


def test_a_slip_is_questioned_and_staff_enter_and_remove_a_figure_in_the_console():
    assert "implausible_figure: adjustments.fuel.block_units.2024-12" in change(
        'block_units.2024-12 = "3366"', status=1
    )
    change("block_units = {}")
    client, url = client_for("tariff editor"), reverse("admin:month_factors", args=["2024-12"])
    form = {"crude": 70000, "lng": 40700, "coal": 20000}
    for slip in ("2.24", "-33.66"):
        assert "does not go with" in client.post(url, form | {"block_fuel": slip}, headers=ENGLISH).content.decode()
    client.post(url, form | {"block_fuel": "33.66"})
    assert "33.66" in client.get(reverse("admin:factors")).content.decode()
    client.post(url, form | {"block_fuel": ""})
    assert not BlockUnit.objects.exists() and figures() == {"fuel": None}


@pytest.mark.parametrize(("block", "status"), [('15, amount = "5225.80"', 1), ('300, amount = "9789.00"', 0)])
def test_a_block_is_questioned_by_what_its_kwh_are_worth(block, status):
    plan = '[plans.other]\nname = "みほん"\narea = "kansai"\nsize = "none"\n[[plans.other.versions]]\n'
    result = with_file("load_catalog", f"{plan}effective_on = 2024-04-01\nblock = {{ kwh = {block} }}", status=status)
    assert ("implausible_figure: plans.other.versions[1].block.amount" in result.err) == bool(status)
