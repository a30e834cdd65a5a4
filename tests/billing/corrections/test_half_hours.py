import pytest
from django.urls import reverse

from kenshin.billing.metering_day import change_metering_day
from kenshin.billing.models import Correction
from kenshin.billing.supply_point import correct_supply_point
from kenshin.common import clock
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.operations.supply import move_start
from tests.factories import add_reading, bill_now, command, point, with_file
from tests.support.corrections import correcting, found, settle_all
from tests.support.measuring import agree, contract_on, day, load_plans, meter, powers
from tests.support.spot import store_spot
from tests.support.staff import client_for


@pytest.fixture(autouse=True)
def plans(db, today):
    today("2024-08-10")
    load_plans()
    yield
    command("audit")


def differences():
    return {f"{one.month:%Y-%m}": one.difference for one in found()}


def page(correction):
    url = reverse("admin:correction", args=[correction.pk])
    return client_for("billing").get(url, HTTP_ACCEPT_LANGUAGE="en").text


def billed_since_june(start_on="2024-01-20"):
    """Its bills for July and August have a contract power of 1 kW, unless a day before them gives more."""
    contract = contract_on("peak", start_on=start_on, bill_from="2024-06-10")
    meter(contract, "2024-06-10", "2024-08-10", wh=500)
    return contract


@pytest.mark.parametrize("action", ["reissue", "carry"])
def test_a_revised_peak_reaches_its_own_bill_and_the_eleven_after_it(today, action):
    contract = contract_on("peak")
    meter(contract, "2024-06-10", "2025-08-10", wh=500)
    meter(contract, "2024-07-20", wh=500, at={0: 1000, 1: 0})
    today("2025-08-10")
    bill_now()
    assert found() == []

    meter(contract, "2024-07-20", wh=500, at={0: 1500, 1: 0, 2: 0})

    assert differences() == dict.fromkeys(list(powers(contract))[1:13], 1000)
    last = found()[-1]
    settle_all(action)
    assert found() == []
    assert "was 2 kW, set by 1 kWh in the half-hour from 00:00 on 20 July 2024. It is now 3 kW" in page(last)

    meter(contract, "2024-07-20", wh=500)

    assert list(differences().values()) == [-2000] * 12


def test_half_hours_that_keep_the_days_total_correct_a_bill_only_if_they_move_between_bands():
    contract = contract_on("night")
    meter(contract, "2024-06-10", "2024-08-10", wh=1000)
    bill_now()

    meter(contract, "2024-06-20", wh=1000, at={0: 0, 1: 2000})
    assert found() == []
    meter(contract, "2024-06-20", wh=1000, at={0: 0, 20: 2000})

    assert differences() == {"2024-07": 20}
    assert "The half-hours of 20 June 2024 have changed." in page(found()[0])


def test_a_late_day_that_fills_a_gap_replaces_the_sharing_by_days():
    contract = contract_on("season", size=5)
    add_reading(contract, 300, first="2024-06-10", last="2024-07-09")
    meter(contract, "2024-06-10", "2024-07-09", wh=0)
    bill_now()

    meter(contract, "2024-07-09")

    assert differences() == {"2024-07": 210 * 10}
    assert "half-hours now spread the usage" in page(found()[0])


def test_late_half_hours_from_before_the_first_bill_count_until_they_are_put_right():
    contract = billed_since_june()
    bill_now()
    meter(contract, "2024-01-19", at={0: 5000})
    assert found() == []

    meter(contract, "2024-01-20", at={0: 2000})
    assert differences() == {"2024-07": 3000, "2024-08": 3000}

    agree(contract, "2024-01-20", "2024-02-10", 100)
    assert differences() == {"2024-07": 3000, "2024-08": 3000}

    meter(contract, "2024-01-20")
    assert found() == []


def test_a_moved_start_changes_which_days_set_the_contract_power():
    contract = billed_since_june()
    meter(contract, "2024-01-15", at={0: 2000})
    bill_now()
    assert found() == []

    move_start(contract=contract, request=correcting("2024-01-15"))

    assert differences() == {"2024-07": 3000, "2024-08": 3000}


def test_a_corrected_metering_day_moves_the_first_day_that_counts():
    contract = billed_since_june("2023-01-10")
    meter(contract, "2023-08-09", at={0: 2000})
    bill_now()
    assert powers(contract) == {"2024-07": 4, "2024-08": 1} and found() == []

    request = Request(today=clock.today(), correction=True, reason="Entered wrongly")
    change_metering_day(contract=contract, metering_day=9, request=request)
    settle_all("reissue")

    assert powers(contract) == {"2024-07": 4, "2024-08": 4}


def test_a_reading_day_moved_before_the_first_bill_reaches_the_bill_whose_twelve_periods_begin_there():
    meter(billed_since_june("2023-01-10"), "2023-08-09", at={0: 2000})
    bill_now()
    assert found() == []

    moved = 'area = "tokyo"\nmetering_day = 10\nmonth = "2023-08"\ndate = 2023-08-09\ncorrection = "Late"'
    with_file("load_catalog", f"[[metering_exceptions]]\n{moved}")

    assert differences() == {"2024-08": 3000}


def test_a_corrected_supply_point_takes_the_peaks_of_the_right_meter(today):
    contract = billed_since_june()
    meter(contract, "2024-02-01", at={0: 2000})
    bill_now()

    request = Request(today=clock.today(), reason="Mixed up")
    correct_supply_point(contract=contract, supply_point=point(9), request=request)
    meter(contract, "2024-02-01", at={0: 1000})
    meter(contract, "2024-06-10", "2024-09-10", wh=500)
    settle_all("reissue")
    today("2024-09-10")
    bill_now()

    assert list(powers(contract).values()) == [2, 2, 2]


def test_a_revised_spot_price_reaches_the_bills_of_its_area_and_day_alone():
    for n, plan in enumerate(["spot", "night"], 1):
        meter(contract_on(plan, n), "2024-06-10", "2024-08-10", wh=1000)
    for area in ("tokyo", "chubu"):
        store_spot(area, day("2024-06-10"), day("2024-08-10"), 1000)
    bill_now()
    store_spot("chubu", day("2024-07-09"), day("2024-07-11"), 2000)
    assert found() == []

    store_spot("tokyo", day("2024-07-09"), day("2024-07-10"), [2000] + [1000] * 47)

    [correction] = found()
    assert (correction.month.month, correction.causes, correction.difference) == (7, ["spot_price"], 11)
    assert "The spot prices of 9 July 2024 have changed." in page(correction)

    store_spot("tokyo", day("2024-07-09"), day("2024-07-10"), 1000)

    assert found() == [] and Correction.objects.get().status == "lapsed"


def test_a_correction_that_waits_for_a_spot_price_is_rated_when_it_arrives():
    contract = contract_on("spot", start_on="2024-06-11")
    meter(contract, "2024-06-10", "2024-07-10", wh=1000)
    store_spot("tokyo", day("2024-06-11"), day("2024-07-10"), 1000)
    bill_now()
    move_start(contract=contract, request=correcting("2024-06-10"))
    assert [one.held for one in found()] == [one.held for one in found()] == ["missing_factor"]

    store_spot("tokyo", day("2024-06-10"), day("2024-06-11"), 1000)

    assert differences() == {"2024-07": 48 * 12}
