from datetime import date
from decimal import Decimal

from django.db import connection
from django.test.utils import CaptureQueriesContext

from kenshin.billing.models import Correction, Recheck
from kenshin.billing.pdf import render_bill
from kenshin.billing.queries import balance_of
from kenshin.contracts.models import Change
from kenshin.contracts.operations.changes import change_amperes, withdraw_change
from kenshin.contracts.operations.supply import move_out, move_start
from kenshin.metering.models import Reading
from kenshin.metering.operations import agree_usage, withdraw_reading
from tests.factories import FIXTURES, add_contract, add_half_hours, add_reading, bill_now, command, with_file
from tests.support.corrections import JANUARY, bill_january, correcting, found, revise, set_subsidy, settle_all
from tests.support.pdf import missing, text_of


def spans():
    return [(str(bill["from"]), str(bill["to"]), bill["kwh"]) for bill in bill_now()]


def test_a_revised_reading_lists_its_bill_with_the_difference_to_a_bill_made_afresh(contract):
    add_reading(contract, 300)
    add_reading(add_contract(2), 300)
    wrong, right = bill_now()

    [record] = command("export_corrections").records

    assert (record["bill"], record["causes"], record["old_kwh"], record["kwh"]) == (
        wrong["number"],
        ["usage"],
        260,
        300,
    )
    assert record["difference"] == right["total"] - wrong["total"] > 0


def test_an_open_correction_follows_the_usage_and_lapses_when_it_is_back_as_billed(contract):
    first, second = revise(contract, 300), revise(contract, 200)
    assert first.pk == second.pk and second.difference < 0 < first.difference

    add_reading(contract, "260.2")

    assert found() == [] and Correction.objects.get().status == "lapsed"


def test_a_withdrawn_reading_holds_the_correction_until_usage_is_agreed(contract):
    withdraw_reading(Reading.objects.get(), by="staff", reason="Meter fault")
    assert [(one.held, one.difference) for one in found()] == [("missing_usage", None)]

    days = {"start_on": date(2024, 11, 10), "end_on": date(2024, 12, 10)}
    agree_usage(supply_point=contract.supply_point, **days, kwh=Decimal(250), by="staff", reason="Last year's")

    assert [(one.held, one.kwh) for one in found()] == [("", 250)]


def test_one_revised_day_of_half_hours_opens_a_correction_for_its_month_alone(catalog, today):
    contract = add_contract()
    add_half_hours(contract, [8] * 61)
    today("2025-01-10")
    bill_now()

    add_half_hours(contract, [11], first="2024-12-09")

    assert [(one.month.month, one.kwh) for one in found()] == [(12, 243)]


def test_usage_for_days_not_yet_billed_and_a_catalog_loaded_again_read_no_bill(contract):
    found()
    add_reading(contract, **JANUARY)
    command("load_catalog")

    with CaptureQueriesContext(connection) as queries:
        assert found() == []

    assert not [query for query in queries if "billing_bill" in query["sql"].replace("billingmark", "")]
    assert not Recheck.objects.exists()


def test_a_changed_factor_reaches_its_month_and_changing_it_back_undoes_what_was_carried(contract, today):
    bill_january(contract, today)
    set_subsidy("1.00")
    assert [(one.month.month, one.causes, one.difference) for one in found()] == [(12, ["factor"], -260)]
    settle_all("carry")

    set_subsidy("0")

    assert [one.difference for one in found()] == [260]


def test_a_corrected_tariff_version_reaches_the_bills_on_its_plan(contract):
    aqua = add_contract(2, plan="aqua-energy-100")
    add_reading(aqua, 100)
    bill_now()
    text = (FIXTURES / "revision.toml").read_text().partition("[[plans.aqua-energy-100.power_mix")[0]

    with_file("load_catalog", text.replace("2025-04-01", '2024-11-10\ncorrection = "Entered late"'))

    assert [(one.contract, one.causes, one.difference) for one in found()] == [(aqua, ["tariff"], 121)]


def test_corrected_terms_reach_the_bills_from_their_day_on(contract, today):
    bill_january(contract, today)

    change_amperes(contract=contract, amperes=40, request=correcting("2024-12-10"))

    assert [(one.month.month, one.causes, one.difference) for one in found()] == [(1, ["contract"], 312)]


def on_half_hours(**changes):
    """A contract that uses 10 kWh a day from 10 October, billed on 10 December."""
    contract = add_contract(**changes)
    add_half_hours(contract, [10] * 100, first="2024-10-10")
    bill_now()
    found()
    return contract


def put_right(today, day):
    """The books stay in order at each step from a changed fact to the corrected bills."""
    for step in (lambda: None, found, lambda: today(day), bill_now, found, lambda: settle_all("reissue")):
        step()
        command("audit")
    return spans()


def move_reading(day, *, why="Told late", status=0):
    moved = f'[[metering_exceptions]]\narea = "tokyo"\nmetering_day = 10\nmonth = "2024-12"\ndate = {day}\n'
    return with_file("load_catalog", moved + (f'correction = "{why}"' if why else ""), status=status)


def test_a_reading_moved_later_gives_its_days_to_the_bill_before(catalog, today):
    on_half_hours()
    today("2024-12-20")
    assert "already_billed" in move_reading("2024-12-12", why="", status=1).err

    move_reading("2024-12-12")

    assert put_right(today, "2025-01-10") == [("2024-11-10", "2024-12-11", 320), ("2024-12-12", "2025-01-09", 290)]
    assert Correction.objects.get().causes == ["reading_day"]


def test_a_reading_moved_earlier_gives_its_days_to_the_bill_after(catalog, today):
    on_half_hours()

    move_reading("2024-12-08")

    assert put_right(today, "2025-01-10") == [("2024-11-10", "2024-12-07", 280), ("2024-12-08", "2025-01-09", 330)]


def test_a_start_moved_into_an_earlier_month_has_that_billed_by_the_run(catalog, today):
    contract = on_half_hours(start_on="2024-11-20")

    move_start(contract=contract, request=correcting("2024-11-05"))

    assert put_right(today, "2024-12-11") == [("2024-11-05", "2024-11-09", 50), ("2024-11-10", "2024-12-09", 300)]


def test_a_start_moved_later_voids_one_bill_and_shortens_the_next(catalog, today):
    contract = on_half_hours(start_on="2024-11-05")

    move_start(contract=contract, request=correcting("2024-11-20"))

    assert put_right(today, "2024-12-11") == [("None", "None", 0), ("2024-11-20", "2024-12-09", 200)]


def test_an_end_moved_earlier_and_then_withdrawn_restores_the_bill(catalog, today):
    contract = on_half_hours()
    change = move_out(contract=contract, request=correcting("2024-11-20")).change
    assert put_right(today, "2024-12-11") == [("2024-11-10", "2024-11-19", 100)]

    withdraw_change(change=change, request=correcting("2024-12-11"))

    assert put_right(today, "2024-12-12") == [("2024-11-10", "2024-12-09", 300)]


def test_supply_that_runs_on_past_a_final_bill_corrects_it_once_the_period_is_over(catalog, today):
    contract = on_half_hours()
    move_out(contract=contract, request=correcting("2024-12-20"))
    today("2024-12-21")
    bill_now()

    withdraw_change(change=Change.objects.get(kind="move_out"), request=correcting("2024-12-21"))

    assert put_right(today, "2024-12-22")[1] == ("2024-12-10", "2024-12-19", 100)
    assert put_right(today, "2025-01-10")[1] == ("2024-12-10", "2025-01-09", 310)


def test_a_contract_that_never_ran_has_its_bill_voided_fee_and_all(catalog, today):
    contract = on_half_hours(start_on="2024-11-20", payment_method="transfer")
    original = contract.bills.get()

    move_out(contract=contract, request=correcting("2024-11-20"))

    assert [one.difference for one in found()] == [-original.total] and original.fees == 220
    assert put_right(today, "2024-12-11") == [("None", "None", 0)]
    assert balance_of(contract.customer_id) == 0
    assert not missing(text_of(render_bill(original.successors.get())), "電気料金（取消）", original.number)
