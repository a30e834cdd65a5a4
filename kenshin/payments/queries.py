"""Reads of customers' accounts."""

from collections.abc import Iterable
from datetime import date

from django.db.models import Sum

from kenshin.billing.models.bills import first_revision
from kenshin.contracts.models import Customer
from kenshin.payments.models import Debit


def debit_days(numbers: Iterable[str]) -> dict[str, date]:
    """The debit day of each of these bills that is in a request with no result yet."""
    firsts = {first_revision(number): number for number in numbers}
    waiting = Debit.objects.filter(bill__in=firsts, status=Debit.Status.WAITING)
    return {firsts[first]: day for first, day in waiting.values_list("bill", "request__debit_on")}


def refundable(customer: Customer) -> int:
    """The customer's credit, less any from a store payment that may yet be cancelled."""
    final = customer.payments.filter(unapplied__gt=0, provisional=False)
    return int(final.aggregate(yen=Sum("unapplied", default=0))["yen"])
