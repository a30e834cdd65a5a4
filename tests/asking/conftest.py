from datetime import date

import pytest
from django.db import transaction

from kenshin.contracts.models import Contract
from kenshin.payments.models import CollectionSettings
from tests.asking.steps import TRANSFER
from tests.dunning.steps import ACCOUNT
from tests.factories import as_csv, contract_row, load_catalog, point, with_file

METHODS = ["debit", "transfer", "コンビニ払い"]


@pytest.fixture(scope="module")
def _three_customers(django_db_setup, django_db_blocker):
    """Entered once, in a transaction around those of the tests."""
    with django_db_blocker.unblock(), transaction.atomic():
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("KENSHIN_TODAY", "2024-12-10")
            load_catalog()
            with_file("load_catalog", TRANSFER)
            CollectionSettings.objects.create(store_issuer="912345", store_company="00000")
            rows = [contract_row(n, payment_method=one) for n, one in enumerate(METHODS, 1)]
            with_file("import_contracts", as_csv([rows[0] | ACCOUNT, *rows[1:]]))
        yield
        transaction.set_rollback(True)


@pytest.fixture
def contracts(_three_customers, db, today, settings):
    """By payment method, with no usage yet. Transfers, stores and links are set up."""
    today(date(2024, 12, 10))
    settings.SITE_URL = "https://denki.example.com"
    found = Contract.objects.filter(supply_point__number__in=[point(n) for n in (1, 2, 3)]).order_by(
        "supply_point__number"
    )
    return dict(zip(["debit", "transfer", "store"], found, strict=True))
