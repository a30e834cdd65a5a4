"""Finding a table's header below any title, and which column is where."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from itertools import compress, islice
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.common import limits
from kenshin.common.refusal import Refusal
from kenshin.common.text import search_key
from kenshin.common.values import quoted

TITLE_ROWS = 50
# Only the units that every import means anyway: a column in Wh or in thousands of yen must not pass.
_DECORATION = re.compile(r"[_*※'\ufeff\u200b]|[(\[【](?:kwh|a|円|yen|必須|任意|required|optional)[)\]】]")

Numbered = tuple[int, list[str]]


class Column(NamedTuple):
    name: str
    aliases: tuple[str, ...] = ()
    required: bool = True


Layout = tuple[Column, ...]


class Header(NamedTuple):
    line: int
    cells: list[str]
    layout: Layout
    positions: dict[str, int]
    title: str = ""  # The text of the rows above.
    # The rest is for a header that a `Finder` or a saved mapping found.
    by_finder: bool = False
    mapping: str = ""  # The name of the saved mapping that it follows.
    codes: Mapping[str, Mapping[str, str]] | None = None  # By column: our value for each of the file's own.
    absent: bool = False  # The file has no headings, and `line` is its first row of data.
    our_codes_first: bool = False  # The headings are ours, so `codes` serve only for values that we cannot read.

    @property
    def missing(self) -> list[str]:
        return [column.name for column in self.layout if column.required and column.name not in self.positions]

    @property
    def fit(self) -> tuple[bool, int, int]:
        return not self.missing, len(self.positions), -len(self.missing) if self.positions else 0

    @property
    def width(self) -> int:
        """Up to the last heading: a spreadsheet may save empty columns after it."""
        if self.absent:
            return len(self.cells)
        return max((position + 1 for position, cell in enumerate(self.cells) if cell.strip()), default=0)

    @property
    def passed_over(self) -> list[str]:
        """The headings of the columns that are not read."""
        used = set(self.positions.values())
        return [cell.strip() for at, cell in enumerate(self.cells) if cell.strip() and at not in used]

    def check(self) -> None:
        if self.by_finder or self.mapping:
            return
        if self.missing:
            message = _("The header lacks these columns: %(columns)s. Add them, or check that this is the right file.")
            raise Refusal("missing_column", message % {"columns": ", ".join(self.missing[:12])}, line=self.line)
        names = own_names(self.layout)
        absent = [key for key, name in names.items() if name not in self.positions]
        for position, heading in compress(enumerate(self.cells), map(str.strip, self.cells)):
            if (name := names.get(heading_key(heading))) and self.positions[name] != position:
                message = _("The header has %(column)s twice. Remove one of them.")
                raise Refusal("duplicate_column", message % {"column": name}, line=self.line)
            # Columns of the retailer's own are passed over, but a misspelt optional one would silently lose its values.
            if not name and (close := get_close_matches(heading_key(heading), absent, n=1, cutoff=0.8)):
                message = _("The column %(value)s is not known. Rename it to %(column)s, or remove it.")
                values = {"value": quoted(heading), "column": names[close[0]]}
                raise Refusal("unknown_column", message % values, line=self.line)


# Finds the header of a table that another system wrote, whose headings no layout lists. It is given the first rows.
Finder = Callable[[Sequence[Numbered]], Header | None]
# Finds the header that a saved mapping gives. It is given the first rows, and the nearest header in our own headings.
Mapped = Callable[[Sequence[Numbered], Header], Header | None]


def find_header(
    rows: Iterable[Numbered], layouts: Sequence[Layout], finders: Sequence[Finder] = (), *, mapped: Mapped | None = None
) -> Header:
    """What is mapped, else the first row with all that a layout needs, else what a finder finds, else the nearest."""
    best, title, top = Header(1, [], layouts[0], {}), "", []
    for line, cells in islice(rows, TITLE_ROWS + 1):
        top.append((line, cells[: limits.COLUMNS]))
        filled = list(compress(enumerate(cells), map(str.strip, cells)))
        if len(filled) > limits.COLUMNS:
            message = _("This row has more than %(limit)s columns. Check that this is the right file.")
            raise Refusal("too_large", message % {"limit": f"{limits.COLUMNS:,}"}, line=line)
        keys = [(at, heading_key(cell)) for at, cell in filled]
        for layout in layouts:
            names = own_names(layout)
            positions = {names[key]: at for at, key in keys if key in names}
            header = Header(line, cells, layout, positions, title)
            if header.fit > best.fit:
                best = header
        if not best.missing:
            break
        title += " ".join(cells) + "\n"
    if mapped and (found := mapped(top, best)):
        return found
    for finder in finders if best.missing else ():
        if found := finder(top):
            above = "".join(" ".join(cells) + "\n" for line, cells in top if line < found.line)
            return found._replace(title=above, by_finder=True)
    return best


def own_header(line: int, cells: list[str], layout: Layout) -> Header:
    """A row taken as the header of a layout, with no mapping."""
    names = own_names(layout)
    return Header(
        line, cells, layout, {names[key]: at for at, key in enumerate(map(heading_key, cells)) if key in names}
    )


def heading_key(heading: str) -> str:
    """What two spellings of one heading share."""
    return _DECORATION.sub("", search_key(heading[:200]))


@lru_cache(maxsize=64)
def own_names(layout: Layout) -> dict[str, str]:
    """Each column's name, by the key of every heading that it goes by."""
    return {heading_key(name): column.name for column in layout for name in (column.name, *column.aliases)}
