"""The earlier system's months in the chart of a bill's PDF."""

from datetime import date

import pytest

from kenshin.billing.formats import pdf_2
from kenshin.billing.models import Bill, PastBill
from kenshin.billing.pdf import _party_of, render_bill
from kenshin.tariffs.queries import Catalog
from tests import factories
from tests.support.corrections import revise
from tests.support.past_bills import add_past_bill, add_past_bills
from tests.support.pdf import pages_of, text_of

LEGEND = "旧システムでのご請求分"


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2024-12-28")
    factories.load_catalog()


def moved_in(*, start_on="2023-04-10", bill_from="2024-11-10"):
    contract = factories.add_contract(1, start_on=start_on, bill_from=bill_from)
    factories.with_file("import_usage", f"supply_point,from,to,kwh\n{factories.point(1)},{bill_from},2024-12-09,100\n")
    return contract


def first_bill():
    factories.bill_now()
    return Bill.objects.get()


def bars(bill):
    """The kWh of each, and the earlier system's part."""
    months = pdf_2.data(bill, _party_of(bill), Catalog().versions)["usage"]["months"]
    return [(month["kwh"], month.get("earlier")) for month in months]


def test_the_chart_has_the_past_bills_of_the_billing_day_for_ever():
    contract = moved_in()
    add_past_bills(contract, "2024-10", months=14)
    add_past_bill(contract, "2024-10", reference="A-correction", kwh=-20)
    printed = render_bill(bill := first_bill())
    assert bars(bill) == [*[(250, 250)] * 10, (230, 230), (None, None), (100, None)]
    assert LEGEND in text_of(printed) and len(pages_of(printed)) == 1

    PastBill.objects.update(kwh=1)
    add_past_bill(contract, "2024-11")
    assert render_bill(Bill.objects.get()) == printed
    factories.command("audit")


@pytest.mark.parametrize("end_on", [None, date(2024, 11, 25)])
def test_a_shared_month_is_the_sum(end_on):
    add_past_bill(moved_in(bill_from="2024-11-25"), "2024-12", start_on=end_on and date(2024, 11, 10), end_on=end_on)
    assert bars(first_bill())[-1] == (350, 250)


@pytest.mark.parametrize(("bill_from", "end_on"), [("2024-11-25", date(2024, 12, 10)), ("2024-11-10", None)])
def test_a_corrected_bill_counts_days_that_both_billed_once(bill_from, end_on):
    contract = moved_in(bill_from=bill_from)
    first_bill()
    add_past_bill(contract, "2024-12", start_on=end_on and date(2024, 11, 10), end_on=end_on)
    revise(contract, 110, "reissue", first=bill_from, last="2024-12-09")
    assert bars(Bill.objects.current().get())[-1] == (110, None)


def test_an_earlier_occupants_months_are_not_charted():
    factories.add_contract(1, customer=7, start_on="2024-04-10", bill_from="2024-09-10", end_on="2024-09-10")
    add_past_bills(moved_in(start_on="2024-09-10"))
    assert bars(first_bill())[-4:] == [(None, None), (250, 250), (250, 250), (100, None)]


def test_a_bill_stores_and_says_nothing_of_past_bills_before_its_chart():
    add_past_bills(moved_in(), "2023-11", months=3)
    bill = first_bill()
    assert "earlier_kwh" not in bill.inputs and LEGEND not in text_of(render_bill(bill))
