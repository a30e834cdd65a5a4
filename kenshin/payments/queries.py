"""Reads of customers' accounts."""

from collections.abc import Iterable
from datetime import date

from django.db.models import Case, Q, Sum, Value, When
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.models.bills import first_revision
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.models import Customer, PaymentMethod
from kenshin.payments._collecting import (
    at_bank,
    goes_to,
    has_card,
    has_failed,
    late_by_own_doing,
    left_collection,
    was_charged,
)
from kenshin.payments.cards.gateway import MIN_YEN
from kenshin.payments.cards.queries import card_bills
from kenshin.payments.models import Debit
from kenshin.payments.ways import methods_set_up
from kenshin.tariffs.models import Policy


def debit_days(numbers: Iterable[str]) -> dict[str, date]:
    """The debit day of each of these bills that is in a request with no result yet."""
    firsts = {first_revision(number): number for number in numbers}
    waiting = Debit.objects.filter(bill__in=firsts, status=Debit.Status.WAITING)
    return {firsts[first]: day for first, day in waiting.values_list("bill", "request__debit_on")}


def awaits_first_attempt(today: date) -> Q:
    """A condition on `OpenItem`: Kenshin can debit or charge the bill, and no attempt has failed. It is not chased."""
    set_up, can_try = methods_set_up(), at_bank()
    if PaymentMethod.DEBIT in set_up:
        can_try |= goes_to(PaymentMethod.DEBIT, today, bank_account__isnull=False)
    if PaymentMethod.CARD in set_up:
        # A bill too small for a card goes with the next one, which an ended contract never has.
        will_be_charged = Q(owed__gte=MIN_YEN) | Q(bill__contract__end_on=None) | Q(bill__contract__end_on__gt=today)
        can_try |= goes_to(PaymentMethod.CARD, today) & has_card() & will_be_charged & ~was_charged()
    return can_try & ~has_failed() & ~left_collection(today)


def collected_by(numbers: Iterable[str], *, today: date) -> dict[str, PaymentMethod]:
    """Those of these open bills that Kenshin will itself debit or charge, so that the customer need do nothing.

    A bill whose debit failed is left out until it is in a request again, since the next may fail too.
    """
    items = OpenItem.objects.filter(pk__in=list(numbers))
    by_card = Q(pk__in=card_bills(today).filter(pk__in=items, obstacle="").values("pk"))
    cases = [
        When(at_bank(), then=Value(PaymentMethod.DEBIT.value)),
        When(
            awaits_first_attempt(today),
            then=Case(
                When(goes_to(PaymentMethod.DEBIT, today), then=Value(PaymentMethod.DEBIT.value)),
                default=Value(PaymentMethod.CARD.value),
            ),
        ),
    ]
    if PaymentMethod.CARD in methods_set_up():
        cases.append(When(by_card, then=Value(PaymentMethod.CARD.value)))
    return {number: PaymentMethod(method) for number, method in items.values_list("pk", Case(*cases)) if method}


def first_attempts(numbers: Iterable[str]) -> set[str]:
    """Those of these bills, open or not, that bear no interest if a debit or the saved card pays them now.

    No attempt at any revision has failed or come back, and the bill was not already late by the customer's own doing.
    """
    own_doing = late_by_own_doing(grace_days=Policy.current().interest_grace_days)
    bills = Bill.objects.filter(~has_failed(via=""), ~own_doing, pk__in=list(numbers))
    return set(bills.values_list("pk", flat=True))


def awaiting_debit(customer_id: int, *, today: date) -> set[str]:
    """The customer's bills that are not yet overdue, and that they can leave to direct debit."""
    numbers = OpenItem.objects.filter(customer=customer_id, due_on__gte=today).values_list("pk", flat=True)
    return {number for number, method in collected_by(numbers, today=today).items() if method == PaymentMethod.DEBIT}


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
