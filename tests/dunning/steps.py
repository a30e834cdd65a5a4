"""What customers and the bank do in these tests, on the business date."""

from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.contracts.models import BankAccount, PendingItem
from kenshin.contracts.operations.payment import change_payment_method, confirm_payment_setup
from kenshin.payments.cards.charging import to_charge
from kenshin.payments.debits.requests import draft_request, file_of, make_request
from kenshin.payments.models import Card
from kenshin.runtime.sample.bank_files import debit_result
from tests.support.notices import request
from tests.support.payments import feed

ACCOUNT = {
    "bank": "0001",
    "branch": "001",
    "account_type": "1",
    "account_number": "0000001",
    "account_holder": "ミホン",
}


def switch(bill, method, *, set_up=True):
    account = BankAccount(**ACCOUNT) if method == "debit" else None
    change = change_payment_method(
        contract=bill.contract, method=method, request=request(), bank_account=account
    ).change
    if set_up and not change.effective_on:
        confirm_payment_setup(change=change, request=request())
    return change


def request_debits():
    return make_request(debit_on=clock.today(), today=clock.today(), on_left_out=lambda number, why: None)


def pay(bill, amount, *, on=None):
    """A transfer that names no bill."""
    day = on or clock.today()
    payment = NewPayment(bill.contract.customer_id, "transfer", f"{amount}:{day}", amount, day)
    return record_payment(payment, today=clock.today())


def interest(bill):
    return sum(one.amount for one in PendingItem.objects.filter(contract=bill.contract, kind="late_interest"))


def save_card(bill):
    Card.objects.create(customer=bill.contract.customer, status="active", started_on=clock.today(), setup_intent="1")


def takers(bill):
    """The methods that would take the bill today."""
    day = clock.today()
    _request, lines = draft_request(debit_on=day, today=day, on_left_out=lambda number, why: None)
    taken = {"debit": [one.bill_id for line in lines for one in line], "card": to_charge(today=day)}
    return [method for method, numbers in taken.items() if bill.pk in numbers]


def answer(made, bill, code):
    feed(debit_result(b"".join(file_of(made)), {int(bill.contract.customer.number): code}))
