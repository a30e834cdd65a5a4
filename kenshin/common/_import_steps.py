"""Storing a file in short transactions, so that it holds up only its own customers, and those briefly.

An importer first finds whatever refuses the file whole, with no lock. It then stores the rows in steps. A dry run
rolls each step back, so it first brings the rows that depend on one another into the same step.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from django.db import OperationalError, transaction
from django.utils.translation import gettext as _
from psycopg.errors import LockNotAvailable

from kenshin.common import db
from kenshin.common._spool import Groups, Problems, read_ahead
from kenshin.common.archives import is_zip
from kenshin.common.imports import BATCH, Report
from kenshin.common.tables import Layout, Table, open_table
from kenshin.common.tables.header import Finder
from kenshin.common.text import listed
from kenshin.common.values import quoted

T = TypeVar("T")

# Rows in a step that locks customers. It then takes about a quarter of a second.
CUSTOMERS_AT_ONCE = 500
# Less than PostgreSQL's `deadlock_timeout`, so that in a deadlock it is the import that gives way.
_LOCK_PATIENCE = "400ms"
_COLUMNS_NAMED = 100
_DRY_RUN = "kenshin dry run"


@contextmanager
def checked_table(path: Path, *layouts: Layout, report: Report, finders: Sequence[Finder] = ()) -> Iterator[Table]:
    """As `open_table`, for a table that has been read to its end once, and so will not be refused half-way.

    It follows saved mappings. The report gets a note of the one that it follows, and of the columns that are not read.
    """
    with ExitStack() as stack:
        table = stack.enter_context(open_table(path, *layouts, finders=finders, mapped=True))
        rows = table.rows
        if is_zip(path):  # A workbook is slow to read, so its rows are put aside. Text is quicker to read again.
            batches = stack.enter_context(read_ahead(iter(lambda: list(islice(rows, BATCH)), [])))
            again = table._replace(rows=chain.from_iterable(batches))
        else:
            for _row in rows:
                pass
            again = stack.enter_context(open_table(path, *layouts, finders=finders, mapped=True))
        if table.header.mapping and not table.header.by_finder:
            report.notes.append(_("Read with the column mapping “%(name)s”.") % {"name": table.header.mapping})
        if headings := table.header.passed_over:
            named = [*map(quoted, headings[:_COLUMNS_NAMED]), *["…"] * (len(headings) > _COLUMNS_NAMED)]
            report.notes.append(_("These columns were passed over: %(columns)s") % {"columns": listed(named)})
        yield again


def steps_of(
    batches: Iterable[Sequence[T]],
    *,
    report: Report,
    size: int,
    subjects: Callable[[T], Iterable[str]],
    together: bool = False,
) -> Iterator[Sequence[T]]:
    """The rows for each step, `size` at a time. Rows may depend on earlier rows with which they share a subject.

    In a dry run, or with `together`, all such rows come in one step, however large, in the file's order.
    """
    if not (report.dry_run or together):
        for batch in batches:
            yield from slices(batch, report=report, size=size)
        return
    tell = report.on_problem
    with closing(Groups[T]()) as groups, closing(Problems()) as problems:
        report.on_problem = problems.add
        try:
            for batch in batches:
                for row in batch:
                    groups.add(row, subjects(row))
            for rows in groups.together(size):
                yield rows
                report.flush()
                report.on_progress(report.added + report.skipped + report.refused)
        finally:
            report.on_problem = tell
        for line, refusal in problems.in_line_order():
            tell(line, refusal)


def slices(rows: Sequence[T], *, report: Report, size: int) -> Iterator[Sequence[T]]:
    """The rows for each step, where no row depends on another."""
    for start in range(0, len(rows), size):
        yield rows[start : start + size]
        report.on_progress(report.added + report.skipped + report.refused)


@contextmanager
def step(report: Report, *, lock: Callable[[], object]) -> Iterator[None]:
    """One transaction, which a dry run rolls back. `lock` takes all of its locks first, in their order.

    If one of them is slow to come, the others are let go before `lock` is called again.
    """
    with transaction.atomic():
        if report.dry_run:
            db.fetch("SELECT set_config('application_name', %s, true)", [_DRY_RUN])
        while not _locked_soon(lock):
            pass
        yield
        transaction.set_rollback(report.dry_run)
    report.has_stored = not report.dry_run


@contextmanager
def filling_tables(report: Report) -> Iterator[None]:
    """Inside a step that inserts thousands of rows, and looks them up again in the next."""
    db.fetch("SET CONSTRAINTS ALL IMMEDIATE")  # So that foreign keys are checked by index too.
    with db.by_index():
        yield
    db.fetch("SET CONSTRAINTS ALL DEFERRED")
    # A table that was last measured when it held only rolled-back rows is taken to be empty however it grows. Any index
    # then seems as good as the right one, and each look-up reads the whole table.
    taken_for_empty = """
        SELECT oid::regclass::text FROM pg_class
        WHERE relkind = 'r' AND reltuples = 0 AND relpages > 0 AND pg_stat_get_xact_tuples_inserted(oid) > 0
    """
    for (table,) in () if report.dry_run else db.fetch(taken_for_empty):
        db.fetch(f"ANALYZE (SKIP_LOCKED) {table}")


def is_in_the_way() -> bool:
    """Whether anybody waits for this step's locks. Another dry run does not count, or the two would take turns."""
    db.fetch("SELECT pg_stat_clear_snapshot()")
    waiting = """
        SELECT FROM pg_stat_activity
        WHERE wait_event_type = 'Lock' AND application_name <> %s AND pg_backend_pid() = ANY(pg_blocking_pids(pid))
    """
    return bool(db.fetch(waiting, [_DRY_RUN]))


def _locked_soon(lock: Callable[[], object]) -> bool:
    set_timeout = "set_config('lock_timeout', %s, true)"
    try:
        with transaction.atomic():
            ((before, _now),) = db.fetch(f"SELECT current_setting('lock_timeout'), {set_timeout}", [_LOCK_PATIENCE])
            lock()
            db.fetch(f"SELECT {set_timeout}", [before])
    except OperationalError as error:
        if not isinstance(error.__cause__, LockNotAvailable):
            raise
        return False
    return True
