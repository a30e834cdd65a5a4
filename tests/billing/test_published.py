"""Figures that retailers published, and the worked examples, through the real commands."""

import json
from datetime import date, timedelta
from decimal import Decimal

import pytest

from kenshin.common.calendar import add_months
from kenshin.tariffs.queries import Catalog
from tests.factories import FIXTURES, add_contract, add_reading, bill_now, command, load_examples, point, with_file

pytestmark = pytest.mark.django_db

PUBLISHED = json.loads((FIXTURES / "published.json").read_text(encoding="utf-8"))
PRORATIONS = {case["id"]: case for case in PUBLISHED["prorations"]}


def load_plan(*, month, base, tiers, area="tokyo", levy="0", units=None, proration="width"):
    """A plan and one month's factors, with no subsidy: published units include it."""
    units = units or {}
    steps = [
        f'{{ up_to = {up_to}, price = "{price}" }}' if up_to else f'{{ price = "{price}" }}' for up_to, price in tiers
    ]
    sizes = ", ".join(f'{amperes} = "{base}"' for amperes in (10, 15, 20, 30, 40, 50, 60))
    lines = [
        *("[plans.published]", 'name = "公表プラン"', f'area = "{area}"'),
        *("[[plans.published.versions]]", "effective_on = 2023-01-01", f"base = {{ {sizes} }}"),
        *(f"tiers = [{', '.join(steps)}]", f'tier_proration = "{proration}"', f"adjustments = {json.dumps([*units])}"),
        *("[levy]", f'{month.year - (month.month < 5)} = "{levy}"'),
    ]
    for code, unit in units.items():
        lines += [f"[adjustments.{code}]", 'name = "調整額"', f'units = {{ {month:%Y-%m} = "{unit}" }}']
    with_file("load_catalog", "\n".join(lines))


def lines_of_bill(today, kind, *, first, end, kwh, **contract):
    today(end)
    add_reading(add_contract(plan="published", start_on=first, **contract), kwh, first, end - timedelta(1))
    [bill] = bill_now()
    return [line for line in bill["lines"] if line["kind"] == kind]


@pytest.mark.parametrize("case", PUBLISHED["bills"], ids=lambda case: case["id"])
def test_a_published_bill_comes_out_to_the_yen(case, today):
    end = date.fromisoformat(case["bill_month"] + "-10")
    first = add_months(end, -1)
    today(end)
    area, prefix = ("hokkaido", "01") if case["id"].startswith("hepco") else ("tokyo", "03")
    units = {code: case[f"{code}_unit"] for code in ("fuel", "island") if case[f"{code}_unit"]}
    load_plan(month=end, base=case["base_yen"], tiers=case["tiers"], area=area, levy=case["levy_unit"], units=units)
    contract = add_contract(supply_point=point(1, prefix), plan="published", amperes=case["amperes"], start_on=first)
    add_reading(contract, case["kwh"], first, end - timedelta(1))
    assert [(bill["month"], bill["total"]) for bill in bill_now()] == [(case["bill_month"], case["published_total"])]


def test_the_bundled_units_and_subsidies_give_the_published_tokyo_bills(catalog, today):
    cases = [case for case in PUBLISHED["bills"] if case["id"].startswith("tepco")]
    for n, case in enumerate(cases):
        end = date.fromisoformat(case["bill_month"] + "-10")
        plan = "aqua-energy-100" if "aqua" in case["id"] else "standard-s"
        contract = add_contract(n, plan=plan, amperes=case["amperes"], start_on=add_months(end, -1), end_on=end)
        add_reading(contract, case["kwh"], contract.start_on, contract.last_day)
    today("2026-03-01")
    totals = {bill["supply_point"]: bill["total"] for bill in bill_now()}
    assert totals == {point(n): case["published_total"] for n, case in enumerate(cases)}


@pytest.mark.parametrize("case", PUBLISHED["fuel_units"], ids=lambda case: case["id"])
def test_a_published_unit_follows_from_its_trade_prices(case, today):
    end = date.fromisoformat(case["bill_month"] + "-10")
    today(end)
    load_plan(month=end, base="0", tiers=[(None, "30")], units={"fuel": "9.99"})
    formula = """
        [adjustments.fuel]
        weights = { crude = "0.0048", lng = "0.3827", coal = "0.6584" }
        base_price = 86100
        per_1000 = "0.183"
        [fuel_prices]
    """
    prices = "{{ crude = {crude}, lng = {lng}, coal = {coal} }}".format(**case)
    with_file("load_catalog", f"{formula}\n{case['bill_month']} = {prices}")
    month = end.replace(day=1)
    assert Catalog().factors(month).units["fuel"] == Decimal("9.99"), "an entered unit wins"

    fuel = Catalog().adjustments["fuel"]
    fuel.units.all().delete()
    [line] = lines_of_bill(today, "adjustment", first=add_months(end, -1), end=end, kwh=100)
    assert line["unit_price"] == case["published_unit"]
    assert case["published_average"] in (None, fuel.average(Catalog().trade_prices[month]))


def test_published_tier_widths_for_half_a_month(today):
    case, end = PRORATIONS["eneos-kansai-15-of-30"], date(2024, 12, 10)
    load_plan(month=end, base="0", tiers=[(sum(case["widths"][:n]), "20") for n in (1, 2, 3)] + [(None, "30")])
    lines = lines_of_bill(today, "energy", first=end - timedelta(case["days"]), end=end, kwh=400)
    assert [line["quantity"] for line in lines[:3]] == case["published_widths"]


@pytest.mark.parametrize("case", PRORATIONS["eneos-trigger"]["cases"], ids=str)
def test_published_cases_of_when_a_period_is_prorated(case, today):
    first = date(2024, 10, 10)
    end = first + timedelta(case["days"])
    load_plan(month=end, base="3100", tiers=[(None, "30")])
    moved = f'[[metering_exceptions]]\narea = "tokyo"\nmetering_day = 10\nmonth = "2024-11"\ndate = {end}'
    with_file("load_catalog", moved)
    [line] = lines_of_bill(today, "base", first=first, end=end, kwh=100)
    assert Decimal(line["amount"]) == (100 * case["days"] if case["prorated"] else 3100)


def test_a_published_base_charge_is_cut_off_at_the_sen(today):
    case, end = PRORATIONS["igrid-base-20-of-31"], date(2024, 11, 10)
    load_plan(month=end, base=case["base_yen"], tiers=[(None, "30")])
    [line] = lines_of_bill(today, "base", first=end - timedelta(case["days"]), end=end, kwh=100)
    assert (line["amount"], line["of_days"]) == (case["published_base_yen"], case["denominator_days"])


def test_the_examples_that_need_no_request_have_every_expected_field(today):
    today("2024-12-28")
    load_examples()
    bills = {bill["supply_point"]: bill for bill in bill_now()}
    for line in (FIXTURES / "expected-bills.jsonl").read_text().splitlines()[:8]:
        expected = json.loads(line)
        assert {key: bills[expected["supply_point"]][key] for key in expected} == expected
    assert command("audit").out == "Bills checked: 10. Differences: 0.\n"
