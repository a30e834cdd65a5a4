"""Reads of customers' accounts."""

from collections.abc import Iterable
from datetime import date

from django.db.models import Exists, OuterRef, Q, Sum
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.models.bills import first_revision
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.models import Customer, PaymentMethod, Terms
from kenshin.payments.models import Debit


def debit_days(numbers: Iterable[str]) -> dict[str, date]:
    """The debit day of each of these bills that is in a request with no result yet."""
    firsts = {first_revision(number): number for number in numbers}
    waiting = Debit.objects.filter(bill__in=firsts, status=Debit.Status.WAITING)
    return {firsts[first]: day for first, day in waiting.values_list("bill", "request__debit_on")}


def awaiting_debit(customer_id: int, *, today: date) -> set[str]:
    """The customer's bills that they can leave to direct debit: not overdue, and with no debit that has failed."""
    terms = Terms.objects.live().filter(
        Q(end_on=None) | Q(end_on__gt=today),
        contract=OuterRef("bill__contract"),
        start_on__lte=today,
        payment_method=PaymentMethod.DEBIT,
    )
    items = OpenItem.objects.filter(
        Exists(terms), customer=customer_id, due_on__gte=today, bill__inputs__payment_method=PaymentMethod.DEBIT
    )
    firsts = {first_revision(number): number for number in items.values_list("pk", flat=True)}
    failed = set(Debit.objects.filter(bill__in=firsts, status=Debit.Status.FAILED).values_list("bill", flat=True))
    return {number for first, number in firsts.items() if first not in failed}


def payable(bill: Bill) -> OpenItem:
    """What the customer may pay of a bill now, without paying twice."""
    if not (item := OpenItem.objects.filter(bill=bill).first()):
        raise Refusal("nothing_owed", _("Nothing is left to pay on this bill. Reload the page."))
    if day := debit_days([bill.pk]).get(bill.pk):
        message = _("This bill is in the direct debit of %(day)s. Wait for the bank's result.")
        raise Refusal("being_debited", message % {"day": format_day(day)})
    return item


def refundable(customer: Customer) -> int:
    """The customer's credit, less any from a store payment that may yet be cancelled."""
    final = customer.payments.filter(unapplied__gt=0, provisional=False)
    return int(final.aggregate(yen=Sum("unapplied", default=0))["yen"])
