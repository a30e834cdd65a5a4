"""Storing what became of a file, whichever way it came in."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from operator import itemgetter
from pathlib import Path
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.archives import is_zip
from kenshin.common.imports import Report, describe
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Row, open_table
from kenshin.common.tables.header import Numbered
from kenshin.common.tables.mappings import column_name
from kenshin.common.tables.reading import top_rows
from kenshin.common.tables.rows import CODE_IN_LIST, LISTS_OF_CODES, has_figures
from kenshin.common.text import one_line
from kenshin.intake.models import Import, Problem

PIECE = 1 << 20
MAX_COLUMNS = 250
FIRST_ROWS = 10
# The refusals of a whole file that a mapping can lift.
ABOUT_THE_HEADER = ("missing_column", "duplicate_column", "unknown_column")
_CODES_KEPT, _LONGEST_CODE = 60, 100

Problems = list[tuple[int, Refusal]]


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


def rows_to_map(path: Path) -> list[Numbered]:
    """A table's first rows, as they are kept for mapping its columns. Empty if it is no table or has no data."""
    with suppress(Refusal, OSError):
        rows = [(line, [one_line(cell[:200]) for cell in cells[:MAX_COLUMNS]]) for line, cells in top_rows(path)]
        if any(sum(map(bool, cells)) > 1 and has_figures(cells) for _line, cells in rows):
            return rows
    return []


@transaction.atomic
def store_refusal(file: Import, refusal: Refusal) -> None:
    file.state, file.added, file.skipped, file.refused, file.notes = Import.State.REFUSED, 0, 0, 1, []
    file.tallies, file.placements = [], []
    file.save()
    _store_problems(file, [(refusal.line or 1, refusal)], {}, {})


def store_outcome(file: Import, path: Path, *, report: Report, problems: Problems, quote: bool = True) -> None:
    """Of a file that was not refused whole, and has its new state. Without `quote`, none of its rows is kept."""
    headings, cells = _quote_rows(file, path, {line for line, _refusal in problems}) if quote else ({}, {})
    file.added, file.skipped, file.refused, file.notes = report.added, report.skipped, report.refused, [*report.notes]
    if report.refused > len(problems):
        message = _("Only the first %(count)s refused rows are listed. Mend the file itself, and send it again.")
        file.notes.append(message % {"count": f"{len(problems):,}"})
    file.tallies = [asdict(tally) for tally in report.tallies]
    file.placements = [placement._asdict() for placement in report.placements]
    file.rows_done = file.rows_expected = report.added + report.skipped + report.refused
    with transaction.atomic():
        file.save()
        _store_problems(file, problems, headings, cells)
        if file.state == Import.State.DONE:
            file.pieces.all().delete()


def _quote_rows(file: Import, path: Path, lines: set[int]) -> tuple[dict[str | int, str], dict[int, str]]:
    """Note a table's header, first rows and codes on the file. Return its headings, and these lines' cells as JSON."""
    # These load every importer, which a command that refuses nothing does without.
    from kenshin.intake._codes import coded_columns
    from kenshin.intake.kinds import READERS

    headings: dict[str | int, str] = {}
    found: dict[int, str] = {}
    codes: dict[str, dict[str, None]] = {}
    file.header, file.first_rows, file.top_rows, reader = [], [], [], READERS[file.kind]
    # A bank's or the grid's file is no table, and has no rows that anyone should mend.
    with suppress(Refusal, OSError), open_table(path, *reader.layouts, finders=reader.finders, mapped=True) as table:
        header, is_preview = table.header, file.state == Import.State.PREVIEWED
        if header.by_finder or (reader.maps(header.layout) and (lines or header.mapping or is_preview)):
            file.top_rows = rows_to_map(path)
            codes = {column: {} for column in coded_columns() if column in header.positions}
        file.header = _storable(header.cells[: header.width])
        headings = {name: one_line(column_name(file.header, at))[:50] for name, at in header.positions.items()}
        for row in table.rows:
            if len(file.first_rows) < FIRST_ROWS:
                file.first_rows.append(_storable([*row.cells, *[""] * row.width][: row.width]))
            elif len(found) == len(lines) and not codes:
                break
            if row.line in lines:
                found[row.line] = json.dumps(_storable(row.cells), ensure_ascii=False)
            for column, seen in codes.items():
                if len(seen) < _CODES_KEPT:
                    seen |= dict.fromkeys(codes_in(Row.__getitem__(row, column), column=column))
    file.codes_found = {column: _storable(list(seen))[:_CODES_KEPT] for column, seen in codes.items()}
    return headings, found


def codes_in(cell: str, *, column: str) -> list[str]:
    cell = cell[:_LONGEST_CODE]
    return CODE_IN_LIST.findall(cell) if column in LISTS_OF_CODES else [cell]


def _storable(cells: list[str]) -> list[str]:
    return [cell.replace("\0", " ") for cell in cells]


def _store_problems(file: Import, problems: Problems, headings: dict[str | int, str], cells: dict[int, str]) -> None:
    for _line, refusal in problems:  # People look for a column by the heading that their own file gives it.
        refusal.place = tuple(headings.get(part, part) for part in refusal.place)
    Problem.objects.filter(file=file).delete()
    db.copy_rows(
        Problem,
        ("file_id", "line", "code", "message", "cells"),
        (
            (file.pk, line, refusal.code, describe(refusal), cells.get(line, "[]"))
            for line, refusal in sorted(problems, key=itemgetter(0))
        ),
    )
