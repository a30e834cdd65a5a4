"""Tables in xlsx, as the text that the same table would hold in CSV.

openpyxl is not used: it keeps every string of a workbook in memory, and its XML has no limits.
"""

import os
import posixpath
import re
import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from kenshin.common import limits
from kenshin.common.archives import Archive, open_zip
from kenshin.common.markup import local_name, records
from kenshin.common.refusal import Refusal
from kenshin.common.tables.cell_formats import built_in_format, number_text
from kenshin.common.tables.header import TITLE_ROWS, Finder, Header, Layout, Mapped, Numbered, find_header
from kenshin.common.values import quoted

_ESCAPE = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
_COLUMNS = 16_384
_PART_BYTES = 50 * limits.MB  # For the parts that are kept in memory: the list of sheets, and the styles.
_LONGEST_NUMBER = 400
_SPAN = struct.Struct("QI")


@contextmanager
def _opened(path: Path) -> Iterator["_Workbook"]:
    with (
        open_zip(path, unpacked_limit=limits.WORKBOOK_BYTES) as archive,
        TemporaryFile() as text,
        TemporaryFile() as at,
    ):
        with _faults_refused():
            book = _Workbook(archive, _Strings(text, at), room=limits.unpacked_room(path.stat().st_size))
        yield book


def top_of_workbook(path: Path) -> list[Numbered]:
    """The rows in which a header is sought, of the sheet that has the most."""
    with _opened(path) as book:
        return max((list(islice(book.rows(name), TITLE_ROWS + 1)) for name in book.sheets), key=len)


@contextmanager
def open_workbook(
    path: Path, layouts: Sequence[Layout], finders: Sequence[Finder] = (), *, mapped: Mapped | None = None
) -> Iterator[tuple[Header, Iterator[Numbered]]]:
    """The header and the rows below it, of the one visible sheet that has such a header."""
    with _opened(path) as book:
        headers = {name: find_header(book.rows(name), layouts, mapped=mapped) for name in book.sheets}
        if finders and all(header.missing for header in headers.values()):
            headers = {name: find_header(book.rows(name), layouts, finders) for name in book.sheets}
        if len(fitting := [name for name, header in headers.items() if not header.missing]) > 1:
            message = _("The sheets %(one)s and %(other)s both hold such a table. Save each as a file of its own.")
            raise Refusal("several_sheets", message % {"one": quoted(fitting[0]), "other": quoted(fitting[1])})
        name = max(headers, key=lambda name: headers[name].fit)
        yield headers[name], _rows_below(headers[name], book.rows(name, width=headers[name].width))


def _rows_below(header: Header, rows: Iterator[Numbered]) -> Iterator[Numbered]:
    first = header.line if header.absent else header.line + 1
    return (row for row in rows if row[0] >= first)


@contextmanager
def _faults_refused() -> Iterator[None]:
    try:
        yield
    except (LookupError, ValueError, ArithmeticError, struct.error):
        message = _("This zip or workbook is damaged or cut off. Save it or fetch it again.")
        raise Refusal("damaged_file", message) from None


class _Strings:
    """The workbook's shared strings, on disk: a million contracts have several million."""

    def __init__(self, texts: IO[bytes], spans: IO[bytes]) -> None:
        self._texts, self._spans, self._count = texts, spans, 0
        self.get = lru_cache(maxsize=1024)(self._get)

    def load(self, items: Iterator[Element]) -> None:
        offset = 0
        for item in items:
            size = self._texts.write(_string(item)[: limits.ROW_CHARACTERS + 1].encode())
            self._spans.write(_SPAN.pack(offset, size))
            offset, self._count = offset + size, self._count + 1
        self._texts.flush()
        self._spans.flush()

    def _get(self, index: int) -> str:
        if not 0 <= index < self._count:
            raise IndexError
        offset, size = _SPAN.unpack(os.pread(self._spans.fileno(), _SPAN.size, index * _SPAN.size))
        return os.pread(self._texts.fileno(), size, offset).decode()


def _string(item: Element) -> str:
    """Without the reading (rPh) that Japanese Excel stores beside whatever was typed through the IME."""
    text = ""
    for child in item:
        if (name := local_name(child.tag)) == "t":
            text += child.text or ""
        elif name == "r":
            text += _string(child)
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


@lru_cache(maxsize=_COLUMNS)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


class _Workbook:
    def __init__(self, archive: Archive, strings: _Strings, *, room: int) -> None:
        self._archive, self._strings = archive, strings
        self._room = room  # For cells and characters. A far cell or a shared string stands for many, in a few bytes.
        main = next((part for kind, part in self._links("").values() if kind == "officeDocument"), "")
        if not main.endswith(".xml") or not main.startswith("xl/"):
            message = _("This is a zip, but not an xlsx workbook. Unpack it, or save the table as xlsx or CSV.")
            raise Refusal("unsupported_file", message)
        links = self._links(main)
        self.sheets: dict[str, str] = {}
        self._from_1904 = False
        for element in self._small(main, "sheet", "workbookPr"):
            attributes = {local_name(key): value for key, value in element.items()}
            self._from_1904 |= attributes.get("date1904") in ("1", "true")
            if "id" in attributes and attributes.get("state", "visible") == "visible":
                self.sheets[attributes["name"]] = links[attributes["id"]][1]
        if not 0 < len(set(self.sheets.values())) == len(self.sheets):
            raise ValueError
        parts = dict(links.values())
        self._formats = self._number_formats(parts["styles"]) if "styles" in parts else {}
        if "sharedStrings" in parts:
            strings.load(records(archive.open(parts["sharedStrings"]), {"si"}))

    def _small(self, part: str, *names: str) -> Iterator[Element]:
        if self._archive.members[part].file_size > _PART_BYTES:
            raise limits.too_large(_PART_BYTES)
        return records(self._archive.open(part), names)

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in (self._small(listing, "Relationship") if listing in self._archive.members else ())
        }

    def _number_formats(self, part: str) -> dict[str, str]:
        codes: dict[int, str] = {}
        ids: list[int] = []
        for group in self._small(part, "numFmts", "cellXfs"):
            if local_name(group.tag) == "numFmts":
                codes = {int(item.attrib["numFmtId"]): item.get("formatCode", "")[:255] for item in group}
            else:
                ids = [int(item.get("numFmtId", 0)) for item in group]
        return {str(style): codes.get(id_) or built_in_format(id_) for style, id_ in enumerate(ids)}

    def rows(self, sheet: str, *, width: int | None = None) -> Iterator[Numbered]:
        """Cut or filled to any `width`. Cells cannot shift in a sheet, so a note right of the table is only a note."""
        line = 0
        with _faults_refused():
            for row in records(self._archive.open(self.sheets[sheet]), {"row"}):
                previous, line = line, int(row.get("r", line + 1))
                if not previous < line < 2**31:
                    raise ValueError
                cells: list[str] = []
                position, room = -1, limits.ROW_CHARACTERS
                for cell in row:
                    reference = cell.get("r")
                    position = _column(reference.rstrip("0123456789")) if reference else position + 1
                    if (width is None or position < width) and (text := self._text(cell)):
                        if not len(cells) <= position < _COLUMNS:
                            raise ValueError
                        if (room := room - len(text)) < 0:
                            raise limits.row_too_long(line)
                        cells += [""] * (position - len(cells))
                        cells.append(text)
                self._spend(max(len(cells), width or 0) * bool(cells) + limits.ROW_CHARACTERS - room, line=line)
                if any(map(str.strip, filter(None, cells))):
                    yield line, cells + [""] * ((width or 0) - len(cells))

    def _spend(self, size: int, *, line: int) -> None:
        self._room -= size
        if self._room < 0:
            message = _(
                "This workbook's cells come to more than %(ratio)s times its size. "
                "Delete any cells far to the right of the table, or save it as CSV."
            )
            raise Refusal("too_large", message % {"ratio": limits.PACKING_RATIO}, line=line)

    def _text(self, cell: Element) -> str:
        kind, value, formula = cell.get("t", "n"), "", False
        for child in cell:
            if (name := local_name(child.tag)) == "v":
                value = child.text or ""
            elif name == "is":
                return _string(child)
            elif name == "f":
                formula = True
        if not value:
            # A program that writes formulas without working them out leaves no value, which is not an empty cell.
            return "#FORMULA!" if formula and kind != "str" else ""
        if kind == "s":
            return self._strings.get(int(value))
        if kind == "n" and len(value) <= _LONGEST_NUMBER:
            return number_text(value, self._formats.get(cell.get("s", "0"), ""), self._from_1904)
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        return value.removesuffix("Z") if kind == "d" else value
