from datetime import date

import pytest
from django.db.models import Sum

from kenshin.billing.models import Entry
from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.refusal import Refusal
from kenshin.payments.audit import cash_differences
from kenshin.payments.books import bank, closing, journal, payouts
from kenshin.payments.books.reports import REPORTS, Span
from kenshin.payments.books.summary import summarise
from kenshin.payments.models import Payout, Receipt
from kenshin.payments.receipts import booking, deciding
from kenshin.runtime.sample.bank_files import Sent, debit_result, statement
from tests.factories import command
from tests.support.payments import export, feed

JANUARY, FEBRUARY, DAY, TODAY = date(2025, 1, 1), date(2025, 2, 1), date(2025, 1, 20), date(2025, 3, 10)
STAFF = {"today": TODAY, "by": "staff", "reason": "As agreed"}
DEPOSIT = statement([Sent(DAY, 13207, "ｶ-ﾄﾞｶﾞｲｼﾔ")])


@pytest.fixture(autouse=True)
def paid_by_card(bills, today):
    today(str(TODAY))
    pay(bills[1001], 13700, kind="card")
    yield
    assert not list(cash_differences())


def pay(bill, amount, kind="transfer", day=date(2025, 1, 10)):
    return record_payment(NewPayment(bill.contract.customer_id, kind, f"{kind}:{amount}", amount, day), today=TODAY)


def pay_out(receipt=None, **changed):
    figures = {"sender": "card", "paid_on": DAY, "gross": 13700, "charges": 0, "exempt_charges": 493}
    payout = Payout(**figures | changed)
    payouts.record_payout(payout, today=TODAY, receipt=receipt)
    return payout


def held(*accounts):
    return tuple(Entry.objects.aggregate(yen=Sum(account))["yen"] for account in accounts)


def tie(month, **balances):
    if balances:
        bank.enter_balance(month, **{"opening": None} | balances, note="", today=TODAY, by="staff")
    summarise()
    return bank.BankTie(month)


@pytest.mark.parametrize("order", ["from the queue", "by hand after its statement", "by hand before its statement"])
def test_a_payout_and_its_deposit_count_once_and_undoing_it_leaves_the_deposit_in_suspense(order):
    if order == "by hand before its statement":
        payout = pay_out(paid_on=date(2025, 1, 17))
        feed(DEPOSIT)
        assert held("bank") == (13207,)
        deciding.confirm_same_money(Receipt.objects.get(doubt="twin"), by="staff")
    else:
        feed(DEPOSIT)
        payout = pay_out(Receipt.objects.get() if order == "from the queue" else None)
    feed(statement([Sent(DAY, 13207, "ｶ-ﾄﾞｶﾞｲｼﾔ", serial="000009")]))
    assert held("bank", "agents", "card_fees", "suspense") == (13207, 0, 493, 0)
    assert not list(payouts.payout_doubts(payout, today=TODAY))

    payouts.undo_payout(payout, **STAFF)
    with pytest.raises(Refusal, match="already_decided"):
        payouts.undo_payout(payout, **STAFF)
    assert held("bank", "agents", "card_fees", "suspense") == (13207, 13700, 0, -13207)


def test_a_payout_excuses_only_one_deposit():
    pay_out()
    feed(statement([Sent(DAY, 13207, "ｲﾁ"), Sent(DAY, 13207, "ﾆ")]))
    feed(statement([Sent(date(2025, 1, 21), 13207, "ｻﾝ")]))
    assert list(Receipt.objects.order_by("pk").values_list("doubt", flat=True)) == ["twin", "nobody", "nobody"]


def test_the_total_of_a_direct_debit_on_a_statement_is_not_counted_again(today):
    today("2025-01-20")
    request = export("2025-01-27")
    today(str(TODAY))
    assert "not imported: 1, for up to" in " ".join(tie(JANUARY).likely_causes())
    feed(debit_result(request, {}))
    (collected,) = held("bank")
    feed(statement([Sent(date(2025, 1, 30), collected, "ｺｳｻﾞﾌﾘｶｴ")]))
    assert (held("bank"), Receipt.objects.get().doubt) == ((collected,), "twin")


@pytest.mark.parametrize(
    "wrong",
    [
        {"paid_on": date(2025, 3, 11)},
        {"charges": -1},
        {"gross": 10**12},
        {"gross": 0, "exempt_charges": 0},
        {"sender": "bank"},
        {"gross": 13701},
    ],
)
def test_an_impossible_payout_is_refused(wrong):
    feed(DEPOSIT)
    with pytest.raises(Refusal, match=r"invalid_(dates|amount)"):
        pay_out(Receipt.objects.get() if wrong == {"gross": 13701} else None, **wrong)


def test_an_unlikely_payout_is_questioned():
    summarise()
    pay_out(exempt_charges=4930)
    doubts = " ".join(payouts.payout_doubts(pay_out(exempt_charges=4930), today=TODAY))
    assert "a second one" in doubts and "¥13,700 more than is due" in doubts and "¥4,930 are unusually high" in doubts


def test_the_journals_give_each_charge_its_tax_category_and_agree_with_the_ledger(tmp_path):
    pay_out(charges=110)
    pay_out(sender="bank", gross=0, charges=440, exempt_charges=0)
    feed(statement([Sent(DAY, 500, "ﾀﾞﾚｶ"), Sent(DAY, 7, "ﾘｿｸ")]))
    deciding.return_to_payer(Receipt.objects.get(amount=500), returned_on=date(2025, 1, 22), **STAFF)
    booking.set_aside(Receipt.objects.get(amount=7), by="staff", reason="Interest")
    summarise()

    lines = [one for one in journal.lines_of(JANUARY) if one.day >= "2025/01/20"]
    assert [(one.debit.name, one.debit.yayoi, one.credit.name, one.amount) for one in lines] == [
        ("普通預金", "対象外", "仮受金", 507),
        ("仮受金", "対象外", "預り金", 7),
        ("普通預金", "対象外", "未収入金", 13097),
        ("支払手数料", "課対仕入込10%", "未収入金", 110),
        ("支払手数料", "非課仕入", "未収入金", 493),
        ("支払手数料", "課対仕入込10%", "普通預金", 440),
        ("仮受金", "対象外", "普通預金", 500),
    ]
    for product, category in {"yayoi": "非課仕入", "moneyforward": "非課税仕入", "freee": "非課仕入"}.items():
        command("export_journal", product, "2025-01", tmp_path / product)
        assert f",{category}," in (tmp_path / product).read_text(journal.PRODUCTS[product].encoding)
    table = REPORTS["trial-balance"].make(Span(JANUARY, JANUARY), TODAY)
    assert table.totals[-1] == 0 and table.charts[0].points == [(JANUARY, 13707)]


def test_a_month_ties_with_its_opening_balance_and_sweeps_and_the_next_carries_on(bills):
    pay(bills[1002], 60, day=date(2024, 12, 28))
    pay(bills[1002], 600)
    pay_out()
    feed(statement([Sent(DAY, 500, "ﾀﾞﾚｶ")]))
    assert "is not entered" in closing.loose_ends(JANUARY)[-1]
    assert tie(JANUARY, opening=1_000_000, closing=1_004_307).difference == -10_000
    assert "¥10,000 less than the books" in closing.loose_ends(JANUARY)[-1]

    sweep = {"moved_on": DAY, "note": "Sweep", "today": TODAY, "by": "staff"}
    bank.undo_movement(bank.add_movement(amount=-1000, **sweep), **STAFF)
    bank.add_movement(amount=-10_000, **sweep)
    january = tie(JANUARY)

    assert (january.ledger_opening, january.ledger_closing, january.difference) == (60, 14367, 0)
    assert [one.money_in for one in january.kinds] == [600, 500, 13207]
    assert january.held == {"suspense": 500, "other_money": 0, "agents": 0}
    assert closing.loose_ends(JANUARY) == [
        "Receipts in the matching queue: 1. The month will close with their money in suspense."
    ]
    assert tie(FEBRUARY, closing=1_004_307).difference == 0
    with pytest.raises(Refusal, match="month_not_over"):
        tie(date(2025, 3, 1), closing=1)


@pytest.mark.parametrize("afresh", [False, True])
def test_money_entered_after_closing_explains_that_months_gap_and_leaves_none_in_the_next(bills, afresh):
    closing.close_month(JANUARY, today=TODAY, by="staff")
    pay(bills[1002], 660)
    pay(bills[1003], 5, day=FEBRUARY)
    pay_out()

    january = tie(JANUARY, opening=0, closing=13867)

    assert january.difference == 13867
    assert list(january.likely_causes()) == [
        "Entered after the month was closed, and so posted in a later one: 2, ¥13,867."
    ]
    assert tie(FEBRUARY, opening=13867 if afresh else None, closing=13872).difference == 0
