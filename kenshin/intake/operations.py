"""Taking a file in, and deciding on its preview. A worker does the reading: see `running`."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from kenshin.common import limits
from kenshin.common.broker import wake
from kenshin.common.refusal import Refusal
from kenshin.common.tables.writing import table_bytes
from kenshin.common.uploads import spooled
from kenshin.intake._choices import check_choices, offered
from kenshin.intake._outcomes import ABOUT_THE_HEADER
from kenshin.intake._outcomes import MAX_COLUMNS as MAX_COLUMNS
from kenshin.intake._outcomes import PIECE as PIECE
from kenshin.intake._outcomes import blocks_of as blocks_of
from kenshin.intake._outcomes import particulars as particulars
from kenshin.intake._outcomes import plain_name as plain_name
from kenshin.intake._outcomes import rows_to_map as rows_to_map
from kenshin.intake.kinds import kind_of
from kenshin.intake.models import Import, Piece, Problem
from kenshin.intake.queries import refused_rows
from kenshin.payments.imports import mapping_cure

State = Import.State

PREVIEW_KEPT = timedelta(days=7)
ROWS_KEPT = timedelta(days=90)
_TASK = "kenshin.intake.tasks.run_imports"


@transaction.atomic
def receive(
    path: Path,
    *,
    name: str,
    user: User,
    preview: bool,
    check_allowed: Callable[[str], None],
    choices: Sequence[str] = (),
) -> Import:
    """Queue an upload. `check_allowed` is given its kind, and raises if the user may not import that."""
    try:
        limits.check_file(path, limit=limits.UPLOAD_BYTES)
        kind = kind_of(path)
    except Refusal as refusal:
        line = _("Line %(line)s:") % {"line": refusal.line} if refusal.line else ""
        raise Refusal(refusal.code, f"{line} {refusal.message}".strip(), place=("file",)) from None
    check_allowed(kind)
    check_choices(choices, kind=kind, user=user)
    state = State.CHECKING if preview else State.IMPORTING
    file = _store(
        path,
        name=name,
        kind=kind,
        sent_by=user,
        started_by=None if preview else user,
        state=state,
        choices=list(choices),
    )
    wake(_TASK)
    return file


def _store(path: Path, *, name: str, **values: Any) -> Import:
    file = Import.objects.create(
        name=plain_name(name), language=translation.get_language(), **values, **particulars(path)
    )
    for block in blocks_of(path):
        Piece.objects.create(file=file, data=block)
    return file


@transaction.atomic
def keep_for_mapping(path: Path, *, name: str, user: User, refusal: Refusal) -> Import | None:
    """Keep an upload that `receive` did not recognise until its columns are mapped. None if mapping cannot help."""
    if refusal.code not in ABOUT_THE_HEADER or not (rows := rows_to_map(path)):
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
def preview_refused_rows(*, file: Import, user: User) -> Import | None:
    """Queue the rows that an import refused as a file of their own. None if they were not all kept."""
    if file.state != State.DONE or not file.has_rows_to_mend or file.problems.count() < file.refused:
        return None
    name = f"{Path(file.name).stem.removesuffix('-refused')}-refused.csv"
    with spooled(table_bytes(*refused_rows(file), format="csv")) as path:
        again = _store(path, name=name, kind=file.kind, sent_by=user, state=State.CHECKING, choices=file.choices)
    wake(_TASK)
    return again


@transaction.atomic
def choose(*, file: Import, choices: Sequence[str], user: User) -> None:
    """Preview a file again, with other choices."""
    file = _locked(file, State.PREVIEWED)
    check_choices(choices, kind=file.kind, user=user)
    Import.objects.filter(pk=file.pk).update(choices=list(choices))
    preview_again(file=file, kind=file.kind)


@transaction.atomic
def confirm(*, file: Import, user: User) -> Import:
    """Import a previewed file. Every row is checked again, against what is stored by then."""
    file = _locked(file, State.PREVIEWED)
    check_choices([name for name in offered(file.kind) if name in file.choices], kind=file.kind, user=user)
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
        old.update(rows_erased=True, header=[], first_rows=[], top_rows=[], codes_found={}, placements=[])
