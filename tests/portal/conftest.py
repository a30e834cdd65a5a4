import pytest

from tests import factories
from tests.support.portal import client_of, deliver


@pytest.fixture
def catalog(db, today):
    today("2024-12-28")
    factories.load_catalog()


@pytest.fixture
def billed(catalog):
    """A contract with its bill for December 2024."""
    contract = factories.add_contract(1)
    factories.add_reading(contract)
    factories.bill_now()
    return contract


@pytest.fixture
def me(billed):
    """A client signed in as that contract's customer."""
    return client_of(billed.customer)


@pytest.fixture
def neighbour(billed, smtp):
    """Another customer's contract. Both have had the notice of their bill."""
    contract = factories.add_contract(2)
    factories.add_reading(contract)
    factories.bill_now()
    deliver()
    return contract
