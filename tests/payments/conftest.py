import pytest
from django.db import transaction

from kenshin.billing.models import Bill
from kenshin.billing.receivables.audit import account_differences
from tests.factories import FIXTURES, command, load_examples


def bill_the_examples():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("KENSHIN_TODAY", "2024-12-28")
        load_examples()
        command("import_requests", FIXTURES / "requests.csv")
        command("run_billing")


@pytest.fixture(scope="module")
def example_book(django_db_setup, django_db_blocker):
    """Billed once for a module, in a transaction around those of its tests."""
    with django_db_blocker.unblock(), transaction.atomic():
        bill_the_examples()
        yield
        transaction.set_rollback(True)


@pytest.fixture
def bills(example_book, db, today):
    """The ten example bills by customer number, due on 2025-01-27. The books must be in order when the test ends."""
    today("2024-12-28")
    yield {int(bill.contract.customer.number): bill for bill in Bill.objects.select_related("contract__customer")}
    assert not list(account_differences())
