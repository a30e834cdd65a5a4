"""A bill of each shape explains every yen: in its PDF, on screen, in exports and by the half-hour."""

import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from django.db import transaction
from django.db.models import Value
from django.db.models.functions import Concat
from django.urls import reverse

from kenshin.billing.formats import inputs_2
from kenshin.billing.models import Bill
from kenshin.billing.pdf import render_bill
from kenshin.common import db
from kenshin.contracts.models import Contract, Customer
from kenshin.metering.models import Reading, Source
from kenshin.tariffs.models import Plan
from kenshin.tariffs.rating.charges.spot import SpotCharge
from tests.factories import add_contract, add_usage, bill_now, command, half_hour_rows, point, set_terms, with_file
from tests.support.api import Api
from tests.support.pdf import missing, pages_of, text_of
from tests.support.portal import client_of
from tests.support.shapes import BILLING_DAY, load_shape_book
from tests.support.spot import store_spot
from tests.support.staff import client_for

JUNE_20, JULY_20 = date(2024, 6, 20), date(2024, 7, 20)
CAPPED_FROM_JULY = """
[[plans.spot.versions]]
effective_on = 2024-07-05
reason = "economy"
spot = { loss_percent = "6.9", cap = "15.00" }
"""
NAME = "とても長い名前をつけた、平日と休日に共通する料金区分"
HOURLY = ", ".join(f'{{ name = "{NAME}{n}", hours = ["{n}:00-{n + 1}:00"], price = "{20 + n}" }}' for n in range(16))
LONG = f"""
[plans.long]
name = "みほん時間帯別プレミアムプラン（オール電化・電気自動車をお持ちのお客さま向け）"
area = "chugoku"
size = "demand"

[[plans.long.versions]]
effective_on = 2024-04-01
base = {{ per_unit = "480.37" }}
bands = [{HOURLY}, {{ name = "そのほか", price = "30.35" }}]
"""


@pytest.fixture
def book(db, today):
    today(BILLING_DAY)
    load_shape_book()
    Customer.objects.update(email=Concat("number", Value("@example.com")))
    for area in ("tokyo", "chubu"):
        store_spot(area, date(2024, 6, 1), date(2024, 7, 22))


def bill_of(n):
    return Bill.objects.get(contract__customer__number=str(n))


def contract_of(n):
    return Contract.objects.get(customer__number=str(n))


def table_of(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))[1:]


def test_each_shape_is_explained_in_its_pdf_its_pages_and_its_export(book):
    records = {int(record["customer"]): record for record in bill_now()}
    api, console = Api(), client_for("billing")
    printed = {
        1: [
            "最低料金 522.58 × 1か月（最初の15 kWhまで）",
            "でんき安心サポート 月額 330.00",
            "ご契約内容 みほんホームA ご使用期間",
        ],
        3: ["ご契約内容 みほんホームA ご使用期間"],
        2: ["0 kWh（再エネ賦課金などは 15 kWhで計算）", "33.66 × 1か月（最低料金の15 kWh分）"],
        4: ["みほんショップC（8kVA） → みほんショップC（12kVA）", "（月額は 303.17 × 12）"],
        6: ["（5kW）", "どの30分にも同じ量"],
        8: ["（実量制 12kW）", "契約電力の算定 2024年", "電力量料金 ナイト・ホリデー", "× 8%（上限 3,300）"],
        9: ["電源料金（市場連動）", "÷ (1 − 7.1%) × (1 + 10%)", "託送基本料金"],
    }
    noted = {
        2: "the levy and other amounts per kWh are worked out on 15 kWh",
        6: "by the length of time in each: 夏季 63.3%, その他季 36.7%",
        8: "The contract power of 12 kW is twice the largest half-hour",
    }

    for n, parts in printed.items():
        pdf = render_bill(bill_of(n))
        assert (missing(text_of(pdf), *parts), len(pages_of(pdf))) == ([], 1), n
    for n, record in records.items():
        assert sum(Decimal(line["amount"]) for line in record["lines"]) == record["total"]
        for client, site in [(client_of(contract_of(n).customer), "portal"), (console, "admin")] if n in noted else []:
            page = client.get(reverse(f"{site}:bill", args=[record["number"]])).text
            assert noted[n] in page and " 0 A" not in page, (n, site)
        assert api.get(f"bills/{record['number']}/").get("notes") == record.get("notes")
    assert all(any(text in note["text"] for note in records[n]["notes"]) for n, text in noted.items())
    assert [line["size"] for line in records[4]["lines"] if line["kind"] == "base"] == ["8kVA", "12kVA"]
    assert "notes" not in records[11]


def test_a_long_bill_flows_onto_a_second_page_with_every_line(book):
    with_file("load_catalog", LONG)
    set_terms(contract_of(8), date(2024, 7, 1), plan=Plan.objects.get(code="long"))
    bill_now()

    pdf = render_bill(bill := bill_of(8))

    assert len(pages_of(pdf)) == 2
    assert not missing(text_of(pdf), *(line["label"] + line.get("working", "") for line in bill.lines))


def test_the_half_hours_of_a_spot_bill_add_up_to_its_lines_whatever_is_revised_later(book, today):
    today("2024-05-01")
    with_file("load_catalog", CAPPED_FROM_JULY)
    today(BILLING_DAY)
    row = {"customer": 12, "plan": "spot", "amperes": "", "metering_day": 20, "start_on": "2024-06-20"}
    agreed = add_contract(12, supply_point=point(12, "04"), **row)
    days = {"start_on": JUNE_20, "end_on": JULY_20}
    source = Source.objects.create(name="Staff")
    Reading.objects.create(supply_point=agreed.supply_point, **days, kwh=200, standing="agreed", source=source)
    store_spot("chubu", date(2024, 7, 1), date(2024, 7, 2), sen=3000)
    bill_now()
    api = Api()
    files = {n: api.get(f"bills/{bill_of(n).pk}/half-hours/") for n in (9, 10, 12)}

    for n, content in files.items():
        rows, bill = table_of(content), bill_of(n)
        sides = [row for row in rows if row[0] < "2024-07-05"], [row for row in rows if row[0] >= "2024-07-05"]
        lines = [Decimal(line["amount"]) for line in bill.lines if line["kind"] == "spot"]
        assert len(rows) == 30 * 48 and [sum(Decimal(row[6]) for row in side) for side in sides] == lines
        assert abs(sum(Decimal(row[3]) for row in rows) - Decimal(bill.inputs["segments"][-1][4])) < Decimal("0.00001")
        assert all(abs(Decimal(row[3]) * Decimal(row[5]) - Decimal(row[6])) < Decimal("0.011") for row in rows)
        # 30 yen ÷ 0.929 × 1.1, and the cap of 15 yen ÷ 0.931 × 1.1.
        assert [max(Decimal(row[5]) for row in side) for side in sides] == [Decimal("35.5221"), Decimal("17.7229")]
    assert all(Decimal(row[2]) == Decimal(row[3]) for row in table_of(files[9]))
    assert {row[2] for row in table_of(files[12])} == {""}

    store_spot("chubu", JUNE_20, JULY_20, sen=999)
    add_usage(half_hour_rows(point(9, "04"), [3], first="2024-07-01"))
    mine, number = client_of(contract_of(9).customer), bill_of(9).pk
    assert f"/my/bills/{number}/half-hours/" in mine.get(f"/my/bills/{number}/").text
    for client, site in [(mine, "portal"), (client_for("billing"), "admin")]:
        assert table_of(client.get(reverse(f"{site}:bill_half_hours", args=[number])).getvalue()) == table_of(files[9])
    assert mine.get(f"/my/bills/{bill_of(10).pk}/half-hours/").status_code == 404
    api.get(f"bills/{bill_of(8).pk}/half-hours/", status=404)
    command("audit")


def test_erased_usage_fails_no_audit_and_its_download_says_why_there_is_none(book):
    bill_now()
    db.fetch("SET LOCAL session_replication_role = replica")
    db.fetch("DELETE FROM metering_usageday")

    command("audit")
    assert Api().refused(f"bills/{bill_of(9).pk}/half-hours/", method="GET")[0] == "usage_erased"
    assert "no longer kept" in client_for("billing").get(reverse("admin:bill_half_hours", args=[bill_of(9).pk])).text


def measured(path, value):
    return f"UPDATE billing_bill SET inputs = jsonb_set(inputs, '{{measured,0,{path}}}', '{value}') WHERE number = %s"


TAMPERING = [
    (8, measured("capacity", '"11"'), "does not follow from the peak"),
    (8, measured("peak,slot", "0"), "was never metered"),
    (8, measured("bands,0", "1"), "lines differ"),
    (8, measured("usage_revisions", '{"2024-07-01": 1}'), "differs from the usage and prices"),
    (9, measured("price_revisions", '{"2024-07-01": 1}'), "differs from the usage and prices"),
    (9, measured("supply_point_id", '"x"'), "differs from the usage and prices"),
    (8, "UPDATE metering_usageday SET slots[1] = slots[1] + 1 WHERE %s <> ''", "differs from the usage and prices"),
    (9, "UPDATE tariffs_spotday SET sen[1] = sen[1] + 1 WHERE %s <> ''", "differs from the usage and prices"),
]


def test_audit_finds_tampering_with_measures_half_hours_and_prices(book):
    bill_now()
    command("audit")
    db.fetch("SET LOCAL session_replication_role = replica")
    for n, sql, finding in TAMPERING:
        with transaction.atomic():
            db.fetch(sql, [number := bill_of(n).pk])
            found = command("audit", status=1).out.splitlines()
            assert any(line.startswith(number) and finding in line for line in found), sql
            transaction.set_rollback(True)


def test_a_key_that_no_format_knows_is_audited_by_todays_rating(book, monkeypatch):
    bill_now()
    monkeypatch.setattr(inputs_2, "_KEYS", inputs_2._KEYS - {"spot"})
    monkeypatch.delattr(inputs_2._Part, "_spot")
    command("audit")

    monkeypatch.setattr(SpotCharge, "markup", lambda self, tax_percent: 2)

    assert f"{bill_of(9).pk}: Its lines differ" in command("audit", status=1).out
