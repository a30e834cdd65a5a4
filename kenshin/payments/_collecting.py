"""Who collects an open bill. The debit request, card charging, dunning and the customer's pages all go by this.

A bill that the bank has stays with the bank, and one in an instalment plan is paid by the customer. Any other follows
its contract's present payment method, whatever the method was when it was issued.

Each function gives a condition on `OpenItem`, so no query runs per bill.
"""

from datetime import date

from django.db.models import DateField, Exists, Expression, ExpressionWrapper, F, OuterRef, Q, QuerySet
from django.db.models.functions import Greatest

from kenshin.billing.models import Entry, Payment
from kenshin.billing.models.sql import FirstRevision
from kenshin.common.calendar import DAY
from kenshin.contracts.models import PaymentMethod, Terms
from kenshin.payments.models import Card, CardAttempt, Debit, FailedDebit, InstalmentPlan, PlannedBill
from kenshin.payments.models.cards import TAKEN_BACK


def _first() -> FirstRevision:
    return FirstRevision(OuterRef("pk"))


def at_bank() -> Q:
    """Some revision of the bill is in a debit request with no result yet."""
    return Q(Exists(Debit.objects.filter(bill=_first(), status=Debit.Status.WAITING)))


def in_plan() -> Q:
    return Q(Exists(PlannedBill.objects.filter(bill=_first(), plan__status=InstalmentPlan.Status.RUNNING)))


def goes_to(method: str, today: date, **more: object) -> Q:
    """The bill follows this method once it is not at the bank. `more` are further filters on the contract's terms.

    An ended contract keeps its last method, and one that has not started has its first.
    """
    terms = Terms.objects.live().filter(Q(end_on=None) | Q(end_on__gt=today), contract=OuterRef("bill__contract"))
    present = terms.filter(Q(start_on__lte=today) | Q(start_on=F("contract__start_on")))
    return Q(Exists(present.filter(payment_method=method, **more))) & ~in_plan()


def has_card() -> Q:
    return Q(Exists(Card.objects.filter(customer=OuterRef("customer"), status=Card.Status.ACTIVE)))


def was_charged() -> Q:
    """A card paid this very revision, or a card refund reopened any. The money went back, so it is not taken again."""
    paid = CardAttempt.objects.filter(customer=OuterRef("customer"), status=CardAttempt.Status.PAID)
    refunded = Entry.objects.alias(first=FirstRevision("bill")).filter(
        customer=OuterRef("customer"), first=_first(), receivable__gt=0, payment__refunds__isnull=False
    )
    return Q(Exists(paid.filter(CardAttempt.covers(OuterRef("pk")))) | Exists(refunded))


# The conditions below also fit a query on `Bill`, which may be settled. `via` is "bill__" on `OpenItem`, or else "".


def _customer(via: str) -> OuterRef:
    return OuterRef("customer" if via else "contract__customer")


def has_failed(via: str = "bill__") -> Q:
    """For any revision: a debit or the saved card failed, a debit or card payment came back, or a part was missed."""
    stopped_by_us = FailedDebit.objects.filter(
        request=OuterRef("request"), line=OuterRef("line"), cause=FailedDebit.Cause.WITHDRAWN
    )
    debits = Debit.objects.filter(~Exists(stopped_by_us), bill=_first(), status=Debit.Status.FAILED)
    payments = Payment.objects.alias(first=FirstRevision("bill")).filter(customer=_customer(via), first=_first())
    undone = payments.filter(kind__in=[Payment.Kind.DEBIT, Payment.Kind.CARD], reversed_on__isnull=False)
    charges = CardAttempt.objects.alias(first=FirstRevision("bill")).filter(
        Q(first=_first()) | CardAttempt.covers(OuterRef("pk")),
        Q(status__in=CardAttempt.FAILURES, card__isnull=False) | TAKEN_BACK,
        customer=_customer(via),
    )
    missed = PlannedBill.objects.filter(bill=_first(), plan__status=InstalmentPlan.Status.MISSED)
    return Q(Exists(debits) | Exists(charges) | Exists(missed) | Exists(undone))


def _switches(via: str, *, to_automatic: bool) -> QuerySet[Terms]:
    """Terms with which the contract went over to debit or card from another method, or left both."""
    automatic = Q(payment_method=PaymentMethod.CARD) | Q(payment_method=PaymentMethod.DEBIT, bank_account__isnull=False)
    before = Terms.objects.live().filter(contract=OuterRef("contract"), end_on=OuterRef("start_on"))
    now, earlier = (automatic, ~automatic) if to_automatic else (~automatic, automatic)
    return Terms.objects.live().filter(now, Exists(before.filter(earlier)), contract=OuterRef(f"{via}contract"))


def left_collection(today: date) -> Q:
    """Since the due date, the customer has left debit and card. Coming back does not stop dunning a second time."""
    switches = _switches("bill__", to_automatic=False)
    return Q(Exists(switches.filter(start_on__gt=OuterRef("due_on"), start_on__lte=today)))


def late_by_own_doing(*, grace_days: int) -> Q:
    """On a `Bill`: after its days of grace, the customer was still to pay it by hand, or had saved no card."""
    last_free_day: Expression = ExpressionWrapper(OuterRef("due_on") + grace_days * DAY, output_field=DateField())
    switched_late = _switches("", to_automatic=True).filter(start_on__gt=last_free_day)
    saved = Card.objects.exclude(status=Card.Status.STARTED).filter(
        customer=OuterRef("contract__customer"), started_on__lte=OuterRef("needed_on")
    )
    by_card = Terms.objects.live().filter(contract=OuterRef("contract"), payment_method=PaymentMethod.CARD)
    by_card = by_card.annotate(needed_on=Greatest("start_on", last_free_day)).filter(~Exists(saved))
    return Q(Exists(switched_late) | Exists(by_card.filter(Q(end_on=None) | Q(end_on__gt=F("needed_on")))))
