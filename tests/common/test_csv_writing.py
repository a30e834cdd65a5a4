import csv
import io

from kenshin.common.tables.writing import csv_lines


def test_text_that_a_spreadsheet_would_run_is_made_inert_and_numbers_are_not():
    risky = ["=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", "＝1"]

    text = "".join(csv_lines(["名前"], [[value] for value in [*risky, -1, "a=b"]]))

    cells = [cell for [cell] in csv.reader(io.StringIO(text, newline=""))]
    assert cells == ["\ufeff名前", *(f"'{value}" for value in risky), "-1", "a=b"]
