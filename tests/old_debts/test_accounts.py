from collections import Counter
from datetime import date

import pytest
from django.db import transaction
from django.db.models import Sum

from kenshin.billing.audit import audit
from kenshin.billing.models import ACCOUNTS, Bill, ClosedMonth, Entry, OpenItem, PastBill, Payment
from kenshin.billing.moving_in.arrears import open_arrears, withdraw_arrears
from kenshin.billing.receivables.operations import write_off
from kenshin.contracts.models import Contract, PendingItem
from kenshin.notifications.models import Notice
from kenshin.notifications.sweeping import create_owed
from kenshin.payments.books.journal import lines_of
from kenshin.payments.books.summary import summarise
from kenshin.payments.debits.requests import debit_bills
from kenshin.payments.models import Debit, DueTotal, SalesTotal
from tests.dunning.steps import answer, request_debits
from tests.factories import bill_now, command
from tests.old_debts.conftest import TODAY
from tests.support.payments import balances, export, feed, refusals


def pay(amount, bill="", customer=1001):
    return f"reference,customer,paid_on,amount,bill\nT-{amount},{customer},2024-12-28,{amount},{bill}\n"


def ledger():
    return {name: yen for name, yen in Entry.objects.aggregate(**{f"{a}_": Sum(a) for a in ACCOUNTS}).items() if yen}


def owed():
    return {item.bill.shown_number: item.owed for item in OpenItem.objects.filter(customer__number=1001)}


def mend(past, **changes):
    PastBill.objects.filter(pk=past.pk).update(**changes)
    open_arrears([past], today=TODAY)


def test_an_old_debt_is_owed_from_its_own_due_date_is_no_sale_and_tells_nobody(owe):
    notices = Notice.objects.count()
    past = owe()
    open_arrears([past], today=TODAY)
    create_owed(today=TODAY)
    summarise()

    assert (balances()[1001], ledger()) == (12345, {"receivable_": 12345, "opening_": -12345})
    assert list(DueTotal.objects.values_list("due_on", "amount")) == [(date(2024, 9, 9), 12345)]
    assert (SalesTotal.objects.count(), command("export_bills").out, Notice.objects.count()) == (0, "", notices)


def test_money_for_an_old_debt_settles_it_without_interest_and_leaves_the_new_bill_whole(owe):
    owe()
    bill_now()
    new = Bill.objects.periodic().get(contract__customer__number=1001)

    feed(pay(12345))

    assert (owed(), PendingItem.objects.count()) == ({new.pk: new.total}, 0)


@pytest.mark.parametrize("customer", [1001, ""])
def test_a_payment_may_name_the_old_reference_however_it_is_spelt(owe, customer):
    owe()
    owe(reference="Invoice 2024/08 no. 000000000017")

    feed(pay(345, "INVOICE 2024/08 NO. 000000000017", customer))

    assert owed() == {"Old-1-2024-08": 12345, "Invoice 2024/08 no. 000000000017": 12000}


def test_a_paid_past_bill_may_be_named_but_not_another_customers(owe):
    owe()
    owe(month="2024-07", unpaid=0)
    owe(2)

    assert refusals(pay(100, "Old-2-2024-08")) == [(2, "unknown_bill")]
    feed(pay(345, "Old-1-2024-07"))
    assert owed() == {"Old-1-2024-08": 12000}


def test_credit_that_stands_settles_an_old_debt(owe):
    feed(pay(345))
    owe()

    assert owed() == {"Old-1-2024-08": 12000}


@pytest.mark.parametrize(("unpaid", "left"), [(15000, 10000), (6000, 1000), (4000, -1000), (0, -5000)])
def test_a_mended_debt_keeps_what_was_paid_and_any_excess_is_credit(owe, unpaid, left):
    past = owe()
    feed(pay(5000))

    mend(past, unpaid=unpaid)

    assert (balances()[1001], sum(owed().values()), ledger().get("opening_", 0)) == (left, max(left, 0), -unpaid)
    assert bool(past.bill_id) == bool(unpaid)


def test_a_debt_follows_its_due_date_month_reference_and_contract(owe):
    past = owe()
    mend(past, due_on=date(2024, 10, 9), month=date(2024, 9, 1), reference="Right")
    assert (owed(), OpenItem.objects.get().due_on) == ({"Right": 12345}, date(2024, 10, 9))

    mend(past, contract=Contract.objects.get(customer__number=1002))
    assert balances() == {1001: 0, 1002: 12345}


def test_a_debt_that_was_written_off_can_be_taken_back_and_brought_over_again(owe):
    past = owe()
    write_off(past.bill, today=TODAY, by="clerk", reason="Gone")
    assert ledger() == {"bad_debt_": 12345, "opening_": -12345}

    withdraw_arrears([past], today=TODAY)
    past.delete()
    assert (ledger(), Payment.objects.filter(reversed_on=None).count()) == ({}, 0)

    owe()
    assert owed() == {"Old-1-2024-08": 12345}


def test_a_debt_that_is_mended_while_at_the_bank_is_not_requested_again(owe):
    past = owe(2)
    export()
    mend(past, unpaid=12000)

    assert list(Debit.objects.values_list("amount", flat=True)) == [12345] and not debit_bills(TODAY)


def test_a_debt_that_is_taken_back_and_imported_again_while_at_the_bank_is_debited_once(owe):
    past = owe(2)
    made = request_debits()
    withdraw_arrears([past], today=TODAY)
    past.delete()

    again = owe(2)

    assert not debit_bills(TODAY)
    answer(made, again.bill, "0")
    assert balances()[1002] == 0


def test_the_journal_has_what_is_paid_and_written_off_of_it_but_not_the_debt(owe):
    past = owe()
    feed(pay(345))
    mend(past, unpaid=12000)
    write_off(Bill.objects.get(pk=past.bill_id), today=TODAY, by="clerk", reason="Gone")
    summarise()

    moved = Counter()
    for line in lines_of(date(2024, 12, 1)):
        moved.update({line.debit.account: line.amount, line.credit.account: -line.amount})

    assert moved == Counter(bank=345, bad_debt=11655, receivable=-12000)


def test_it_is_posted_in_the_open_month(owe):
    ClosedMonth.objects.create(month=date(2024, 12, 1), closed_on=TODAY)
    owe()

    assert Entry.objects.get().posted_on == date(2025, 1, 1)


def test_audit_finds_a_debt_that_differs_from_its_past_bill_or_the_ledger(owe):
    past = owe()
    with transaction.atomic():
        PastBill.objects.update(unpaid=1)
        assert [one.subject for one in audit()] == [past.reference]
        PastBill.objects.update(unpaid=12345)
        Entry.objects.create(
            kind="opening", posted_on=TODAY, customer=past.contract.customer, bill=past.bill, opening=1, sales=-1
        )
        assert past.reference in [one.subject for one in audit()]
        transaction.set_rollback(True)


def test_it_has_no_pdf(owe, tmp_path):
    past = owe()

    assert "earlier_bill" in command("bill_pdf", past.reference, tmp_path / "out.pdf", status=1).err
