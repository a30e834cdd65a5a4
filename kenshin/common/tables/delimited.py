"""Tables in text: cells separated by commas, tabs or semicolons."""

import csv
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TextIO

from django.utils.translation import gettext as _

from kenshin.common import limits
from kenshin.common.refusal import Refusal
from kenshin.common.tables._body import has_label
from kenshin.common.tables.decoding import cut_off
from kenshin.common.tables.header import TITLE_ROWS, Finder, Header, Layout, Mapped, Numbered, find_header
from kenshin.common.tables.rows import is_footer

_SEPARATORS = ",\t;"
_END_OF_FILE = "\x1a"  # Left by older Windows programs.


def read_delimited(
    file: TextIO, layouts: Sequence[Layout], finders: Sequence[Finder] = (), *, mapped: Mapped | None = None
) -> tuple[Header, Iterator[Numbered]]:
    """The header and the rows below it. The separator is the one with which the header fits."""
    tried: list[tuple[Header, str]] = []
    for separator in _SEPARATORS:
        tried.append((find_header(_Reader(file, separator, strict=False), layouts, finders, mapped=mapped), separator))
        if not tried[-1][0].missing:
            break
    header, separator = max(tried, key=lambda pair: pair[0].fit)
    return header, _rows_below(header, _Reader(file, separator, first_line=header.line, strict=True))


def top_of_delimited(file: TextIO) -> list[Numbered]:
    """The rows in which a header is sought, cut at the separator that gives the most cells."""
    tried = [list(islice(_Reader(file, separator, strict=False), TITLE_ROWS + 1)) for separator in _SEPARATORS]
    return max(tried, key=lambda rows: sum(len(cells) for _line, cells in rows))


class _Reader:
    """Each row that is not empty, with the line on which it starts."""

    def __init__(self, file: TextIO, separator: str, *, first_line: int = 1, strict: bool) -> None:
        self._file, self._separator, self._strict = file, separator, strict
        self._room = limits.ROW_CHARACTERS
        self._exhausted = False
        self.line = first_line
        self.last_text = ""

    def __iter__(self) -> Iterator[Numbered]:
        first_line = self.line
        self._file.seek(0)
        for _title in islice(self._file, first_line - 1):
            pass
        reader = csv.reader(self._lines(), delimiter=self._separator, skipinitialspace=True, strict=self._strict)
        try:
            for cells in reader:
                if (cells and cells[0].strip()) or any(map(str.strip, cells)):
                    yield self.line, cells
                self.line, self._room = first_line + reader.line_num, limits.ROW_CHARACTERS
        except csv.Error:
            if self._exhausted:
                message = _("A quotation mark in this row is never closed, or the file is cut off. Export it again.")
            else:
                message = _("A quotation mark in this row is not closed properly. Mend it, or export the file again.")
            raise Refusal("damaged_file", message, line=self.line) from None

    def _lines(self) -> Iterator[str]:
        readline = self._file.readline
        while text := readline(limits.ROW_CHARACTERS + 1):
            self._room -= len(text)
            if self._room < 0:
                raise limits.row_too_long(self.line)
            self.last_text = text
            yield text.removesuffix(_END_OF_FILE)
        self._exhausted = True


def _rows_below(header: Header, reader: _Reader) -> Iterator[Numbered]:
    width, ragged = header.width, False
    for line, cells in islice(reader, 0 if header.absent else 1, None):
        if len(cells) < width and not (header.by_finder and is_footer(cells)):
            # Some programs leave out the empty cells at the end of a row, but then not in the last row alone.
            if not ragged and not reader.last_text.endswith(("\n", "\r")) and not _is_short_footer(cells):
                raise cut_off(line)
            ragged = True
        yield line, cells


def _is_short_footer(cells: list[str]) -> bool:
    return has_label([cell for cell in cells if cell.strip()][:1])
