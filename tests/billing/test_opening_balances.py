"""Credit and deposits come over from the earlier system once, and can be brought up to date or taken back."""

from datetime import date

import pytest
from django.db.models import Sum
from django.urls import reverse

from kenshin.billing.debts import terminate
from kenshin.billing.deposits.operations import apply_deposit
from kenshin.billing.models import Entry, Payment
from kenshin.billing.moving_in.balances import brought_over
from kenshin.billing.receivables.operations import refund
from kenshin.common import clock
from kenshin.contracts.models import Customer
from kenshin.notifications.sweeping import create_owed
from kenshin.payments.books import journal, reports
from kenshin.payments.books.summary import summarise
from kenshin.payments.proofs.received import remittances_of
from tests import factories as f
from tests.support.contracts import ask, move_out
from tests.support.notices import request
from tests.support.staff import client_for

HEAD = "customer,credit,deposit\n"
DECEMBER = date(2024, 12, 1)


@pytest.fixture
def contracts(catalog, today):
    today("2024-12-12")
    contracts = [f.add_contract(n, payment_method="transfer") for n in (1, 2, 3)]
    f.command("import_balances", f.FIXTURES / "balances.csv")
    yield contracts
    f.command("audit")


def bring(rows, *flags, status=0):
    return f.with_file("import_balances", HEAD + rows, *flags, status=status)


def exported():
    return [(one["balance"], one["deposit"]) for one in f.command("export_balances").records]


def bill(contract):
    f.add_reading(contract)
    return f.bill_now()[-1]["total"]


def test_the_same_file_again_changes_nothing_and_nobody_is_told(contracts):
    entries = Entry.objects.count()
    assert "0 added, 3 already there" in f.command("import_balances", f.FIXTURES / "balances.csv").out
    assert "1 added" in bring("1001,5,5\n", "--update", "--dry-run").out
    assert exported() == [(-1_200, 0), (0, 15_000), (-300, 20_000)] and Entry.objects.count() == entries
    assert brought_over() == (0, 1_500, 35_000)
    assert create_owed(today=clock.today()) == 0


def test_credit_settles_a_bill_and_is_no_money_received(contracts):
    total = bill(contracts[2])
    assert exported()[2] == (total - 300, 20_000) and remittances_of(contracts[2].customer) == []
    apply_deposit(contracts[2].customer, amount=1_000, today=clock.today(), by="clerk")
    summarise()
    table = reports.trial_balance(reports.Span(DECEMBER, DECEMBER), clock.today())
    closing = {row[0]: row[-1] for row in table.rows}
    assert (closing["balances brought over"], closing["customers' deposits"]) == (36_500, -34_000)
    assert closing["bank deposits"] == 0 == table.totals[-1] and table.charts[0].points == [(DECEMBER, 0)]
    lines = [(line.debit.name, line.credit.name, line.amount) for line in journal.lines_of(DECEMBER)]
    assert [line for line in lines if line[1] != "売上高"] == [
        ("前受金", "売掛金", 1_300),
        ("預り保証金", "前受金", 1_000),
    ]


def test_other_figures_are_refused_until_they_come_as_an_update(contracts):
    total, rows = bill(contracts[0]), "1001,200,\n1002,50,\n"
    assert "FILE:2: balance_differs: credit: ¥1,200 was brought over" in bring(rows, status=1).err
    assert exported()[:2] == [(total - 1_200, 0), (-50, 15_000)]
    assert "keep what was brought over before: 1 (1003)" in bring(rows, "--update").out
    assert exported() == [(total - 200, 0), (-50, 0), (-300, 20_000)]
    assert "0 added" in bring(rows, "--update").out


def test_a_file_is_taken_back_as_far_as_nothing_was_paid_out_and_can_come_again(contracts):
    refund(customer=contracts[0].customer, amount=100, reference="r", today=clock.today(), by="clerk")
    result = f.command("import_balances", f.FIXTURES / "balances.csv", "--take-back", status=1)
    assert ":2: already_refunded" in result.err and brought_over() == (0, 1_200, 0)
    f.command("import_balances", f.FIXTURES / "balances.csv")
    assert exported() == [(-1_100, 0), (0, 15_000), (-300, 20_000)]


def test_a_lower_deposit_reopens_what_it_settled_for_a_customer_who_has_left(contracts, today):
    total = bill(contracts[1])
    move_out(contracts[1], ask("2024-12-20", today="2024-12-12"))
    today("2024-12-21")
    f.bill_now()
    assert exported()[1] == (0, 15_000 - total)
    bring("1002,,1500\n", "--update")
    assert exported()[1] == (total - 1_500, 0)


def test_a_deposit_that_settled_an_old_debt_is_whole_again_when_the_debt_was_wrong(contracts, today):
    move_out(contracts[1], ask("2024-12-20", today="2024-12-12"))
    today("2024-12-21")
    history = (
        f"reference,supply_point,month,kwh,total,unpaid,due_on\nA-1,{contracts[1]},2024-10,200,7000,%s,2024-11-10\n"
    )
    f.with_file("import_history", history % 7000)
    assert exported()[1] == (0, 8_000) and brought_over() == (7_000, 1_500, 35_000)
    f.with_file("import_history", history % 0, "--update")
    assert exported()[1] == (0, 15_000) and brought_over().receivables == 0


def test_each_bad_row_is_named_and_stores_nothing(contracts):
    f.add_contract(4)
    result = bring("9999,1,\n1004,-5,100\n1004,5,\n1001,abc,\n1002,,100000000\n", "--update", status=1)
    codes = [line.split(": ")[1] for line in result.err.splitlines()]
    assert codes == ["unknown_customer", "invalid_amount", "duplicate_customer", "invalid_number", "invalid_amount"]
    assert "missing_column" in f.with_file("import_balances", "customer,balance\n1001,5\n", status=1).err
    assert brought_over() == (0, 1_500, 35_000)


def test_staff_correct_one_customers_figures(contracts):
    url, client = reverse("admin:opening_balance", args=[Customer.objects.get(number="1001").pk]), client_for("billing")
    data = {"credit": "0", "deposit": "1200", "reason": "Wrong column"}
    assert client_for("support").get(url).status_code == 403
    assert client.post(url, data | {"confirmed": client.post(url, data).context["digest"]}).status_code == 302
    assert exported()[0] == (0, 1_200)
    assert Payment.objects.filter(reversed_on=None).aggregate(yen=Sum("amount"))["yen"] == 300


@pytest.mark.parametrize("first", [0, 30_000])
def test_credit_that_is_imported_or_corrected_late_brings_no_late_interest(contracts, today, first):
    bring(f"1001,{first},0\n", "--update")
    total = bill(contracts[0])
    today("2025-06-01")
    bring("1001,29000,0\n", "--update")
    assert exported()[0] == (total - 29_000, 0) and not contracts[0].pending_items.exists()


def test_credit_that_is_imported_late_withdraws_a_termination_for_the_debt_that_it_covers(contracts, today, smtp):
    bring("1001,0,0\n", "--update")
    bill(contracts[0])
    today("2025-03-01")
    terminate(contract=contracts[0], ground="debt", request=request(reason="Unpaid"))
    f.command("send_notices")
    today("2025-06-01")
    bring("1001,29000,0\n", "--update")
    contracts[0].refresh_from_db()
    assert contracts[0].end_on is None
