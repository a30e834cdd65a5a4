"""Taking over an existing book of contracts, a batch at a time."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, ExitStack
from datetime import date
from functools import partial
from pathlib import Path

from kenshin.common import db, imports, locks
from kenshin.common._import_steps import checked_table, filling_tables, step, steps_of
from kenshin.common.imports import Report, in_steps
from kenshin.common.refusal import Refusal
from kenshin.contracts.imports._again import RowsAgain
from kenshin.contracts.imports._known import Known
from kenshin.contracts.imports._new_rows import new_rows
from kenshin.contracts.imports._notes import ImportNotes
from kenshin.contracts.imports._seen_cells import SeenCells
from kenshin.contracts.imports._size_columns import check_size_column
from kenshin.contracts.imports.contract_rows import LAYOUT, ContractRow, parse_contract, with_removals
from kenshin.contracts.operations.supply_points import lock_supply_points
from kenshin.contracts.parsing import Names
from kenshin.tariffs.queries import Catalog

# Rows in a step that may change stored customers, each with several queries.
_UPDATED_AT_ONCE = 200
# The premises that the rows name, and those that contracts at their supply points have now.
_LOCK_PREMISES = """
    SELECT FROM contracts_contract WHERE premises = ANY(string_to_array(%s, E'\\n') || ARRAY(
        SELECT premises::text FROM string_to_table(%s, ',') wanted,  -- OFFSET 0 keeps the joins in this order.
        LATERAL (SELECT id FROM contracts_supplypoint WHERE number = wanted OFFSET 0) point,
        LATERAL (SELECT premises FROM contracts_contract WHERE supply_point_id = point.id OFFSET 0) contract
    )) ORDER BY id FOR NO KEY UPDATE
"""


@in_steps
def import_contracts(path: Path, *, report: Report, today: date, update: bool = False, replace: bool = False) -> None:
    """`update` brings known customers' particulars up to date. `replace` also corrects their unbilled contracts."""
    catalog, update = Catalog(), update or replace
    with checked_table(path, LAYOUT, report=report) as table, ExitStack() as storing:
        check_size_column(table.header, plans=catalog.plans.values())
        notes = ImportNotes(table.header, update=update)
        parse = partial(parse_contract, catalog=catalog, names=Names(catalog), replacing=replace, seen=SeenCells())
        batches = report.batches(table.rows, (lambda row: with_removals(parse(row), row)) if update else parse)
        size = _UPDATED_AT_ONCE if update else imports.BATCH
        for rows in steps_of(batches, report=report, size=size, subjects=_subjects, together=update):
            storing.close()  # The last batch went in while this one was being parsed.
            only_reads = report.dry_run and not update  # `Known` makes every check on a new contract.
            storing.enter_context(step(report, lock=lambda: None) if only_reads else _locked(rows, report))
            storing.enter_context(filling_tables(report))
            known = Known(rows, columns=table.header.positions)
            again = RowsAgain(known=known, report=report, notes=notes, today=today, update=update, replace=replace)
            new = []
            for row in again.new_among(rows):
                if known.has(row):  # An earlier row of this step is the same.
                    report.skipped += 1
                    continue
                try:
                    known.admit(row)
                    new.append(row)
                except Refusal as refusal:
                    report.refuse(row.line, refusal)
            for row in new:
                notes.look_at(row, known=known)
            notes.look_at_customers(known)
            if not report.dry_run:
                storing.enter_context(db.inserting(new_rows(new, known=known, today=today)))
            report.added += len(new)
    report.notes += notes.sentences()


def _subjects(row: ContractRow) -> tuple[str, ...]:
    return f"place {row.supply_point}", f"place {row.premises}", f"customer {row.customer}"


def _locked(rows: Sequence[ContractRow], report: Report) -> AbstractContextManager[None]:
    """A step in which no contract is formed at the rows' supply points, and none changes at their premises."""

    def lock() -> None:
        locks.BOOK.take(shared=True)
        locks.SUPPLY_POINTS.take()
        with db.by_index():
            numbers = {row.supply_point for row in rows}
            lock_supply_points(numbers)
            db.fetch(_LOCK_PREMISES, ["\n".join({row.premises for row in rows}), ",".join(numbers)])

    return step(report, lock=lock)
