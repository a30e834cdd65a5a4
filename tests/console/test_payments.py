import re
from datetime import date
from uuid import uuid4

import pytest
from django.urls import reverse

from kenshin.billing.models import Payment
from kenshin.payments.models import CollectionSettings, DebitRequest, Receipt
from kenshin.runtime.sample.bank_files import Sent, debit_result, statement
from kenshin.tariffs.models import Retailer
from tests.payments.conftest import bills, example_book  # noqa: F401
from tests.support.payments import balances, export, feed
from tests.support.staff import client_for


@pytest.fixture
def clerk(bills):  # noqa: F811
    client = client_for("billing")
    client.cookies["django_language"] = "en"
    client.bills = bills
    return client


def url(name, *args):
    return reverse(f"admin:{name}", args=args)


def confirm(client, address, **data):
    """Review, check that it changed nothing, confirm, and return what was shown."""
    before = balances()
    review = client.post(address, data).context
    assert balances() == before and not review["form"].errors
    assert client.post(address, data | {"confirmed": review["digest"]}).status_code == 302
    return " ".join(review["consequences"])


def test_a_request_is_made_downloaded_again_unchanged_and_cancelled(clerk):
    assert "¥65,424 on 27 January 2025, in 6 debits" in confirm(clerk, url("debit_request_make"), debit_on="2025-01-27")
    pk = DebitRequest.objects.get().pk
    assert clerk.get(url("debit_request_file", pk)).getvalue() == export()
    assert "No bill is waiting" in clerk.post(url("debit_request_make"), {"debit_on": "2025-01-28"}).text

    support = client_for("support")
    assert "****001" in support.get(url("debit_request", pk)).text
    assert support.get(url("debit_request_file", pk)).status_code == 403

    assert "The bank is not told" in confirm(clerk, url("debit_request_cancel", pk), reason="Wrong day")
    assert clerk.get(url("debit_request_file", pk)).status_code == 404
    assert "Cancelled" in clerk.get(url("debit_requests")).text


def test_a_missing_result_is_pointed_out_and_a_failure_shows_with_its_cause(clerk, today):
    request, customer = export(), url("customer", clerk.bills[1004].contract.customer_id)
    today("2025-02-10")
    assert "has no result yet" in clerk.get(url("index")).text
    assert "In the direct debit of 27 January 2025" in clerk.get(customer).text
    feed(debit_result(request, {1004: "1"}))
    assert "Not enough money" in clerk.get(f"{customer}?tab=payments").text
    assert "鈴木 美咲" in clerk.get(url("debit_request", DebitRequest.objects.get().pk) + "?tab=failed").text


def test_the_ledger_says_what_happened_with_the_balance_after_each_thing(clerk, today):
    request, bill = export(), clerk.bills[1004]
    today("2025-01-27")
    feed(debit_result(request, {}))

    html = clerk.get(url("customer", bill.contract.customer_id) + "?tab=ledger").text

    amounts = re.findall(r'<td class="num[ \w-]*">(.*?)</td>', html)
    assert amounts == [yen.format(bill.total) for yen in ("-¥{:,}", "¥0", "+¥{:,}", "¥{:,}")]
    assert html.index("Paid: Direct debit") < html.index("Bill for December 2024")


def test_an_ended_contracts_excess_is_recorded_once_and_refunded(clerk):
    pk = clerk.bills[1007].contract.customer_id
    payment = {"token": uuid4(), "amount": "１０，０００円", "paid_on": "2024-12-28", "kind": "other"}
    assert "from ¥8,451 to ¥1,549 in credit" in confirm(clerk, url("payment_record", pk), **payment)
    assert confirm(clerk, url("payment_record", pk), **payment) == "No amount changes now."
    assert "Refund no more" in clerk.post(url("refund", pk), {"token": uuid4(), "amount": 1550}).text
    confirm(clerk, url("refund", pk), token=uuid4(), amount=1549)
    assert balances()[1007] == 0
    assert "¥10,000" in clerk.get(url("payments") + "?find=１００７").text
    assert "¥10,000" not in clerk.get(url("payments") + "?kind=debit").text


def test_a_write_off_is_reversed_and_the_late_payments_interest_waived(clerk, today):
    bill = clerk.bills[1001]
    today("2025-02-16")
    assert "will be settled" in confirm(clerk, url("write_off", bill.pk), reason="Gone away")
    assert "¥13,700 to pay" in confirm(clerk, url("payment_reverse", Payment.objects.get().pk), reason="Found")
    payment = {"token": uuid4(), "amount": 13700, "paid_on": "2025-02-16", "kind": "transfer", "bill": bill.pk}
    assert "from ¥0 to ¥61" in confirm(clerk, url("payment_record", bill.contract.customer_id), **payment)
    assert "from ¥61 to ¥0" in confirm(clerk, url("waive_interest", bill.pk), reason="First time")
    assert "First time" in clerk.get(url("bill", bill.pk)).text


def test_a_doubtful_deposit_is_assigned_from_the_queue(clerk):
    feed(statement([Sent(date(2024, 12, 28), 13480, "ﾔﾏﾀﾞ ﾊﾅｺ")]))
    assign = url("receipt_assign", Receipt.objects.get().pk)
    assert "Payments to match: 1" in clerk.get(url("index")).text
    assert assign in clerk.get(url("receipts")).text
    assert "山田 花子" in clerk.get(assign).text
    assert "There is no customer" in clerk.post(assign, {"customer": "9"}).text
    assert client_for("auditor").post(assign, {"customer": "1001"}).status_code == 403
    assert "¥220 to pay" in confirm(clerk, assign, customer="1001")
    assert assign not in clerk.get(url("receipts")).text


def test_the_collection_settings_are_checked_and_saved(clerk):
    page = url("collection_settings")
    data = clerk.get(page).context["form"].initial | {"store_issuer": "929023", "debit_consignor_code": "1" * 10}
    assert set(clerk.post(page, data | {"debit_consignor_name": "見本"}).context["form"].errors) == {
        "debit_consignor_name"
    }
    assert set(clerk.post(page, data | {"store_company": "12"}).context["form"].errors) == {"store_company"}
    assert Retailer.current().debit_consignor_code == "0000012345"
    assert clerk.post(page, data).status_code == 302
    assert (Retailer.current().debit_consignor_code, CollectionSettings.current().store_issuer) == ("1" * 10, "929023")
