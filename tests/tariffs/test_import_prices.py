import threading
from datetime import date, timedelta

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connections
from django.urls import reverse
from django.utils import timezone

from kenshin.common import clock
from kenshin.intake.folder import empty_folder
from kenshin.intake.tasks import run_imports
from kenshin.tariffs.models import SpotDay, SpotFile
from tests.factories import command, with_file
from tests.support.api import Api
from tests.support.spot import HEADER, summary
from tests.support.staff import client_for

pytestmark = pytest.mark.django_db
ENGLISH = {"Accept-Language": "en"}


def load(text, *args, status=0):
    return with_file("import_prices", text, *args, status=status)


def tokyo():
    """The prices in force on 1 July, and their revision."""
    return SpotDay.objects.current().values_list("sen", "revision").get(area="tokyo", day=date(2024, 7, 1))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (summary(), "cp932"),
        (summary("2024/7/1", tokyo="12.3").replace("受渡日", "年月日") + ",,,,,,,,,,,,\n" * 30, "utf-8-sig"),
        (
            "年月日,時刻コード,エリアプライス東京（円/kWh）,,α値\n"
            + "".join(f"2024-07-01,{n},12.3,,1\n" for n in range(1, 49)),
            "utf-8",
        ),
    ],
    ids=["as published", "saved again", "other columns"],
)
def test_the_summary_is_read_whatever_its_year_or_encoding(tmp_path, text, encoding):
    (path := tmp_path / "spot.csv").write_bytes(text.encode(encoding))
    assert command("import_prices", path).out == f"{path}: 48 added, 0 already there, 0 refused\n"
    assert tokyo() == ([1230] * 48, 0)
    assert SpotDay.objects.get(area="tokyo").source.name == "spot.csv"


def test_a_workbook_with_dates_and_numbers_as_such_is_read(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(HEADER.split(","))
    for code in range(1, 49):
        book.active.append([date(2024, 7, 1), code, 14_000_000, 10, 9.05, 9.05, 12.1 + 0.2])
    book.save(path := tmp_path / "spot.xlsx")
    assert "Some prices are missing" in command("import_prices", path).out
    assert tokyo() == ([1230] * 48, 0) and not SpotDay.objects.filter(area="kyushu").exists()


def test_a_gap_is_missing_until_another_file_fills_it_and_never_erases_a_price():
    assert (
        "Some prices are missing for"
        in load(summary(codes=range(1, 25)) + summary(tokyo="", codes=[25], header="")).out
    )
    assert tokyo() == ([1230] * 24 + [None] * 24, 0)
    said = load(summary(tokyo="", codes=[1]) + summary(tokyo="8", codes=range(25, 49), header="")).out
    assert said.endswith(": 24 added, 1 already there, 0 refused\n")
    assert tokyo() == ([1230] * 24 + [800] * 24, 1)


def test_a_file_that_comes_again_changes_nothing_even_after_a_revision():
    longer = summary() + summary("2024/07/02", header="")
    load(summary())
    assert "0 added, 48 already there" in load(summary()).out
    assert "48 added, 48 already there" in load(longer).out
    assert "This file revises prices" in load(summary(tokyo="13", codes=[48])).out
    for older in (summary(), longer):
        assert "were revised after this file first came" in load(older).out
    assert tokyo() == ([1230] * 47 + [1300], 1) and SpotDay.objects.filter(revision=1).count() == 1


def test_a_dry_run_counts_and_stores_nothing():
    assert "48 added" in load(summary(), "--dry-run").out
    assert not SpotDay.objects.exists() and not SpotFile.objects.exists()


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        *((summary(tokyo=yen, codes=[2], header=""), "invalid_number: tokyo") for yen in ("1230", "-1", "1.234", "x")),
        *((summary(codes=[code], header=""), "invalid_number: time_code") for code in (0, 49)),
        (summary("2024/02/30", codes=[2], header=""), "invalid_date: delivery_date"),
        (summary(tokyo="99", codes=[1], header=""), "duplicate_row: time_code"),
        ("2024/07/01,2,14000000,10.00,9.05,9.05,12\n", "too_few_cells"),
    ],
)
def test_a_bad_row_is_reported_with_its_line_and_the_others_are_kept(row, problem):
    result = load(summary(codes=[1]) + row + summary(codes=[3], header=""), status=1)
    assert result.err.startswith(f"FILE:3: {problem}") and "2 added, 0 already there, 1 refused" in result.out
    assert tokyo()[0][:3] == [1230, None, 1230]


def test_a_file_with_no_area_price_is_refused_whole():
    assert "missing_column" in load("年月日,時刻コード,平均(円/kWh)\n2024/07/01,1,9.5\n", status=1).err


@pytest.mark.django_db(transaction=True)
def test_two_imports_at_once_store_each_day_once():
    results, start = [], threading.Barrier(2)

    def run():
        start.wait()
        results.append(load(summary()).out.partition(": ")[2][:8])
        connections.close_all()

    threads = [threading.Thread(target=run) for _ in range(2)]
    [thread.start() for thread in threads], [thread.join() for thread in threads]
    assert sorted(results) == ["0 added,", "48 added"] and SpotDay.objects.count() == 9


def test_prices_come_by_upload_the_api_and_the_folder(tmp_path):
    client, upload = client_for("billing"), SimpleUploadedFile("spot.csv", summary().encode("cp932"))
    page = client.post(reverse("admin:import_upload"), {"file": upload}).url
    run_imports()
    assert not SpotDay.objects.exists()
    client.post(page, {"decision": "import"})
    assert Api("billing").send_file(summary("2024/07/02").encode())["kind"] == "prices"
    run_imports()
    (tmp_path / "spot.csv").write_text(summary("2024/07/03"), encoding="cp932")
    empty_folder(tmp_path, now=timezone.now() + timedelta(minutes=2), today=clock.today)

    assert [row.day.day for row in SpotDay.objects.filter(area="tokyo").order_by("day")] == [1, 2, 3]
    assert "spot.csv" in client.get(reverse("admin:history")).content.decode()


def test_the_console_shows_gaps_and_revisions_and_undoes_a_wrong_file():
    load(summary() + summary("2024/07/03", codes=range(1, 41), header=""))
    load(wrong := summary(tokyo="123.00", codes=[5]))
    client, undo = client_for("billing"), reverse("admin:spot_undo", args=[SpotFile.objects.latest("pk").pk])
    html = client.get(reverse("admin:spot_prices"), {"month": "2024-07"}, headers=ENGLISH).content.decode()
    assert all(text in html for text in ("2 July 2024 – 3 July 2024", "8 of 48 missing", "Revised", "14.60", undo))
    assert "12.30</del> 123.00" in client.get(reverse("admin:spot_day", args=["2024-07-01"])).content.decode()

    assert client_for("support").post(undo).status_code == 403
    assert client.post(undo).status_code == 302
    assert "nothing to undo" in client.post(undo, headers=ENGLISH).content.decode()
    load(wrong)
    assert tokyo() == ([1230] * 48, 2)
