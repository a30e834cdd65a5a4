"""Imports by command, in the history. The file is not kept, and its rows are quoted only if some were refused."""

import getpass
import os
from contextlib import suppress
from pathlib import Path

from django.utils import translation

from kenshin.common.imports import Report
from kenshin.intake import _outcomes
from kenshin.intake.models import Import, Kind


def record(path: Path, *, kind: str, report: Report, problems: _outcomes.Problems) -> None:
    """Nothing is recorded for a path that leads to no file."""
    if kind not in Kind.values or not os.path.isfile(path):  # noqa: PTH113 (`Path.is_file` can raise)
        return
    try:
        particulars = _outcomes.particulars(path)
    except OSError:
        particulars = {"size": 0}
    name, language = _outcomes.plain_name(report.name), translation.get_language()
    file = Import(name=name, kind=kind, language=language, run_by=_account(), state=Import.State.DONE, **particulars)
    if not report.fault:
        _outcomes.store_outcome(file, path, report=report, problems=problems, quote=bool(problems))
        return
    if report.fault.code in _outcomes.ABOUT_THE_HEADER:
        file.top_rows = _outcomes.rows_to_map(path)
    _outcomes.store_refusal(file, report.fault)


def _account() -> str:
    """The person behind `sudo`, if there is one. A container's user may have no name."""
    with suppress(KeyError, OSError):
        return _outcomes.plain_name(os.environ.get("SUDO_USER") or getpass.getuser())[:100]
    return str(os.getuid())
