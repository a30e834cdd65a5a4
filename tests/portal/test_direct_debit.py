import pytest

from kenshin.runtime.sample.bank_files import debit_result
from kenshin.tariffs.models import Retailer
from tests.payments.conftest import bills, example_book  # noqa: F401
from tests.support.payments import export, feed
from tests.support.portal import client_of

LEFT_TO_THE_BANK = "To be collected by direct debit"


@pytest.fixture
def page(bills):  # noqa: F811
    def get(number, path=""):
        contract = bills[number].contract
        return client_of(contract.customer).get(f"/my/{contract.pk}/{path}").text

    get.bills = bills
    return get


def test_only_a_bill_that_will_be_debited_says_so_and_does_not_urge_payment(page):
    methods = {n: bill.inputs["payment_method"] for n, bill in page.bills.items() if bill.contract.customer.email}
    assert {"debit"} < set(methods.values())

    for number, method in methods.items():
        home = page(number)
        assert (LEFT_TO_THE_BANK in home, "Pay now" in home) == (method == "debit", method != "debit")
    assert LEFT_TO_THE_BANK in page(1004, "payments/")


def test_a_bill_whose_debit_failed_asks_to_be_paid(page, today):
    request = export()
    today("2025-01-27")
    assert "In the direct debit of 27 January 2025" in page(1004)

    feed(debit_result(request, {1004: "1"}))

    assert LEFT_TO_THE_BANK not in page(1004)
    assert "Pay now" in page(1004)


def test_an_overdue_bill_asks_to_be_paid_once_the_retailer_can_no_longer_debit_it(page, today):
    today("2025-01-28")
    assert "Pay now" not in page(1004)

    Retailer.objects.update(debit_consignor_code="")

    assert "Pay now" in page(1004) and "past its due date" in page(1004)
