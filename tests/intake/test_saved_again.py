"""The examples, saved again in every ordinary way, store what the clean files store."""

import csv
import re
import unicodedata

import jaconv
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from kenshin.intake.kinds import READERS, kind_of
from tests.factories import FIXTURES, command
from tests.support.saving import as_text, as_workbook, typed
from tests.support.stored import outcome, stored

WORDS = {
    "aqua-energy-100": "アクアエナジー100",
    "standard-s": "スタンダードＳ",
    "debit": "口座振替",
    "card": "クレジットカード",
    "change_amperes": "アンペア変更",
    "yes": "はい",
}
FIGURES = ("supply_point", "customer", "amperes", "metering_day", "kwh", "amount", "bank", "account_number")


def edited(rows, change, columns=None):
    header = rows[0]
    return [
        header,
        *(
            [change(c) if c and (not columns or h in columns) else c for h, c in zip(header, row, strict=True)]
            for row in rows[1:]
        ),
    ]


def dated(rows, form):
    def write(match):
        year, month, day = map(int, match.groups())
        return form.format(y=year, m=month, d=day, r=year - 2018)

    return as_text(edited(rows, lambda cell: re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", write, cell)))


def ways(rows, japanese):
    header, body = rows[0], rows[1:]
    titled = [["契約・使用量一覧"], ["出力日", "2024/12/28"], [], *rows]
    cells = [header, *([*map(typed, row)] for row in body)]
    in_japanese = [japanese, *edited(rows, lambda cell: WORDS.get(cell, cell))[1:]]
    for encoding in ["utf-8-sig", "cp932", "utf-16", "utf-16-le", "utf-16-be"]:
        yield encoding, as_text(in_japanese, encoding=encoding, lineterminator="\r\n")
    yield "tabs", as_text(titled, delimiter="\t", encoding="utf-16")
    yield "semicolons", b"sep=;\n" + as_text(rows, delimiter=";")
    yield "quoted", as_text(rows, quoting=csv.QUOTE_ALL).replace(b'","', b'", "')
    yield "CR", as_text(titled, lineterminator="\r")
    yield "no last line end", as_text(rows).rstrip()
    yield "end-of-file mark", as_text(rows) + b"\x1a"
    yield "empty rows and columns", as_text([["", *row, "", ""] for row in [header, [], *body, [""] * len(header)]])
    yield "empty cells left out", re.sub(b",+\n", b"\n", as_text(rows))
    yield "two files joined", as_text(rows[:2]) + as_text([header, *rows[2:]])
    yield "reversed, with a note", as_text([["memo", *row[::-1]] for row in rows])
    yield "headings as words", as_text([[f" {name.replace('_', ' ').upper()} *" for name in header], *body])
    yield "macOS", as_text(edited(in_japanese, lambda cell: unicodedata.normalize("NFD", cell).replace(" ", "\xa0")))
    yield "full width", as_text(edited(rows, lambda cell: jaconv.h2z(cell, digit=True, ascii=True), FIGURES))
    yield "thousands", as_text(edited(rows, lambda cell: f"¥{int(cell):,}", ["amount"]))
    for unit in ["A", "アンペア"]:
        yield unit, as_text(edited(rows, f"{{}}{unit}".format, ["amperes"]))
    for gap in "- ":
        yield (
            f"points with {gap!r}",
            as_text(edited(rows, lambda c, gap=gap: gap.join(re.findall("..?.?.?", c)), FIGURES[:1])),
        )
    yield "protected", as_text(edited(rows, '="{}"'.format, FIGURES))
    for form in ["{y}/{m}/{d}", "{y}{m:02}{d:02}", "{y}年{m}月{d}日", "令和{r}年{m}月{d}日", "R{r}.{m}.{d}"]:
        yield form, dated(rows, form)
    yield "xlsx as text", as_workbook(titled)
    yield "xlsx with numbers and dates", as_workbook([["表紙"]], cells)
    yield "xlsx from an old Mac", as_workbook(cells, epoch=CALENDAR_MAC_1904)
    yield "xlsx with ISO dates", as_workbook(cells, iso_dates=True)


@pytest.mark.parametrize("kind", READERS)
def test_a_table_stores_the_same_however_it_was_saved(kind, tmp_path):
    if kind != "contracts":
        command("import_contracts", FIXTURES / "contracts.csv")
    # Shift_JIS has no 𠮷.
    rows = list(csv.reader((FIXTURES / f"{kind}.csv").read_text().replace("𠮷", "吉").splitlines()))
    aliases = {column.name: column.aliases[0] for column in READERS[kind].layouts[0]}
    (path := tmp_path / "file").write_bytes(as_text(rows))
    expected = outcome(f"import_{kind}", path)
    assert expected != stored()

    for way, content in ways(rows, [aliases[name] for name in rows[0]]):
        path.write_bytes(content)
        assert (way, kind_of(path), outcome(f"import_{kind}", path)) == (way, kind, expected)
