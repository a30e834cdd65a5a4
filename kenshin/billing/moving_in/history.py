"""Importing `history.csv`: the earlier system's bills, paid or not. It mails nobody."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from datetime import date
from functools import partial
from itertools import pairwise
from pathlib import Path

import orjson
from django.utils.translation import gettext as _

from kenshin.billing.models import PastBill, PastBillFile
from kenshin.billing.moving_in._history_rows import LAYOUT, PastFigures, PastRow, PastRowReader
from kenshin.billing.moving_in._history_steps import PlacedRow, RowSorter, SortedRows
from kenshin.billing.moving_in.arrears import open_arrears
from kenshin.billing.moving_in.history_mending import (
    PastPeak,
    lock_past_bills,
    partly_settled,
    recheck_peaks,
    settled_warning,
)
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common import db
from kenshin.common._import_steps import checked_table, filling_tables, step
from kenshin.common._spool import SeenRows
from kenshin.common.imports import Report, in_steps
from kenshin.common.text import format_yen, listed
from kenshin.contracts.models import Contract

__all__ = ["LAYOUT", "import_history"]

# Opening a few debts costs nearly as much as opening many, so a step is larger than other imports' are.
_ROWS_AT_ONCE = 20_000
_DEBTS_AT_ONCE = 2000  # Their customers are locked, as in a chunk of a bill run.
_LINES_NAMED = 10
_COLUMNS = ("reference", "contract_id", "file_id", *PastFigures._fields)
_FIELDS = ", ".join(PastFigures._fields)
_NEW_FIELDS = ", ".join(f"new.{name}" for name in PastFigures._fields)


@in_steps
def import_history(
    path: Path, *, report: Report, today: date, update: bool = False, accept_unusual: bool = False
) -> None:
    """With `update`, a row whose reference is known replaces the stored figures, and its debt follows."""
    with ExitStack() as stack:
        table = stack.enter_context(checked_table(path, LAYOUT, report=report))
        seen = stack.enter_context(closing(SeenRows())) if update or report.dry_run else None
        columns = table.header.positions
        sorter = RowSorter(columns=columns, today=today, update=update, accept_unusual=accept_unusual, seen=seen)
        storing = _Storing(sorter=sorter, report=report, today=today)
        open_step = stack.enter_context(ExitStack())
        for rows in _steps(report.batches(table.rows, PastRowReader(columns, today=today), size=_ROWS_AT_ONCE)):
            open_step.close()  # The last step's paid bills went in while these rows were being parsed.
            open_step.enter_context(step(report, lock=partial(storing.sort_and_lock, rows)))
            open_step.enter_context(filling_tables(report))
            open_step.enter_context(db.inserting([storing.store()]))
            if report.dry_run:  # What is recorded of the problems must not be rolled back with the step.
                open_step.close()
            report.skipped += len(rows) - storing.rows_decided
    report.notes += storing.notes()


def _steps(batches: Iterable[list[PastRow]]) -> Iterator[list[PastRow]]:
    """A batch with many debts is divided, since their customers wait for the step."""
    for rows in batches:
        debts = [at for at, row in enumerate(rows) if row.figures.unpaid]
        for start, end in pairwise([0, *debts[_DEBTS_AT_ONCE::_DEBTS_AT_ONCE], len(rows)]):
            yield rows[start:end]


class _Storing:
    def __init__(self, *, sorter: RowSorter, report: Report, today: date) -> None:
        self._sorter, self._report, self._today = sorter, report, today
        self._file = PastBillFile(name=Path(report.name).name[-200:], imported_on=today)
        self._rows = SortedRows()
        self._counts = Counter[str]()
        self._lines: dict[str, list[int]] = {}

    @property
    def rows_decided(self) -> int:
        """Of this step's rows, those that were not there already."""
        return len(self._rows.new) + len(self._rows.changed) + len(self._rows.refused)

    def sort_and_lock(self, rows: Sequence[PastRow]) -> None:
        """Only a debt or a peak concerns the bill run and payments, so most rows hold up no customer."""
        lock_past_bills()
        found = self._rows = self._sorter.sort(rows)
        customers = {row.holder.customer_id for row in found.new if row.figures.unpaid or row.figures.peak_kw}
        if found.changed:
            customers |= {row.holder.customer_id for row in found.changed}
            former = [row.replaces.contract_id for row in found.changed if row.replaces]
            customers |= set(Contract.objects.filter(pk__in=former).values_list("customer", flat=True))
        if customers:
            lock_customers(customers)

    def store(self) -> db.NewRows:
        """Store all but the new paid bills, and return those."""
        found = self._rows
        for line, refusal in found.refused:
            self._report.refuse(line, refusal)
        if self._sorter.seen:
            self._sorter.seen.add(found.taken)
        if found.new and self._file.pk is None:
            self._file.save()
        if debts := self._add_unpaid([row for row in found.new if row.figures.unpaid]) + self._change(found.changed):
            open_arrears(PastBill.objects.filter(pk__in=debts), today=self._today, catalog=self._sorter.catalog)
        recheck_peaks(_changed_peaks(found))
        self._report.added += len(found.new) + len(found.changed)
        for key, lines in (("before_start", found.before_start), ("also_ours", found.also_ours)):
            self._counts[key] += len(lines)
            self._lines[key] = [*self._lines.get(key, ()), *lines][:_LINES_NAMED]
        return PastBill, _COLUMNS, self._values(row for row in found.new if not row.figures.unpaid)

    def _add_unpaid(self, rows: Sequence[PlacedRow]) -> list[int]:
        """Returns their ids."""
        if not rows:
            return []
        ids = db.reserve_ids(PastBill, len(rows))
        numbered = zip(ids, self._values(rows), strict=True)
        db.copy_rows(PastBill, ("id", *_COLUMNS), ((id_, *values) for id_, values in numbered))
        self._counts.update(debts=len(rows), owed=sum(row.figures.unpaid for row in rows))
        return ids

    def _values(self, rows: Iterable[PlacedRow]) -> list[tuple[object, ...]]:
        file_id = self._file.pk
        return [(row.reference, row.holder.id, file_id, *row.figures) for row in rows]

    def _change(self, rows: Sequence[PlacedRow]) -> list[int]:
        """Returns the ids of those that are or were unpaid."""
        pairs = [(row.replaces, row) for row in rows if row.replaces]
        if not pairs:
            return []
        lowered = [old.id for old, new in pairs if new.figures.unpaid < old.figures.unpaid]
        rise = sum(new.figures.unpaid - old.figures.unpaid for old, new in pairs)
        self._counts.update(changed=len(pairs), rise=rise, settled=partly_settled(lowered))
        db.fetch(
            f"""
            UPDATE billing_pastbill past SET (contract_id, {_FIELDS}) = (new.contract_id, {_NEW_FIELDS})
            FROM json_populate_recordset(NULL::billing_pastbill, %s) new WHERE past.id = new.id
            """,
            [
                orjson.dumps(
                    [{"id": old.id, "contract_id": new.holder.id, **new.figures._asdict()} for old, new in pairs],
                    default=str,
                ).decode()
            ],
        )
        return [old.id for old, new in pairs if old.figures.unpaid or new.figures.unpaid]

    def notes(self) -> list[str]:
        counts = self._counts
        messages = {
            "debts": _("Unpaid bills brought over: %(count)s (%(owed)s). They are not dunned until you start it."),
            "changed": _(
                "Of those added, past bills brought up to date: %(count)s. What is unpaid changes by %(rise)s."
            ),
            "before_start": _(
                "Bills from before their contract's start, which were given to that contract: %(count)s (lines "
                "%(lines)s). Take back any that are an earlier tenant's, or this customer may see and pay them."
            ),
            "also_ours": _(
                "Bills for days that the bill run will hold, since their contract is billed from its start: "
                "%(count)s (lines %(lines)s). Before the next bill run, give those contracts a first day to bill "
                "(bill_from), and import them with the choice to replace contracts."
            ),
        }
        values, found = {"owed": format_yen(counts["owed"]), "rise": format_yen(counts["rise"])}, []
        for key, text in messages.items():
            if counts[key]:
                lines = [*map(str, self._lines.get(key, ())), *["…"] * (counts[key] > _LINES_NAMED)]
                found.append(text % {"count": f"{counts[key]:,}", "lines": listed(lines), **values})
        return [*found, settled_warning(counts["settled"])] if counts["settled"] else found


def _changed_peaks(found: SortedRows) -> list[PastPeak]:
    peaks = [PastPeak(row.holder.id, row.figures.month) for row in found.new if row.figures.peak_kw]
    for row in found.changed:
        if (old := row.replaces) and (old.figures.peak_kw or row.figures.peak_kw):
            peaks += [PastPeak(row.holder.id, row.figures.month), PastPeak(old.contract_id, old.figures.month)]
    return peaks
