import pytest

from tests import factories


@pytest.fixture
def catalog(db, today):
    """The bundled catalog, on 2024-12-28."""
    today("2024-12-28")
    factories.load_catalog()
