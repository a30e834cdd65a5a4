"""Money that goes back by the way that it came, and money that comes for a bill that was given up."""

from datetime import date

import pytest
from django.db.models import Sum

from kenshin.billing.models import Entry, OpenItem, Payment
from kenshin.billing.queries import balance_of
from kenshin.billing.receivables import operations
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import PendingItem
from kenshin.payments.queries import refundable
from tests.factories import add_contract, add_reading, bill_now, command
from tests.support.corrections import bill_january

TOTAL = 8868
MARCH, APRIL = date(2025, 3, 20), date(2025, 4, 5)


@pytest.fixture
def bill(catalog):
    contract = add_contract()
    add_reading(contract)
    bill_now()
    yield contract.bills.earliest("month")
    command("audit")


def pay(bill, amount, kind="transfer", **more):
    payment = NewPayment(bill.contract.customer_id, kind, f"paid {amount}", amount, MARCH, **more)
    return operations.record_payment(payment, today=MARCH)


def by_day(account):
    return dict(Entry.objects.exclude(**{account: 0}).values_list("posted_on").annotate(Sum(account)))


def give_back(payment, amount, reference="back"):
    return operations.return_payment(
        payment, amount=amount, reference=reference, returned_on=APRIL, today=date(2025, 4, 9), by="staff"
    )


def write_off(bill):
    operations.write_off(bill, today=date(2025, 3, 1), by="staff", reason="Gone away")


def owed():
    return dict(OpenItem.objects.values_list("bill", "owed"))


def test_a_part_refund_is_an_entry_of_its_own_on_its_own_day(bill):
    payment = pay(bill, TOTAL, "card")
    assert give_back(payment, 500) == give_back(payment, 500)
    assert (by_day("agents"), owed(), Payment.objects.count()) == ({MARCH: TOTAL, APRIL: -500}, {bill.pk: 500}, 1)


def test_a_refund_comes_out_of_credit_first_and_never_exceeds_the_payment(bill):
    payment = pay(bill, TOTAL + 300, "card")
    give_back(payment, 300)
    assert (owed(), balance_of(payment.customer_id)) == ({}, 0)
    with pytest.raises(Refusal, match="8,868"):
        give_back(payment, TOTAL + 1, "more")


@pytest.mark.parametrize(("paid", "bad_debt", "credit"), [(TOTAL, 0, 0), (3000, TOTAL - 3000, 0), (9000, 0, 132)])
def test_money_for_a_written_off_bill_recovers_it(bill, paid, bad_debt, credit):
    write_off(bill)
    pay(bill, paid)
    assert (sum(by_day("bad_debt").values()), owed(), refundable(bill.contract.customer)) == (bad_debt, {}, credit)


@pytest.mark.parametrize("named", [False, True])
def test_open_bills_come_before_a_written_off_one_unless_the_payment_names_it(bill, today, named):
    january = bill_january(bill.contract, today)
    write_off(bill)
    pay(bill, 1000, bill_id=bill.pk if named else None)
    assert sum(by_day("bad_debt").values()) == TOTAL - 1000 * named
    assert owed() == {january["number"]: january["total"] - 1000 * (not named)}


@pytest.mark.parametrize("first_attempt", [False, True])
def test_a_first_attempt_that_succeeds_bears_no_interest(bill, first_attempt):
    pay(bill, TOTAL, "debit", first_attempt=first_attempt)
    assert PendingItem.objects.filter(kind="late_interest").exists() is not first_attempt


def test_a_refund_from_the_bank_leaves_card_credit_to_the_last(bill):
    card, _transfer = pay(bill, TOTAL + 300, "card"), pay(bill, 500)
    operations.refund(customer=bill.contract.customer, amount=600, reference="R", today=APRIL, by="staff")
    assert list(Payment.objects.filter(unapplied__gt=0).values_list("pk", "unapplied")) == [(card.pk, 200)]
