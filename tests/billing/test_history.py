"""Importing the earlier system's bills, bringing them up to date and taking them back."""

from datetime import date
from decimal import Decimal
from zipfile import ZipFile

import pytest
from django.db.models import Sum
from django.urls import reverse

from kenshin.billing._past_months import past_months
from kenshin.billing.models import Entry, OpenItem, PastBill, PastBillFile
from kenshin.billing.supply_point import correct_supply_point
from kenshin.common import clock
from kenshin.contracts.operations.premises import Request
from kenshin.notifications.models import Notice
from kenshin.payments.models import Receipt
from kenshin.tariffs.queries import Catalog
from tests.factories import add_contract, add_reading, as_csv, bill_now, command, holds, point, with_file
from tests.support.corrections import found, settle_all
from tests.support.measuring import contract_on, load_plans, meter, powers
from tests.support.posting import send
from tests.support.reading import leaks_in
from tests.support.staff import client_for

OWED = {"unpaid": 9000, "due_on": "2024-12-05"}


def row(reference="A-1", **changes):
    return {"reference": reference, "supply_point": point(1), "month": "2024-11", "kwh": 250, "total": 9000} | changes


def history(*rows, flags=(), status=0):
    return with_file("import_history", as_csv(rows), *flags, status=status)


def codes(result):
    return [tuple(line.split(": ")[1:3]) for line in result.err.splitlines()]


def owners():
    return dict(PastBill.objects.values_list("reference", "contract__customer__number"))


def books():
    """What is owed on open items, and the opening account."""
    command("audit")
    owed = OpenItem.objects.aggregate(yen=Sum("owed", default=0))["yen"]
    return owed, -Entry.objects.aggregate(yen=Sum("opening", default=0))["yen"]


@pytest.fixture
def contract(catalog):
    return add_contract()


def test_every_column_is_stored_once_and_only_the_debt_is_posted(contract):
    days = {"from": "2024-10-10", "to": "2024-11-09"}
    rows = [
        row(**days, unpaid="4,000", due_on="2024-12-05", levy=872, peak_kw="3.25kW"),
        row("A-2", month="202411", kwh=-10, total="▲350"),
        row("A-3", month="令和5年11月分", kwh="120.5"),
    ]
    assert "3 added" in history(*rows, flags=["--dry-run"]).out
    assert not PastBill.objects.exists()
    assert not PastBillFile.objects.exists()

    first = history(*rows).out
    assert "Unpaid bills brought over: 1" in first
    assert "before their contract's start, which were given to that contract: 1 (lines 4)" in first
    assert "0 added, 3 already there" in history(*rows[:2], rows[2] | {"reference": "ａ－３"}).out
    one, two, three = PastBill.objects.order_by("reference")
    assert (one.start_on, one.last_day, one.due_on) == (date(2024, 10, 10), date(2024, 11, 9), date(2024, 12, 5))
    assert (one.levy, one.peak_kw, one.bill.total) == (872, Decimal("3.25"), 4000)
    assert (two.month, two.total, three.month, three.kwh) == (date(2024, 11, 1), -350, date(2023, 11, 1), 121)
    assert books() == (4000, 4000)
    command("send_notices")
    assert not Notice.objects.exists()


def test_each_wrong_row_is_refused_at_its_column_and_the_rest_are_kept(contract):
    wrong = [
        (row(total=9001), "duplicate_reference", "reference"),
        (row("1.23457E+15"), "damaged_number", "reference"),
        (row("B", supply_point=point(2)), "unknown_supply_point", "supply_point"),
        (row("B", customer=7), "unknown_supply_point", "customer"),
        (row("B", unpaid=9001, due_on="2024-12-05"), "invalid_amount", "unpaid"),
        (row("B", unpaid=-1), "invalid_amount", "unpaid"),
        (row("B", unpaid=1), "missing_value", "due_on"),
        (row("B", to="2024-11-09"), "missing_value", "from"),
        (row("B", to="2024-10-09", **{"from": "2024-10-10"}), "invalid_dates", "to"),
        (row("B", month="2024-12"), "already_billed", "month"),
        (row("B", to="2024-11-10", **{"from": "2024-10-10"}), "already_billed", "to"),
        (row("B", month="2042-11"), "invalid_month", "month"),
        (row("B", total=3 * 10**9), "invalid_number", "total"),
        (row("B", peak_kw=-1), "invalid_number", "peak_kw"),
        (row("C", kwh=250_000), "implausible_figure", "kwh"),
        (row("D", unpaid=1, due_on="2023-12-05"), "implausible_figure", "due_on"),
        (row("E", unpaid=1, due_on="2025-12-05"), "implausible_figure", "due_on"),
    ]
    result = history(row(), *(one for one, *_why in wrong), status=1)
    assert codes(result) == [tuple(why) for _row, *why in wrong]
    assert list(owners()) == ["A-1"]
    assert "3 added" in history(*(one for one, *_why in wrong[-3:]), flags=["--accept-unusual"]).out


@pytest.mark.parametrize("flags", [["--dry-run"], [], ["--update"]])
def test_a_reference_that_a_file_repeats_is_found_across_its_steps(contract, monkeypatch, flags):
    monkeypatch.setattr("kenshin.billing.moving_in.history._ROWS_AT_ONCE", 1)
    result = history(row(), row(), row(total=1), flags=flags, status=1)
    assert "1 added, 1 already there, 1 refused" in result.out


def test_a_bill_goes_to_the_tenant_of_its_days(catalog):
    add_contract(customer=1, start_on="2023-04-10", bill_from="2024-06-20", end_on="2024-06-20")
    add_contract(customer=2, start_on="2024-06-20", bill_from="2024-11-20")
    result = history(
        row("old", month="2024-05", unpaid=9000, due_on="2024-06-05"),
        row("final", month="2024-07", to="2024-06-20", **{"from": "2024-06-10"}),
        row("first", month="2024-07", customer=2),
        row("either", month="2024-07"),
        row("later", month="2024-08"),
        row("part", month="2024-12"),
        status=1,
    )
    assert codes(result) == [("ambiguous_contract", "supply_point")]
    assert owners() == {"old": "1", "final": "1", "first": "2", "later": "2", "part": "2"}
    assert OpenItem.objects.get().customer.number == "1"


def test_a_contract_that_starts_on_the_day_of_the_move_takes_the_debts_before_it(catalog):
    add_contract(start_on="2024-11-10")
    history(row(**OWED))
    assert books() == (9000, 9000)


def whole_months(contract):
    months = past_months([contract.pk], catalog=Catalog())[contract.pk]
    return {f"{month:%Y-%m}": (str(one.start_on), str(one.end_on)) for month, one in months.items() if one.is_whole}


def test_bills_from_before_the_only_contracts_start_are_its_own(contract):
    result = history(row(month="2023-11", kwh="250.000", peak_kw=3, **OWED))
    assert "before their contract's start" in result.out and books() == (9000, 9000)
    history(row("A-2", month="2023-12"))
    assert whole_months(contract) == {"2023-12": ("2023-11-10", "2023-12-10"), "2023-11": ("2023-10-10", "2023-11-10")}


def test_a_debt_from_between_two_tenants_is_questioned(catalog):
    add_contract(customer=1, start_on="2023-04-10", bill_from="2024-02-10", end_on="2024-02-10")
    add_contract(customer=2, start_on="2024-11-10")
    assert codes(history(row(**OWED), status=1)) == [("not_supplied", "month")]
    history(row(**OWED, customer=2))


def test_a_contract_with_no_bill_from_takes_past_bills_up_to_its_first_bill_here(catalog, today):
    today("2024-12-28")
    contract = add_contract(start_on="2024-04-10")
    add_contract(2, start_on="2023-04-10", end_on="2024-10-10")
    result = history(row(), row("A-2", supply_point=point(2), month="2024-10", **OWED))
    assert "will hold, since their contract is billed from its start: 2 (lines 2" in result.out
    assert whole_months(contract) == {"2024-11": ("2024-10-10", "2024-11-10")}
    add_reading(contract)
    bill_now()
    result = history(row("A-3", month="2024-10"), row("A-4", month="2024-12"), status=1)
    assert codes(result) == [("already_billed", "month")] and "A-3" in owners()


@pytest.mark.parametrize("days", [{}, {"from": "2024-11-10", "to": "2024-11-20"}])
def test_days_that_a_past_bill_covers_are_held_until_it_is_taken_back(catalog, today, days):
    today("2024-12-28")
    add_reading(add_contract(start_on="2024-11-10"))
    history(row(month="2024-12", **days))
    history(row("FEE-1", month="2024-12", kwh=0))
    assert bill_now() == [] and holds() == [(1, "2024-12", "billed_earlier")]
    client = client_for("billing")
    assert "A-1" in client.get(reverse("admin:holds")).text
    found = client.get(reverse("admin:past_bills"), {"find": "A-1"}).text
    assert "A-1" in found and "FEE-1" not in found
    command("withdraw_history", "--reference", "A-1")
    assert len(bill_now()) == 1 and holds() == []


def test_a_reference_may_be_the_number_that_another_contract_gets_here(contract, today):
    today("2024-12-28")
    add_contract(2)
    number = f"202412-{contract.pk:07}-1"
    history(row(number, supply_point=point(2), **OWED))
    add_reading(contract)
    assert [bill["number"] for bill in bill_now()] == [number]

    paid = {"paid_on": "2024-12-28", "amount": 1000, "bill": number, "payer": ""}
    rows = [{"reference": f"P-{n}", "customer": n} | paid for n in (1001, 1002)]
    with_file("import_payments", as_csv([*rows, {"reference": "P", "customer": ""} | paid | {"amount": 700}]))
    assert {one.bill.total - one.owed for one in OpenItem.objects.all()} == {1000}
    assert Receipt.objects.get(amount=700).doubt == Receipt.Doubt.SEVERAL


def test_our_own_bill_does_not_come_back_as_a_past_one(contract, today):
    today("2024-12-28")
    add_reading(contract)
    [bill] = bill_now()
    assert codes(history(row(bill["number"]), status=1)) == [("duplicate_reference", "reference")]


def test_past_bills_follow_a_corrected_supply_point_number(contract):
    history(row())
    request = Request(today=clock.today(), reason="Mistyped")
    correct_supply_point(contract=contract, supply_point=point(9), request=request)
    result = history(row(), row(supply_point=point(9)) | {"reference": "A-2"}, row("A-3", month="2024-10"))
    assert "2 added, 1 already there" in result.out
    assert "1 already there" in history(row(supply_point=point(9))).out


def test_later_figures_need_the_update_and_the_ledger_follows_them(contract):
    add_contract(2)
    history(row(**OWED), row("A-2", **OWED, levy=800), row("A-3"), row("A-4", **OWED))
    later = [row(unpaid=0), row("A-2", **OWED | {"unpaid": 2000}), row("A-3", **OWED)]
    later.append(row("A-4", **OWED, supply_point=point(2)))
    assert "differs in: unpaid when brought over, due on" in history(*later, status=1).err
    assert "brought up to date: 4" in history(*later, flags=["--update", "--dry-run"]).out
    assert books() == (27000, 27000)

    history(*later, flags=["--update"])
    assert books() == (20000, 20000)
    assert (owners()["A-4"], PastBill.objects.get(reference="A-2").levy) == ("1002", 800)
    assert "4 already there" in history(*later, flags=["--update"]).out


def test_a_wrong_import_is_taken_back_and_what_was_paid_becomes_credit(contract):
    history(row("kept"))
    history(row("kept"), row(**OWED), row("A-2", **OWED), row("A-3"))
    paid = {"reference": "P", "customer": 1001, "amount": 1000, "paid_on": "2024-12-09", "bill": "A-1"}
    with_file("import_payments", as_csv([paid]))
    wrong = command("withdraw_history").records[0]
    assert (wrong["bills"], wrong["unpaid"]) == (3, 18000)

    assert "paid or written off here: 1" in command("withdraw_history", "--file", wrong["file"], "--dry-run").out
    assert books() == (17000, 18000)
    command("withdraw_history", "--file", wrong["file"])
    assert (list(owners()), books()) == (["kept"], (0, 0))
    history(row(**OWED))
    assert books() == (8000, 9000)
    assert "unknown_bill" in command("withdraw_history", "--reference", "a-1", "none", status=1).err
    command("withdraw_history", "--reference", "a-1")
    assert (list(owners()), books()) == (["kept"], (0, 0))


def test_a_past_peak_that_comes_late_changes_or_goes_opens_corrections(db, today):
    today("2024-07-10")
    load_plans()
    contract = contract_on("peak", start_on="2023-01-10", bill_from="2024-06-10")
    meter(contract, "2024-06-10", "2024-07-10", wh=1000)
    bill_now()

    history(row(month="2023-08", peak_kw=7))
    assert [one.difference for one in found()] == [5000]
    settle_all("reissue")
    history(row(month="2023-08", peak_kw=4), flags=["--update"])
    (correction,) = found()
    assert correction.difference == -3000
    page = client_for("billing").get(reverse("admin:correction", args=[correction.pk])).text
    assert "It is now 4 kW, set by the bill for August 2023" in page.replace("4kW", "4 kW")
    command("withdraw_history", "--reference", "A-1")
    assert [one.difference for one in found()] == [-5000]
    command("audit")
    settle_all("reissue")
    assert powers(contract) == {"2024-07": 2}


def test_staff_correct_a_past_bill_and_take_back_a_bill_or_an_import(contract):
    history(row(**OWED, peak_kw="2.5"), row("A-2", **OWED), row("A-3", **OWED))
    client, (one, two, _three) = client_for("billing"), PastBill.objects.order_by("reference")
    change = reverse("admin:past_bill_change", args=[one.pk])
    assert change in client.get(reverse("admin:past_bill_files"), {"reference": "a-1"}).text
    assert client_for("support").get(change).status_code == 403

    assert "more than the bill" in send(client, change, client.get(change), unpaid="9001").text
    assert send(client, change, client.get(change), unpaid="1,000").status_code == 302
    assert (books(), PastBill.objects.get(pk=one.pk).peak_kw) == ((19000, 19000), Decimal("2.5"))
    for name, pk, left in [("past_bill_withdraw", two.pk, 10000), ("past_bill_file_withdraw", one.file_id, 0)]:
        page = client.get(url := reverse(f"admin:{name}", args=[pk]))
        assert leaks_in(page.text, japanese=False) == []
        assert books()[0] > left
        send(client, url, page)
        assert books() == (left, left)
    assert "Taken back" in client.get(reverse("admin:past_bill_files")).text
    assert "A-2" in client.get(reverse("admin:history")).text


def test_past_bills_are_exported_and_kept_as_long_as_tax_law_wants_and_outlast_erasure(catalog, today, tmp_path):
    add_contract(start_on="2023-04-10", bill_from="2024-11-10", end_on="2024-11-10")
    history(row(), row("A-2", **OWED))
    command("withdraw_history", "--reference", "A-2")
    command("export_customer", 1001, path := tmp_path / "out.zip")
    data = ZipFile(path).read("data.json").decode()
    assert '"A-1"' in data and '"A-2"' in data

    with_file("load_catalog", "[terms]\nretention_years = 7\n")
    today("2032-01-10")
    command("erase_customers", 1001, "--confirm", status=1)
    today("2033-01-10")
    command("erase_customers", 1001, "--confirm")
    assert (list(owners()), books()) == (["A-1"], (0, 0))
    assert codes(history(row("A-3"), status=1)) == [("unknown_supply_point", "supply_point")]
