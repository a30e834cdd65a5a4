import csv
import io
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest
from django.db.models import Sum

from kenshin.billing.models import ACCOUNTS, Bill, Entry, OpenItem
from kenshin.billing.receivables import operations
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.refusal import Refusal
from kenshin.payments.books import journal, summary
from kenshin.payments.books.accounts import journal_accounts, rename_accounts
from kenshin.payments.books.reports import REPORTS, Span
from kenshin.payments.dunning.ladder import advance
from kenshin.payments.models import DayTotal, Rung
from kenshin.tariffs.models import Plan, PlanVersion
from tests.factories import command, set_terms
from tests.support.corrections import set_subsidy, settle_all
from tests.support.payments import export

DECEMBER, JANUARY, FEBRUARY, MAY = date(2024, 12, 1), date(2025, 1, 1), date(2025, 2, 1), date(2025, 5, 1)
STAFF = {"by": "staff", "reason": "As agreed"}


def report(name, first=DECEMBER, last=MAY, today=MAY):
    summary.summarise()
    return REPORTS[name].make(Span(first, last), today)


def posted(account, **only):
    return Entry.objects.filter(**only).aggregate(yen=Sum(account, default=0))["yen"]


def pay(bill, amount, day, kind="transfer", today=None):
    payment = NewPayment(bill.contract.customer_id, kind, f"{bill.pk}:{amount}", amount, day, bill.pk)
    return operations.record_payment(payment, today=today or day)


@pytest.fixture
def eventful(bills, today, monkeypatch):
    """Money in January, and in February a subsidy entered late, for which every bill is reissued: one on two plans."""
    monkeypatch.setattr(summary, "CHUNK_SIZE", 7)
    summary.summarise()
    day, (first, second, third, fourth, *_rest) = date(2025, 1, 20), bills.values()
    pay(first, first.total + 5000, day)
    operations.refund(customer=first.contract.customer, amount=3000, reference="R", today=day, by="staff")
    pay(second, 1000, day, "card")
    operations.reverse_payment(pay(third, third.total, day), today=day, **STAFF)
    operations.write_off(fourth, today=day, **STAFF)
    today("2025-02-10")
    set_terms(bills[1009].contract, date(2024, 12, 2), plan=Plan.objects.get(code="aqua-energy-100"))
    set_subsidy("3.33")
    settle_all("reissue")
    assert Bill.objects.filter(revision=2).count() > 5


def test_sales_by_plan_are_those_of_the_current_bills_and_of_the_ledger(eventful):
    plans, kwh, exact = {one.pk: str(one.plan) for one in PlanVersion.objects.all()}, Counter(), Counter()
    current = list(Bill.objects.current())
    for bill in current:
        for line in (line for line in bill.lines if "segment" in line and line["kind"] != "fee"):
            plan = plans[bill.inputs["segments"][line["segment"]][2]]
            kwh[plan] += line["quantity"] if line["kind"] == "energy" else 0
            exact[plan] += Decimal(line["amount"])
    assert any(len({plans[segment[2]] for segment in bill.inputs["segments"]}) > 1 for bill in current)

    table = report("sales")

    assert table.totals == [10, sum(bill.kwh for bill in current), -posted("sales")]
    assert dict(table.charts[2].points) == kwh
    assert all(abs(yen - exact[plan]) < len(current) for plan, yen in table.charts[1].points)
    assert dict(table.charts[0].points)[FEBRUARY] == -posted("sales", posted_on__gte=FEBRUARY) != 0


def test_levy_subsidy_and_tax_are_those_on_the_current_bills(eventful):
    bills = list(Bill.objects.current())
    granted = -sum(Decimal(line["amount"]) for bill in bills for line in bill.lines if line["kind"] == "subsidy")
    kwh, total, tax = (sum(getattr(bill, name) for bill in bills) for name in ("kwh", "total", "tax"))

    assert report("levy").totals == [kwh, -posted("levy")]
    assert report("subsidy").totals == [kwh, granted] == [kwh, kwh * Decimal("3.33")]
    *_parts, taxable, included, untaxed, bad = report("tax").totals
    assert (taxable + untaxed, included, bad) == (total, tax, posted("bad_debt"))


def test_aged_receivables_are_the_ledgers_at_each_months_end_and_the_open_items_today(eventful):
    rows = {row[0]: list(row[1:]) for row in report("aged").rows}
    december, january = (posted("receivable", posted_on__lt=day) for day in (JANUARY, FEBRUARY))
    assert rows[DECEMBER] == [december, 0, 0, 0, 0, december] and rows[JANUARY] == [0, january, 0, 0, 0, january]

    reissued, others = (sum(OpenItem.objects.filter(bill__revision=n).values_list("owed", flat=True)) for n in (2, 1))
    assert rows[MAY] == [0, 0, reissued, 0, others, reissued + others]
    assert report("aged", MAY, MAY).rows == [(MAY, *rows[MAY])]


@pytest.mark.parametrize(("day", "column"), [("01-27", 1), ("01-28", 2), ("02-26", 2), ("02-27", 3), ("04-28", 5)])
def test_a_bill_changes_column_on_the_day_after_each_limit(bills, day, column):
    row = report("aged", today=date.fromisoformat(f"2025-{day}")).rows[-1]
    assert row[column] == row[-1] > 0


def test_the_trial_balance_balances_and_is_the_ledger(eventful):
    table = report("trial-balance", JANUARY, JANUARY)
    opening, debits, credits, closing = table.totals

    assert (opening, closing) == (0, 0) and debits == credits > 0
    expected = [[posted(account, posted_on__lt=day) for day in (JANUARY, FEBRUARY)] for account in ACCOUNTS]
    assert [[row[1], row[4]] for row in table.rows] == expected


def test_no_report_reads_a_bill_or_an_entry(bills, django_assert_max_num_queries):
    summary.summarise()
    with django_assert_max_num_queries(15) as made:
        assert all(one.make(Span(DECEMBER, MAY), MAY).columns for one in REPORTS.values())
    assert not [query for query in made.captured_queries if "billing_" in query["sql"]]


def test_a_closed_month_keeps_its_figures_whatever_comes_later(bills, today):
    today("2024-12-31")
    assert "month_not_over" in command("close_month", "2024-12", status=1).err
    today("2025-01-05")
    assert command("close_month", "2024-12").out == command("close_month", "2024-11").out
    before = [report(name, DECEMBER, DECEMBER).rows for name in REPORTS]

    pay(bills[1001], 1000, date(2024, 12, 30), today=date(2025, 1, 5))
    today("2024-12-31")  # As for work that began before midnight.
    set_subsidy("3.33")
    settle_all("reissue")

    assert [report(name, DECEMBER, DECEMBER).rows for name in REPORTS] == before
    assert set(Entry.objects.filter(posted_on=JANUARY).values_list("kind", flat=True)) >= {"bill", "cancellation"}
    assert posted("bank", posted_on=JANUARY) == 1000


def test_bills_at_the_bank_are_not_chased_and_closing_warns_of_them(bills, today):
    export("2025-01-27")
    today("2025-02-01")
    assert advance(today=FEBRUARY)[Rung.REMINDER] == 4
    assert "result is not imported: 1." in command("close_month", "2025-01").err


def written(tmp_path, product, month):
    command("export_journal", product, month, tmp_path / "out")
    content = (tmp_path / "out").read_bytes()
    assert content.count(b"\n") == content.count(b"\r\n")
    return list(csv.reader(io.StringIO(content.decode("cp932" if product == "yayoi" else "utf-8-sig"))))


@pytest.mark.parametrize(
    ("product", "width", "debit", "credit", "sale"),
    [
        ("yayoi", 25, (4, 7, 8), (10, 13, 14), "課税売上込10%"),
        ("moneyforward", 27, (2, 6, 8), (10, 14, 16), "課税売上 10%"),
        ("freee", 33, (4, 16, 15), (18, 30, 29), "課税売上10%"),
    ],
)
def test_a_journal_adds_up_to_the_ledger_and_has_the_tax_once(eventful, tmp_path, product, width, debit, credit, sale):
    names = {account: {"name": account} for account in journal_accounts()}
    rename_accounts(names)
    sums, taxed = Counter(), 0
    for month in ("2024-12", "2025-01", "2025-02"):
        rows = written(tmp_path, product, month)
        assert {len(row) for row in rows} == {width}
        if product != "yayoi":
            header = rows.pop(0)
            assert [header[n][:4] for n in debit + credit] == [
                s + n for s in ("借方", "貸方") for n in ("勘定", "税区", "金額")
            ]
        for row in rows:
            for sign, (name, category, amount) in [(1, debit), (-1, credit)]:
                assert int(row[amount]) > 0
                sums[row[name]] += sign * int(row[amount])
                taxed -= sign * int(row[amount]) * (row[category] == sale)

    assert sums == Counter({account: posted(account) for account in ACCOUNTS if not account.startswith("tax_")})
    assert taxed == sum(Bill.objects.current().values_list("total", flat=True))


def test_a_sum_of_ten_digits_goes_on_several_rows(bills, tmp_path):
    DayTotal.objects.create(posted_on=MAY, kind="bill", account="sales", amount=-2_000_000_000)
    rows = written(tmp_path, "yayoi", "2025-05")
    assert [row[8] for row in rows] == ["999999999", "999999999", "2"]
    assert ",".join(rows[2]).startswith("2000,,,2025/05/01,売掛金,,,対象外,2,,売上高,,,課税売上込10%,2,,請求 ")
    assert rows[2][17:] == ["", "", "0", "", "", "0", "0", "no"]


def test_a_journal_of_nothing_and_a_name_that_yayoi_cannot_take_are_refused(bills):
    with pytest.raises(Refusal, match="nothing_posted"):
        journal.journal_file(journal.PRODUCTS["freee"], MAY)
    for name in ("𠮷田", "あ" * 13):
        with pytest.raises(Refusal, match="invalid_value"):
            rename_accounts({"sales": {"name": name}})


def test_a_report_is_written_by_a_command(bills, tmp_path):
    command("export_report", "levy", "2024-12", "2025-01", tmp_path / "levy.csv")
    assert (tmp_path / "levy.csv").read_text().splitlines()[1].endswith(f",{-posted('levy')}")
    assert "invalid_dates" in command("export_report", "levy", "2025-01", "2024-12", tmp_path / "x", status=1).err
