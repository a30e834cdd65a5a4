"""A table as people and their programs save it."""

import csv
import io
import re
import zipfile
from datetime import date

import openpyxl

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def as_text(rows, *, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n"} | dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def as_workbook(*sheets, **settings):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, value in settings.items():
        setattr(book, name, value)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


def typed(cell):
    """What a spreadsheet makes of a cell, unless its column is formatted as text."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return date.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"\d{1,15}(\.\d+)?", cell) else cell or None


def as_zip(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(out := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return out.getvalue()


def workbook_parts(rows_xml, strings_xml="", formats=()):
    """A workbook written by hand, for what Excel writes and openpyxl does not. Style n has the nth of `formats`."""

    def links(**targets):
        items = (f'<Relationship Id="{kind}" Type="{LINK}/{kind}" Target="{to}"/>' for kind, to in targets.items())
        return f"<Relationships>{''.join(items)}</Relationships>"

    codes = "".join(f"<numFmt numFmtId='{200 + n}' formatCode='{code}'/>" for n, code in enumerate(formats))
    styles = "".join(f"<xf numFmtId='{c if isinstance(c, int) else 200 + n}'/>" for n, c in enumerate(formats))
    return {
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links(worksheet="/xl/1.xml", sharedStrings="s.xml", styles="styles.xml"),
        "xl/workbook.xml": f'<workbook xmlns:r="{LINK}"><sheets><sheet name="a" r:id="worksheet"/></sheets></workbook>',
        "xl/styles.xml": f"<styleSheet><numFmts>{codes}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>",
        "xl/s.xml": f'<sst xmlns="{MAIN}">{strings_xml}</sst>',
        "xl/1.xml": f'<worksheet xmlns="{MAIN}"><sheetData>{rows_xml}</sheetData></worksheet>',
    }
