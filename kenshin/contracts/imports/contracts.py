"""Taking over an existing book of contracts, a batch at a time."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, ExitStack
from datetime import date
from functools import partial
from pathlib import Path

from kenshin.common import db, imports, locks
from kenshin.common._import_steps import checked_table, filling_tables, step, steps_of
from kenshin.common.imports import Report, in_steps
from kenshin.contracts.imports._known import Known
from kenshin.contracts.imports._new_rows import new_rows
from kenshin.contracts.imports._notes import ImportNotes
from kenshin.contracts.imports._size_columns import check_size_column
from kenshin.contracts.imports.contract_checks import check_row
from kenshin.contracts.imports.contract_rows import LAYOUT, ContractRow, parse_contract
from kenshin.contracts.operations.supply_points import lock_supply_points
from kenshin.contracts.parsing import Names
from kenshin.tariffs.queries import Catalog


@in_steps
def import_contracts(path: Path, *, report: Report, today: date) -> None:
    catalog = Catalog()
    with checked_table(path, LAYOUT, report=report) as table, ExitStack() as storing:
        check_size_column(table.header, plans=catalog.plans.values())
        notes = ImportNotes(table.header)
        batches = report.batches(table.rows, partial(parse_contract, catalog=catalog, names=Names(catalog)))
        for rows in steps_of(batches, report=report, size=imports.BATCH, subjects=_subjects):
            storing.close()  # The last batch went in while this one was being parsed.
            # A dry run only reads, since `Known` makes every check.
            storing.enter_context(step(report, lock=lambda: None) if report.dry_run else _locked(rows, report))
            storing.enter_context(filling_tables(report))
            known = Known(rows, columns=table.header.positions)
            new = []
            for row in rows:
                with report.row(row.line):
                    if known.has(row):
                        report.skipped += 1
                    elif known.has_without_addresses(row):
                        report.skipped += 1
                        notes.counts["unread"] += 1
                    else:
                        check_row(row, today=today)
                        known.admit(row)
                        new.append(row)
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
            lock_supply_points({row.supply_point for row in rows})
            db.fetch(
                "SELECT FROM contracts_contract WHERE premises = ANY(string_to_array(%s, E'\\n')) "
                "ORDER BY id FOR NO KEY UPDATE",
                ["\n".join({row.premises for row in rows})],
            )

    return step(report, lock=lock)
