"""A transfer customer with bills to pay, for the tests of paying and of receipts."""

from datetime import date, timedelta

import pytest

from kenshin.billing.invoices import issue_invoice
from kenshin.billing.receivables.audit import account_differences
from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.payments.models import CollectionSettings
from kenshin.tariffs.models import Retailer
from kenshin.tariffs.rating import Carried
from tests import factories

BANK_ACCOUNT = {"bank": "0001", "branch": "001", "account_type": "1", "account_number": "1234567"}
TRANSFER_ACCOUNT = {
    "transfer_bank_name": "見本銀行",
    "transfer_branch_name": "本店",
    "transfer_account_type": "1",
    "transfer_account_number": "7654321",
    "transfer_account_holder": "ミホンデンリヨク(カ",
}


@pytest.fixture
def add_bill(db, today):
    """Makes a contract and its bill, due on 2025-01-27. The books must be in order when the test ends."""
    today("2024-12-28")
    factories.load_catalog()
    take_transfers(on=False)

    def add(n=1, method="transfer", *, kwh=260, plus=0, **changes):
        account = BANK_ACCOUNT | {"account_holder": "ﾐﾎﾝ"} if method == "debit" else {}
        contract = factories.add_contract(n, payment_method=method, **account, **changes)
        factories.add_reading(contract, kwh)
        if plus:
            contract.pending_items.create(
                kind="construction", label="工事費", amount=plus, taxable=True, charge_from=date.min
            )
        factories.bill_now()
        return contract.bills.get()

    yield add
    assert not list(account_differences())


def take_transfers(on=True):
    Retailer.objects.update(**{name: value * on for name, value in TRANSFER_ACCOUNT.items()})


def take_slips():
    CollectionSettings.objects.create(store_issuer="912345", store_company="00007")


def invoice(bill, yen):
    """A further bill of the same contract, issued today."""
    return issue_invoice(contract=bill.contract, items=[Carried("other", "工事費", yen, True)], today=clock.today())


def pay(bill, amount, kind="transfer", *, reference=None, days_ago=0, **more):
    customer, day = bill.contract.customer, clock.today() - timedelta(days=days_ago)
    reference = reference or f"{customer.number}-{customer.payments.count()}"
    return record_payment(NewPayment(customer.pk, kind, reference, amount, day, bill.pk, **more), today=clock.today())


def owed(bill):
    return dict(bill.contract.customer.open_items.values_list("bill", "owed"))
