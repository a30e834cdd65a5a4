"""A fictional retailer moves in: from an empty installation, through a parallel run, to an old debt paid by debit."""

from fractions import Fraction
from math import floor

from django.urls import reverse

from kenshin.billing import tasks as billing
from kenshin.billing.comparing.operations import run_comparison, running_comparison
from kenshin.billing.models import Run
from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.runtime.sample.bank_files import debit_result
from tests.factories import FIXTURES, as_csv, bill_now, command, point, with_file
from tests.support.going_live import go_live, rehearse, steps, upload_catalog
from tests.support.payments import export, feed
from tests.support.posting import send
from tests.support.staff import client_for

BOOK = range(1, 13)
DEBTOR, SLOW_PAYER, IN_CREDIT, DEPOSITOR = 1, 2, 3, 4
WITH_DISCOUNT = {5, 6, 7, 8}
CREDIT, DEPOSIT, MANDATE = 3000, 20_000, "77000000000000004321"
UNITS = {9: "-6.37", 10: "-6.19", 11: "-6.17", 12: "-6.33"}

CATALOG = """
[retailer.transfer]
bank_name = "みほん銀行"
branch_name = "本店"
account_type = "1"
account_number = "1234567"
account_holder = "ミホンデンリヨク（カ"

[options.web]
name = "ウェブ割"

[adjustments.fuel]
name = "燃料費調整額"
units = {{ 2024-09 = "-6.37", 2024-10 = "{october}", 2024-11 = "-6.17", 2024-12 = "-6.33", 2025-01 = "-6.51" }}

[levy]
2024 = "{levy}"

[plans.home]
name = "みほんホーム"
area = "tokyo"

[[plans.home.versions]]
effective_on = 2024-04-01
base = {{ 30 = "885.72", 40 = "1180.96" }}
tiers = [{{ up_to = 120, price = "29.00" }}, {{ price = "35.15" }}]
adjustments = ["fuel"]
discounts = {{ web = {discount} }}
"""
MISTYPED = CATALOG.format(october="-6.91", levy="3.94", discount=101)
MENDED = CATALOG.format(october="-6.19", levy="3.49", discount=110) + 'correction = "割引額の入力誤り"'


def kwh_of(n, month):
    return 90 + 23 * n + 7 * month


def old_system(n, month):
    """The levy and total of a bill of 2024, as the earlier system works them out from the printed price list."""
    kwh = kwh_of(n, month)
    energy = min(kwh, 120) * Fraction("29.00") + max(kwh - 120, 0) * Fraction("35.15")
    base = Fraction("295.24") * (3 if n % 2 else 4)
    charge = floor(base + energy + kwh * Fraction(UNITS[month]) - 110 * (n in WITH_DISCOUNT))
    levy = floor(kwh * Fraction("3.49"))
    return {"levy": levy, "total": charge + levy}


UNPAID = {(DEBTOR, 10): old_system(DEBTOR, 10)["total"], (SLOW_PAYER, 9): 1500}


def contracts():
    for n in BOOK:
        row = {"supply_point": point(n), "customer": f"M-{n:03}", "name": f"見本 {n}郎", "email": f"m{n}@example.com"}
        row |= {"address": f"東京都見本区見本町1-{n}", "plan": "home", "amperes": 30 if n % 2 else 40}
        row |= {"metering_day": 10, "start_on": "2024-04-10", "bill_from": "2024-11-10", "electronic_consent": "yes"}
        row |= {"options": "web" if n in WITH_DISCOUNT else "", "payment_method": "transfer"}
        if n == DEBTOR:
            row |= {"payment_method": "debit", "debit_number": MANDATE, "bank": "0001", "branch": "001"}
            row |= {"account_type": 1, "account_number": "0000001", "account_holder": "ミホン イチロウ"}
        yield row


def history():
    for n, month in ((n, month) for n in BOOK for month in (9, 10, 11)):
        row = {"reference": f"OLD-{month}-{n}", "supply_point": point(n), "month": f"2024-{month:02}"}
        row |= {"kwh": kwh_of(n, month), **old_system(n, month), "unpaid": UNPAID.get((n, month), 0)}
        yield row | {"due_on": f"2024-{month + 1:02}-10"}


def accounts():
    return {one["customer"]: (one["balance"], one.get("deposit", 0)) for one in command("export_balances").records}


def test_a_retailer_moves_in_finds_three_mistakes_goes_live_and_collects_an_old_debt(db, smtp, today):
    def submit(name, **typed):
        url = reverse(f"admin:{name}")
        assert send(staff, url, staff.get(url), **typed).status_code == 302

    def compare_in_console(name):
        submit(name)
        run_comparison(running_comparison())  # As the worker does.

    def still_open():
        return [key for key, step in steps(staff).items() if step.lacks]

    today("2024-12-02")
    staff = client_for(ADMINISTRATOR, email="staff@example.com")
    rehearse(staff)
    for catalog in ((FIXTURES / "retailer.toml").read_text("utf-8"), MISTYPED):
        assert upload_catalog(staff, catalog).status_code == 302
    submit("go_live_mail")
    with_file("import_contracts", as_csv(list(contracts())))
    with_file("import_history", old_bills := as_csv(list(history())))

    # The clerk's first file of balances lacks the deposit, which the control totals bring out.
    with_file("import_balances", f"customer,credit\nM-{IN_CREDIT:03},{CREDIT}\n")
    owed = sum(UNPAID.values())
    submit("go_live_totals", totals_on="2024-11-30", contracts=12, receivables=owed, credit=CREDIT, deposits=DEPOSIT)
    assert f"-{DEPOSIT:,}" in steps(staff)["totals"].lacks[0]
    with_file("import_balances", f"customer,deposit\nM-{DEPOSITOR:03},{DEPOSIT}\n")

    compared = with_file("compare_bills", old_bills, status=1)
    assert {one["cause"] for one in compared.records} == {"unit", "levy", "discount"}
    compare_in_console("comparison_past")
    assert "36. Mend the causes" in steps(staff)["comparison"].lacks[0]
    assert upload_catalog(staff, MENDED).status_code == 302
    compare_in_console("comparison_again")
    assert with_file("compare_bills", old_bills).out == ""

    today("2024-12-12")
    usage = [{"supply_point": point(n), "from": "2024-11-10", "to": "2024-12-09", "kwh": kwh_of(n, 12)} for n in BOOK]
    with_file("import_usage", as_csv(usage))
    billing.run_daily_billing()
    command("send_notices")
    assert (Run.objects.count(), smtp.recipients) == (0, ["staff@example.com"])
    assert still_open() == ["live", "bill"]

    review = go_live(staff, agreed=False).text
    assert "Customers with a period to bill today: 12" in review and "Not dunned until you start it: 2" in review
    december = {n: old_system(n, 12)["total"] for n in BOOK}
    assert {bill["supply_point"]: bill["total"] for bill in bill_now()} == {point(n): december[n] for n in BOOK}
    command("run_dunning")
    command("send_notices")
    assert sorted(smtp.recipients[1:]) == sorted(f"m{n}@example.com" for n in BOOK)  # Their bill, and nothing else.

    request = export(on="2024-12-27")
    debits = {(int(record[80:90]), record[90:111].decode()) for record in request.splitlines() if record[:1] == b"2"}
    assert debits == {(yen, f"0{MANDATE}") for yen in (UNPAID[DEBTOR, 10], december[DEBTOR])}  # 0: not a new mandate.
    today("2025-01-06")
    feed(debit_result(request, {}))

    submit("old_debts_start")
    command("run_dunning")
    command("send_notices")
    assert smtp.recipients[13:] == [f"m{SLOW_PAYER}@example.com"]
    assert [accounts()[f"M-{n:03}"] for n in (DEBTOR, SLOW_PAYER, IN_CREDIT, DEPOSITOR)] == [
        (0, 0),
        (1500 + december[SLOW_PAYER], 0),
        (december[IN_CREDIT] - CREDIT, 0),
        (december[DEPOSITOR], DEPOSIT),
    ]
    assert still_open() == []
    command("audit")
