"""Paying up before its date withdraws a termination for debt."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from django.db.models import Max, Q, Sum
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, Entry, OpenItem, Payment
from kenshin.billing.models.bills import first_revision
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Change, Ground
from kenshin.contracts.operations.changes import withdraw_change
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.operations.termination_dates import hold_untold_terminations, untold_terminations


def review_terminations(*, today: date) -> None:
    """Hold those whose customer has not been told, which gives a debtor more time to have paid.

    Each bill run and each sweep for notices does this, so it needs no worker.
    """
    for change in hold_untold_terminations(today=today):
        withdraw_paid_terminations([change.contract.customer_id], today=today)


def withdraw_paid_terminations(customer_ids: Iterable[int], *, today: date) -> None:
    """What counts is the day the customer paid, so a payment that we learn of late undoes one that has taken effect."""
    terminations = Change.objects.standing().filter(kind__in=Change.TERMINATIONS, value__ground=Ground.DEBT)
    for change in terminations.filter(contract__customer__in=list(customer_ids)).select_related("contract"):
        ends_on = change.effective_on or date.max
        untold = untold_terminations().filter(pk=change.pk).exists()
        if _paid_up_before(change, date.max if untold else ends_on):
            request = Request(
                today=today, reason=_("The overdue bills were paid or corrected in time."), correction=ends_on <= today
            )
            # Somebody else may have the supply point by now. The termination then stands, and so does the payment.
            with suppress(Refusal):
                withdraw_change(change=change, request=request)


def _paid_up_before(change: Change, day: date) -> bool:
    named = set(map(first_revision, change.value["bills"]))
    current = Bill.objects.current().filter(contract__customer=change.contract.customer_id)
    # A revision has a due date of its own. If it came before the termination, that cannot rest on it.
    current = current.filter(Q(pk__in=change.value["bills"]) | Q(billed_on__gte=day))
    numbers = [number for number in current.values_list("pk", flat=True) if first_revision(number) in named]
    if OpenItem.objects.filter(bill__in=numbers).exists():
        return False
    settlements = Entry.objects.filter(bill__in=numbers, kind=Entry.Kind.SETTLEMENT).values_list(
        "payment", "payment__kind"
    )
    parts = settlements.annotate(paid_on=Max("payment__paid_on"), amount=Sum("receivable")).exclude(amount=0)
    # Credit brought over was the customer's all along, whenever it was entered.
    parts = parts.exclude(payment__kind=Payment.Kind.OPENING)
    return all(kind != Payment.Kind.WRITE_OFF and paid_on < day for _id, kind, paid_on, _amount in parts)
