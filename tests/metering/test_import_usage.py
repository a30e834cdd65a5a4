import os
from datetime import date
from decimal import Decimal

import pytest

from kenshin.common.refusal import Refusal
from kenshin.contracts.models import SupplyPoint
from kenshin.metering.models import Reading, Source, UsageDay
from kenshin.metering.operations import agree_usage
from tests.factories import as_csv, command, half_hour_rows, point, with_file

pytestmark = pytest.mark.django_db

HEADER = "supply_point,from,to,kwh\n"
P = point(1)


def load(*rows, status=0, args=()):
    return with_file("import_usage", HEADER + "\n".join(rows), *args, status=status)


def december(kwh):
    return f"{P},2024-11-10,2024-12-09,{kwh}"


def current():
    return list(Reading.objects.current().order_by("id").values_list("kwh", flat=True))


def test_each_bad_row_is_reported_with_its_line_and_the_good_ones_are_kept():
    bad = {
        "123,2025-01-10,2025-02-09,1": "invalid_supply_point",
        "3.00E+20,2025-01-10,2025-02-09,1": "damaged_number",
        f"{P},2025-01-10,2025-02-30,1": "invalid_date",
        f"{P},01/02/25,2025-02-09,1": "ambiguous_date",
        f"{P},2025-01-10,2025-01-09,1": "invalid_dates",
        f"{P},2025-01-10,2025-02-09,-1": "negative_usage",
        f"{P},2025-01-10,2025-02-09,NaN": "invalid_number",
        f"{P},2025-01-10,2025-02-09,1000000": "invalid_number",
        f"{P},2025-01-10,2025-02-09,": "missing_value",
        f"{P},2025-01-10,2025-02-09,1,234": "too_many_cells",
        f"{P},2024-12-09,2025-01-09,1": "overlapping_reading",
        f"{P},2024-11-11,2024-11-12,1": "overlapping_reading",
    }
    result = load(december(260), *bad, f"{P},2024-12-10,2024-12-10,7", status=1)
    found = {tuple(line.split(": ")[:2]) for line in result.err.splitlines()}
    assert found == {(f"FILE:{line}", code) for line, code in enumerate(bad.values(), 3)}
    assert current() == [260, 7]


def test_a_dry_run_reports_the_same_and_stores_nothing():
    result = load(december(260), december("x"), status=1, args=["--dry-run"])
    assert result.err.startswith("FILE:3: invalid_number: ") and "1 added" in result.out
    assert not SupplyPoint.objects.exists() and not Source.objects.exists()


def test_a_repeat_is_skipped_and_a_new_value_is_a_revision_that_keeps_the_old():
    load(december(260))
    assert "0 added, 1 already there" in load(december("260.0")).out
    load(december(300))
    assert (current(), Reading.objects.count()) == ([300], 2)


def test_an_old_file_imported_again_does_not_undo_a_revision_but_a_new_one_can():
    for kwh in (260, 300, 260):
        load(december(kwh))
    assert current() == [300]
    load(december("260.00"))
    assert current() == [260]


def test_japanese_headers_and_values_in_shift_jis_under_a_shift_jis_name(tmp_path):
    path = tmp_path / os.fsdecode("検針.csv".encode("cp932"))
    text = f'使用量,供給地点特定番号,開始日,終了日\r\n"1,234.5kWh",{P},令和6年11月10日,２０２４/１２/９\r\n'
    path.write_bytes(text.encode("cp932"))
    command("import_usage", path).out.encode()
    reading = Reading.objects.get()
    assert (reading.start_on, reading.end_on, reading.kwh) == (
        date(2024, 11, 10),
        date(2024, 12, 10),
        Decimal("1234.5"),
    )


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("", "FILE:1: missing_column"),
        ("supply_point,from,to\n", "FILE:1: missing_column"),
        ("supply_point,from,to,kwh,kwh\n", "FILE:1: duplicate_column"),
        (f'{HEADER}{december(1)}\n"{P}', "FILE:3: damaged_file"),
    ],
)
def test_a_file_refused_whole_keeps_nothing(text, problem):
    assert with_file("import_usage", text, status=1).err.startswith(problem)
    assert current() == []


def test_a_file_that_cannot_be_read_does_not_stop_the_next(tmp_path):
    (tmp_path / "good").write_text(HEADER + december(1))
    assert ":1: file_error: " in command("import_usage", tmp_path / "absent", tmp_path / "good", status=1).err
    assert current() == [1]


def test_half_hours_are_revised_by_the_day_and_a_gap_is_not_zero():
    with_file("import_usage", as_csv(half_hour_rows(P, ["0.125", "1"])))
    result = with_file("import_usage", as_csv(half_hour_rows(P, ["0.125", ""])))
    assert "1 added, 1 already there" in result.out and "Days with a half-hour missing: 1." in result.out
    assert list(UsageDay.objects.order_by("id").values_list("revision", "wh")) == [(0, 125), (0, 1000), (1, None)]


def test_a_bad_half_hour_names_its_column_and_a_row_cut_short_is_refused():
    text = as_csv(half_hour_rows(P, ["-1", "1", "1"])).removesuffix(",0\n") + "\n"
    negative, short = with_file("import_usage", text, status=1).err.splitlines()
    assert negative.startswith("FILE:2: negative_usage: 12:00: ") and short.startswith("FILE:4: too_few_cells: ")
    assert UsageDay.objects.count() == 1


def test_agreed_usage_needs_a_reason_and_stands_over_whole_readings():
    def agree(first_day, reason):
        days = {"start_on": date(2024, 11, first_day), "end_on": date(2024, 12, 10)}
        agree_usage(supply_point=SupplyPoint.objects.get(), **days, kwh=Decimal(9), by="staff", reason=reason)

    load(december(260))
    with pytest.raises(Refusal, match="reason_required"):
        agree(10, " ")
    with pytest.raises(Refusal, match="overlapping_reading"):
        agree(11, "meter fault")
    agree(10, "meter fault")
    source = Reading.objects.get(standing="agreed").source
    assert (source.name, source.reason) == ("staff", "meter fault")


def test_withdrawing_needs_the_exact_days_and_is_safe_to_repeat():
    load(december(260))
    assert "unknown_reading" in command("withdraw_reading", P, "2024-11-10", "2024-12-10", "--reason=x", status=1).err
    for _time in range(2):
        command("withdraw_reading", P, "2024-11-10", "2024-12-09", "--reason=x")
    assert (current(), Reading.objects.count()) == ([], 2)
