import pytest

from tests.factories import load_catalog


@pytest.fixture
def catalog(db, today):
    """The bundled catalog, on the day that `tests.support.contracts.ask` takes for today."""
    today("2024-12-01")
    load_catalog()
