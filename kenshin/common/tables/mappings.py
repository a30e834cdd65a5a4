"""Tables whose headings and codes are another system's. Staff map such a file's columns once."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from django.db import transaction
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from kenshin.common.models import ColumnMapping
from kenshin.common.refusal import Refusal
from kenshin.common.tables._following import as_saved, heading_places, is_ours, under_headings
from kenshin.common.tables.header import Column, Finder, Header, Layout, Numbered, heading_key, own_header
from kenshin.common.tables.rows import Row, code_key
from kenshin.common.tables.rows import has_figures as has_figures
from kenshin.common.text import is_japanese, listed, one_line
from kenshin.common.values import quoted

# For the columns whose names are not plain words.
_ENGLISH = {"kwh": "kWh", "kva": "Size in kVA", "kw": "Size in kW", "peak_kw": "Peak in kW", "amperes": "Size"}
_ENGLISH |= {"from": "First day", "to": "Last day", "start_on": "Start of supply", "end_on": "First day without supply"}


@dataclass(frozen=True)
class Mappable:
    """A kind of table that staff may map files to. Give its `find` to `open_table`, unless it has an `own_layout`.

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
    own_layout: Layout = ()  # See `mappable_layout`.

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
        if mapping.has_headings:
            return under_headings(mapping, self.layout, rows)
        width = len(mapping.headings)
        data = [(line, cells) for line, cells in rows if self.is_data(Row(line, cells, mapping.positions, width))]
        fits = any(len(cells) == width for _line, cells in data)
        return as_saved(mapping, self.layout)._replace(line=data[0][0], absent=True) if fits else None


def mappable_layout(layout: Layout, *, code: str, label: StrOrPromise) -> Mappable:
    """One of our own tables, for staff to map another system's files to. `open_table` follows such mappings."""
    columns: dict[str, StrOrPromise] = {column.name: lazy(column_label, str)(column) for column in layout}

    def check(chosen: set[str]) -> None:
        if lacking := [str(columns[one.name]) for one in layout if one.required and one.name not in chosen]:
            message = _("Say which column has each of these: %(columns)s. If the file lacks one, add it there.")
            raise Refusal("missing_column", message % {"columns": listed(lacking[:12])})

    return Mappable(
        code=code,
        label=label,
        columns=columns,
        check=check,
        is_data=lambda row: has_figures([row[name] for name in row.positions if not name[0].isdigit()]),
        suggest=lambda headings: own_header(0, list(headings), layout).positions,
        own_layout=layout,
    )


def column_label(column: Column) -> str:
    """What people call a column, in the reader's language."""
    japanese = [alias for alias in column.aliases if not alias.isascii()]
    if japanese and is_japanese():
        return japanese[0].replace("(", "（").replace(")", "）")
    return _ENGLISH.get(column.name) or column.name.replace("_", " ").capitalize()


def likely_header_line(rows: Sequence[Numbered]) -> int | None:
    """The fullest row that has no figure in it, unless it is too short to be more than a title."""

    def filled(cells: list[str]) -> int:
        return sum(bool(cell.strip()) for cell in cells)

    worded = [row for row in rows if not has_figures(row[1])]
    line, cells = max(worded, key=lambda row: filled(row[1]), default=(0, []))
    return line if filled(cells) * 2 > max((filled(row[1]) for row in rows), default=0) else None


def mapping_of(headings: Sequence[str], table: Mappable | None = None) -> ColumnMapping | None:
    return ColumnMapping.objects.filter(digest=_digest(headings, table)).first()


def _digest(headings: Sequence[str], table: Mappable | None) -> str:
    """One file may be mapped to several of our tables, as when it has both contracts and their balances."""
    text = repr(sorted(heading_places(headings)) or len(headings)) + (table.code if table and table.own_layout else "")
    return hashlib.sha256(text.encode()).hexdigest()


def has_our_headings(table: Mappable, headings: Sequence[str], positions: Mapping[str, int]) -> bool:
    """Whether a mapping of these positions could only give meanings to the codes that we do not know."""
    return bool(table.own_layout) and is_ours(own_header(0, list(headings), table.own_layout), positions)


def column_name(headings: Sequence[str], at: int) -> str:
    return headings[at] or _("Column %(number)s") % {"number": at + 1}


def code_name(code: str) -> str:
    return code or _("(empty)")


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
    if has_our_headings(table, headings, positions) and positions != table.suggest(headings):
        message = _(
            "These headings are Kenshin's own, so their meanings are fixed. To change one, rename it in the file."
        )
        raise Refusal("own_headings", message)
    if any(headings) and table.is_data(Row(0, headings, positions, len(headings))):
        raise Refusal("not_headings", _("The row chosen as the headings holds data. Choose another, or none."))
    if sample and not any(table.is_data(Row(line, cells, positions, len(headings))) for line, cells in sample):
        raise Refusal("no_data", _("None of the first rows can be read with these columns. Check each choice."))
    summary = [f"{column_name(headings, at)} → {table.columns[column]}" for column, at in positions.items()]
    used = {column: values for column, values in codes.items() if column in positions}
    for column, values in used.items():
        summary += [
            f"{', '.join(map(code_name, own))} → {table.codes[column][ours]}" for ours, own in values.items() if own
        ]
    stored = {"name": one_line(name), "table": table.code, "headings": headings, "positions": positions}
    stored |= {"codes": {column: _by_own(values) for column, values in used.items()}, "summary": "\n".join(summary)}
    return ColumnMapping.objects.update_or_create(digest=_digest(headings, table), defaults=stored)[0]


def _by_own(values: Mapping[str, Sequence[str]]) -> dict[str, str]:
    found: dict[str, str] = {}
    for ours, own in values.items():
        for code in own:
            if found.setdefault(code_key(code), ours) != ours:
                message = _("%(value)s is given two meanings. Give it one.")
                raise Refusal("invalid_value", message % {"value": quoted(code)})
    return {code: ours for ours, own in values.items() for code in own}


def remove_mapping(mapping: ColumnMapping) -> None:
    """What was imported with it stays."""
    ColumnMapping.objects.filter(pk=mapping.pk).delete()
