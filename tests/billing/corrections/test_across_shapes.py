"""Where plans of the newer shapes meet corrections, penalties, collection and privacy."""

from datetime import date
from importlib import import_module

import pytest
from django.urls import reverse

from kenshin.billing.corrections.penalties import assess_penalty
from kenshin.billing.models import Bill, FirstDebit, KnownPeaks
from kenshin.billing.supply_point import correct_supply_point
from kenshin.common import clock, db
from kenshin.contracts.operations.applications import cool_off
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.operations.supply import move_start
from kenshin.payments.debits.requests import cancel_request
from kenshin.payments.models import DebitRequest
from kenshin.runtime.sample.bank_files import debit_result
from tests.contracts.test_applications import accept, applied
from tests.factories import add_contract, add_reading, bill_now, command, holds, point, set_terms, with_file
from tests.support.contracts import ask, fees, move_out
from tests.support.corrections import correcting, found, settle_all
from tests.support.measuring import agree, contract_on, day, load_plans, meter
from tests.support.options import figures, holder, load_options, read
from tests.support.payments import export, feed
from tests.support.portal import client_of
from tests.support.shapes import load_shapes
from tests.support.spot import store_spot


@pytest.fixture(autouse=True)
def _audited(db):
    yield
    command("audit")


@pytest.fixture
def measured_plans(today):
    today("2024-07-10")
    load_plans()


@pytest.fixture
def options(today):
    today("2024-12-01")
    load_options()


def differences():
    return {f"{one.month:%Y-%m}": one.difference for one in found()}


def set_prices(sen):
    store_spot("tokyo", day("2024-06-10"), day("2024-07-10"), sen)


def on_spot(n=1, **changes):
    contract = contract_on("spot", n, **changes)
    meter(contract, "2024-06-10", "2024-07-10")
    return contract


@pytest.mark.parametrize("actions", [("reissue", "carry", "reissue"), ("carry", "carry", "reissue")])
def test_band_spot_and_block_bills_that_are_corrected_three_times_end_as_they_began(today, actions):
    today("2024-07-10")
    load_shapes()
    days = {"metering_day": 10, "start_on": "2024-06-10", "payment_method": "card", "amperes": ""}
    contracts = [
        add_contract(1, plan="night", supply_point=point(1, "07"), options="all-electric", **days),
        add_contract(2, plan="spot", supply_point=point(2, "04"), **days),
        add_contract(3, plan="west-home", supply_point=point(3, "06"), options="repair-cover welcome", **days),
    ]
    store_spot("chubu", day("2024-06-10"), day("2024-07-10"))
    for contract in contracts:
        meter(contract, "2024-06-10", "2024-07-10", wh=200)
    first = figures("total")

    for action, wh in zip(actions, (5, 400, 200), strict=True):
        for contract in contracts:
            meter(contract, "2024-06-10", "2024-07-10", wh=wh)
        assert len(found()) == 3
        settle_all(action)
        assert found() == []
        command("audit")

    assert figures("total") == first


def test_the_penalty_for_theft_on_a_spot_plan_goes_by_the_mean_price(measured_plans):
    contract = on_spot()
    set_prices(1000)
    bill_now()
    agree(contract, "2024-06-10", "2024-07-10", 244)

    month = {"first_month": date(2024, 7, 1), "last_month": date(2024, 7, 1)}
    penalty = assess_penalty(contract=contract, **month, span_known=True, today=clock.today())

    assert penalty.shortfall == 100 * (11 + 1)


def test_bills_collected_together_wait_for_the_spot_prices_of_one(measured_plans):
    spot, shop = on_spot(), contract_on("shop", 2, size=8, customer=1001)
    add_reading(shop, 100, first="2024-06-10", last="2024-07-09")
    for contract in (spot, shop):
        set_terms(contract, date(2024, 7, 1), together=True)

    assert bill_now() == [] and holds() == [(1, "2024-07", "missing_factor")]
    set_prices(1000)
    assert len(bill_now()) == 2


@pytest.mark.parametrize("with_usage", [False, True])
def test_a_customer_downloads_no_half_hours_of_a_meter_that_turned_out_to_be_another_homes(measured_plans, with_usage):
    contract = on_spot()
    set_prices(1000)
    bill_now()

    request = Request(today=clock.today(), reason="Mixed up")
    correct_supply_point(contract=contract, supply_point=point(9), request=request, with_usage=with_usage)

    url = reverse("portal:bill_half_hours", args=[Bill.objects.get().pk])
    assert client_of(contract.customer).get(url).status_code == (200 if with_usage else 302)


def test_a_corrected_supply_point_leaves_no_peaks_of_the_other_meter_in_the_customers_data(measured_plans):
    contract = contract_on("peak")
    meter(contract, "2024-06-10", "2024-07-10")
    bill_now()
    assert KnownPeaks.objects.exists()

    correct_supply_point(contract=contract, supply_point=point(9), request=Request(today=clock.today(), reason="Typo"))

    assert not KnownPeaks.objects.exists()


@pytest.mark.parametrize(("start_on", "right"), [("2024-09-10", {"2024-12": 500}), ("2024-11-10", {"2025-01": -500})])
def test_a_start_moved_before_the_first_bill_moves_the_end_of_a_timed_discount(options, today, start_on, right):
    contract = holder("welcome", start_on="2024-10-10", bill_from="2024-11-10")
    today("2025-01-10")
    read(contract, 0, 1)
    assert figures() == [1500, 2000] and found() == []

    move_start(contract=contract, request=correcting(start_on))

    assert differences() == right


def test_a_moved_reading_that_takes_a_bill_away_gives_a_timed_discount_to_a_later_one(options, today):
    contract = holder("welcome", start_on="2024-10-09", bill_from="2024-11-10")
    today("2025-01-10")
    read(contract, 0, 1)
    assert figures() == [2000, 2000] and found() == []

    moved = 'area = "tokyo"\nmetering_day = 10\nmonth = "2024-10"\ndate = 2024-10-09\ncorrection = "Late"'
    with_file("load_catalog", f"[[metering_exceptions]]\n{moved}")

    assert differences() == {"2024-12": -500}


def test_someone_who_gave_notice_before_leaving_had_a_fee_owes_none_for_changing_the_day(options):
    contract = holder("long-term")
    move_out(contract, ask("2025-01-20"))
    with_file("load_catalog", "[options.long-term]\nfee_on_leaving = true", "--accept-unusual")

    move_out(contract, ask("2025-01-25"))

    assert fees(contract) == []


def test_cooling_off_after_a_move_out_takes_the_fee_for_leaving_away(options):
    application = applied("home", options=["term"])
    contract = accept(application)
    move_out(contract, ask("2024-12-07"))
    assert fees(contract) == [("2024-12-07", 5000)]

    cool_off(application, request=ask(today="2024-12-08"))

    assert fees(contract) == []


def test_an_upgrade_finds_the_first_debits_among_cancelled_failed_and_waiting_ones(options, today):
    for n in (1, 2):
        read(holder(n=n), 0, 1)
    today("2024-12-10")
    figures()
    export("2024-12-26")
    cancel_request(DebitRequest.objects.get(), by="staff", reason="Wrong day")
    request = export("2024-12-27")
    today("2025-01-06")
    feed(debit_result(request, {1002: "1"}))
    export("2025-01-08")
    recorded = set(FirstDebit.objects.values_list("bill", "reference"))
    FirstDebit.objects.all().delete()

    db.fetch(import_module("kenshin.payments.migrations.0004_record_first_debits").RECORD)

    assert set(FirstDebit.objects.values_list("bill", "reference")) == recorded and len(recorded) == 2
    today("2025-01-10")
    assert sorted(figures()[2:]) == [1945, 2000]
