"""The HTML of a console table, read back as plain values for a spreadsheet.

A cell's first piece of text is its value. Whatever has a `data-column`, as a `{% detail %}` does, gets a column of its
own, and any other small print goes to one last column.
Buttons, and links in a column with no heading, are left out. Only a cell that is set to the right
can become a number, so identifiers and names stay text.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from html.parser import HTMLParser

from kenshin.common.text import is_japanese

_FIGURE = re.compile(r"([+−-]?)¥?((?:0|[1-9][\d,]*)(\.\d+)?)円?", re.ASCII)
_JAPANESE_TIMES = ("%Y年%m月%d日", "%Y年%m月%d日 %H:%M", "%Y年%m月")
_ENGLISH_TIMES = ("%d %B %Y", "%d %B %Y %H:%M", "%B %Y")
_MAY_BE_TIME = re.compile(r"\d{4}年[\d月日 :]+|(\d+ )?[A-Z][a-z]+ \d{4}( [\d:]+)?")
_BLOCKS = {"small", "p", "div", "li", "dt", "dd"}
_UNCLOSED = {"br", "hr", "img", "input", "wbr"}
_UNREAD_TAGS = {"button", "select", "textarea", "svg", "script"}
_UNREAD_CLASSES = {"k-button", "material-symbols-outlined"}


@dataclass
class _Piece:
    column: str = ""
    is_figure: bool = False
    is_badge: bool = False
    is_small: bool = False
    text: str = ""


@dataclass
class TableRow:
    """`values` are by the place of their column, counted from 0, and by the label of a detail, if they are one."""

    values: dict[tuple[int, str], object] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)


class ShownTable(HTMLParser):
    """`headings` has an empty one for a column of buttons or badges."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.headings: list[str] = []
        self.rows: list[TableRow] = []
        self._open: list[tuple[str, bool]] = []  # Each element in the cell: its tag, and whether it is a piece.
        self._unread_from: int | None = None
        self._pieces: list[_Piece] = []
        self._in_head = self._is_figure = False
        self._place, self._span = 0, 1
        self.feed(html)
        self.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        classes = set(given.get("class", "").split())
        if tag == "thead":
            self._in_head = True
        elif tag == "tr":
            self._place = 0
            self.rows += [] if self._in_head else [TableRow()]
        elif tag in ("td", "th"):
            self._is_figure, self._span = "num" in classes, int(given.get("colspan", 1))
            self._pieces, self._open, self._unread_from = [_Piece(is_figure=self._is_figure)], [], None
        elif tag in _UNCLOSED:
            self.handle_data(" ")
        elif self._pieces:
            self._enter(tag, classes=classes, column=given.get("data-column", ""))

    def _enter(self, tag: str, *, classes: set[str], column: str) -> None:
        is_action = tag == "a" and not self._in_head and not self._heading
        if self._unread_from is None and (is_action or tag in _UNREAD_TAGS or classes & _UNREAD_CLASSES):
            self._unread_from = len(self._open)
        is_piece = tag in _BLOCKS or "k-badge" in classes or bool(column)
        self._open.append((tag, is_piece))
        if is_piece:
            is_figure = "num" in classes if column else self._is_figure
            self._pieces.append(_Piece(column, is_figure, is_badge="k-badge" in classes, is_small=tag == "small"))

    def handle_data(self, data: str) -> None:
        if self._pieces and self._unread_from is None:
            self._pieces[-1].text += data

    def handle_endtag(self, tag: str) -> None:
        if tag == "thead":
            self._in_head = False
        elif tag in ("td", "th"):
            self._end_cell()
        elif self._open and self._open[-1][0] == tag:
            if self._open.pop()[1]:
                self._pieces.append(_Piece(is_figure=self._is_figure))
            if self._unread_from == len(self._open):
                self._unread_from = None

    @property
    def _heading(self) -> str:
        return self.headings[self._place] if self._place < len(self.headings) else ""

    def _end_cell(self) -> None:
        for piece in self._pieces:
            piece.text = re.sub(r"[ \t\r\n]+", " ", piece.text).strip()
        if self._in_head:
            self.headings += [" ".join(piece.text for piece in self._pieces if piece.text)] * self._span
        else:
            self._add_to(self.rows[-1])
        self._pieces, self._place = [], self._place + self._span

    def _add_to(self, row: TableRow) -> None:
        rest = [piece for piece in self._pieces if piece.text and not piece.column]
        if self._heading and rest and not rest[0].is_small:
            if rest[0].is_badge:  # Such as a person's roles.
                row.values[self._place, ""] = " / ".join(piece.text for piece in rest if piece.is_badge)
                rest = [piece for piece in rest if not piece.is_badge]
            else:
                row.values[self._place, ""] = _value(rest.pop(0))
        row.values |= {(self._place, piece.column): _value(piece) for piece in self._pieces if piece.column}
        row.remarks += [piece.text.removeprefix("· ") for piece in rest if piece.text not in ("—", "·")]


def _value(piece: _Piece) -> object:
    text = piece.text
    if text in ("", "—"):
        return None
    if piece.is_figure and (figure := _FIGURE.fullmatch(text)):
        digits = ("" if figure[1] in ("", "+") else "-") + figure[2].replace(",", "")
        return Decimal(digits) if figure[3] else int(digits)
    if _MAY_BE_TIME.fullmatch(text):
        for pattern in _JAPANESE_TIMES if is_japanese() else _ENGLISH_TIMES:
            with suppress(ValueError):
                time = datetime.strptime(text, pattern)  # noqa: DTZ007
                return time if "%H" in pattern else time.date() if "%d" in pattern else f"{time:%Y-%m}"
    return text
