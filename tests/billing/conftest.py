import pytest

from tests.factories import add_contract, add_reading, bill_now, load_catalog


@pytest.fixture
def catalog(db, today):
    """The bundled catalog, on the day that closes the period of `contract_row`."""
    today("2024-12-10")
    load_catalog()


@pytest.fixture
def bill(catalog):
    """The model household's bill for December 2024, as exported."""
    add_reading(add_contract())
    [bill] = bill_now()
    return bill
