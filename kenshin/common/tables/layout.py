"""Finding a table's header, and reading its rows by column name."""

import csv
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple, TypeVar

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.tables.decoding import encoding_of
from kenshin.common.text import one_line, search_key
from kenshin.common.values import quoted

T = TypeVar("T")


class Column(NamedTuple):
    name: str
    aliases: tuple[str, ...] = ()
    required: bool = True


Layout = tuple[Column, ...]


@dataclass(slots=True)
class Row:
    line: int
    cells: list[str]
    positions: dict[str, int]
    width: int

    def check_width(self) -> None:
        """A row with cells to spare has most likely shifted, at a comma that was not quoted."""
        if len(self.cells) > self.width and any(cell.strip() for cell in self.cells[self.width :]):
            message = _("This row has more cells than the header. Put quotation marks around a value with a comma.")
            raise Refusal("too_many_cells", message)

    def __getitem__(self, column: str) -> str:
        position = self.positions.get(column)
        return self.cells[position].strip() if position is not None and position < len(self.cells) else ""

    def get(self, column: str, parse: Callable[[str], T]) -> T:
        """The parsed value of a cell that must be filled."""
        try:
            if text := self[column]:
                return parse(text)
        except Refusal as refusal:
            raise Refusal(refusal.code, refusal.message, place=(column,)) from None
        raise Refusal("missing_value", _("This cell is empty. Fill it in."), place=(column,))

    def optional(self, column: str, parse: Callable[[str], T]) -> T | None:
        return self.get(column, parse) if self[column] else None

    def text(self, column: str, *, limit: int, required: bool = True) -> str:
        text = one_line(self.get(column, str) if required else self[column])
        if len(text) > limit:
            message = _("This is longer than %(limit)s characters. Shorten it.")
            raise Refusal("too_long", message % {"limit": limit}, place=(column,))
        return text


class Table(NamedTuple):
    layout: Layout
    rows: Iterator[Row]


@contextmanager
def open_table(path: Path, *layouts: Layout) -> Iterator[Table]:
    """Open a table as whichever of the layouts its header fits."""
    with path.open(encoding=encoding_of(path), newline="") as file:
        lines = _numbered(file)
        line, header = next(lines, (1, []))
        layout = max(layouts, key=lambda layout: len(_positions(layout, header)))
        positions = _checked_positions(layout, header, line)
        yield Table(layout, (Row(line, cells, positions, len(header)) for line, cells in lines))


def _numbered(file: Iterator[str]) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with the line on which it starts."""
    reader = csv.reader(file, strict=True)
    line = 1
    try:
        for cells in reader:
            if any(map(str.strip, cells)):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        message = _("A quotation mark in this row is not closed properly. Mend it, or export the file again.")
        raise Refusal("damaged_file", message, line=line) from None


def _key(heading: str) -> str:
    return search_key(heading).replace("_", "")


def _names(layout: Layout) -> dict[str, str]:
    return {_key(name): column.name for column in layout for name in (column.name, *column.aliases)}


def _positions(layout: Layout, header: Sequence[str]) -> dict[str, int]:
    names = _names(layout)
    return {names[key]: position for position, key in enumerate(map(_key, header)) if key in names}


def _checked_positions(layout: Layout, header: Sequence[str], line: int) -> dict[str, int]:
    names, positions = _names(layout), _positions(layout, header)
    if missing := [column.name for column in layout if column.required and column.name not in positions]:
        message = _("The header lacks these columns: %(columns)s. Add them, or check that this is the right file.")
        raise Refusal("missing_column", message % {"columns": ", ".join(missing[:12])}, line=line)
    for position, heading in enumerate(header):
        if (name := names.get(_key(heading))) and positions[name] != position:
            message = _("The header has %(column)s twice. Remove one of them.")
            raise Refusal("duplicate_column", message % {"column": name}, line=line)
        absent = [key for key, name in names.items() if name not in positions]
        # Columns of the retailer's own are passed over, but a misspelt optional one would silently lose its values.
        if not name and (close := get_close_matches(_key(heading), absent, n=1, cutoff=0.8)):
            message = _("The column %(value)s is not known. Rename it to %(column)s, or remove it.")
            raise Refusal("unknown_column", message % {"value": quoted(heading), "column": names[close[0]]}, line=line)
    return positions
