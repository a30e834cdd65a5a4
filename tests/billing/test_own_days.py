"""A version with `starts = "next_period"`. Contracts are read on the 10th, and billed from 10 November 2024."""

from datetime import date

import pytest

from kenshin.billing.models import Bill
from kenshin.billing.queries import bills_under
from kenshin.contracts.operations import changes
from kenshin.contracts.own_prices import own_prices_on
from kenshin.tariffs.models import Plan, PlanVersion
from kenshin.tariffs.queries import Catalog
from tests.factories import add_reading, bill_now, command, set_terms
from tests.support.contracts import refused
from tests.support.corrections import JANUARY, found
from tests.support.notices import request
from tests.support.terms import add_next_period, add_version, load_toml, plain_contract

pytestmark = pytest.mark.usefixtures("plain")


@pytest.fixture
def plain(catalog):
    add_version("2024-04-01")


def billed(contract, today, **december):
    """For December's and January's bills, the first day of each segment with the date of its version."""
    add_reading(contract, **december)
    add_reading(contract, **JANUARY)
    today("2025-01-10")
    bill_now()
    dates = dict(PlanVersion.objects.values_list("pk", "effective_on"))
    bills = Bill.objects.filter(contract=contract).order_by("month")
    return [[(each[0][5:], f"{dates[each[2]]:%m-%d}") for each in bill.inputs["segments"]] for bill in bills]


def test_a_contract_keeps_its_prices_until_its_next_metering_day(today):
    add_next_period("2024-12-01", price="40.00")
    contract = plain_contract()
    assert billed(contract, today) == [[("11-10", "04-01")], [("12-10", "12-01")]]
    assert [bill["charge"] for bill in bill_now()] == [900 + 260 * 30, 900 + 260 * 40]
    days = [date(2024, 12, 9), date(2024, 12, 10)]
    assert [own_prices_on(contract, day, Catalog()).tiers[0].price for day in days] == [30, 40]
    command("audit")


def test_a_date_that_is_a_metering_day_is_the_contracts_own(today):
    add_next_period("2024-12-10", price="40.00")
    assert billed(plain_contract(), today) == [[("11-10", "04-01")], [("12-10", "12-10")]]


@pytest.mark.parametrize(("start_on", "version"), [("11-30", "04-01"), ("12-01", "12-01"), ("12-03", "12-01")])
def test_one_who_joins_on_or_after_the_date_has_it_from_the_first_day(today, start_on, version):
    add_next_period("2024-12-01", price="40.00")
    contract = plain_contract(start_on=f"2024-{start_on}")
    assert billed(contract, today, first=f"2024-{start_on}")[0] == [(start_on, version)]


def test_a_change_of_size_or_payment_after_the_date_is_not_joining(today):
    add_next_period("2024-12-01", price="40.00")
    contract = plain_contract()
    set_terms(contract, date(2024, 12, 1), payment_method="card")
    set_terms(contract, date(2024, 12, 4), amperes=40)
    assert billed(contract, today)[0] == [("11-10", "04-01"), ("12-04", "04-01")]


def test_one_who_comes_back_from_another_plan_joins_anew(today):
    add_next_period("2024-12-01", price="40.00")
    add_version("2024-05-01", plan="other")
    contract, plans = plain_contract(), Plan.objects.in_bulk(field_name="code")
    set_terms(contract, date(2024, 12, 2), plan=plans["other"])
    set_terms(contract, date(2024, 12, 4), plan=plans["plain"])
    assert billed(contract, today)[0] == [("11-10", "04-01"), ("12-02", "05-01"), ("12-04", "12-01")]


@pytest.mark.parametrize(
    ("add", "december"),
    [(add_version, [("11-10", "04-01"), ("12-05", "12-05")]), (add_next_period, [("11-10", "04-01")])],
)
def test_a_version_that_is_overtaken_while_it_waits_never_applies(today, add, december):
    add_next_period("2024-12-01", price="40.00")
    add("2024-12-05", price="41.00")
    assert billed(plain_contract(), today) == [december, [("12-10", "12-05")]]


def test_a_moved_reading_moves_the_day(today):
    add_next_period("2024-12-11", price="40.00")
    load_toml('[[metering_exceptions]]\narea = "tokyo"\nmetering_day = 10\nmonth = "2024-12"\ndate = 2024-12-12')
    contract = plain_contract()
    days = [date(2024, 12, 11), date(2024, 12, 12)]
    assert [own_prices_on(contract, day, Catalog()).tiers[0].price for day in days] == [30, 40]


def test_a_correction_lists_and_reopens_only_the_bills_that_had_those_prices(today):
    add_next_period("2024-12-01", price="40.00")
    billed(plain_contract(), today)
    first = PlanVersion.objects.get(plan__code="plain", effective_on="2024-04-01")
    assert [bill.month.month for bill in bills_under(first)] == [12]
    add_next_period("2024-12-01", price="39.00", more='correction = "Mistyped"')
    assert [bill.month.month for bill in bills_under(PlanVersion.objects.latest("pk"))] == [1]
    assert [(each.month.month, each.difference) for each in found()] == [(1, -260)]


def test_a_correction_that_makes_it_wait_reopens_the_bill_that_was_split(today):
    add_version("2024-12-01", price="40.00")
    billed(plain_contract(), today)
    add_next_period("2024-12-01", price="40.00", more='correction = "It was to wait"')
    assert [bill.month.month for bill in bills_under(PlanVersion.objects.latest("pk"))] == [12, 1]
    assert [(each.month.month, each.difference) for each in found()] == [(12, -780)]


def test_a_size_that_a_version_adds_waits_for_the_contracts_own_day(today):
    today("2024-11-20")
    add_next_period("2024-12-01", price="40.00", base='30 = "900.00", 40 = "1200.00", 50 = "1500.00"')
    contract = plain_contract()
    with refused("invalid_amperes", "only from 10 December 2024"):
        changes.change_amperes(contract=contract, amperes=50, request=request("2024-12-03"))
    changes.change_amperes(contract=contract, amperes=50, request=request("2024-12-10"))
