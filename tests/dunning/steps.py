"""What customers and the bank do in these tests, on the business date."""

from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.contracts.models import BankAccount, PendingItem
from kenshin.contracts.operations.payment import change_payment_method, confirm_payment_setup
from kenshin.payments.debits.requests import make_request
from tests.support.notices import request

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
