"""Tables whose headings and codes are another system's. Staff map such a file's columns once."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from django.db import transaction
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from kenshin.common.models import ColumnMapping
from kenshin.common.refusal import Refusal
from kenshin.common.tables.header import Column, Finder, Header, Layout, Numbered, heading_key
from kenshin.common.tables.rows import Row, unprotected
from kenshin.common.text import narrow, one_line, search_key
from kenshin.common.values import quoted

_FIGURE = re.compile(r"[-+¥\\]?\d[\d,./:\- 年月日円]*")


@dataclass(frozen=True)
class Mappable:
    """A kind of table that staff may map files to. Give its `find` to `open_table`.

    `columns` has each column's name for people, and `codes` has, for a column of fixed values, each value's.
    `check` refuses a set of columns that is not enough. `is_data` tells a row of data from a title or a heading.
    `recognise` finds the files that need no mapping, and `suggest` gives what some headings probably mean.
    """

    code: str
    label: StrOrPromise
    columns: Mapping[str, StrOrPromise]
    check: Callable[[set[str]], None]
    is_data: Callable[[Row], bool]
    codes: Mapping[str, Mapping[str, StrOrPromise]] = field(default_factory=dict)
    recognise: Finder = lambda rows: None
    suggest: Callable[[Sequence[str]], dict[str, int]] = lambda headings: {}

    @property
    def layout(self) -> Layout:
        return tuple(Column(name, required=False) for name in self.columns)

    def find(self, rows: Sequence[Numbered]) -> Header | None:
        """A saved mapping comes before what is recognised, and one of more headings before one of fewer."""
        saved = ColumnMapping.objects.filter(table=self.code).order_by("pk")
        for mapping in sorted(saved, key=lambda one: -sum(map(bool, one.headings))):
            if header := self._follow(mapping, rows):
                return header
        return self.recognise(rows)

    def _follow(self, mapping: ColumnMapping, rows: Sequence[Numbered]) -> Header | None:
        header = Header(0, mapping.headings, self.layout, mapping.positions, mapping=mapping.name, codes=mapping.codes)
        if not mapping.has_headings:
            width = len(mapping.headings)
            data = [(line, cells) for line, cells in rows if self.is_data(Row(line, cells, mapping.positions, width))]
            fits = any(len(cells) == width for _line, cells in data)
            return header._replace(line=data[0][0], absent=True) if fits else None
        wanted = _places(mapping.headings)
        for line, cells in rows:
            # Other columns may have joined them, as those of a file of refused rows do.
            if (places := _places(cells)).keys() >= wanted.keys():
                moved = {at: places[heading] for heading, at in wanted.items()}
                positions = {name: moved[at] for name, at in mapping.positions.items()}
                return header._replace(line=line, cells=cells, positions=positions)
        return None


def _places(headings: Sequence[str]) -> dict[tuple[str, int], int]:
    """The position of each heading, which is told from others of the same words by its turn."""
    places: dict[tuple[str, int], int] = {}
    turns: dict[str, int] = defaultdict(int)
    for at, heading in enumerate(headings):
        if key := heading_key(heading):
            turns[key] += 1
            places[key, turns[key]] = at
    return places


def has_figures(cells: Sequence[str]) -> bool:
    return any(_FIGURE.fullmatch(narrow(unprotected(cell))) for cell in cells)


def likely_header_line(rows: Sequence[Numbered]) -> int | None:
    """The fullest row that has no figure in it, unless it is too short to be more than a title."""

    def filled(cells: list[str]) -> int:
        return sum(bool(cell.strip()) for cell in cells)

    worded = [row for row in rows if not has_figures(row[1])]
    line, cells = max(worded, key=lambda row: filled(row[1]), default=(0, []))
    return line if filled(cells) * 2 > max((filled(row[1]) for row in rows), default=0) else None


def mapping_of(headings: Sequence[str]) -> ColumnMapping | None:
    return ColumnMapping.objects.filter(digest=_digest(headings)).first()


def _digest(headings: Sequence[str]) -> str:
    return hashlib.sha256(repr(sorted(_places(headings)) or len(headings)).encode()).hexdigest()


def column_name(headings: Sequence[str], at: int) -> str:
    return headings[at] or _("Column %(number)s") % {"number": at + 1}


@transaction.atomic
def save_mapping(
    table: Mappable,
    *,
    name: str,
    headings: Sequence[str],
    meanings: Mapping[int, str],
    codes: Mapping[str, Mapping[str, Sequence[str]]],
    sample: Sequence[Numbered] = (),
) -> ColumnMapping:
    """Keep a mapping, in place of any for the same headings.

    `meanings` has our column for each position that is used. `codes` has, by column and by our value, the file's own.
    The mapping must find data in `sample`, the first rows of a file, if they are given.
    """
    headings = [one_line(heading)[:200] for heading in headings]
    positions: dict[str, int] = {}
    for at, column in sorted(meanings.items()):
        if positions.setdefault(column, at) != at:
            message = _("Two columns are marked “%(meaning)s”. Choose one.")
            raise Refusal("duplicate_column", message % {"meaning": table.columns[column]}, place=(f"column_{at}",))
        if any(headings) and not heading_key(headings[at]):
            message = _("This column has no heading, so it cannot be found again. Give it one in the file.")
            raise Refusal("missing_column", message, place=(f"column_{at}",))
    table.check(set(positions))
    if any(headings) and table.is_data(Row(0, headings, positions, len(headings))):
        raise Refusal("not_headings", _("The row chosen as the headings holds data. Choose another, or none."))
    if sample and not any(table.is_data(Row(line, cells, positions, len(headings))) for line, cells in sample):
        raise Refusal("no_data", _("None of the first rows can be read with these columns. Check each choice."))
    summary = [f"{column_name(headings, at)} → {table.columns[column]}" for column, at in positions.items()]
    used = {column: values for column, values in codes.items() if column in positions}
    for column, values in used.items():
        summary += [f"{', '.join(own)} → {table.codes[column][ours]}" for ours, own in values.items() if own]
    stored = {"name": one_line(name), "table": table.code, "headings": headings, "positions": positions}
    stored |= {"codes": {column: _by_own(values) for column, values in used.items()}, "summary": "\n".join(summary)}
    return ColumnMapping.objects.update_or_create(digest=_digest(headings), defaults=stored)[0]


def _by_own(values: Mapping[str, Sequence[str]]) -> dict[str, str]:
    found: dict[str, str] = {}
    for ours, own in values.items():
        for code in own:
            if found.setdefault(search_key(code) or code, ours) != ours:
                message = _("%(value)s is given two meanings. Give it one.")
                raise Refusal("invalid_value", message % {"value": quoted(code)})
    return found


def remove_mapping(mapping: ColumnMapping) -> None:
    """What was imported with it stays."""
    ColumnMapping.objects.filter(pk=mapping.pk).delete()
