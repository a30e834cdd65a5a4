"""A row's cells by column name, parsed so that a refusal names its column."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter
from typing import Generic, TypeVar

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.tables._cells import as_code, check_intact, is_placeholder, without_time
from kenshin.common.text import narrow, one_line, search_key
from kenshin.common.values import quoted

T = TypeVar("T")
V = TypeVar("V")

# The two ways of keeping a spreadsheet's hands off a CSV cell: '0123, which exports use, and ="0123".
# Text that itself looks protected has one more apostrophe.
_PROTECTED = re.compile(r"""'\s*((?:'\s*)*[-+=@＝＋－＠−﹢﹣﹦﹫⁺⁻⁼₊₋₌﬩⩵⩶\d].*)|="([^"]*)\"""", re.DOTALL)
_FIGURE = re.compile(r"[-+¥\\]?\d[\d,./:\- 年月日円]*")
# The columns whose cell may hold several codes, and one of those codes, without any date after an @.
LISTS_OF_CODES = ("options",)
CODE_IN_LIST = re.compile(r"(?<![^\s,、])[^\s,、@＠]+")
_SHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#{2,})")
_TOTAL = re.compile(
    r"[\W_]*(?:[一-龥ァ-ヶ]{0,6}(?:合計|小計|総計|累計|件数)(?:金?額)?|[一-龥]{0,3}繰越(?:残?高|金)?|計|(?:sub|grand)?total)"
    r"(?:[\W\d].*)?"
)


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
        if position is None or position >= len(self.cells):
            return ""
        text = self.cells[position].strip()
        return unprotected(text) if text and text[0] in "'=" else text

    def get(self, column: str, parse: Callable[[str], T]) -> T:
        """The parsed value of a cell that must be filled. If refused, it is tried as a code, or without its time."""
        try:
            if text := self[column]:
                return parse(text)
        except Refusal as refusal:
            if (plain := without_time(as_code(text))) != text:
                with suppress(Refusal):
                    return parse(plain)
            raise Refusal(refusal.code, refusal.message, place=(column,)) from None
        raise Refusal("missing_value", _("This cell is empty. Fill it in."), place=(column,))

    def optional(self, column: str, parse: Callable[[str], T]) -> T | None:
        """None for an empty cell, and for a placeholder such as `-` that `parse` has no meaning for."""
        if not (text := self[column]):
            return None
        try:
            return self.get(column, parse)
        except Refusal:
            if is_placeholder(text):
                return None
            raise

    def text(self, column: str, *, limit: int, required: bool = True, intact: bool = False) -> str:
        """Where it is not `required`, a placeholder is no text. `intact` refuses the marks of lost characters."""
        text = self.optional(column, _text) or ""
        if not required and text and is_placeholder(text):
            return ""
        if intact:
            check_intact(text, column=column)
        if required and not text:
            raise Refusal("missing_value", _("This cell is empty. Fill it in."), place=(column,))
        if len(text) > limit:
            message = _("This is longer than %(limit)s characters. Shorten it.")
            raise Refusal("too_long", message % {"limit": limit}, place=(column,))
        return text


@dataclass(slots=True)
class CodedRow(Row):
    """A row of a file whose own codes staff have mapped to ours."""

    codes: Mapping[str, Mapping[str, str]]

    def __getitem__(self, column: str) -> str:
        text = Row.__getitem__(self, column)
        if not (codes := self.codes.get(column)):
            return text
        if column in LISTS_OF_CODES:
            return CODE_IN_LIST.sub(lambda code: codes.get(code_key(code[0]), code[0]), text)
        return codes.get(code_key(text), text)


@dataclass(slots=True)
class _OursFirstRow(Row):
    """A row under our own headings. A mapped code is tried only for a value that would be refused."""

    codes: Mapping[str, Mapping[str, str]]

    def get(self, column: str, parse: Callable[[str], T]) -> T:
        return self._read(Row.get, column, parse)

    def optional(self, column: str, parse: Callable[[str], T]) -> T | None:
        return self._read(Row.optional, column, parse)

    def _read(self, read: Callable[[Row, str, Callable[[str], T]], V], column: str, parse: Callable[[str], T]) -> V:
        try:
            return read(Row(self.line, self.cells, self.positions, self.width), column, parse)
        except Refusal:
            return read(CodedRow(self.line, self.cells, self.positions, self.width, self.codes), column, parse)


def with_codes(rows: Iterable[Row], codes: Mapping[str, Mapping[str, str]], *, ours_first: bool) -> Iterator[Row]:
    coded = _OursFirstRow if ours_first else CodedRow
    return (coded(row.line, row.cells, row.positions, row.width, codes) if type(row) is Row else row for row in rows)


@lru_cache(maxsize=1024)
def code_key(code: str) -> str:
    """What two spellings of one code share."""
    return search_key(code) or code


def has_figures(cells: Sequence[str]) -> bool:
    return any(_FIGURE.fullmatch(narrow(unprotected(cell))) for cell in cells)


def is_total(cell: str) -> bool:
    """Whether a cell is the label of a total, a count or a sum brought forward."""
    return bool(_TOTAL.fullmatch(search_key(cell[:100])))


def is_footer(cells: Sequence[str]) -> bool:
    """Whether a row is a total or a remark, as other systems put below their tables."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    return any(map(is_total, filled)) or (len(filled) == 1 and not re.search(r"^\w?\w?\d", filled[0]))


def unprotected(text: str) -> str:
    return (match[1] or match[2]) if (match := _PROTECTED.fullmatch(text)) else text


def read_back_unchanged(text: str) -> str:
    """Text as a cell must hold it for a `Row` to give the same text."""
    return f"'{text}" if text[:1] in ("'", "=") and _PROTECTED.fullmatch(text) else text


def _text(text: str) -> str:
    if "\ufffd" in text or (text[0] == "#" and _SHEET_ERROR.fullmatch(text)):
        message = _("%(value)s was damaged by a spreadsheet or a change of encoding. Enter it again.")
        raise Refusal("damaged_text", message % {"value": quoted(text)})
    return one_line(text)


class Series(Generic[T]):
    """Many columns of one kind, such as a day's half-hours, at the cost of a dictionary look-up each.

    An empty cell gives None. `parse` must depend on the text alone, since its results are remembered.
    """

    _REMEMBERED = 100_000

    def __init__(self, positions: dict[str, int], columns: Sequence[str], parse: Callable[[str], T]) -> None:
        self._columns, self._parse = columns, parse
        self._pick = itemgetter(*(positions[column] for column in columns))
        self._known: dict[str, T | None] = {}

    def __call__(self, row: Row) -> list[T | None]:
        try:
            cells = self._pick(row.cells)
        except IndexError:
            message = _("This row has fewer cells than the header. Give each column a cell, empty if it has no value.")
            raise Refusal("too_few_cells", message) from None
        known = self._known
        try:
            return list(map(known.__getitem__, cells))
        except KeyError:
            if len(known) > self._REMEMBERED:
                known.clear()
        values = []
        for column, cell in zip(self._columns, cells, strict=True):
            values.append(value := known[cell] if cell in known else row.optional(column, self._parse))
            if len(cell) < 32:
                known[cell] = value
        return values
