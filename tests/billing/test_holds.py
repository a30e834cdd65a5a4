from datetime import date
from decimal import Decimal

import pytest

from kenshin.metering.models import Source, Standing
from kenshin.metering.operations import NewDay, NewReading, agree_usage, record_days, record_readings
from kenshin.tariffs.models import AdjustmentUnit, FuelPrice, Levy, Plan
from tests.factories import (
    add_contract,
    add_half_hours,
    add_reading,
    bill_now,
    command,
    holds,
    point,
    set_terms,
    with_file,
)

pytestmark = pytest.mark.usefixtures("catalog")

PERIOD = {"start_on": date(2024, 11, 10), "end_on": date(2024, 12, 10)}


def cure(reason):
    """Run billing, check that it holds the only bill for this reason, and return the cure."""
    assert bill_now() == []
    [hold] = command("export_holds").records
    assert (hold["month"], hold["reason"]) == ("2024-12", reason)
    return hold["cure"]


def billed_kwh():
    kwh = [bill["kwh"] for bill in bill_now()]
    assert holds() == []
    return kwh


def test_one_missing_day_holds_the_bill_until_it_arrives():
    contract = add_contract()
    add_half_hours(contract, [5] * 10 + [""] + [5] * 19)
    assert "between 20 November 2024 and 20 November 2024" in cure("missing_usage")
    add_half_hours(contract, [7], first="2024-11-20")
    assert billed_kwh() == [152]


def test_a_hold_stops_no_other_contract_or_period_and_keeps_its_age(today):
    held, other = add_contract(1), add_contract(2)
    add_half_hours(other, [5] * 61)
    add_reading(held, first="2024-12-10", last="2025-01-09")
    command("run_billing")
    today("2025-01-10")
    found = [(bill["customer"], bill["month"]) for bill in bill_now()]
    assert found == [("1002", "2024-12"), ("1001", "2025-01"), ("1002", "2025-01")]
    assert [hold["since"] for hold in command("export_holds").records] == ["2024-12-10"]
    command("audit")
    add_reading(held, 99)
    assert billed_kwh() == [99, 150, 260, 155]
    assert len(bill_now()) == 4
    command("audit")


def test_provisional_usage_is_never_billed_and_bars_no_confirmed_reading():
    contract, source = add_contract(), Source.objects.create(name="daily")
    provisional = {"source": source, "standing": Standing.PROVISIONAL}
    record_days([NewDay(point(1), date(2024, 12, 9), "{" + ",".join("1" * 48) + "}", 48)], **provisional)
    early = NewReading(1, point(1), date(2024, 11, 10), date(2024, 12, 9), Decimal(5))
    record_readings([early], **provisional, on_refusal=pytest.fail)
    assert "between 10 November 2024 and 9 December 2024" in cure("missing_usage")
    add_reading(contract)
    assert billed_kwh() == [260]


def test_a_reading_across_a_metering_day_holds_both_bills_until_it_is_withdrawn(today):
    contract = add_contract()
    add_reading(contract, 500, last="2025-01-09")
    assert "10 November 2024 to 9 January 2025" in cure("misaligned_usage")
    today("2025-01-10")
    assert (bill_now(), holds()) == ([], [(1, month, "misaligned_usage") for month in ("2024-12", "2025-01")])
    command("withdraw_reading", point(1), "2024-11-10", "2025-01-09", "--reason", "two months in one")
    add_reading(contract, 200)
    add_reading(contract, 300, "2024-12-10", "2025-01-09")
    assert billed_kwh() == [200, 300]


def test_recording_the_moved_metering_day_cures_a_misaligned_reading(today):
    add_reading(add_contract(), last="2024-12-11")
    cure("misaligned_usage")
    moved = '[[metering_exceptions]]\narea = "tokyo"\nmetering_day = 10\nmonth = "2024-12"\ndate = 2024-12-12'
    with_file("load_catalog", moved)
    assert billed_kwh() == []
    today("2024-12-12")
    assert billed_kwh() == [260]


@pytest.mark.parametrize(("supply", "kwh"), [({"start_on": "2024-11-20"}, 240), ({"end_on": "2024-11-20"}, 60)])
def test_a_reading_that_reaches_outside_the_supply_is_shared_only_by_half_hours(supply, kwh):
    contract = add_contract(**supply)
    add_reading(contract, 300)
    cure("misaligned_usage")
    add_half_hours(contract, [1] * 10 + [2] * 20)
    assert billed_kwh() == [kwh]


@pytest.mark.parametrize(
    ("changes", "last", "limit"),
    [
        ({}, "2024-12-09", 720),
        ({"wiring": "1p2w-200"}, "2024-12-09", 1440),
        ({"end_on": "2024-11-11"}, "2024-11-10", 24),
    ],
)
def test_more_than_the_breaker_can_pass_is_held_until_the_reading_is_revised(changes, last, limit):
    contract = add_contract(amperes=10, **changes)
    add_reading(contract, f"{limit}.5", last=last)
    assert f"{limit + 1} kWh was metered, but the breaker can pass only {limit} kWh" in cure("implausible_usage")
    add_reading(contract, f"{limit}.4", last=last)
    assert billed_kwh() == [limit]


def test_agreed_usage_beats_the_meter_and_the_breaker_limit():
    contract = add_contract(amperes=10)
    add_reading(contract, 9000)
    cure("implausible_usage")
    agree_usage(supply_point=contract.supply_point, **PERIOD, kwh=Decimal(800), by="staff", reason="meter fault")
    add_reading(contract, 100)
    assert billed_kwh() == [800]


def test_a_missing_unit_holds_only_the_plans_that_use_it():
    add_reading(add_contract())
    AdjustmentUnit.objects.all().delete()
    FuelPrice.objects.all().delete()
    assert "(tokyo-fuel)" in cure("missing_factor")
    add_reading(add_contract(2, plan="aqua-energy-100"), 412)
    assert [bill["kwh"] for bill in bill_now()] == [412]
    with_file("load_catalog", '[adjustments.tokyo-fuel.units]\n2024-12 = "0.00"')
    assert billed_kwh() == [260, 412]


def test_the_cure_names_the_missing_factors_of_every_segment():
    contract = add_contract(plan="aqua-energy-100")
    set_terms(contract, "2024-11-20", plan=Plan.objects.get(code="standard-s"))
    add_reading(contract)
    for model in (AdjustmentUnit, FuelPrice, Levy):
        model.objects.all().delete()
    assert "levy for fiscal 2024, Fuel cost adjustment (tokyo-fuel)" in cure("missing_factor")
    command("load_catalog")
    assert billed_kwh() == [260]


def test_days_before_a_plans_first_prices_are_held_until_a_version_covers_them():
    version = """
        [[plans.late.versions]]
        effective_on = {}
        base = {{ 10 = "1", 15 = "1", 20 = "1", 30 = "1", 40 = "1", 50 = "1", 60 = "1" }}
        tiers = [{{ price = "30" }}]
    """
    with_file("load_catalog", '[plans.late]\nname = "新プラン"\narea = "tokyo"' + version.format("2024-11-11"))
    add_reading(add_contract(plan="late"))
    assert "no price for 30 A on 10 November 2024" in cure("missing_tariff")
    with_file("load_catalog", version.format("2024-11-10") + 'correction = "entered late"')
    assert billed_kwh() == [260]
