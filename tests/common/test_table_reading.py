import io
import tracemalloc
import zipfile
from datetime import time
from random import Random

import openpyxl
import pytest

from kenshin.common import limits
from kenshin.common.archives import open_zip
from kenshin.common.markup import records
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, open_table
from kenshin.common.values import parse_day, parse_decimal, parse_int
from tests.support.saving import as_text, as_workbook, as_zip, workbook_parts

LAYOUT = (Column("number", ("番号",)), Column("name", ("氏名",)), Column("amount", ("金額",), required=False))
HEADER = b"number,name\n"
HEADINGS = '<row><c t="str"><v>number</v></c><c t="str"><v>name</v></c></row>'


@pytest.fixture
def read(tmp_path):
    def rows(content):
        (path := tmp_path / "table").write_bytes(content)
        with open_table(path, LAYOUT) as table:
            return [(row.line, row["number"], row.text("name", limit=50, required=False)) for row in table.rows]

    return rows


def sheet(cell, *arguments):
    return as_zip(workbook_parts(f'{HEADINGS}<row r="7">{cell}</row>', *arguments))


def test_rows_keep_the_line_they_start_on_below_titles_and_across_line_breaks(read):
    content = '一覧,"2024年\n12月"\n\n"番\n号",氏名（必須）\r\n1,"a\nb"\r\r2,c'.encode()

    assert read(content) == [(6, "1", "a b"), (9, "2", "c")]


@pytest.mark.parametrize("name", ["髙﨑", "ﾐｶ", "ﾔﾏﾀﾞ ﾊﾅｺ", "渡邊", "①～"])
def test_shift_jis_is_known_by_one_name_after_megabytes_of_ascii(read, name):
    content = HEADER + (b"1" * 30_000 + b",a\n") * 80 + f"2,{name}\n".encode("cp932")

    assert read(content)[-1] == (82, "2", name)


@pytest.mark.parametrize("name", ["José", "Мизе", "𠮷", "\ufa19田"])
def test_a_short_name_in_utf8_is_not_taken_for_shift_jis_or_respelt(read, name):
    assert read(HEADER + f"1,{name}\n".encode()) == [(2, "1", name)]


REFUSED = {
    "cut at a cell": (HEADER + b"1,a\n2", "cut_off", 3),
    "cut in UTF-8": (HEADER + "1,山田花子\n2,山".encode()[:-1], "cut_off", 3),
    "cut in Shift_JIS": (HEADER + "1,山田\n2,山".encode("cp932")[:-1], "cut_off", 3),
    "cut in UTF-16": ("number,name\n1,a".encode("utf-16")[:-1], "cut_off", 2),
    "never filled": (HEADER + b"1,abc\n" * 50 + b"\0" * 999, "cut_off", 52),
    "cut in quotes": (HEADER + b'1,"a\n2,b\n', "damaged_file", 2),
    "mixed": (HEADER + "1,山田花子\n".encode() + "2,山田\n".encode("cp932"), "unknown_encoding", 3),
    "EUC-JP": (HEADER + "1,やまだ\n".encode("euc_jp"), "unknown_encoding", 2),
    "garbled before": (HEADER + "1,山\ufffd\n".encode(), "damaged_text", None),
    "sheet error": (HEADER + b"1,#N/A\n", "damaged_text", None),
    "other unit": ("番号(千),氏名\n".encode(), "missing_column", 1),
    "misspelt": (b"title\nnumber,name,amonut\n", "unknown_column", 2),
    "long line": (HEADER + b"1," + b"a" * limits.ROW_CHARACTERS + b"\n", "line_too_long", 2),
    "long row": (HEADER + b'"a\n",' * limits.ROW_CHARACTERS, "line_too_long", 2),
    "no lines": (b"a" * 3_000_000, "line_too_long", 1),
    "xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "unsupported_file", None),
    "zip": (as_zip({"a.csv": HEADER}), "unsupported_file", None),
    "bzip2": (as_zip(workbook_parts(HEADINGS), zipfile.ZIP_BZIP2), "unsupported_file", None),
    "cut xlsx": (sheet("")[:-30], "damaged_file", None),
    "two sheets": (as_workbook([["number", "name"]], [["番号", "氏名"]]), "several_sheets", None),
    "formula": (sheet('<c r="B7"><f>A1</f></c>'), "damaged_text", None),
    "deep": (sheet("<c>" * 40 + "</c>" * 40), "too_deep", None),
    "swollen": (sheet(" " * 11 * limits.MB), "too_large", None),
    "entities": (
        as_zip(workbook_parts(HEADINGS) | {"xl/s.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'.encode("utf-16")}),
        "xml_entities",
        None,
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_is_damaged_or_past_a_limit_is_refused_by_name(read, case):
    content, code, line = REFUSED[case]
    with pytest.raises(Refusal) as refused:
        read(content)

    assert (refused.value.code, refused.value.line) == (code, line)


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (path := tmp_path / "sparse").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)

    with pytest.raises(Refusal, match="larger than 20 GB"), open_table(path, LAYOUT):
        pass


@pytest.mark.parametrize(
    ("stored", "code", "text"),
    [
        ("45627", 57, "2024-12-01"),
        ("45627", '[$-411]ggge"年"m"月"d"日";@', "2024-12-01"),
        ("45627.5", 22, "2024-12-01 12:00:00"),
        ("45627", '[Red]#,##0" yen"', "45627"),
        ("250.49999999999997", 0, "250.5"),
        ("5.0000000000000002E-5", "0.00E+00", "0.00005"),
        ("123", "00000000", "00000123"),
        ("3E+20", "0" * 22, "3.00E+20"),
        ("1234567890123450", 1, "1.23E+15"),
    ],
)
def test_a_number_in_a_workbook_is_read_by_its_format(read, stored, code, text):
    assert read(sheet(f'<c s="0"><v>{stored}</v></c>', "", [code])) == [(7, text, "")]


def test_the_reading_that_excel_keeps_beside_a_name_is_not_part_of_it(read):
    strings = "<si><r><t>山田</t></r><r><t>花子</t></r><rPh><t>ヤマダ</t></rPh></si>"

    assert read(sheet('<c r="B7" t="s"><v>0</v></c><c r="F7"><v>1</v></c>', strings)) == [(7, "", "山田花子")]


def test_a_hidden_sheet_is_passed_over_and_headings_may_be_times(tmp_path):
    rows = [[time(0, 0), time(0, 30)], [0.25, None], [0.25, "x"]]
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(rows, rows[:1])))
    book.worksheets[1].sheet_state = "hidden"
    book.save(path := tmp_path / "book")

    with open_table(path, (Column("00:00"), Column("00:30"))) as table:
        series, (good, bad) = table.series(["00:30", "00:00"], parse_decimal), table.rows
    assert series(good) == series(good) == [None, 0.25]
    with pytest.raises(Refusal) as refused:
        series(bad)
    assert refused.value.place == ("00:30",)


def test_a_name_in_a_zip_is_only_a_name_and_members_are_counted(tmp_path, monkeypatch):
    (path := tmp_path / "a.zip").write_bytes(as_zip({"../b.xml": "b", "c/": "", "d": ""}))

    with open_zip(path) as archive:
        assert [archive.open(name).read() for name in archive.members] == [b"b", b""]
    monkeypatch.setattr(limits, "ZIP_MEMBERS", 2)
    with pytest.raises(Refusal, match="too_large"), open_zip(path):
        pass


def test_an_endless_xml_record_is_refused():
    with pytest.raises(Refusal, match="too_large"):
        list(records(io.BytesIO(b"<a><b>" + b"x" * 9 * limits.MB), {"b"}))


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_memory_does_not_grow_with_the_rows(tmp_path, format):
    def peak(count):
        names = [f"{n:01000}" for n in range(count)]
        cells = "".join(f'<row><c t="s"><v>{n}</v></c></row>' for n in range(count))
        parts = workbook_parts(HEADINGS + cells, "".join(f"<si><t>{name}</t></si>" for name in names))
        text = as_text([["number", "name"], *zip(names)])
        (path := tmp_path / "table").write_bytes(text if format == "csv" else as_zip(parts))
        tracemalloc.start()
        try:
            with open_table(path, LAYOUT) as table:
                assert sum(1 for _row in table.rows) == count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(9000) < peak(3000) + limits.MB


def mutated(random, data):
    data = bytearray(data)
    pieces = [b'"', b",", b"\n", b"\0", b"<", b"-", b"9" * 30, b"e999", b"nan", b"\xef\xbb\xbf", b"_xD800_", b"", b"Z"]
    for _edit in range(random.randint(1, 3)):
        at = random.randrange(len(data) + 1)
        data[at : at + random.choice([0, 1, 1, 4])] = random.choice([random.randbytes(1), random.choice(pieces)])
    return bytes(data[: random.randrange(len(data) * 8 + 1)])


def test_a_mutated_file_gives_rows_or_a_refusal_and_never_a_traceback(tmp_path):
    random, outcomes = Random(7), set()
    rows = [["一覧"], ["番号", "氏名", "金額"], ["R6.12.1", '山田 "花子"', "1,234"], ["20241201", "ﾐｶ", "1.5e-2"]]
    texts = [as_text(rows, encoding=encoding) for encoding in ["utf-8", "utf-8-sig", "cp932", "utf-16"]]
    cells = '<row r="2"><c r="A2" s="0"><v>45627</v></c><c r="B2" t="s"><v>0</v></c></row>'
    parts = workbook_parts(HEADINGS + cells, "<si><t>山田</t></si>", ["yyyy/m/d"])
    for case in range(1800):
        name = random.choice([*parts, "xl/1.xml", "xl/1.xml"])
        if case % 3:
            content = mutated(random, random.choice(texts) if case % 3 == 1 else as_zip(parts))
        else:
            content = as_zip(parts | {name: mutated(random, parts[name].encode())})
        (path := tmp_path / "table").write_bytes(content)
        try:
            with open_table(path, LAYOUT) as table:
                for row in table.rows:
                    row.text("name", limit=50).encode(), row.get("number", parse_day), row.optional("amount", parse_int)
            outcomes.add("read")
        except Refusal as refusal:
            outcomes.add(refusal.code)

    assert outcomes > {"read", "cut_off", "damaged_file", "unknown_encoding", "missing_column", "invalid_date"}
