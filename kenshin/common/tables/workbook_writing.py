"""xlsx as a stream, so that a download of a million rows starts at once and needs no memory."""

import io
import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import chain, islice
from typing import Any
from unicodedata import east_asian_width
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from kenshin.common.tables.cell_formats import DAY_ZERO

SHEET_ROWS = 1_048_576
_BATCH = 1000
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

_TEXT, _HEADING, _WHOLE, _DAY, _MOMENT = range(1, 6)
_FONT = '<sz val="11"/><name val="Yu Gothic"/><charset val="128"/>'
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy/mm/dd"/>'
    '<numFmt numFmtId="165" formatCode="yyyy/mm/dd\\ hh:mm"/></numFmts>'
    f'<fonts count="2"><font>{_FONT}</font><font><b/>{_FONT}</font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '</fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="6">'
    + "".join(
        f'<xf numFmtId="{code}" fontId="{font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>'
        for code, font in [(0, 0), (49, 0), (49, 1), (3, 0), (164, 0), (165, 0)]
    )
    + '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


class _Outlet(io.RawIOBase):
    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def write(self, data: Any) -> int:
        self._pieces.append(bytes(data))
        return len(data)

    def take(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)


def workbook_bytes(header: Sequence[str], rows: Iterator[Sequence[object]]) -> Iterator[bytes]:
    """Rows past the last that a sheet can hold go onto another, under the same header."""
    outlet, sheets = _Outlet(), 0
    with ZipFile(outlet, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        while (first := list(islice(rows, min(_BATCH, SHEET_ROWS - 1)))) or not sheets:
            sheets += 1
            remaining = enumerate(islice(chain(first, rows), SHEET_ROWS - 1), 2)
            with archive.open(f"xl/worksheets/sheet{sheets}.xml", "w") as sheet:
                sheet.write(_top(header, first).encode())
                while batch := list(islice(remaining, _BATCH)):
                    sheet.write("".join(f'<row r="{n}">{"".join(map(_cell, row))}</row>' for n, row in batch).encode())
                    yield outlet.take()
                sheet.write(b"</sheetData></worksheet>")
        for name, xml in _frame(range(1, sheets + 1)).items():
            archive.writestr(name, _DECLARATION + xml)
    yield outlet.take()


def _cell(value: object, text_style: int = _TEXT) -> str:
    if value is None or value == "":
        return "<c/>"
    if isinstance(value, bool):
        return f'<c t="b"><v>{value:d}</v></c>'
    if isinstance(value, int) and abs(value) < 10**15:
        return f'<c s="{_WHOLE}"><v>{value:d}</v></c>'
    if isinstance(value, Decimal | float):
        return f"<c><v>{value}</v></c>"
    if isinstance(value, datetime):
        return f'<c s="{_MOMENT}"><v>{(value - DAY_ZERO) / timedelta(days=1)}</v></c>'
    if isinstance(value, date):
        return f'<c s="{_DAY}"><v>{(datetime.combine(value, time()) - DAY_ZERO).days}</v></c>'
    # A string in a cell formatted as text is never a formula, even after it is edited.
    text = _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", escape(str(value)))
    return f'<c s="{text_style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _top(header: Sequence[str], sample: list[Sequence[object]]) -> str:
    """Columns wide enough for the first rows, since a narrow one shows ####, and a header that stays in view."""
    widths: dict[int, int] = {1: 0}
    for row in [header, *sample[:100]]:
        for column, value in enumerate(row, 1):
            width = sum(1 + (east_asian_width(character) in "WFA") for character in str(value)[:60])
            widths[column] = max(widths.get(column, 8), min(width, 60))
    columns = "".join(f'<col min="{n}" max="{n}" width="{width + 4}" customWidth="1"/>' for n, width in widths.items())
    return (
        f'{_DECLARATION}<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
        f'<cols>{columns}</cols><sheetData><row r="1">{"".join(_cell(name, _HEADING) for name in header)}</row>'
    )


def _frame(sheets: range) -> dict[str, str]:
    parts = [*(("worksheet", f"worksheets/sheet{n}.xml") for n in sheets), ("styles", "styles.xml")]
    types = [("sheet.main", "workbook.xml"), *parts]
    return {
        "xl/styles.xml": _STYLES,
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}"><bookViews><workbookView/></bookViews><sheets>'
        + "".join(f'<sheet name="Sheet{n}" sheetId="{n}" r:id="rId{n}"/>' for n in sheets)
        + "</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _links(parts),
        "_rels/.rels": _links([("officeDocument", "xl/workbook.xml")]),
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        + "".join(f'<Override PartName="/xl/{name}" ContentType="{_TYPE}.{kind}+xml"/>' for kind, name in types)
        + "</Types>",
    }


def _links(parts: list[tuple[str, str]]) -> str:
    links = (
        f'<Relationship Id="rId{n}" Type="{_LINKS}/{kind}" Target="{name}"/>' for n, (kind, name) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(links)}</Relationships>'
