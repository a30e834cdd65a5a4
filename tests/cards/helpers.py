from django.db.models import Sum

from kenshin.billing.models import Entry
from kenshin.billing.queries import balance_of
from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.payments.models import CardAttempt
from tests.factories import command


def owed(bill):
    return balance_of(bill.contract.customer_id)


def transfer(bill, amount):
    facts = (bill.contract.customer_id, "transfer", f"T{amount}", amount, clock.today(), bill.pk)
    record_payment(NewPayment(*facts), today=clock.today())


def statuses():
    return list(CardAttempt.objects.order_by("pk").values_list("status", flat=True))


def charged():
    """Run the day's charging, which must make one charge."""
    command("charge_cards")
    return CardAttempt.objects.get(status="paid")


def at_stripe():
    """Each entry that moved the money that Stripe holds, as its day and its yen."""
    entries = Entry.objects.exclude(agents=0).order_by("pk")
    return [(str(day), yen) for day, yen in entries.values_list("posted_on", "agents")]


def total_of(account):
    return Entry.objects.aggregate(yen=Sum(account))["yen"]
