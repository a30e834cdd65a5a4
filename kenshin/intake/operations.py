"""Taking a file in, and deciding on its preview. A worker does the reading: see `running`."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from kenshin.common import limits
from kenshin.common.archives import is_zip
from kenshin.common.broker import wake
from kenshin.common.refusal import Refusal
from kenshin.common.tables.header import Numbered
from kenshin.common.tables.mappings import has_figures
from kenshin.common.tables.reading import top_rows
from kenshin.common.text import one_line
from kenshin.intake.kinds import kind_of
from kenshin.intake.models import Import, Piece, Problem
from kenshin.payments.imports import mapping_cure

State = Import.State

PIECE = 1 << 20
MAX_COLUMNS = 100
PREVIEW_KEPT = timedelta(days=7)
ROWS_KEPT = timedelta(days=90)
_TASK = "kenshin.intake.tasks.run_imports"


def blocks_of(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(lambda: file.read(PIECE), b"")


def particulars(path: Path) -> dict[str, Any]:
    digest, size, lines = hashlib.sha256(), 0, 0
    for block in blocks_of(path):
        digest.update(block)
        size, lines = size + len(block), lines + block.count(b"\n")
    return {"digest": digest.hexdigest(), "size": size, "rows_expected": 0 if is_zip(path) else lines}


def plain_name(name: str) -> str:
    return one_line(name.replace("\\", "/").rpartition("/")[2])[-200:] or "-"


@transaction.atomic
def receive(path: Path, *, name: str, user: User, preview: bool, check_allowed: Callable[[str], None]) -> Import:
    """Queue an upload. `check_allowed` is given its kind, and raises if the user may not import that."""
    try:
        limits.check_file(path, limit=limits.UPLOAD_BYTES)
        kind = kind_of(path)
    except Refusal as refusal:
        line = _("Line %(line)s:") % {"line": refusal.line} if refusal.line else ""
        raise Refusal(refusal.code, f"{line} {refusal.message}".strip(), place=("file",)) from None
    check_allowed(kind)
    state = State.CHECKING if preview else State.IMPORTING
    file = _store(path, name=name, kind=kind, sent_by=user, started_by=None if preview else user, state=state)
    wake(_TASK)
    return file


def _store(path: Path, *, name: str, **values: Any) -> Import:
    file = Import.objects.create(
        name=plain_name(name), language=translation.get_language(), **values, **particulars(path)
    )
    for block in blocks_of(path):
        Piece.objects.create(file=file, data=block)
    return file


def rows_to_map(path: Path) -> list[Numbered]:
    """A table's first rows, as they are kept for mapping its columns. Empty if it is no table or has no data."""
    with suppress(Refusal, OSError):
        rows = [(line, [one_line(cell[:200]) for cell in cells[:MAX_COLUMNS]]) for line, cells in top_rows(path)]
        if any(sum(map(bool, cells)) > 2 and has_figures(cells) for _line, cells in rows):
            return rows
    return []


@transaction.atomic
def keep_for_mapping(path: Path, *, name: str, user: User, refusal: Refusal) -> Import | None:
    """Keep an upload that `receive` did not recognise until its columns are mapped. None if mapping cannot help."""
    if refusal.code != "missing_column" or not (rows := rows_to_map(path)):
        return None
    cause = refusal.message.removesuffix(mapping_cure()).strip()
    return _store(path, name=name, sent_by=user, state=State.UNMAPPED, top_rows=rows, notes=[cause])


@transaction.atomic
def preview_again(*, file: Import, kind: str) -> bool:
    """Its columns have been mapped. Returns whether the upload is still here, and so will be previewed."""
    undecided = Import.objects.filter(pk=file.pk, state__in=Import.UNDECIDED)
    if found := undecided.update(state=State.CHECKING, kind=kind, attempts=0, rows_done=0, changed_at=timezone.now()):
        wake(_TASK)
    return bool(found)


@transaction.atomic
def confirm(*, file: Import, user: User) -> Import:
    """Import a previewed file. Every row is checked again, against what is stored by then."""
    file = _locked(file, State.PREVIEWED)
    file.state, file.started_by, file.attempts, file.rows_done = State.IMPORTING, user, 0, 0
    file.save()
    wake(_TASK)
    return file


@transaction.atomic
def discard(*, file: Import) -> Import:
    file = _locked(file, *Import.UNDECIDED)
    file.state = State.DISCARDED
    file.save()
    drop_upload(file)
    return file


def drop_upload(file: Import) -> None:
    Piece.objects.filter(file=file).delete()


def _locked(file: Import, *states: str) -> Import:
    if found := Import.objects.select_for_update().filter(pk=file.pk, state__in=states).first():
        return found
    raise Refusal("not_previewed", _("This file is not awaiting confirmation. Look at its status again."))


def forget_old(*, now: datetime) -> None:
    """Rows hold personal data, so only the counts are kept for good."""
    with transaction.atomic():
        undecided = Import.objects.select_for_update().filter(state__in=Import.UNDECIDED)
        for file in undecided.filter(changed_at__lt=now - PREVIEW_KEPT):
            discard(file=file)
    with transaction.atomic():
        old = Import.objects.filter(rows_erased=False, changed_at__lt=now - ROWS_KEPT).exclude(state__in=Import.OPEN)
        Problem.objects.filter(file__in=old).delete()
        old.update(rows_erased=True, header=[], first_rows=[], top_rows=[], placements=[])
