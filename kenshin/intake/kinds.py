"""Which import a file is for, told from its content, and who may send or read it."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing.items import importing as items
from kenshin.common import limits
from kenshin.common.imports import Importer
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Layout, open_table
from kenshin.common.tables.header import Finder
from kenshin.common.tables.mappings import Mappable
from kenshin.contracts.imports import contract_rows, contracts, requests
from kenshin.intake.models import Kind
from kenshin.metering.formats.occto import is_message
from kenshin.metering.imports import usage
from kenshin.payments.imports import import_payments, offering_mapping
from kenshin.payments.receipts.table import PAYMENTS
from kenshin.payments.receipts.websites.columns import STATEMENT
from kenshin.payments.stores.results import STORE_RESULTS
from kenshin.payments.zengin.records import type_of
from kenshin.tariffs.spot import importing as prices


class Reader(NamedTuple):
    importer: Importer
    layouts: tuple[Layout, ...]
    # Whether a file that is no table is this kind's, given its path and its first bytes.
    claims: Callable[[Path, bytes], bool] = lambda path, head: False
    # Its tables that come with another system's headings, which staff may map.
    mappables: tuple[Mappable, ...] = ()

    @property
    def finders(self) -> list[Finder]:
        return [table.find for table in self.mappables]


def _is_bank_file(path: Path, head: bytes) -> bool:
    return bool(type_of(head)) or head.startswith(b"error:")


READERS: dict[str, Reader] = {
    Kind.CONTRACTS: Reader(contracts.import_contracts, (contract_rows.LAYOUT,)),
    Kind.REQUESTS: Reader(requests.import_requests, (requests.LAYOUT,)),
    Kind.USAGE: Reader(usage.import_usage, usage.LAYOUTS, is_message),
    Kind.PRICES: Reader(prices.import_prices, (prices.LAYOUT,)),
    Kind.PAYMENTS: Reader(import_payments, (PAYMENTS, STORE_RESULTS), _is_bank_file, mappables=(STATEMENT,)),
    Kind.ITEMS: Reader(items.import_items, (items.LAYOUT,)),
}
# By code: each table that staff may map, with the kind of import that reads it.
MAPPABLES = {table.code: (table, kind) for kind, reader in READERS.items() for table in reader.mappables}


def kind_of(path: Path) -> str:
    limits.check_file(path)
    with path.open("rb") as file:
        head = file.read(256)
    for kind, reader in READERS.items():
        if reader.claims(path, head):
            return kind
    kinds = {layout: kind for kind, reader in READERS.items() for layout in reader.layouts}
    mapped = {table.layout: kind for table, kind in MAPPABLES.values()}
    try:
        with open_table(path, *kinds, finders=[table.find for table, _kind in MAPPABLES.values()]) as table:
            return (kinds | mapped)[table.layout]
    except Refusal as refusal:
        if refusal.code != "missing_column":
            raise
        message = _("This is not recognised as contracts, contract changes, usage, spot prices or payments.")
        raise offering_mapping(Refusal(refusal.code, f"{message} {refusal.message}", line=refusal.line)) from None


def permission_to_import(kind: str) -> str:
    return f"intake.import_{kind}"


def permissions_to_read_rows(kind: str) -> list[str]:
    """A file's rows, and the messages that quote them, are for those who may import it. Some hold account numbers."""
    needed = [permission_to_import(kind) if kind else "intake.add_import"]
    return [*needed, "console.unmask_accounts"] if kind in (Kind.CONTRACTS, Kind.PAYMENTS) else needed
