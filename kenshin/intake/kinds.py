"""Which import a file is for, told from its content, and who may send or read it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.comparing import _theirs
from kenshin.billing.items import importing as items
from kenshin.billing.moving_in import _history_rows, balance_file, history
from kenshin.common import limits
from kenshin.common.imports import Importer
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Layout, open_table
from kenshin.common.tables.header import Finder, Header, find_header
from kenshin.common.tables.mappings import Mappable, mappable_layout
from kenshin.common.tables.reading import top_rows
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
    # Its tables that always come with another system's headings, which staff may map.
    mappables: tuple[Mappable, ...] = ()
    # By code: those of its layouts that staff may map a file to. Unless this is given, it is the first.
    mapped_to: Mapping[str, tuple[Layout, StrOrPromise]] | None = None

    def maps(self, layout: Layout) -> bool:
        return layout in (self.layouts[:1] if self.mapped_to is None else [one for one, _ in self.mapped_to.values()])

    @property
    def finders(self) -> list[Finder]:
        return [table.find for table in self.mappables]


def _is_bank_file(path: Path, head: bytes) -> bool:
    return bool(type_of(head)) or head.startswith(b"error:")


_USAGE = {
    "readings": (usage.READINGS, gettext_lazy("Meter readings")),
    "half_hours": (usage.HALF_HOURS, gettext_lazy("Half-hourly usage")),
}
READERS: dict[str, Reader] = {
    Kind.CONTRACTS: Reader(contracts.import_contracts, (contract_rows.LAYOUT,)),
    Kind.REQUESTS: Reader(requests.import_requests, (requests.LAYOUT,)),
    Kind.HISTORY: Reader(history.import_history, (_history_rows.LAYOUT,)),
    Kind.BALANCES: Reader(balance_file.import_balances, (balance_file.LAYOUT,)),
    Kind.USAGE: Reader(usage.import_usage, usage.LAYOUTS, is_message, mapped_to=_USAGE),
    Kind.PRICES: Reader(prices.import_prices, (prices.LAYOUT,), mapped_to={}),
    Kind.PAYMENTS: Reader(import_payments, (PAYMENTS, STORE_RESULTS), _is_bank_file, mappables=(STATEMENT,)),
    Kind.ITEMS: Reader(items.import_items, (items.LAYOUT,)),
}


def _mappables(kind: str) -> list[Mappable]:
    reader = READERS[kind]
    own = {str(kind): (reader.layouts[0], Kind(kind).label)} if reader.mapped_to is None else reader.mapped_to
    return [
        *(mappable_layout(layout, code=code, label=label) for code, (layout, label) in own.items()),
        *reader.mappables,
    ]


# By code: each table that staff may map, with the kind of import that reads it.
MAPPABLES = {table.code: (table, kind) for kind in READERS for table in _mappables(kind)}
# These are compared and never imported. Those who may see past bills' rows may map them.
BILLS_TO_COMPARE = mappable_layout(_theirs.LAYOUT, code="bills_to_compare", label=gettext_lazy("Bills to compare"))
MAPPABLES[BILLS_TO_COMPARE.code] = BILLS_TO_COMPARE, Kind.HISTORY


def kind_of(path: Path) -> str:
    limits.check_file(path)
    with path.open("rb") as file:
        head = file.read(256)
    for kind, reader in READERS.items():
        if reader.claims(path, head):
            return kind
    kinds = {layout: kind for kind, reader in READERS.items() for layout in reader.layouts}
    found = {table.layout: kind for kind, reader in READERS.items() for table in reader.mappables}
    finders = [finder for reader in READERS.values() for finder in reader.finders]
    # A layout that needs only a customer's number fits many other tables, so it is tried last.
    strict = [layout for layout in kinds if sum(column.required for column in layout) > 1]
    try:
        with open_table(path, *strict, finders=finders, mapped=True) as table:
            return (kinds | found)[table.layout]
    except Refusal as refusal:
        if refusal.code != "missing_column":
            raise
        if header := _loose_header(path, [layout for layout in kinds if layout not in strict], rivals=strict):
            return kinds[header.layout]
        message = _("This is not recognised as any kind of file that can be imported.")
        raise offering_mapping(Refusal(refusal.code, f"{message} {refusal.message}", line=refusal.line)) from None


def _loose_header(path: Path, layouts: list[Layout], *, rivals: list[Layout]) -> Header | None:
    """The header of one of the layouts, unless the file looks as much like a rival that lacks a column."""
    if layouts:
        with suppress(Refusal), open_table(path, *layouts, mapped=True) as table:
            nearest = find_header(top_rows(path), rivals)
            columns = len(table.header.positions)
            is_whole = columns == len(table.layout) and "supply_point" not in nearest.positions
            if table.header.mapping or is_whole or columns > max(1, len(nearest.positions)):
                return table.header
    return None


def permission_to_import(kind: str) -> str:
    return f"intake.import_{kind}"


def permissions_to_read_rows(kind: str) -> list[str]:
    """A file's rows, and the messages that quote them, are for those who may import it. Some hold account numbers."""
    needed = [permission_to_import(kind) if kind else "intake.add_import"]
    return [*needed, "console.unmask_accounts"] if kind in (Kind.CONTRACTS, Kind.REQUESTS, Kind.PAYMENTS) else needed
