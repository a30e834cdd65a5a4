import pytest

from tests.factories import add_contract, add_reading, bill_now, command


@pytest.fixture
def contract(catalog):
    """The model household, billed 8,868 yen for 260 kWh. The books must be in order when the test ends."""
    contract = add_contract()
    add_reading(contract)
    bill_now()
    yield contract
    command("audit")
