import pytest

from kenshin.billing.receivables.audit import account_differences
from kenshin.payments.models import CollectionSettings
from tests import factories


@pytest.fixture
def add_bill(db, today, settings):
    """Makes a contract and its bill for December 2024. The books must be in order when the test ends."""
    today("2024-12-28")
    settings.SITE_URL = "http://testserver"
    factories.load_catalog()
    CollectionSettings.objects.create(store_issuer="912345", store_company="00000")

    def add(n=1, method="card", **changes):
        contract = factories.add_contract(n, payment_method=method, **changes)
        factories.add_reading(contract)
        factories.bill_now()
        return contract.bills.get()

    yield add
    assert not list(account_differences())


@pytest.fixture
def bill(add_bill, stripe):
    """The bill of a card customer who has saved a card."""
    bill = add_bill()
    stripe.save_card(bill.contract.customer)
    return bill
