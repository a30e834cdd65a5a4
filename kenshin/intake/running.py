"""Previewing and importing the files that wait, one at a time and in their order.

A file's outcome is committed after its rows. After a crash it is read again, and the rows that were stored are skipped.
"""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from datetime import date
from pathlib import Path

import pghistory
from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.utils import translation
from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.imports import PROBLEMS_KEPT as PROBLEMS_KEPT
from kenshin.common.imports import Report, run_import
from kenshin.common.refusal import Refusal
from kenshin.common.uploads import spooled
from kenshin.intake._choices import importer_of
from kenshin.intake._outcomes import ABOUT_THE_HEADER, rows_to_map, store_outcome, store_refusal
from kenshin.intake._outcomes import FIRST_ROWS as FIRST_ROWS
from kenshin.intake.models import Import
from kenshin.intake.operations import drop_upload

logger = logging.getLogger(__name__)
State = Import.State

LOCK = "intake"
MAX_ATTEMPTS = 3
PROGRESS_SECONDS = 1.0


@contextmanager
def turn() -> Iterator[bool]:
    """Whether this process is now the one that imports. PostgreSQL frees the lock if the process dies."""
    ((ours,),) = db.fetch("SELECT pg_try_advisory_lock(hashtextextended(%s, 0))", [LOCK])
    try:
        yield ours
    finally:
        if ours:
            db.fetch("SELECT pg_advisory_unlock(hashtextextended(%s, 0))", [LOCK])


def run_uploads(*, today: Callable[[], date]) -> None:
    waiting = Import.objects.filter(state__in=Import.BUSY).exclude(sent_by=None).order_by("pk")
    # Asked again after the lock is freed, since a file that came just then found it taken.
    while waiting.exists():
        with turn() as ours:
            if not ours:
                return
            if file := waiting.first():
                pieces = file.pieces.order_by("pk").values_list("data", flat=True)
                attempt(file, spooled(pieces.iterator(chunk_size=4)), today=today())


def attempt(file: Import, source: AbstractContextManager[Path], *, today: date) -> None:
    """Read the file once more, unless that has failed too often. Only the holder of the `turn` may call this."""
    with translation.override(file.language), pghistory.context(user=file.started_by_id, file=file.name):
        if file.attempts >= MAX_ATTEMPTS:
            message = _(
                "Reading this file stopped %(count)s times. Ask whoever runs the server to find the cause, "
                "then send it again. Any rows that were stored will be skipped."
            )
            refuse_whole(file, Refusal("import_failed", message % {"count": file.attempts}))
            return
        file.attempts += 1
        file.save()
        try:
            with source as path:
                _read(file, path, today)
        except Exception:  # One file must not stop those behind it.
            logger.exception("Import %s stopped", file.pk)
            file.refresh_from_db()


@transaction.atomic
def refuse_whole(file: Import, refusal: Refusal) -> None:
    store_refusal(file, refusal)
    drop_upload(file)


def _read(file: Import, path: Path, today: date) -> None:
    problems: list[tuple[int, Refusal]] = []

    def keep(line: int, refusal: Refusal) -> None:
        if len(problems) < PROBLEMS_KEPT:
            problems.append((line, Refusal(refusal.code, refusal.message, place=refusal.place)))  # No traceback.

    preview = file.state == State.CHECKING
    with _progress(file) as on_progress:
        report = Report(file.name, on_problem=keep, on_progress=on_progress)
        run_import(importer_of(file), path, report=report, today=today, dry_run=preview)
    if not report.fault:
        file.state = State.PREVIEWED if preview else State.DONE
        store_outcome(file, path, report=report, problems=problems)
        return
    file.top_rows = rows_to_map(path) if report.fault.code in ABOUT_THE_HEADER else []
    if preview and file.top_rows:  # The upload is kept while its mapping is mended.
        file.state, file.notes, file.refused = State.UNMAPPED, [report.fault.message], 0
        with transaction.atomic():
            file.save()
            file.problems.all().delete()
    else:
        refuse_whole(file, report.fault)


@contextmanager
def _progress(file: Import) -> Iterator[Callable[[int], None]]:
    """Written through a second connection: the import's own may be busy inserting, or be rolled back."""
    due = time.monotonic() + PROGRESS_SECONDS

    def write(rows: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            with connection.cursor() as cursor:
                cursor.execute("UPDATE intake_import SET rows_done = %s WHERE id = %s", [rows, file.pk])
            due = time.monotonic() + PROGRESS_SECONDS

    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as connection:
        yield write
