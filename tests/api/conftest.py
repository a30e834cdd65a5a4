import pytest

from tests import factories
from tests.support.api import Api


@pytest.fixture
def api(db, today):
    today("2024-12-28")
    return Api()


@pytest.fixture
def contract(api):
    factories.load_catalog()
    return factories.add_contract()


@pytest.fixture
def book(api):
    """The ten examples, billed."""
    factories.load_examples()
    factories.command("import_requests", factories.FIXTURES / "requests.csv")
    return factories.bill_now()
