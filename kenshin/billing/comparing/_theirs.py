"""The other system's bills, from a file or from the past bills that were imported."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import date
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing.moving_in import _history_rows
from kenshin.common import db
from kenshin.common._spool import _Scratch
from kenshin.common.calendar import iso_day
from kenshin.common.imports import Report, unreadable
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row, open_table
from kenshin.common.values import parse_yen
from kenshin.contracts.parsing import parse_supply_point

CHUNK_ROWS = 2000
_PAST = {column.name: column for column in _history_rows.LAYOUT}
LAYOUT = (
    *(_PAST[name] for name in ("supply_point", "month", "total")),
    _PAST["kwh"]._replace(required=False),
    Column("charge", ("電気料金", "電気料金計"), required=False),
    *(_PAST[name] for name in ("levy", "from", "to")),
)
_parse_month = lru_cache(maxsize=256)(_history_rows._PARSERS["month"])


class TheirBill(NamedTuple):
    """Days and kWh are text, so that it goes through JSON as it is. `end_on` is excluded."""

    supply_point: str
    month: str
    total: int
    kwh: str | None = None
    charge: int | None = None
    levy: int | None = None
    start_on: str | None = None
    end_on: str | None = None

    @property
    def bill_month(self) -> date:
        return date.fromisoformat(self.month)


class SortedBills(_Scratch):
    """Bills put aside on disk, so that the months of a supply point are rated together, whatever their order."""

    SCHEMA = f"CREATE TABLE bill ({', '.join(TheirBill._fields)})"

    def add_file(self, path: Path, *, report: Report) -> None:
        """A row that cannot be read is reported and left out. So is all of a file that is refused whole."""
        insert = f"INSERT INTO bill VALUES ({', '.join('?' * len(TheirBill._fields))})"
        [(last,)] = self._db.execute("SELECT coalesce(max(rowid), 0) FROM bill")
        try:
            with open_table(path, LAYOUT, mapped=True) as table:
                for batch in report.batches(table.rows, _parse):
                    self._db.executemany(insert, batch)
                    report.added += len(batch)
            if not report.added and not report.refused:
                raise Refusal("no_rows", _("This file has no bills. Check that it is the right file."))
        except (Refusal, OSError) as error:
            self._db.execute("DELETE FROM bill WHERE rowid > ?", [last])
            report.added, report.fault = 0, error if isinstance(error, Refusal) else unreadable(error)
            report.refuse(report.fault.line or 1, report.fault)
        report.flush()

    def chunks(self) -> Iterator[list[TheirBill]]:
        chunk: list[TheirBill] = []
        with closing(self._db.execute("SELECT * FROM bill ORDER BY supply_point, month, rowid")) as rows:
            for _point, own in groupby(rows, key=itemgetter(0)):
                if len(chunk) >= CHUNK_ROWS:
                    yield chunk
                    chunk = []
                for row in own:
                    chunk.append(TheirBill._make(row))
                    if len(chunk) >= 2 * CHUNK_ROWS:  # One number on every row, as after a slip in a spreadsheet.
                        yield chunk
                        chunk = []
        if chunk:
            yield chunk


def check_header(path: Path) -> None:
    with open_table(path, LAYOUT, mapped=True):
        pass


def _parse(row: Row) -> TheirBill:
    """Each cell is read as in a file of past bills."""
    parsers = _history_rows._PARSERS
    kwh, levy, start_on, end_on = (row.optional(name, parsers[name]) for name in ("kwh", "levy", "from", "to"))
    return TheirBill(
        supply_point=row.get("supply_point", parse_supply_point),
        month=iso_day(row.get("month", _parse_month)),
        total=row.get("total", parse_yen),
        kwh=None if kwh is None else str(kwh),
        charge=row.optional("charge", parse_yen),
        levy=levy,
        start_on=start_on and iso_day(start_on),
        end_on=end_on and iso_day(end_on),
    )


def past_bills_of(contract_ids: Iterable[int], *, since: date) -> list[TheirBill]:
    rows = db.fetch(
        """
        SELECT number, month::text, total, kwh::text, NULL, levy, past.start_on::text, past.end_on::text
        FROM billing_pastbill past
        JOIN contracts_contract contract ON contract.id = contract_id
        JOIN contracts_supplypoint point ON point.id = supply_point_id
        WHERE contract_id = ANY(%(ids)s::bigint[]) AND contract.id = ANY(%(ids)s::bigint[]) AND month >= %(since)s
        ORDER BY number, month, past.id
        """,
        {"ids": db.id_array(contract_ids), "since": since},
    )
    return list(map(TheirBill._make, rows))
