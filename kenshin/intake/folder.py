"""The watched folder. A file stays where it was put until its outcome is committed, and only then is moved."""

import logging
import os
import shutil
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation

from kenshin.common.imports import unreadable
from kenshin.common.refusal import Refusal
from kenshin.common.tables.writing import table_bytes
from kenshin.intake._outcomes import ABOUT_THE_HEADER
from kenshin.intake.kinds import kind_of
from kenshin.intake.models import Import, Kind
from kenshin.intake.operations import particulars, plain_name, rows_to_map
from kenshin.intake.queries import imported_before, refused_rows
from kenshin.intake.running import attempt, refuse_whole, turn

logger = logging.getLogger(__name__)
State = Import.State

QUIET_SECONDS = 60
_UNFINISHED = (".part", ".partial", ".filepart", ".crdownload", ".tmp", "thumbs.db", "desktop.ini")

Mark = list[str | int]


class StillWritten(Exception):
    """The file changed while it was being read."""


def empty_folder(folder: Path, *, now: datetime, today: Callable[[], date]) -> None:
    with turn() as ours, translation.override(settings.LANGUAGE_CODE):
        if not ours:
            return
        folder.mkdir(parents=True, exist_ok=True)
        unfiled = Import.objects.filter(sent_by=None, filed_as="", run_by="")
        known = {tuple(file.found_as or ()) for file in unfiled}
        for path in sorted(folder.iterdir()):
            if (mark := _mark(path)) and _is_ready(path, now) and tuple(mark) not in known:
                _register(path, mark)
        for file in sorted(unfiled.all(), key=lambda file: (["", *Kind.values].index(file.kind), file.name)):
            _finish(file, folder, today())


def _mark(path: Path) -> Mark | None:
    """What changes when a file does. A link gets none, since it could lead to any file that the worker may read."""
    try:
        status = path.lstat()
    except FileNotFoundError:
        return None
    return [os.fsencode(path.name).hex(), status.st_size, status.st_mtime_ns] if stat.S_ISREG(status.st_mode) else None


def _is_ready(path: Path, now: datetime) -> bool:
    if path.name.startswith((".", "~$")) or path.name.lower().endswith(_UNFINISHED):
        return False
    try:
        # Not the time of modification, which a copy may set to the original's.
        return now.timestamp() - path.lstat().st_ctime >= QUIET_SECONDS
    except FileNotFoundError:
        return False


@transaction.atomic
def _register(path: Path, mark: Mark) -> None:
    try:
        name = os.fsencode(path.name).decode()
    except UnicodeError:
        name = os.fsencode(path.name).decode("cp932", errors="replace")
    values = {"name": plain_name(name), "size": mark[1], "found_as": mark, "language": settings.LANGUAGE_CODE}
    try:
        values |= {"kind": kind_of(path), **particulars(path)}
    except (Refusal, OSError) as error:
        refusal = error if isinstance(error, Refusal) else unreadable(error)
        refuse_whole(Import(**values, top_rows=rows_to_map(path) if refusal.code in ABOUT_THE_HEADER else []), refusal)
        return
    file = Import.objects.create(state=State.IMPORTING, **values)
    # What came from the earlier system may have been taken back since, so such a file is read again.
    if file.kind not in (Kind.HISTORY, Kind.BALANCES) and imported_before(file):
        file.state = State.DUPLICATE
        file.save()


def _finish(file: Import, folder: Path, today: date) -> None:
    path = folder / os.fsdecode(bytes.fromhex(str((file.found_as or [""])[0])))
    if file.state == State.IMPORTING and _mark(path) == file.found_as:
        attempt(file, _unchanged(path, file), today=today)
    if file.state == State.IMPORTING:
        if _mark(path) != file.found_as:
            file.delete()  # If it is still there, it will be met as a new file.
        return
    place = Path("refused" if file.refused else "done", f"{timezone.localtime(file.received_at):%Y-%m}")
    target = folder / place / f"{file.pk}-{file.name.encode()[-200:].decode(errors='ignore')}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        _write_reasons(file, target)
        if _mark(path) == file.found_as:
            path.rename(target)
    except OSError:
        logger.exception("%s was read, but could not be moved to %s", file.name, place)
        return
    file.filed_as = str(place / target.name)
    file.save()


@contextmanager
def _unchanged(path: Path, file: Import) -> Iterator[Path]:
    """A copy of the file as it was found. A writer may pause for longer than we wait, and go on while we read."""
    with TemporaryDirectory() as folder:
        copy = shutil.copyfile(path, Path(folder, path.name))
        if _mark(path) != file.found_as:
            raise StillWritten(path.name)
        yield copy


def _write_reasons(file: Import, target: Path) -> None:
    if file.refused:
        with _created(f"{target}.txt") as out:
            out.writelines(f"{file.name}:{problem}\n".encode() for problem in file.problems.order_by("pk").iterator())
    if file.has_rows_to_mend:
        with _created(f"{target}.refused.xlsx") as out:
            out.writelines(table_bytes(*refused_rows(file), format="xlsx"))


def _created(name: str) -> BinaryIO:
    """Never through a link that somebody who writes to the folder has put there."""
    (path := Path(name)).unlink(missing_ok=True)
    return path.open("xb")
