import pytest
from django.db import DataError, transaction

from kenshin.common import db as database
from kenshin.contracts.models import Customer
from tests import factories

COLUMNS = ("number", "name", "kana", "email", "phone", "language", "electronic_consent", "search_text")


def customers(*names):
    return [(Customer, COLUMNS, [(str(n), name, "", "", "", "ja", False, "") for n, name in enumerate(names)])]


def test_values_go_in_as_they_are_and_the_block_can_read(db):
    names = ["None", "NULL", "a'b\\\"%s", "{髙﨑,𠮷男}"]
    with database.inserting(customers(*names)):
        assert list(Customer.objects.order_by("id").values_list("name", "kana")) == [(name, "") for name in names]


@pytest.mark.parametrize(("name", "error"), [("a" * 500, DataError), ("a\x1fb", ValueError)])
def test_a_value_that_would_be_cut_or_shift_the_others_is_an_error(db, name, error):
    with pytest.raises(error), transaction.atomic(), database.inserting(customers(name, "c")):
        pass


def test_a_contract_is_checked_against_the_batch_before_it_and_a_late_fault_keeps_nothing(db, today, monkeypatch):
    today("2024-12-28")
    factories.load_catalog()
    monkeypatch.setattr("kenshin.common.imports.BATCH", 1)
    rows = [factories.contract_row(1), factories.contract_row(1, customer=7)]
    text = factories.as_csv([*rows, factories.contract_row(2, email='"a\x1fb"@example.com')])

    assert "FILE:5: cut_off" in factories.with_file("import_contracts", text + "03", status=1).err
    assert not Customer.objects.exists()
    overlap, email = factories.with_file("import_contracts", text, status=1).err.splitlines()
    assert overlap.startswith("FILE:3: overlapping_contract") and email.startswith("FILE:4: invalid_email")
