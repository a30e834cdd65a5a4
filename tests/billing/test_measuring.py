from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from kenshin.billing._as_billed import half_hours_as_billed
from kenshin.billing._remeasuring import Repriced, remeasure
from kenshin.billing.models import KnownPeaks
from kenshin.billing.operations import run_billing
from kenshin.billing.run import meters
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.metering.operations import agree_usage
from kenshin.tariffs.models import Plan
from kenshin.tariffs.queries import Catalog
from tests.factories import add_reading, bill_now, command, holds, set_terms, with_file
from tests.support.api import Api
from tests.support.measuring import agree, contract_on, day, load_plans, meter, powers, supplies
from tests.support.spot import store_spot
from tests.support.staff import client_for

JULY = ("2024-06-10", "2024-07-10")


@pytest.fixture(autouse=True)
def plans(db, today):
    today("2024-07-10")
    load_plans()


def read(contract, kwh):
    add_reading(contract, kwh, first="2024-06-10", last="2024-07-09")


def cures():
    return [hold["cure"] for hold in command("export_holds").records]


def test_a_peak_sets_the_contract_power_of_twelve_bills_whether_they_are_issued_together_or_month_by_month(today):
    contract = contract_on("peak")
    meter(contract, "2024-05-01", "2025-08-10")
    meter(contract, "2024-06-09", at={47: 9000})  # The tenant before.
    meter(contract, "2024-07-09", at={47: 2250})
    meter(contract, "2024-07-10", at={0: 1749})
    for billing_day in ("2024-07-10", "2025-05-10", "2025-06-10", "2025-07-10", "2025-08-10"):
        today(billing_day)
        bill_now()

    assert list(powers(contract).values()) == [5] * 12 + [3, Decimal("0.5")]
    assert supplies(contract)["2025-06"].segments[0].measures["peak"] == {"day": "2024-07-09", "slot": 47, "wh": 2250}
    assert len(KnownPeaks.objects.get().peaks) == 12 * 5
    command("audit")


def test_days_before_the_first_bill_count_with_their_gaps_and_at_their_latest_confirmed_revision(today):
    contract = contract_on("peak", start_on="2024-01-20", bill_from="2024-06-10")
    meter(contract, "2024-02-01", at={3: 8000})
    meter(contract, "2024-02-01", at={2: None, 3: 2000})
    meter(contract, "2024-03-01", at={3: 7000}, standing="provisional")
    meter(contract, "2024-06-10", "2024-09-10")
    bill_now()
    today("2024-08-10")
    with CaptureQueriesContext(connection) as queries:
        bill_now()
    assert not [query for query in queries if "slots[1]" in query["sql"]], "The earlier peaks were known."

    meter(contract, "2024-04-01", at={3: 3000})
    today("2024-09-10")
    bill_now()

    assert list(powers(contract).values()) == [4, 4, 6]


def test_one_figure_serves_the_whole_bill_and_days_on_another_plan_count():
    contract = contract_on("shop", size=6)
    set_terms(contract, day("2024-07-01"), plan=Plan.objects.get(code="peak"), capacity=0)
    meter(contract, *JULY)
    meter(contract, "2024-06-11", at={0: 4000})
    bill_now()

    assert [str(segment.size) for segment in supplies(contract)["2024-07"].segments] == ["6kVA", "8kW"]


def test_half_hours_in_days_of_agreed_usage_count_until_they_are_put_right(today):
    contract = contract_on("peak")
    meter(contract, "2024-06-10", "2024-08-10", wh=500)
    meter(contract, "2024-06-15", at={0: 20_000, 1: None})
    agree(contract, "2024-06-12", "2024-06-20", 100)
    bill_now()
    meter(contract, "2024-06-15", wh=500)
    today("2024-08-10")
    bill_now()

    assert powers(contract) == {"2024-07": 40, "2024-08": 1}


def test_a_gap_holds_the_plans_that_need_every_half_hour_until_it_is_confirmed_or_agreed():
    store_spot("tokyo", *map(day, JULY))
    contracts = [contract_on(plan, n) for n, plan in enumerate(["peak", "night", "spot"], 1)]
    contracts += [contract_on("season", 4, size=5)]
    for contract in contracts:
        meter(contract, *JULY)
        meter(contract, "2024-06-20", at={5: None})
        meter(contract, "2024-06-20", standing="provisional")
    for contract in contracts[1:]:
        read(contract, 300)
    contract_on("night", 5)

    [by_days] = bill_now()

    assert by_days["charge"] == 90 * 20 + 210 * 10
    assert holds() == [*((n, "2024-07", "missing_half_hours") for n in (1, 2, 3)), (5, "2024-07", "missing_usage")]
    assert "half-hours are missing on 20 June 2024." in cures()[0]
    assert len(Api().get("holds/?reason=missing_half_hours")["results"]) == 3
    assert f"/contracts/{contracts[0].pk}/" in client_for("billing").get(reverse("admin:holds")).text

    meter(contracts[0], "2024-06-20")
    agree(contracts[1], *JULY, 200)

    assert {bill["kwh"]: bill["charge"] for bill in bill_now()} == {144: 500 + 144 * 30, 200: 6000, 300: 3900}


def test_a_missing_spot_price_holds_the_bill_and_is_named_by_area_and_day():
    meter(contract_on("spot"), *JULY)
    store_spot("tokyo", day("2024-06-10"), day("2024-07-08"), 1000)
    store_spot("tokyo", day("2024-07-08"), day("2024-07-09"), [None] + [1000] * 47)

    assert bill_now() == [] and holds() == [(1, "2024-07", "missing_factor")]
    assert all(words in cures()[0] for words in ("Tokyo", "8 July 2024", "9 July 2024"))

    store_spot("tokyo", day("2024-07-08"), day("2024-07-10"), 1000)

    assert [bill["charge"] for bill in bill_now()] == [144 * 11]


def test_the_most_that_is_billed_goes_by_the_size_and_is_a_setting():
    limits = {("shop", 2): 2 * 24 * 30, ("season", "0.5"): 24 * 30, ("night", ""): 1200 * 30}
    for n, ((plan, size), limit) in enumerate(limits.items()):
        for over in (0, 1):
            contract = contract_on(plan, 2 * n + over + 1, size=size)
            meter(contract, *JULY)
            read(contract, limit + over)

    assert [bill["kwh"] for bill in bill_now()] == list(limits.values())
    assert holds() == [(n, "2024-07", "implausible_usage") for n in (2, 4, 6)]
    assert "expected to use at most 1440 kWh" in cures()[0]
    days = {"start_on": day(JULY[0]), "end_on": day(JULY[1]), "today": clock.today()}
    with pytest.raises(Refusal, match="at most 36,000 kWh"):
        agree_usage(supply_point=contract.supply_point, **days, kwh=Decimal(40_000), by="staff", reason="Fault")

    with_file("load_catalog", "[terms]\ndaily_kwh_per_kva = 25\ndaily_kwh_per_kw = 49\ndaily_kwh_without_size = 1201")

    assert len(bill_now()) == 6


def test_half_hours_are_read_in_batches_and_only_for_the_plans_that_need_them(monkeypatch):
    for n, plan in enumerate(["night", "shop", "night", "peak"], 1):
        meter(contract_on(plan, n, size=6 if plan == "shop" else ""), *JULY, wh=100 * n)
    batches, read_rows = [], meters.read_rows
    monkeypatch.setattr(meters, "DAYS_AT_ONCE", 60)
    monkeypatch.setattr(meters, "read_rows", lambda wanted: batches.append(len(wanted)) or read_rows(wanted))

    run_billing(today=clock.today(), preview=True)

    assert batches == [2, 1] and not KnownPeaks.objects.exists()
    assert [bill["kwh"] for bill in bill_now()] == [144, 288, 432, 576]


def test_a_bill_gives_back_the_half_hours_and_prices_that_it_used_whatever_came_later():
    contract, eleventh = contract_on("spot"), (day("2024-06-11"), day("2024-06-12"))
    meter(contract, *JULY)
    meter(contract, "2024-06-11", at={1: 700})
    store_spot("tokyo", *map(day, JULY), 1000)
    store_spot("tokyo", *eleventh, 2000)
    bill_now()
    meter(contract, *JULY, wh=5)
    store_spot("tokyo", *map(day, JULY), 3000)

    [segment] = supplies(contract)["2024-07"].segments
    billed = half_hours_as_billed(segment)

    assert segment.measures["usage_revisions"] == segment.measures["price_revisions"] == {"2024-06-11": 1}
    assert billed.metered_wh.tolist() == [100] * 49 + [700] + [100] * 1390
    assert billed.weights.spot_sen.tolist() == [1000] * 48 + [2000] * 48 + [1000] * 1344


def test_a_stored_bill_is_measured_for_other_prices_and_says_where_half_hours_were_lacking():
    whole, gap, _none = contracts = [contract_on("shop", n, size=6) for n in (1, 2, 3)]
    meter(whole, *JULY, at={20: 1300})
    meter(gap, "2024-06-11", "2024-07-10", at={20: 1300})
    for contract in contracts:
        read(contract, 180)
    bill_now()
    catalog = Catalog()

    def on(plan, **more):
        [prices] = catalog.published[catalog.plans_by_code[plan].pk]
        bills = []
        for contract in contracts:
            supply = supplies(contract)["2024-07"]
            segments = [one._replace(prices=prices, capacity=0) for one in supply.segments]
            bills.append(Repriced(contract.pk, supply._replace(segments=segments), **more))
        return list(remeasure(bills, catalog=catalog))

    bands = [(one.supply.segments[0].measures["bands"], one.estimated) for one in on("night")]
    assert bands == [([108_000, 72_000], False), ([108_000, 72_000], True), ([720, 720], True)]
    assert [one.supply.segments[0].capacity for one in on("peak")] == [3, 3, Decimal("0.5")]
    assert [one.supply.segments[0].capacity for one in on("peak", usual_power=Decimal(6))] == [3, 3, 6]
    assert [one.supply for one in on("spot")] == [None] * 3
