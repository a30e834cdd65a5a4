"""The terms that differ between retailers: the due day, and the month that a reading on the 1st counts in."""

import pytest

from kenshin.billing.models import Basis
from tests.factories import add_reading, bill_now, command
from tests.support.corrections import decide_on, found, revise
from tests.support.terms import add_version, load_toml, plain_contract

pytestmark = pytest.mark.usefixtures("plain")

NOVEMBER = {"first": "2024-11-01", "last": "2024-11-30"}
FIRST = "[terms]\nfirst_counts_as_previous_month = true"


@pytest.fixture
def plain(catalog):
    load_toml(
        '[adjustments.own]\nname = "調整額"\nunits = { 2024-11 = "1.00", 2024-12 = "2.00" }\n'
        '[subsidy]\n"2024-11" = "2.50"'
    )
    add_version("2024-04-01", more='adjustments = ["own"]')


def read_on_the_first(n=1):
    contract = plain_contract(n, metering_day=1, bill_from="2024-11-01")
    add_reading(contract, 100, **NOVEMBER)
    return contract


@pytest.mark.parametrize(
    ("terms", "due_on"),
    [
        ("due_day_of_month = 27", "2025-01-27"),
        ("due_day_of_month = 9", "2025-01-09"),
        ("due_day_of_month = 8", "2025-02-10"),
        ("due_day_of_month = 31\ndue_days = 60", "2025-02-28"),
    ],
)
def test_a_bill_falls_due_on_the_first_such_day_after_its_days_to_pay(terms, due_on):
    load_toml(f"[terms]\n{terms}")
    add_reading(plain_contract())
    assert [bill["due_on"] for bill in bill_now()] == [due_on]


def test_a_reading_on_the_first_takes_the_factors_of_the_month_before_and_others_do_not():
    load_toml(FIRST)
    read_on_the_first()
    add_reading(plain_contract(2), 100)
    assert [(bill["month"], bill["charge"]) for bill in bill_now()] == [("2024-12", 3750), ("2024-12", 4100)]
    command("audit")
    assert found() == []


def test_may_takes_last_years_levy_and_waits_for_aprils_unit(today):
    load_toml(FIRST)
    contract = plain_contract(metering_day=1, start_on="2025-04-01")
    add_reading(contract, 100, first="2025-04-01", last="2025-04-30")
    today("2025-05-01")
    assert bill_now() == []
    assert "as of April 2025" in command("export_holds").records[0]["cure"]
    load_toml('[adjustments.own]\nunits = { 2025-04 = "1.00" }')
    assert [bill["levy"] for bill in bill_now()] == [349]


def test_only_a_change_to_the_month_that_was_used_opens_a_correction():
    load_toml(FIRST)
    read_on_the_first()
    bill_now()
    load_toml('[adjustments.own]\nunits = { 2024-12 = "2.50" }')
    assert found() == []
    load_toml('[adjustments.own]\nunits = { 2024-11 = "1.50" }')
    [correction] = found()
    assert correction.difference == 50
    decide_on(correction, "reissue")
    assert found() == []
    command("audit")


def test_an_issued_bill_keeps_the_terms_of_its_first_issue():
    contract = read_on_the_first()
    [before] = bill_now()
    assert set(Basis.objects.get().data["rules"]) == {"irregular_period_days", "due_days", "tax_percent"}
    load_toml(f"{FIRST}\ndue_day_of_month = 27")
    assert found() == []
    revise(contract, 101, "reissue", **NOVEMBER)
    [after] = bill_now()
    assert (after["charge"], after["due_on"]) == (before["charge"] + 32, before["due_on"])
    assert Basis.objects.count() == 1
