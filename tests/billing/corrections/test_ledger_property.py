"""Any order of bills, payments, reversals, refunds, write-offs and corrections keeps the books right."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest
from django.db.models import Sum

from kenshin.billing.audit import audit
from kenshin.billing.models import ACCOUNTS, Bill, Correction, Entry, OpenItem, Payment
from kenshin.billing.operations import run_billing
from kenshin.billing.queries import balance_of
from kenshin.billing.receivables import operations
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.calendar import add_months
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Change, PendingItem
from kenshin.contracts.operations.changes import withdraw_change
from kenshin.contracts.operations.supply import move_out
from kenshin.metering.operations import enter_reading
from kenshin.tariffs.models import Subsidy
from tests.factories import add_contract
from tests.support.corrections import correcting, decide_on, found, settle_all

STARTS = [add_months(date(2024, 11, 1), months).replace(day=10) for months in range(5)]
STAFF = {"by": "staff", "reason": "As agreed"}


def reversible():
    standing = Payment.objects.filter(reversed_on=None).exclude(entries__kind="refund")
    return standing.exclude(kind__in=["negative_bill", "correction"])


def reduced(**whose):
    return sum(Payment.objects.filter(kind="correction", reversed_on=None, **whose).values_list("amount", flat=True))


class Book:
    """Two customers with three contracts. `paid` is kept here, apart from the ledger, as the money moves.

    An event that finds nothing to act on first brings that about. Only the refusals named here are allowed.
    """

    def __init__(self, seed, set_today):
        self.random, self.set_today, self.today = Random(seed), set_today, STARTS[1]
        self.contracts = [add_contract(1), add_contract(2, customer=1001), add_contract(3, payment_method="transfer")]
        self.paid, self.serial, self.usage = Counter(), 0, {}
        for contract in self.contracts:
            for month in range(4):
                self.read(contract, month)

    def pick(self, rows):
        return self.random.choice(list(rows.order_by("pk")))

    def read(self, contract, month):
        kwh = self.usage[contract.pk, STARTS[month]] = self.random.choice([0, 30, 260, 700])
        days = {"start_on": STARTS[month], "end_on": STARTS[month + 1]}
        enter_reading(supply_point=contract.supply_point, **days, kwh=Decimal(kwh), by="staff")

    def bill(self):
        self.today += timedelta(days=self.random.choice([1, 20, 31]))
        self.set_today(self.today)
        run_billing(today=self.today)

    def pay(self, amount=None):
        self.serial += 1
        bill = self.pick(Bill.objects.all())
        payment = NewPayment(
            customer_id=bill.contract.customer_id,
            kind="transfer",
            reference=f"p{self.serial}",
            amount=amount or self.random.choice([max(bill.total, 1), 500, 30_000]),
            paid_on=self.today - timedelta(days=self.random.choice([0, 9])),
            bill_id=self.random.choice([bill.pk, None]),
        )
        operations.record_payment(payment, today=self.today)
        self.paid[payment.customer_id] += payment.amount

    def reverse(self):
        if not reversible().exists():
            self.pay()
        payment = self.pick(reversible())
        operations.reverse_payment(payment, today=self.today, **STAFF)
        assert Payment.objects.get(pk=payment.pk).reversed_on == self.today
        self.paid[payment.customer_id] -= payment.amount if payment.kind == "transfer" else 0

    def refund(self):
        credits = Payment.objects.filter(unapplied__gt=0)
        if not credits.exists():
            self.pay(sum(OpenItem.objects.values_list("owed", flat=True)) + 1000)
        payment = self.pick(credits)
        self.serial += 1
        amount, customer = self.random.randint(1, payment.unapplied), payment.customer
        operations.refund(customer=customer, amount=amount, reference=f"r{self.serial}", today=self.today, **STAFF)
        self.paid[customer.pk] -= amount

    def write_off(self):
        for _payment in reversible():
            if not OpenItem.objects.exists():
                self.reverse()
        item = self.pick(OpenItem.objects.all())
        assert operations.write_off(item.bill, today=self.today, **STAFF).amount == item.owed
        assert not OpenItem.objects.filter(bill=item.bill_id).exists()

    def revise(self):
        bill = self.pick(Bill.objects.periodic())
        self.read(bill.contract, STARTS.index(bill.month.replace(day=10)) - 1)

    def subsidise(self):
        Subsidy.objects.update_or_create(month=date(2024, 12, 1), defaults={"unit": self.random.choice([0, 2])})

    def end_or_resume(self):
        contract = self.contracts[1]
        if change := Change.objects.standing().filter(contract=contract, kind="move_out").first():
            withdraw_change(change=change, request=correcting(str(self.today)))
        else:
            move_out(contract=contract, request=correcting(str(self.random.choice(STARTS[1:3]))))

    def correct(self):
        for correction in found():
            try:
                decide_on(correction, self.random.choice(["reissue", "carry"]))
            except Refusal as refusal:
                assert refusal.code == "already_refunded"

    def check(self):
        assert list(audit()) == []
        assert sum(Entry.objects.aggregate(*map(Sum, ACCOUNTS)).values()) == 0
        for customer_id in {contract.customer_id for contract in self.contracts}:
            billed = sum(bill.total for bill in Bill.objects.current().filter(contract__customer=customer_id))
            payments = Payment.objects.filter(customer=customer_id, reversed_on=None)
            credit = sum(payment.unapplied for payment in payments)
            owed = sum(OpenItem.objects.filter(customer=customer_id).values_list("owed", flat=True))
            given_up = sum(payment.amount for payment in payments if payment.kind == "write_off")
            right = billed - reduced(customer=customer_id) - self.paid[customer_id] - given_up
            assert balance_of(customer_id) == right == owed - credit
            assert not (credit and (owed or given_up))

    def check_all_is_charged_once(self):
        """However it was corrected, each contract has been charged what its bills would come to if issued now."""
        settle_all("carry")
        right = Counter()
        for bill in Bill.objects.current().periodic():
            last = bill.corrections.filter(status="carried").order_by("pk").last()
            kwh, amount = (last.kwh, last.amount) if last else (bill.kwh, bill.charge + bill.levy + bill.fees)
            start_on = add_months(bill.month, -1).replace(day=10)
            assert kwh == (self.usage[bill.contract_id, start_on] if bill.contract.is_supplied_on(start_on) else 0)
            right[bill.contract_id] += amount
        for contract in self.contracts:
            billed = sum(bill.total for bill in contract.bills.current())
            items = list(PendingItem.objects.filter(contract=contract))
            interest = sum(item.amount for item in items if item.kind == "late_interest" and item.bill_number)
            to_come = sum(item.amount for item in items if item.kind == "correction" and not item.bill_number)
            assert billed - interest + to_come - reduced(bill__contract=contract) == right[contract.pk]


@pytest.mark.parametrize("seed", range(3))
def test_any_order_of_events_keeps_each_balance_equal_to_billed_minus_paid(catalog, today, seed):
    book = Book(seed, today)
    events = [book.bill, book.pay, book.revise, book.correct] * 5
    events += [book.reverse, book.refund, book.write_off, book.subsidise, book.end_or_resume] * 2
    book.random.shuffle(events)

    for event in [book.bill, *events]:
        event()
        book.check()

    book.check_all_is_charged_once()
    assert Entry.objects.aggregate(yen=Sum("sundry"))["yen"] == 0
    assert Correction.objects.exclude(status="lapsed").count() > 1
