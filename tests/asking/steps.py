from datetime import date

from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.contracts.models import PendingItem
from tests.factories import add_reading, bill_now

TRANSFER = """
[retailer.transfer]
bank_name = "みほん銀行"
branch_name = "本店営業部"
account_type = "普通"
account_number = 765432
account_holder = "ミホンデンリヨク(カ"
"""
THE_ACCOUNT = ("みほん銀行", "本店営業部", "普通", "0765432", "ミホンデンリヨク(カ")


def billed(contract, kwh=260, *, plus=0, **days):
    """`plus` is a further charge, to reach an exact total."""
    if plus:
        PendingItem.objects.create(
            contract=contract, kind="construction", label="工事費", amount=plus, taxable=True, charge_from=date.min
        )
    add_reading(contract, kwh, **days)
    bill_now()
    return contract.bills.latest("billed_on")


def pay(contract, amount):
    day = clock.today()
    record_payment(NewPayment(contract.customer_id, "transfer", f"{contract.pk}:{amount}", amount, day), today=day)


def digits_of(bill):
    return bill.number.replace("-", "")
