"""Overdue bills that nobody is chasing, because the retailer has never asked the bank or the card for them."""

from datetime import date

from django.db.models import Q, QuerySet

from kenshin.billing.models import OpenItem
from kenshin.contracts.models import PaymentMethod
from kenshin.payments._collecting import at_bank, goes_to, has_card, has_failed, was_charged
from kenshin.payments.cards.gateway import MIN_YEN
from kenshin.payments.models import UncollectedBill

# The dashboard looks at no more than this many overdue bills, besides those that the daily run has noted.
_LOOKED_AT = 500
_NOTED = 100


def never_attempted(method: str, *, today: date) -> QuerySet[OpenItem]:
    """Debit bills that were never requested, or bills that were never charged to the card that is saved."""
    items = OpenItem.objects.filter(goes_to(method, today), ~at_bank(), ~has_failed(), due_on__lt=today)
    if method == PaymentMethod.CARD:
        items = items.filter(has_card(), ~was_charged(), owed__gte=MIN_YEN)
    return items


def note_uncollected(*, today: date) -> None:
    """Look through the whole book, and keep some examples for the dashboard."""
    UncollectedBill.objects.all().delete()
    for method in (PaymentMethod.DEBIT, PaymentMethod.CARD):
        oldest = never_attempted(method, today=today).order_by("due_on").values_list("pk", flat=True)[:_NOTED]
        UncollectedBill.objects.bulk_create((UncollectedBill(bill_id=one) for one in oldest), ignore_conflicts=True)


def methods_not_attempted(*, today: date) -> list[PaymentMethod]:
    """Those that have such a bill. It takes as long on a large book as on a small one."""
    newest = OpenItem.objects.filter(due_on__lt=today).order_by("-due_on").values_list("pk", flat=True)[:_LOOKED_AT]
    numbers = Q(pk__in=[*newest, *UncollectedBill.objects.values_list("bill", flat=True)])
    methods = (PaymentMethod.DEBIT, PaymentMethod.CARD)
    return [method for method in methods if never_attempted(method, today=today).filter(numbers).exists()]
