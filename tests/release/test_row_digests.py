"""An import knows a row that it has seen by a stored digest. The values here are those that release 0.1.0 stored."""

from collections import namedtuple
from datetime import date

import pytest
from django.db import transaction

from kenshin.contracts.imports import contract_rows
from kenshin.contracts.models import Contract, ImportedRequest
from kenshin.payments.models import Receipt
from kenshin.runtime.sample.bank_files import Sent, statement
from tests.factories import add_contract, as_csv, contract_row, load_catalog, point, with_file
from tests.support.payments import feed

EVERY_COLUMN = {
    "kana": "ミホン ハナコ",
    "phone": "03-0000-0000",
    "language": "en",
    "premises": "P-2",
    "wiring": "1p2w-100",
    "frequency": 60,
    "end_on": "2025-03-10",
    "paper": "yes",
    "options": "long-term gas-set",
    "bank": "0001",
    "branch": "001",
    "account_type": "1",
    "account_number": "0000001",
    "account_holder": "ミホン ハナコ",
}
CONTRACT_DIGESTS = [2752903628508587900, 3851130503983434034]


@pytest.fixture(autouse=True)
def _catalog(db, today):
    today("2024-12-28")
    load_catalog()


def contract_digests():
    with_file("import_contracts", as_csv([contract_row(1), contract_row(2, **EVERY_COLUMN)]))
    return list(Contract.objects.order_by("pk").values_list("row_digest", flat=True))


def add_fields(monkeypatch, **values):
    """Let the parser give rows two more fields, as a later release would."""
    row = contract_rows.ContractRow
    defaults = [*row._field_defaults.values(), "A", None]
    longer = namedtuple("ContractRow", [*row._fields, "new_unit", "new_size"], defaults=defaults)
    longer.spans, longer.card = row.spans, row.card
    monkeypatch.setattr(contract_rows, "ContractRow", lambda **fields: longer(**fields, **values))


def test_rows_of_contracts_have_the_digests_that_were_stored():
    assert contract_digests() == CONTRACT_DIGESTS


@pytest.mark.parametrize("values", [{}, {"new_unit": "A"}, {"new_size": ""}])
def test_a_new_field_that_is_not_set_changes_no_digest(monkeypatch, values):
    add_fields(monkeypatch, **values)

    assert contract_digests() == CONTRACT_DIGESTS


@pytest.mark.parametrize(
    ("first", "then"), [({}, {"new_size": 0}), ({"new_size": 6}, {"new_size": 8}), ({"new_size": 6}, {"new_unit": 6})]
)
def test_a_row_that_differs_only_in_a_new_field_has_another_digest(monkeypatch, first, then):
    with monkeypatch.context() as patch, transaction.atomic():
        add_fields(patch, **first)
        earlier = add_contract(1).row_digest
        transaction.set_rollback(True)
    add_fields(monkeypatch, **then)

    assert add_contract(1).row_digest != earlier


def test_rows_of_requests_have_the_keys_that_were_stored():
    add_contract(1)
    requests = [
        ("change_amperes", "2025-01-10", "40"),
        ("start_option", "2025-01-10", "gas-set"),
        ("join_rider", "2025-02-10", "aqua-energy-100"),
        ("leave_rider", "2025-03-10", ""),
        ("change_plan", "2025-04-10", "standard-s"),
        ("end_option", "2025-05-10", "gas-set"),
        ("move_out", "2025-06-20", ""),
    ]
    same = {"supply_point": point(1), "received_on": "2024-12-28"}
    rows = [same | {"request": kind, "effective_on": day, "value": value} for kind, day, value in requests]

    with_file("import_requests", as_csv(rows))

    starts = sorted(key[:10] for key in ImportedRequest.objects.values_list("key", flat=True))
    assert " ".join(starts) == "07ccd6c7c8 0df5d01531 581401181f 79e851c8d9 ca5cae6b38 cac052e5b0 dea43260ba"


def test_a_deposit_has_the_reference_that_was_stored():
    feed(statement([Sent(date(2024, 12, 27), 8868, "ﾐﾎﾝ ﾊﾅｺ", code="77", edi="DENKI", serial="000012")]))

    assert Receipt.objects.get().reference == "deposit:72c258c27f154f9afb0b:20241227:12:1"
