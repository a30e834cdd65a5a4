import pytest

from tests import factories


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2024-12-28")
    factories.load_catalog()
