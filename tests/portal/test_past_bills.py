"""The earlier system's bills, wherever a contract's past is shown or used."""

from datetime import date
from itertools import product

import pytest
from django.db.models import Value
from django.db.models.functions import Concat
from django.urls import reverse

from kenshin.billing._past_months import past_months
from kenshin.billing.impact.differences import year_differences
from kenshin.billing.moving_in.arrears import open_arrears, withdraw_arrears
from kenshin.common import clock
from kenshin.common.calendar import DAY, add_months, days_from
from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.contracts.models import Contract, Customer
from kenshin.portal.best_plan.comparing import advise
from kenshin.tariffs.models import PlanVersion, Retailer
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.spot.operations import store_prices
from tests import factories
from tests.support import portal, shapes, tariffs
from tests.support.api import Api
from tests.support.past_bills import add_past_bill, add_past_bills
from tests.support.reading import leaks_in, text_of
from tests.support.staff import client_for

TODAY, DECEMBER = date(2024, 12, 28), date(2024, 12, 1)


@pytest.fixture
def add(db, today):
    today(TODAY)
    factories.load_catalog()
    usual = {"start_on": "2020-01-10", "bill_from": "2024-11-10", "payment_method": "transfer"}
    return lambda n=1, **changes: factories.add_contract(n, **usual | changes)


def read(client, name, *args, **query):
    page = client.get(reverse(name, args=args), query, follow=True)
    assert page.status_code == 200
    return " ".join(text_of(page.text))


def owe(contract):
    past = add_past_bill(contract, reference="A/77", total=15000, unpaid=12345, due_on=date(2024, 12, 9))
    open_arrears([past], today=TODAY)
    return past


def dearer():
    [*tiers, top] = PlanVersion.objects.filter(plan__code="standard-s").first().tiers
    return tariffs.draft(plan="standard-s", tiers=[*tiers, top | {"price": "55.00"}])


def test_an_unpaid_one_shows_once_with_what_is_left_and_no_pdf(add):
    account = {"bank_name": "見本銀行", "branch_name": "本店", "account_number": "7654321", "account_holder": "ミホン"}
    Retailer.objects.update(transfer_account_type="1", **{f"transfer_{key}": account[key] for key in account})
    contract = add()
    add_past_bill(contract, "2024-10")
    past, own = owe(contract), portal.client_of(contract.customer)

    listing = own.get(reverse("portal:bills", args=[contract.pk]))
    assert [bill.reference for bill, *_rest in listing.context["rows"]] == ["A/77", f"OLD-{contract.pk}-2024-10"]
    assert "¥12,345 left" in listing.text and "Bill for October 2024 (Earlier system)" in listing.text
    for name, *args in [("portal:home", contract.pk), ("portal:past_bill", contract.pk, past.pk)]:
        page = own.get(reverse(name, args=args), follow=True).text
        assert "¥15,000" in page and "¥12,345" in page and ".pdf" not in page
        assert "7654321" in page
    assert own.get(reverse("portal:bill_pdf", args=[past.bill_id])).status_code == 302
    assert own.get(reverse("portal:bills_csv", args=[contract.pk])).getvalue().decode().count("2024-11") == 1

    number = past.bill_id
    withdraw_arrears([past], today=TODAY)
    assert "taken back" in read(own, "portal:bill", number)


def test_a_customer_sees_neither_a_neighbours_nor_an_earlier_occupants(add):
    add(customer=7, start_on="2024-04-10", bill_from="2024-08-10", end_on="2024-08-10")
    contract, other = add(start_on="2024-08-20"), add(2)
    before, first = add_past_bill(contract, "2024-08"), add_past_bill(contract, "2024-09")
    own, theirs = portal.client_of(contract.customer), add_past_bill(other)

    def status(of, past):
        return own.get(reverse("portal:past_bill", args=[of.pk, past.pk])).status_code

    assert [status(contract, past) for past in (first, before, theirs)] == [200, 404, 404]
    assert status(other, theirs) == 404
    [month] = past_months([contract.pk], catalog=Catalog())[contract.pk].values()
    assert (month.start_on, month.is_whole) == (date(2024, 8, 20), False)


@pytest.mark.parametrize("days", [{}, {"start_on": date(2024, 11, 10), "end_on": date(2024, 11, 20)}])
def test_a_month_that_each_system_billed_a_part_of_adds_up(add, days):
    split, whole = add(bill_from="2024-11-20"), add(2)
    add_past_bill(split, "2024-12", kwh=150, total=5000, **days)
    factories.add_reading(split, kwh=250, first="2024-11-20")
    factories.add_reading(whole, kwh=400)
    factories.bill_now()
    add_past_bill(whole, "2024-12", kwh=999, **days)  # Our bill has these days too.

    years = year_differences(dearer(), [split.pk, whole.pk], today=TODAY)
    assert years[split.pk] == years[whole.pk] and (years[split.pk].kwh, years[split.pk].bills) == (400, 1)
    assert past_months([split.pk], catalog=Catalog())[split.pk][DECEMBER].is_whole
    assert "Partly the earlier system 400" in read(portal.client_of(split.customer), "portal:usage", split.pk)


def test_our_first_bill_is_set_against_the_earlier_systems_month_and_year(add):
    contract = add()
    add_past_bills(contract, kwh=200)
    factories.add_reading(contract, kwh=260)
    factories.bill_now()
    bill, own, staff = contract.bills.get(), portal.client_of(contract.customer), client_for(ADMINISTRATOR)

    page = read(own, "portal:bill", bill.pk)
    assert "November 2024 Earlier system 200 ¥9,000" in page and "Difference +60" in page
    assert "December 2024 260 200" in read(own, "portal:usage", contract.pk)
    for name, key in [("admin:customer", contract.customer_id), ("admin:bill", bill.pk)]:
        assert staff.get(reverse(name, args=[key])).text.count("(Earlier system)") == 12


@pytest.mark.parametrize("dated", [False, True])
def test_months_of_the_earlier_system_give_the_estimate_and_advice_that_our_own_bills_would(add, dated):
    moved, ours = add(bill_from="2024-12-10"), add(2, bill_from="2024-06-10")
    for back in range(6):
        month, kwh = add_months(DECEMBER, -back), 280 + 30 * back
        start_on, end_on = add_months(month, -1).replace(day=10), month.replace(day=10)
        add_past_bill(moved, f"{month:%Y-%m}", kwh=kwh, **{"start_on": start_on, "end_on": end_on} if dated else {})
        factories.add_reading(ours, kwh=kwh, first=str(start_on), last=str(end_on - DAY))
    factories.bill_now()

    advice = [advise(each, today=TODAY, catalog=Catalog()) for each in (moved, ours)]
    years = year_differences(dearer(), [moved.pk, ours.pk], today=TODAY)

    assert years[moved.pk] == years[ours.pk] and years[moved.pk].bills == 6 and years[moved.pk].yen > 0
    assert [choice.cost for choice in advice[0].choices] == [choice.cost for choice in advice[1].choices]
    assert len(advice[0].kwh) == 6


def test_a_year_whose_factors_were_never_entered_is_still_estimated(add):
    contract = add(bill_from="2024-06-10")
    add_past_bills(contract, last="2024-06", kwh=400)
    version = dearer()

    year = year_differences(version, [contract.pk], today=date(2024, 6, 20))[contract.pk]

    assert Catalog().missing_factors(version.prices({}), date(2023, 7, 1))
    assert (year.bills, year.left_out, year.kwh) == (12, 0, 4800)


def test_plans_of_every_shape_are_estimated_from_past_bills_alone(db, today):
    today(shapes.BILLING_DAY)
    shapes.load_shape_book()
    Customer.objects.update(email=Concat("number", Value("@example.com")))
    contracts = {one.terms.latest("start_on").plan_id: one for one in Contract.objects.all()}
    days = days_from(date(2024, 2, 1), date(2024, 7, 22))
    store_prices(dict.fromkeys(product(["tokyo", "chubu"], days), [1234] * 48), name="prices.csv", digest="a")
    for plan_id, contract in contracts.items():
        add_past_bills(contract, last=f"{add_months(contract.bill_from, -1):%Y-%m}", months=3, peak_kw=4)
        Contract.objects.filter(pk=contract.pk).update(start_on=contract.bill_from)
        version = PlanVersion.objects.filter(plan=plan_id).first()
        year = year_differences(version, [contract.pk], today=clock.today(), against=version)[contract.pk]
        assert (year.bills, year.kwh) == (3, 750), version
        assert "750" in read(portal.client_of(contract.customer), "portal:usage", contract.pk)
        read(portal.client_of(contract.customer), "portal:best_plan", contract.pk)

    assert len(contracts) == 6


def test_staff_find_one_by_its_reference_and_its_debt_is_no_second_bill(add):
    contract, staff = add(), client_for("support")
    add_past_bill(contract, "2024-10")
    past = owe(contract)

    assert "¥12,345" in read(staff, "admin:search", q="ａ/77")
    assert "October 2024 Earlier system" in read(staff, "admin:search", q=f"old-{contract.pk}-2024-10")
    for query, count in [
        ({}, 2),
        ({"find": "a/77"}, 1),
        ({"find": "1001"}, 2),
        ({"unpaid": "on"}, 1),
        ({"find": "x"}, 0),
    ]:
        assert len(staff.get(reverse("admin:past_bills"), query).context["page"].rows) == count
    assert past.bill_id not in read(staff, "admin:bills")
    assert read(staff, "admin:customer", contract.customer_id, tab="bills").count("A/77") == 1
    assert "Open the PDF" not in (page := read(staff, "admin:bill", past.bill_id)) and "A/77" in page

    own = portal.client_of(contract.customer)
    for client, start in [(own, reverse("portal:bills", args=[contract.pk])), (staff, reverse("admin:past_bills"))]:
        assert leaks_in(client.get(start, headers={"accept-language": "ja"}).text, japanese=True) == []


def test_the_api_lists_them_apart_from_our_own_bills(add):
    contract, api = add(), Api()
    add_past_bill(contract, "2024-10")
    past = owe(contract)

    [found] = api.get("past-bills/?reference=a/77")["results"]

    wanted = {"reference": "A/77", "month": "2024-11", "total": 15000, "owed": 12345, "bill": past.bill_id, "to": None}
    assert found.items() >= wanted.items()
    assert len(api.get("past-bills/?customer=1001")["results"]) == 2
    assert api.get("bills/")["results"] == []
