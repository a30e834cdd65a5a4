import csv
import io
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl
import pytest
from django.utils import translation
from django.utils.translation import gettext_lazy

from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, open_table, workbook_writing
from kenshin.common.tables.download import download
from kenshin.common.tables.writing import csv_bytes, table_bytes

RISKY = ["=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", "＝1"]
NUMBERS = ["0300000000000000000001", "1000000000000000000001", "007", "123456789012"]


def written(rows, format):
    return b"".join(table_bytes(["名前"], rows, format=format))


def test_csv_keeps_excel_from_running_text_and_from_dropping_digits():
    data = written([[value] for value in [*RISKY, *NUMBERS, -1, "a=b", "1001", "0"]], "csv")

    cells = [cell for [cell] in csv.reader(io.StringIO(data.decode(), newline=""))]
    assert cells == ["\ufeff名前", *(f"'{value}" for value in RISKY + NUMBERS), "-1", "a=b", "1001", "0"]


def test_a_workbook_holds_text_as_text_and_figures_and_dates_as_such():
    texts = ["=1+1", "@A1", *NUMBERS, "髙﨑 𠮷男", "<a> & b"]
    figures = [-1200, Decimal("250.5"), None, True, date(2024, 12, 1), datetime(2024, 12, 1, 3, tzinfo=UTC)]

    sheet = openpyxl.load_workbook(io.BytesIO(written([texts, figures], "xlsx"))).active

    assert [(cell.value, cell.data_type, cell.number_format) for cell in sheet[2]] == [(t, "s", "@") for t in texts]
    assert [cell.value for cell in sheet[3]][:4] == [-1200, 250.5, None, True]
    assert [str(cell.value) for cell in sheet[3]][4:6] == ["2024-12-01 00:00:00", "2024-12-01 12:00:00"]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_what_is_exported_reads_back_the_same(tmp_path, format):
    values = ["=1+1", "-1", *NUMBERS, "O'Neil", 'a "b",\nc', "bell\x07", "_x0041_"]
    (path := tmp_path / "export").write_bytes(written([[value] for value in values], format))

    with open_table(path, (Column("名前"),)) as table:
        assert [row["名前"] for row in table.rows] == values


@pytest.mark.parametrize(("count", "sheets"), [(0, [[]]), (2, [[0, 1]]), (5, [[0, 1], [2, 3], [4]])])
def test_rows_that_a_sheet_cannot_hold_go_onto_the_next(monkeypatch, count, sheets):
    monkeypatch.setattr(workbook_writing, "SHEET_ROWS", 3)

    book = openpyxl.load_workbook(io.BytesIO(written([[n] for n in range(count)], "xlsx")))

    assert [[cell for (cell,) in sheet.values] for sheet in book] == [["名前", *rows] for rows in sheets]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_the_first_bytes_go_out_before_the_last_row_is_read(format):
    rows = iter([n] for n in range(10_000))
    pieces = table_bytes(["n"], rows, format=format)

    assert next(pieces) + next(pieces) and next(rows) < [5000]


def test_a_character_that_shift_jis_lacks_is_reported_with_its_row():
    assert b"".join(csv_bytes([["髙﨑", "007"]], encoding="cp932")) == "髙﨑,007\r\n".encode("cp932")
    with pytest.raises(Refusal, match=r'unwritable_character: Row 1201 has "𠮷" \(U\+20BB7\) in "𠮷男", and Shift_JIS'):
        list(csv_bytes([["髙﨑"]] * 1200 + [["𠮷男"]], encoding="cp932"))


def test_a_download_keeps_the_language_of_its_request():
    with translation.override("ja"):
        response = download("請求", [gettext_lazy("customer number")], [], format="csv")

    assert response.getvalue().decode("utf-8-sig") == "お客さま番号\r\n"
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''%E8%AB%8B%E6%B1%82.csv"
