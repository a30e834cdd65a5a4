import random

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from kenshin.billing.comparing import _theirs
from tests.billing.oracle.books import RandomBook
from tests.billing.oracle.entering import billed
from tests.factories import (
    add_contract,
    add_reading,
    as_csv,
    bill_now,
    command,
    contract_row,
    load_catalog,
    point,
    with_file,
)
from tests.support.comparing import TODAY, compare, earlier_bills, enter, mixed_book
from tests.support.past_bills import add_past_bill


def reading(first, last, kwh=260):
    return {"supply_point": point(1), "from": first, "to": last, "kwh": kwh}


def test_every_bill_of_a_book_of_all_plan_shapes_agrees_with_itself(db, today, tmp_path):
    billed(RandomBook(0).book(contracts=40), today=today, folder=tmp_path)
    bills = [bill for bill in command("export_bills").records if bill["from"]]

    assert f"{len(bills)} of {len(bills)} bills agree" in compare(bills, status=0).err


def test_it_neither_writes_nor_locks_whatever_the_order_of_the_rows(catalog, monkeypatch):
    monkeypatch.setattr(_theirs, "CHUNK_ROWS", 10)
    contracts, usage = mixed_book(size=12)
    bills = earlier_bills(contracts, usage)
    enter(contracts, usage, bill_from=TODAY)
    random.Random(1).shuffle(bills)
    bills[0]["total"] += 1

    with CaptureQueriesContext(connection) as queries:
        result = with_file("compare_bills", as_csv([_row(bill) for bill in bills]), "--workers=1", status=1)

    first = bills[0]
    assert result.records == [
        {
            "supply_point": first["supply_point"],
            "month": first["month"],
            "theirs": first["total"],
            "ours": first["total"] - 1,
            "cause": "rounding",
        }
    ]
    words = {word for query in queries for word in query["sql"].upper().replace("(", " ").split()}
    assert not words & {"INSERT", "UPDATE", "DELETE", "SHARE", "PG_ADVISORY_XACT_LOCK", "PG_ADVISORY_XACT_LOCK_SHARED"}


def _row(bill):
    return {"供給地点特定番号": bill["supply_point"], "請求月": bill["month"], "請求額": bill["total"]}


def test_two_processes_find_what_one_does(transactional_db, today, monkeypatch):
    today(TODAY)
    load_catalog()
    monkeypatch.setattr(_theirs, "CHUNK_ROWS", 5)
    contracts, usage = mixed_book(size=12)
    bills = earlier_bills(contracts, usage, '[levy]\n2024 = "3.94"\n')
    enter(contracts, usage, bill_from=TODAY)
    text = as_csv([_row(bill) for bill in bills])

    one, two = (with_file("compare_bills", text, f"--workers={count}", status=1) for count in (1, 2))

    assert one == two
    assert len(one.records) == len(bills)


def test_without_usage_it_takes_the_kwh_of_the_file_or_of_the_past_bill(catalog):
    [bill] = earlier_bills([contract_row()], [reading("2024-11-10", "2024-12-09")])
    contract = add_contract(bill_from=TODAY)

    [record] = compare([bill]).records
    assert (record["ours"], record["cause"]) == (None, "missing_usage")
    compare([bill], "kwh", status=0)
    add_past_bill(contract, "2024-12", kwh=260)
    compare([bill], status=0)

    add_reading(contract, kwh=261)
    assert compare([bill], "kwh").records[0]["cause"] == "kwh"


def test_a_period_that_bill_from_cuts_is_compared_as_it_was_billed(catalog):
    [whole] = earlier_bills([contract_row()], [reading("2024-11-10", "2024-12-09")])
    [before] = earlier_bills([contract_row(end_on="2024-11-25")], [reading("2024-11-10", "2024-11-24", kwh=130)])
    add_contract(bill_from="2024-11-25")

    compare([whole, before], "kwh", status=0)
    compare([whole, before], "kwh", "from", "to", status=0)
    [record] = compare([before | {"total": before["total"] - 102}], "kwh").records
    assert (record["ours"], record["cause"]) == (before["total"], "discount")


def test_two_tenants_in_one_month_each_meet_their_own_bill(catalog):
    add_reading(add_contract(end_on="2024-11-20"), kwh=80, last="2024-11-19")
    add_reading(add_contract(customer=7, start_on="2024-11-20"), kwh=150, first="2024-11-20")

    assert "2 of 2 bills agree" in compare(bill_now(), status=0).err


@pytest.mark.parametrize(
    ("changes", "cause", "words"),
    [
        ({"supply_point": point(9)}, "unknown_supply_point", "Import the contract"),
        ({"month": "2023-01"}, "not_supplied", "start, end and metering day"),
        ({"month": "2042-12"}, "future_month", "Correct the month"),
        ({"month": "2024-03"}, "missing_tariff", "Publish a version"),
        ({"supply_point": point(2, "01"), "month": "2024-11"}, "missing_factor", "has not been entered"),
    ],
)
def test_what_cannot_be_rated_says_why_and_how_to_mend_it(catalog, changes, cause, words):
    add_contract(start_on="2024-01-10", bill_from=TODAY)
    add_contract(2, supply_point=point(2, "01"), plan="air-water-b")

    result = compare([{"supply_point": point(1), "month": "2024-12", "total": 9000, "kwh": 250} | changes], "kwh")

    assert [(record["ours"], record["cause"]) for record in result.records] == [(None, cause)]
    assert words in result.err


def test_a_history_file_is_read_and_a_bad_row_is_reported_by_its_line(bill):
    row = {"reference": "A-1", **{name: bill[name] for name in ("supply_point", "month", "kwh", "total", "from", "to")}}
    row |= {"unpaid": 0, "due_on": "", "levy": bill["levy"], "peak_kw": ""}

    result = with_file("compare_bills", as_csv([row, row | {"total": "abc"}]), status=1)

    assert result.out == ""
    assert result.err.startswith("FILE:3: invalid_number: total:")
    assert "1 of 1 bills agree" in result.err


@pytest.mark.parametrize(
    ("text", "code"), [("supply_point,month\n", "missing_column"), ("supply_point,month,total\n", "no_rows")]
)
def test_a_file_without_bills_is_no_agreement(catalog, text, code):
    assert f"FILE:1: {code}:" in with_file("compare_bills", text, status=1).err


def test_a_past_peak_stands_in_for_the_half_hours_of_measured_contract_power(catalog):
    plan = """
        [plans.measured]
        name = "実量制"
        area = "tokyo"
        size = "demand"
        [[plans.measured.versions]]
        effective_on = 2024-04-01
        base = { per_unit = "300" }
        tiers = [{ price = "30" }]
    """
    with_file("load_catalog", plan)
    contract = add_contract(plan="measured", amperes="", bill_from=TODAY)
    bill = {"supply_point": point(1), "month": "2024-12", "kwh": 200, "total": 4 * 300 + 200 * 30 + 698}
    assert compare([bill], "kwh").records[0]["cause"] == "missing_half_hours"

    add_past_bill(contract, "2024-12", kwh=200, peak_kw=4)

    compare([bill], status=0)
