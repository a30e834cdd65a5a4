"""What is exported imports into an empty home, which then bills and collects as the first would have."""

import csv
import io

import pytest
from django.db import transaction
from django.urls import reverse

from kenshin.console.models import ListDownload
from kenshin.contracts.models import Contract, Customer
from kenshin.intake.kinds import kind_of
from tests import factories as f
from tests.factories import as_csv, command, contract_row, point, with_file
from tests.support import shapes
from tests.support.payments import export
from tests.support.staff import client_for

ACCOUNT = {"bank": "0001", "branch": "001", "account_type": 1, "account_number": "0765432", "account_holder": "ミホン"}
CARD = {"payment_method": "card", "stripe_customer": "cus_1", "stripe_payment_method": "pm_1"}
ADDRESSES = {
    "postcode": "1000001",
    "billing_name": "''=経理",
    "billing_address": "大阪府見本市1",
    "phone": "0312345678",
}
FILES = {"contracts": "import_contracts", "history": "import_history", "customers": "import_balances"}


def request(n, kind, **values):
    row = {"supply_point": point(n), "request": kind, "received_on": "2024-12-28"} | values
    with_file("import_requests", as_csv([row]))


def exported(folder, format="jsonl"):
    for name in FILES:
        command(f"export_{name}", "--format", format, "-o", folder / name)
    return [command(f"export_{name}").records for name in FILES]


def moved_in(folder):
    for name, importer in FILES.items():
        assert importer == f"import_{kind_of(folder / name)}"
        command(importer, folder / name)


def next_month(today):
    """January's bills, what everybody then owes, and the bank's numbers for the customers."""
    today("2025-01-28")
    running = Contract.objects.filter(end_on=None, metering_day=10).values_list("supply_point__number", flat=True)
    f.add_usage([{"supply_point": one, "from": "2024-12-10", "to": "2025-01-09", "kwh": 301} for one in running])
    bills = [(one["supply_point"], one["from"], one["total"]) for one in f.bill_now() if one["billed_on"] > "2025"]
    command("audit")
    return sorted(bills), command("export_balances").records


def fill_the_book():
    f.load_examples()
    rows = [
        contract_row(21, customer="AB-21", name="=見本", agent="見本商事", electronic_consent="no", **ACCOUNT),
        contract_row(22, options="long-term@2024-06-10", electronic_consent="yes", **CARD, **ADDRESSES),
        contract_row(23, customer=1123, bill_from="2024-10-10", end_on="2024-10-10", payment_method="store"),
        contract_row(23, start_on="2024-11-10", premises="0012", debit_number="0000777", **ACCOUNT),
    ]
    with_file("import_contracts", as_csv(rows))
    past = {"reference": "OLD-1", "supply_point": point(23), "month": "2024-10", "kwh": 100, "total": 4000}
    with_file("import_history", as_csv([past | {"customer": 1123, "unpaid": 3000, "due_on": "2024-11-10"}]))
    with_file("import_balances", "customer,credit,deposit\n1022,30000,5000\n")
    f.add_usage(
        [{"supply_point": point(n), "from": "2024-11-10", "to": "2024-12-09", "kwh": 260} for n in (21, 22, 23)]
    )
    f.bill_now()
    with_file("import_payments", "reference,customer,paid_on,amount\nA,1123,2024-12-28,1000\nB,1004,2024-12-28,500\n")
    export()


@pytest.mark.parametrize("format", ["jsonl", "csv"])
def test_the_exported_book_bills_the_same_yen_in_an_empty_home(db, today, tmp_path, format):
    today("2024-12-28")
    with transaction.atomic():
        fill_the_book()
        lettered = Customer.objects.get(number="AB-21").debit_number
        contracts, history, customers = before = exported(tmp_path, format)
        expected = next_month(today)
        transaction.set_rollback(True)

    today("2024-12-28")
    f.load_catalog()
    command("load_catalog", f.FIXTURES / "metering.toml")
    moved_in(tmp_path)

    assert exported(tmp_path) == before and not f.bill_now()
    assert next_month(today) == expected and len(expected[0]) > 9
    assert [one["debit_number"] for one in contracts[-4:]] == [lettered, "", "", "0000777"]
    assert (contracts[-3]["options"], contracts[-3]["billing_name"]) == ("long-term@2024-06-10", "'=経理")
    assert [one["unpaid"] for one in history if one["reference"] == "OLD-1"] == [2000]
    assert [(one["credit"] > 0, one["deposit"]) for one in customers if one["customer"] == "1022"] == [(True, 5000)]


def test_contracts_of_every_shape_come_back_with_their_sizes_and_peaks(db, today, tmp_path):
    today(shapes.BILLING_DAY)
    with transaction.atomic():
        shapes.load_shape_book()
        f.bill_now()
        before = exported(tmp_path, "xlsx")
        transaction.set_rollback(True)

    shapes.load_shapes()
    moved_in(tmp_path)

    assert [command(f"export_{name}").records for name in ("contracts", "customers")] == [before[0], before[2]]
    peaks = [[float(one["peak_kw"] or 0) for one in bills] for bills in (before[1], command("export_history").records)]
    assert peaks[0] == peaks[1] and any(peaks[0])


def test_what_a_row_cannot_carry_is_said_on_standard_error(db, today):
    today("2024-12-28")
    f.load_catalog()
    changed, *_others = (f.add_contract(n) for n in (1, 2, 3, 4))
    f.set_terms(changed, changed.bill_from.replace(day=20), amperes=40)
    request(2, "change_amperes", value=50, effective_on="2025-01-10")
    request(3, "move_out", effective_on="2025-01-15")
    with_file("import_items", f"reference,supply_point,label,amount\nT,{point(4)},工事費,500\n")

    result = command("export_contracts")

    said = dict(line.split(": ", 1) for line in result.err.splitlines())
    assert said.keys() == {point(1), point(2), point(4)}
    assert "changed after" in said[point(1)] and "scheduled change" in said[point(2)] and "工事費" in said[point(4)]
    assert [(one["amperes"], one["end_on"]) for one in result.records[:3]] == [
        (40, None),
        (30, None),
        (30, "2025-01-15"),
    ]


def test_the_console_gives_the_files_only_to_those_who_see_account_numbers_and_logs_it(db, today):
    today("2024-12-28")
    f.load_catalog()
    f.add_contract(1, name="=見本", **ACCOUNT)
    request(1, "change_amperes", value=50, effective_on="2025-01-10")
    url, client = reverse("admin:book_export"), client_for("billing")

    def rows(name):
        return list(csv.DictReader(io.StringIO(client.get(f"{url}{name}/").getvalue().decode("utf-8-sig"))))

    assert [client_for(role).get(f"{url}contracts/").status_code for role in ("support", "auditor")] == [403] * 2
    assert [(one["name"], one["account_number"]) for one in rows("contracts")] == [("'=見本", "'0765432")]
    assert [len(rows(name)) for name in ("history", "customers", "left-out")] == [0, 1, 1]
    assert ListDownload.objects.count() == 4
