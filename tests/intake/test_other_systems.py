"""Files in another system's headings and codes, and imports by command in the history."""

import json
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from kenshin.billing.models import BillComparison, OneOffItem, PastBill
from kenshin.common import clock
from kenshin.common.models import ColumnMapping
from kenshin.contracts.models import Contract, Terms
from kenshin.intake.folder import empty_folder
from kenshin.intake.models import Import, Piece
from kenshin.intake.tasks import run_imports
from kenshin.metering.models import Reading
from tests.factories import add_contract, add_reading, as_csv, command, contract_row, point, with_file
from tests.intake.test_upload import ENGLISH, text_of, upload
from tests.support.api import Api
from tests.support.staff import client_for

THEIRS = "SPID,CUSNO,NM,ML,ADR,MENU,AMP,KENSHINBI,KAISHI,SHIHARAI,KAMI,MEMO"
OURS = ["supply_point", "customer", "name", "email", "address", "plan", "amperes", "metering_day", "start_on"]
COLUMNS = {f"column_{at}": name for at, name in enumerate([*OURS, "payment_method", "paper"])}
CODES = {"Plan: A01": "standard-s", "Payment method: 03": "transfer", "Paper: 1": "no", "Paper: 0": "yes"}


def their_book(*numbers, plan="A01", headings=THEIRS):
    rows = [f"{point(n)},{1000 + n},見本 花子,,見本町{n},{plan},30,10,20241110,03,{n % 2},x" for n in numbers]
    return "\n".join([*filter(None, [headings]), *rows, ""])


def save(client, page, codes=None, query="", **choices):
    """Send the form as it opens, with these choices, and these meanings for the codes under these labels."""
    form = client.get(f"{page}columns/{query}", headers=ENGLISH).context["form"]
    data = {field.name: field.value() or "" for field in form} | {"name": "旧システム"} | choices
    names = {field.label: field.name for field in form}
    data |= {names[label]: ours for label, ours in (codes or {}).items()}
    response = client.post(f"{page}columns/{query}", data, headers=ENGLISH)
    run_imports()
    return response


def mapped(client, content):
    page = upload(client, content.encode()).url
    save(client, page, query="?table=contracts", **COLUMNS)
    save(client, page, CODES)
    return page


def confirm(client, page):
    client.post(page, {"decision": "import"})
    run_imports()


def terms():
    return list(Terms.objects.order_by("contract__supply_point__number").values_list("payment_method", "paper"))


def test_headings_and_codes_are_mapped_once_and_then_read_at_every_door(tmp_path):
    client = client_for("billing")
    page = upload(client, their_book(1, 2).encode("cp932")).url
    assert "見本町1 / 見本町2" in text_of(client, f"{page}columns/")
    save(client, page, query="?table=contracts", **COLUMNS)
    assert "A01" in text_of(client, page).partition("These codes are not known")[2][:60]
    save(client, page, CODES)
    assert "These codes are not known" not in text_of(client, page) and not terms()

    confirm(client, page)
    assert "旧システム" in with_file("import_contracts", their_book(3)).out
    Api().send_file(their_book(4).encode())
    run_imports()
    (tmp_path / "book.csv").write_text(their_book(5))
    empty_folder(tmp_path, now=timezone.now() + timedelta(minutes=2), today=clock.today)

    assert terms() == [("transfer", n % 2 == 0) for n in range(1, 6)]
    assert "A01 → " in text_of(client, reverse("admin:column_mappings"))


def test_a_new_code_in_a_file_that_a_command_imported_is_mapped_and_its_rows_run_again():
    client = client_for("billing")
    mapped(client, their_book(1, 2))
    late = their_book(*range(3, 60)) + their_book(60, plan="Z9", headings="")
    assert "unknown_plan" in with_file("import_contracts", late, status=1).err
    page = reverse("admin:import", args=[Import.objects.exclude(run_by="").get().pk])

    again = save(client, page, {"Plan: Z9": "standard-s"}).url
    confirm(client, again)

    assert Contract.objects.count() == 58 and ColumnMapping.objects.count() == 1
    assert "0 added, 58 already there" in with_file("import_contracts", late).out


def test_a_file_in_our_headings_keeps_our_codes_and_gains_only_those_that_we_lack():
    client = client_for("billing")
    mapped(client, their_book(1, 2))
    ours = as_csv([contract_row(3, payment_method="03", paper="1"), contract_row(4, paper="0")])
    assert "invalid_payment_method" in with_file("import_contracts", ours, "--dry-run", status=1).err
    page = upload(client, ours.encode()).url
    assert "meanings are fixed" in save(client, page, column_2="address", column_4="name").content.decode()

    save(client, page, {"Payment method: 03": "sms"})
    own = ColumnMapping.objects.latest("pk")
    own.codes |= {"paper": {"1": "no"}, "payment_method": {"03": "sms", "debit": "card"}}
    own.save()
    with_file("import_contracts", ours)

    assert terms() == [("sms", True), ("debit", False)]


def test_a_mapping_of_codes_is_changed_and_removed():
    client = client_for("billing")
    mapped(client, their_book(1, 2))
    url = reverse("admin:column_mapping", args=[ColumnMapping.objects.get().pk])
    form = client.get(url).context["form"]

    client.post(url, {one.name: "sms" if one.value() == "transfer" else one.value() or "" for one in form})
    with_file("import_contracts", their_book(1))
    client.post(f"{url}remove/", {"confirmed": client.get(f"{url}remove/").context["digest"]})

    assert terms() == [("sms", False)]
    assert "missing_column" in with_file("import_contracts", their_book(2), status=1).err


def test_a_book_with_no_headings_is_mapped_by_its_shape_and_no_file_with_headings_is_taken_for_it():
    mapped(client_for("billing"), their_book(1, 2, headings=""))

    assert "2 added" in with_file("import_contracts", their_book(1, 2, headings="")).out
    assert "missing_column" in with_file("import_contracts", their_book(3), status=1).err


def test_a_mapping_that_lacks_a_required_column_says_which():
    client = client_for("billing")
    page = upload(client, their_book(1).encode()).url

    assert "each of these: Plan." in save(client, page, query="?table=contracts", **COLUMNS | {"column_5": ""}).text
    save(client, page, query="?table=contracts", **COLUMNS | {"column_6": ""})
    assert Import.objects.get().state == "unmapped" and Piece.objects.exists()  # Only the import asks for a size.


@pytest.mark.parametrize(
    ("table", "row", "columns", "codes", "stored"),
    [
        ("readings", "20241110,20241209,260", ["from", "to", "kwh"], {}, Reading.objects.filter(kwh=260)),
        (
            "items",
            "K1,工事費,500,9",
            ["reference", "label", "amount", "taxable"],
            {"Taxable: 9": "no"},
            OneOffItem.objects.filter(taxable=False),
        ),
        (
            "requests",
            "R7,20241220,04",
            ["request", "received_on", "value"],
            {"Request: R7": "change_amperes", "Value: 04": "40A"},
            Terms.objects.filter(amperes=40),
        ),
    ],
)
def test_other_kinds_of_file_are_mapped_the_same_way(table, row, columns, codes, stored):
    add_contract()
    client, headings = client_for("billing"), ",".join("ABCDE"[: len(columns) + 1])
    page = upload(client, f"{headings}\n{point(1)},{row}\n".encode()).url
    save(client, page, query=f"?table={table}", **{f"column_{at}": name for at, name in enumerate(columns, 1)})
    save(client, page, codes)
    confirm(client, page)

    assert stored.all().count() == 1


def test_bills_to_compare_lead_to_their_mapping_and_are_then_compared_at_both_doors():
    add_reading(add_contract())
    client, bills = client_for("billing"), f"SPID,YM,YEN\n{point(1)},2024-12,1\n"
    url = client.post(reverse("admin:comparison_upload"), {"file": SimpleUploadedFile("old.csv", bills.encode())}).url
    page, _columns, query = url.partition("columns/")

    assert save(client, page, query=query, column_1="month", column_2="total").url == reverse("admin:comparison")
    assert BillComparison.objects.get().file_name == "old.csv" and not Piece.objects.exists()
    assert [one["theirs"] for one in with_file("compare_bills", bills, status=1).records] == [1]


def test_past_bills_and_balances_are_mapped_and_one_file_may_be_both():
    add_contract()
    client, content = client_for("billing"), f"SPID,NO,YM,KW,YEN,CUS,HOSHO\n{point(1)},B1,2024-10,200,7000,1001,5000\n"
    page = upload(client, content.encode()).url
    save(client, page, query="?table=balances", column_5="customer", column_6="deposit")
    columns = {f"column_{at}": name for at, name in enumerate(["reference", "month", "kwh", "total"], 1)}
    save(client, page, query="?table=history", **columns)
    confirm(client, page)
    with_file("import_balances", content)

    assert PastBill.objects.get().total == 7000 and command("export_customers").records[0]["deposit"] == 5000


def test_an_import_by_command_is_in_the_history_without_its_file(monkeypatch, tmp_path):
    monkeypatch.setenv("SUDO_USER", "hanako")
    rows = as_csv([contract_row(1), contract_row(2, amperes=35)])
    with_file("import_contracts", rows, "--dry-run", status=1)
    command("import_contracts", str(tmp_path / "absent.csv"), status=1)
    assert not Import.objects.exists()

    with_file("import_contracts", rows, status=1)
    with_file("import_contracts", as_csv([contract_row(1)]))
    with_file("import_usage", "a,b\n1,2\n", status=1)
    empty_folder(tmp_path, now=timezone.now(), today=clock.today)
    partly, clean, _refused = files = Import.objects.order_by("pk")

    assert [(one.kind, one.state, one.added, one.skipped, one.refused) for one in files] == [
        ("contracts", "done", 1, 0, 1),
        ("contracts", "done", 0, 1, 0),
        ("usage", "refused", 0, 0, 1),
    ]
    assert partly.problems.get().line == 3 and not clean.first_rows and not Piece.objects.exists()
    assert "Command (hanako)" in text_of(client_for("billing"), reverse("admin:imports"))


def test_json_lines_are_read_as_a_table_and_a_broken_line_refuses_the_file():
    records = [contract_row(1, name="'=見本"), contract_row(2, paper=True, options=[], phone=None)]
    text = "".join(f"{json.dumps(record)}\n" for record in records)
    assert "FILE:3: damaged_file" in with_file("import_contracts", text + '{"a": 1', status=1).err
    assert not terms()

    with_file("import_contracts", text)

    assert terms() == [("debit", False), ("debit", True)]
    assert Contract.objects.filter(customer__name="'=見本").exists()
