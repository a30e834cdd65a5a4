from datetime import date

import pytest

from kenshin.billing.models import Payment
from kenshin.payments.audit import cash_differences
from kenshin.payments.models import OutsideMovement, Payout, Receipt
from kenshin.runtime.sample.bank_files import Sent, statement
from tests.console.test_payments import clerk, confirm, url  # noqa: F401
from tests.payments.conftest import bills, example_book  # noqa: F401
from tests.support.payments import balances, feed
from tests.support.staff import client_for

DAY = date(2024, 12, 28)


@pytest.fixture
def staff(clerk, today):  # noqa: F811
    today("2025-01-10")
    feed(statement([Sent(DAY, 13700, "ﾀﾞﾚｶ")]))
    clerk.receipt = Receipt.objects.get().pk
    yield clerk
    assert not list(cash_differences())


def test_the_assign_page_suggests_by_amount_and_finds_by_name(staff):
    page, bill = url("receipt_assign", staff.receipt), staff.bills[1001].pk
    assert f"?customer=1001&amp;bill={bill}" in staff.get(page).text
    assert "鈴木 美咲" in staff.get(page, {"find": "鈴木"}).text
    assert "Nobody was found" in staff.get(page, {"find": "\0'%<"}).text
    assert staff.get(page, {"customer": "1001", "bill": bill}).context["form"].initial["bill"] == bill


def test_each_decision_on_a_receipt_is_listed_undone_and_kept_in_the_history(staff):
    reopen = url("receipt_reopen", staff.receipt)
    for name, tab in {"return": "returned", "set_aside": "aside", "same": "same"}.items():
        page = url(f"receipt_{name}", staff.receipt)
        assert page in staff.get(url("receipts")).text and staff.get(page).status_code == 200
        assert staff.post(page, {"reason": f"Why {tab}", "returned_on": "2025-01-09"}).status_code == 302
        assert reopen in staff.get(url("receipts"), {"tab": tab}).text
        assert staff.post(reopen, {"reason": "A mistake"}).status_code == 302
    assert "¥13,700 of it is in the suspense account" in staff.get(url("receipts")).text
    assert "Why returned" in staff.get(url("history")).text


def test_reversing_asks_whether_the_money_came(staff):
    confirm(staff, url("receipt_assign", staff.receipt), customer="1002")
    page = url("payment_reverse", Payment.objects.get().pk)
    assert staff.get(page).context["form"]["case"].value() == "queue"
    assert "stays in the bank" in confirm(staff, page, reason="Not theirs", case="queue")
    confirm(staff, url("receipt_assign", staff.receipt), customer="1001")
    assert (balances()[1001], balances()[1002]) == (0, 660)

    page = url("payment_reverse", Payment.objects.get(reversed_on=None).pk)
    assert "has reported this money" in confirm(staff, page, reason="Withdrawn", case="never")
    assert Receipt.objects.get().status == "cancelled"


def test_a_deposit_becomes_a_payout_which_is_undone(staff):
    page = url("receipt_payout", staff.receipt)
    assert "but the deposit is ¥13,700" in staff.post(page, {"sender": "store", "gross": 14000}).text
    assert "counts once" in confirm(staff, page, sender="store", gross="14,030", charges=330)
    assert "The same money" in staff.get(url("receipts"), {"tab": "same"}).text
    assert "¥14,030" in staff.get(url("payouts")).text
    assert client_for("support").get(url("payouts")).status_code == 403
    assert "goes to the matching queue" in confirm(staff, url("payout_undo", Payout.objects.get().pk), reason="No")


def test_the_tie_shows_its_gap_before_it_is_saved_and_on_the_closing_page(staff):
    balance, close = url("bank_balance", "2024-12"), url("close_month", "2024-12")
    assert "¥440 less than the books" in confirm(staff, balance, opening="50,000", closing="63,260")
    assert "¥440 less than the books" in staff.get(close).text
    movement = {"direction": -1, "moved_on": "2024-12-30", "amount": 440, "note": "<b>Sweep"}
    assert "The books tie" in confirm(staff, url("bank_movement", "2024-12"), **movement)
    assert "&lt;b&gt;Sweep" in staff.get(url("bank_tie", "2024-12")).text

    staff.post(url("bank_movement_undo", OutsideMovement.objects.get().pk), {"reason": "It was a charge"})
    assert "-¥440" in staff.get(url("months")).text
    confirm(staff, url("payout_record"), sender="bank", paid_on="2024-12-30", charges=440)
    assert "The books tie" in staff.get(close).text
