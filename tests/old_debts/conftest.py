from datetime import date

import pytest
from django.db import transaction

from kenshin.billing.audit import audit
from kenshin.billing.moving_in.arrears import open_arrears
from kenshin.common import clock
from kenshin.contracts.models import Contract
from kenshin.notifications.sweeping import create_owed
from tests.dunning.steps import ACCOUNT
from tests.factories import add_contract, add_reading, load_catalog
from tests.support.past_bills import add_past_bill

TODAY = date(2024, 12, 28)


@pytest.fixture(scope="module")
def _two_customers(django_db_setup, django_db_blocker):
    """1001 pays by transfer, and 1002 by debit. Each has a reading that is not billed yet."""
    with django_db_blocker.unblock(), transaction.atomic():
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("KENSHIN_TODAY", str(TODAY))
            load_catalog()
            add_reading(add_contract(1, electronic_consent="yes", payment_method="transfer"))
            add_reading(add_contract(2, electronic_consent="yes", **ACCOUNT))
        create_owed(today=TODAY)
        yield
        transaction.set_rollback(True)


@pytest.fixture
def owe(_two_customers, db, today):
    """Bring over an old debt of customer 1 or 2. The books must be in order when the test ends."""
    today(TODAY)

    def add(n=1, month="2024-08", **changes):
        values = {"reference": f"Old-{n}-{month}", "total": 15000, "unpaid": 12345, "due_on": date(2024, 9, 9)}
        past = add_past_bill(Contract.objects.get(customer__number=1000 + n), month, **values | changes)
        open_arrears([past], today=clock.today())
        return past

    yield add
    assert not list(audit())
