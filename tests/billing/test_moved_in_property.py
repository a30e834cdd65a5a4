"""Old debts, credit brought over and deposits keep the books right, in any order with all else that moves money."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest
from django.db.models import Sum

from kenshin.billing.audit import audit
from kenshin.billing.deposits import operations as deposits
from kenshin.billing.deposits.queries import deposit_of, standing_moves
from kenshin.billing.models import Bill, Entry, OpenItem, PastBill, Payment
from kenshin.billing.moving_in.arrears import open_arrears
from kenshin.billing.moving_in.balances import OpeningBalance, correct_balance
from kenshin.billing.moving_in.history_mending import withdraw_past_bills
from kenshin.billing.operations import run_billing
from kenshin.billing.queries import balance_of
from kenshin.billing.receivables import operations
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.calendar import add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.metering.operations import enter_reading
from kenshin.payments.books.closing import close_month
from kenshin.payments.books.journal import lines_of
from kenshin.payments.books.summary import summarise
from kenshin.payments.debits.requests import file_of
from kenshin.payments.models import DueTotal
from kenshin.payments.queries import debit_days
from kenshin.runtime.sample.bank_files import debit_result
from tests.dunning.steps import ACCOUNT, request_debits
from tests.factories import add_contract
from tests.support.contracts import ask, move_out
from tests.support.corrections import decide_on, found
from tests.support.past_bills import add_past_bill
from tests.support.payments import feed

STARTS = [add_months(date(2024, 11, 10), months).replace(day=10) for months in range(3)]
YEN = [0, 700, 6_000, 25_000]
REFUSALS = ("already_refunded", "being_debited", "no_credit", "no_deposit", "not_reversible", "nothing_owed")


def total(rows, column):
    return rows.aggregate(yen=Sum(column, default=0))["yen"]


class Book:
    """One customer stays and one leaves, and both pay by debit. The tallies are by customer, apart from the ledger.

    `cash` is money in less money out. `lodged` is what went into the deposit, less what was refunded of it.
    A refused event must change nothing, so it is not tallied.
    """

    def __init__(self, seed, set_today):
        self.random, self.set_today, self.today = Random(seed), set_today, STARTS[1]
        self.stayer, self.leaver = self.contracts = [add_contract(n, **ACCOUNT) for n in (1, 2)]
        move_out(self.leaver, ask(str(STARTS[2])))
        self.cash, self.lodged, self.applied = Counter(), Counter(), Counter()
        self.debts, self.brought = {}, {one.customer_id: OpeningBalance() for one in self.contracts}
        self.serial, self.request = 0, None
        for contract in self.contracts:
            for month in range(2):
                self.read(contract, month)

    @property
    def staff(self):
        return {"today": self.today, "by": "clerk", "reason": "As agreed"}

    def pick(self, rows):
        return self.random.choice(list(rows.order_by("pk")) or [None])

    def some(self, yen):
        return max(self.random.choice([yen, yen // 3]), 1)

    def reference(self):
        self.serial += 1
        return f"R{self.serial}"

    def read(self, contract, month):
        days = {"start_on": STARTS[month], "end_on": STARTS[month + 1]}
        kwh = Decimal(self.random.choice([30, 260, 700]))
        enter_reading(supply_point=contract.supply_point, **days, kwh=kwh, by="clerk")

    def bill(self, contract):
        self.today += timedelta(days=self.random.choice([16, 31]))
        self.set_today(self.today)
        run_billing(today=self.today)
        if self.random.random() < 0.5:
            close_month(add_months(month_of(self.today), -1), today=self.today, by="clerk")

    def correct(self, contract):
        self.read(contract, self.random.randrange(2))
        for correction in found():
            decide_on(correction, self.random.choice(["reissue", "reissue", "carry"]))

    def owe(self, contract):
        """Bring over one of two old debts, mend it, or take it back."""
        month, yen = self.random.choice(["2024-08", "2024-09"]), self.random.choice(YEN)
        past = PastBill.objects.filter(contract=contract, month=f"{month}-01")
        if not past.update(unpaid=yen):
            add_past_bill(contract, month, total=30_000, unpaid=yen, due_on=date(2024, 10, 9))
        open_arrears(past.all(), today=self.today)
        if not yen:
            withdraw_past_bills(past, today=self.today)
        self.debts[contract.customer_id, month] = yen

    def bring(self, contract):
        balance = OpeningBalance(credit=self.random.choice(YEN[:3]), deposit=self.random.choice(YEN[1:]))
        correct_balance(contract.customer_id, balance, **self.staff)
        self.brought[contract.customer_id] = balance

    def pay(self, contract):
        yen, as_deposit = self.random.choice(YEN[1:]), self.random.random() < 0.4
        paid_on = self.random.choice([self.today, STARTS[1]])
        facts = {"reference": self.reference(), "amount": yen, "paid_on": paid_on, "as_deposit": as_deposit}
        operations.record_payment(
            NewPayment(customer_id=contract.customer_id, kind="transfer", **facts), today=self.today
        )
        self.cash[contract.customer_id] += yen
        self.lodged[contract.customer_id] += yen * as_deposit

    def reverse(self, contract):
        standing = contract.customer.payments.filter(reversed_on=None, kind__in=["transfer", "debit", "write_off"])
        if payment := self.pick(standing):
            lodged = total(standing_moves().filter(payment=payment), "amount")
            operations.reverse_payment(payment, **self.staff)
            self.cash[contract.customer_id] -= payment.amount * (payment.kind != "write_off")
            self.lodged[contract.customer_id] -= lodged

    def refund(self, contract):
        yen = self.some(-balance_of(contract.customer_id))
        operations.refund(customer=contract.customer, amount=yen, reference=self.reference(), **self.staff)
        self.cash[contract.customer_id] -= yen

    def write_off(self, contract):
        if item := self.pick(contract.customer.open_items):
            if held := deposit_of(contract.customer_id):
                self.give_back(contract, held)
            operations.write_off(item.bill, **self.staff)

    def apply(self, contract):
        item = self.pick(contract.customer.open_items)
        yen = min(self.some(deposit_of(contract.customer_id)), item.owed if item else 500)
        bill_id = self.random.choice([item and item.pk, None])
        deposits.apply_deposit(contract.customer, amount=yen, bill_id=bill_id, accept_unusual=True, **self.staff)
        self.applied[contract.customer_id] += yen

    def give_back(self, contract, yen=None):
        yen = yen or self.some(deposit_of(contract.customer_id))
        deposits.refund_deposit(
            contract.customer, amount=yen, refunded_on=self.today, accept_unusual=True, **self.staff
        )
        self.cash[contract.customer_id] -= yen
        self.lodged[contract.customer_id] -= yen

    def undo(self, contract):
        moves = standing_moves().filter(customer=contract.customer, kind__in=["taken", "applied", "refunded"])
        if move := self.pick(moves):
            deposits.undo_deposit_move(move, **self.staff)
            self.applied[contract.customer_id] += move.amount * (move.kind == "applied")
            self.lodged[contract.customer_id] -= move.amount * (move.kind != "applied")
            self.cash[contract.customer_id] -= move.amount * (move.kind == "refunded")

    def debit(self, contract):
        """Send a request, or import its result, in which this contract's debits fail."""
        if self.request:
            feed(debit_result(b"".join(file_of(self.request)), {int(contract.customer.number): "1"}))
            for one in self.request.debits.exclude(contract=contract):
                self.cash[one.contract.customer_id] += one.amount
            self.request = None
        elif (request := request_debits()).pk and request.status == "waiting":
            self.request = request

    def check(self):
        for contract in self.contracts:
            id_, payments = contract.customer_id, contract.customer.payments.filter(reversed_on=None)
            billed = total(Bill.objects.current().issued_here().filter(contract=contract), "total")
            billed += sum(yen for (owner, _month), yen in self.debts.items() if owner == id_)
            written_off, reduced = (total(payments.filter(kind=kind), "amount") for kind in ("write_off", "correction"))
            used = -total(Entry.objects.filter(customer=id_, payment__kind="deposit"), "receivable")
            paid = self.cash[id_] - self.lodged[id_] + self.brought[id_].credit + used
            owed, credit = total(contract.customer.open_items, "owed"), total(payments, "unapplied")
            assert balance_of(id_) == billed - reduced - written_off - paid == owed - credit
            assert deposit_of(id_) == self.brought[id_].deposit + self.lodged[id_] - used >= 0
            assert not (credit and (owed or written_off))
            if contract is self.stayer or self.today < STARTS[2]:
                assert used <= self.applied[id_]
            elif deposit_of(id_):
                unpaid = {*contract.customer.open_items.values_list("pk", flat=True)}
                unpaid |= {*payments.filter(kind="write_off").values_list("bill", flat=True)}
                assert unpaid == debit_days(unpaid).keys()
        assert total(Entry.objects, "bank") == self.cash.total()
        assert total(Entry.objects, "opening") == sum(map(sum, self.brought.values())) - sum(self.debts.values())

    def check_the_books(self):
        """With the earlier system's closing figures, the journal comes to what the customers' accounts hold."""
        assert list(audit()) == []
        summarise()
        books = Counter(receivable=sum(self.debts.values()))
        for credit, deposit in self.brought.values():
            books.subtract(advances=credit, deposits=deposit)
        for line in (line for n in range(12) for line in lines_of(add_months(date(2024, 12, 1), n))):
            books[line.debit.account] += line.amount
            books[line.credit.account] -= line.amount
        assert books["receivable"] == total(OpenItem.objects, "owed") == total(DueTotal.objects, "amount")
        assert books["advances"] == -total(Payment.objects, "unapplied")
        assert books["deposits"] == -sum(map(deposit_of, self.brought))
        assert books["bank"] == self.cash.total()


@pytest.mark.parametrize("seed", range(2))
def test_any_order_of_events_keeps_each_balance_and_deposit_equal_to_a_plain_tally(catalog, today, seed):
    book = Book(seed, today)
    events = [book.bill, book.owe, book.bring, book.pay, book.apply, book.debit] * 2
    events += [book.correct, book.reverse, book.refund, book.write_off, book.give_back, book.undo]
    dealt = [(event, contract) for event in events for contract in book.contracts]
    book.random.shuffle(dealt)
    moving_in = [(event, contract) for event in (book.owe, book.bring) for contract in book.contracts]

    for event, contract in [*moving_in, *dealt]:
        try:
            event(contract)
        except Refusal as refusal:
            assert refusal.code in REFUSALS
        book.check()

    book.check_the_books()
