"""Terms that differ: part months, the due day, and the month that a reading on the 1st counts in."""

from datetime import date

import pytest

from kenshin.billing.models import Basis, Bill
from kenshin.common import clock
from kenshin.common.calendar import DAY
from kenshin.console.dashboard.admin import missing_factors
from kenshin.payments.books.reports import Span, levy, subsidy
from kenshin.payments.books.summary import summarise
from kenshin.tariffs.models import Policy
from kenshin.tariffs.queries import Catalog
from tests.factories import add_contract, add_reading, bill_now, command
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
    command("audit")


def test_a_reading_on_the_first_takes_the_factors_of_the_month_before_and_others_do_not():
    load_toml(FIRST)
    read_on_the_first()
    add_reading(plain_contract(2), 100)
    assert [(bill["month"], bill["charge"]) for bill in bill_now()] == [("2024-12", 3750), ("2024-12", 4100)]
    command("audit")
    assert found() == []
    summarise()
    december = Span(date(2024, 12, 1), date(2024, 12, 1))
    assert [(row[1].month, row[2]) for row in levy(december, clock.today()).rows] == [(11, 100), (12, 100)]
    assert [(row[1].month, row[3]) for row in subsidy(december, clock.today()).rows] == [(11, 250)]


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


def test_false_takes_the_due_day_of_the_month_away_and_leaving_the_key_out_keeps_it():
    load_toml("[terms]\ndue_day_of_month = 27")
    load_toml("[terms]\ndue_days = 20")
    assert Policy.current().due_day_of_month == 27
    load_toml("[terms]\ndue_day_of_month = false")
    assert Policy.current().due_day_of_month is None


def part_month(figures, *, unit, size, first, last, kwh):
    """The lines of the one bill for these days of a contract that is read on the 1st."""
    load_toml(
        f'[plans.part]\nname = "日割"\narea = "tokyo"\nsize = "{unit}"\n'
        f"[[plans.part.versions]]\neffective_on = 2024-01-01\n{figures}"
    )
    end_on = date.fromisoformat(last) + DAY
    contract = add_contract(plan="part", amperes=size, metering_day=1, start_on=first, end_on=end_on)
    add_reading(contract, kwh, first=first, last=last)
    bill_now()
    command("audit")
    return Bill.objects.get().lines


def test_fifteen_days_of_april_by_the_calendar_give_the_widths_that_eneos_publishes():
    figures = (
        'block = { kwh = 15, amount = "522.58" }\nproration = "calendar"\ntier_proration = "width"\n'
        'tiers = [{ up_to = 120, price = "20.21" }, { up_to = 300, price = "25.61" }, { price = "28.59" }]'
    )
    block, *tiers = part_month(figures, unit="none", size="", first="2024-04-16", last="2024-04-30", kwh=200)[:4]
    assert [block["up_to"], *(tier["quantity"] for tier in tiers)] == [8, 53, 90, 49]


@pytest.mark.parametrize(
    ("proration", "first", "base"),
    [
        ("calendar", "2024-07-12", "9677.41"),  # i-grid's own example: 20 days of 31.
        ("calendar", "2024-07-06", "15000.00"),
        ("calendar", "2024-07-07", "12096.77"),
        ("thirty", "2024-07-12", "10000.00"),
        ("thirty", "2024-07-07", "15000.00"),
    ],
)
def test_a_part_month_is_prorated_by_the_calendar_or_by_thirty_unless_it_is_nearly_whole(proration, first, base):
    figures = f'base = {{ per_unit = "1000.00" }}\ntiers = [{{ price = "20.00" }}]\nproration = "{proration}"'
    lines = part_month(figures, unit="kw", size=15, first=first, last="2024-07-31", kwh=100)
    assert lines[0]["amount"] == base


def test_the_dashboard_asks_for_last_months_factors_while_a_reading_on_the_first_takes_them(today):
    read_on_the_first()
    today("2025-02-01")

    def titles():
        return [each.title for each in missing_factors(clock.today(), Catalog())]

    assert "Factors are missing for January 2025" not in titles()
    load_toml(FIRST)
    assert "Factors are missing for January 2025" in titles()
