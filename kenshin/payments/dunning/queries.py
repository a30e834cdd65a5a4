"""Which bills may be chased, and which contracts may be terminated for them."""

from datetime import date

from django.apps import apps
from django.db import models
from django.db.models import Case, Exists, F, Func, OuterRef, Q, QuerySet, Value, When
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models import Correction, Entry, OpenItem
from kenshin.billing.models.bills import OLD_DEBT_MARK
from kenshin.billing.models.sql import FirstRevision
from kenshin.common import clock
from kenshin.common.calendar import DAY
from kenshin.contracts.models import Change, Contract
from kenshin.payments._collecting import at_bank, in_plan
from kenshin.payments.models import ChasedOldDebt, Dispute, DunningStep, Ladder, Proposal, Receipt, Rung
from kenshin.payments.queries import awaits_first_attempt
from kenshin.tariffs.models import Policy


class Pause(models.TextChoices):
    DISPUTE = "dispute", _("Disputed")
    DEBIT = "debit", _("In a debit request")
    PROVISIONAL = "provisional", _("A store payment is not final yet")
    RECEIPT = "receipt", _("A receipt in the matching queue may be theirs")
    CORRECTION = "correction", _("A correction that may lower it awaits a decision")
    PLAN = "plan", _("In an instalment plan")
    FIRST_ATTEMPT = "first_attempt", _("Waiting for its first debit or card charge")
    OLD_DEBT = "old_debt", _("An old debt whose dunning has not been started")


def _disputed() -> Q:
    disputes = Dispute.objects.filter(Q(bill=None) | Q(bill=FirstRevision(OuterRef("pk"))), closed_on=None)
    return Q(Exists(disputes.filter(customer=OuterRef("customer"))))


def _receipt_may_be_theirs() -> Q:
    doubtful = Receipt.objects.filter(status=Receipt.Status.WAITING)
    return Q(customer__in=doubtful.values(candidate=Func(F("candidates"), function="unnest")))


def old_debt() -> Q:
    """A condition on an open item: it came from the earlier system."""
    return Q(bill__number__contains=OLD_DEBT_MARK)


def left_alone() -> Q:
    """A condition on an open item: it is an old debt, and staff have not started its dunning."""
    return old_debt() & ~Q(Exists(ChasedOldDebt.objects.filter(bill=FirstRevision(OuterRef("pk")))))


def in_doubt() -> Q:
    """A condition on an open item: the customer may owe less than it says."""
    return _disputed() | _receipt_may_be_theirs()


def _pauses(today: date) -> dict[Pause, Q]:
    """Conditions on an open item."""
    provisional = Entry.objects.filter(payment__provisional=True, payment__reversed_on=None)
    may_lower = Correction.objects.open().filter(Q(difference__lt=0) | Q(difference=None))
    return {
        Pause.DISPUTE: _disputed(),
        Pause.DEBIT: at_bank(),
        Pause.PLAN: in_plan(),
        Pause.PROVISIONAL: Q(Exists(provisional.filter(bill=OuterRef("pk")))),
        Pause.RECEIPT: _receipt_may_be_theirs(),
        Pause.CORRECTION: Q(Exists(may_lower.filter(bill=OuterRef("pk")))),
        Pause.FIRST_ATTEMPT: awaits_first_attempt(today),
        Pause.OLD_DEBT: left_alone(),
    }


def overdue(today: date) -> QuerySet[OpenItem]:
    return OpenItem.objects.filter(due_on__lt=today)


def paused(items: QuerySet[OpenItem], *, today: date | None = None) -> dict[str, Pause]:
    """Why, by bill number, for those of these that are."""
    pauses = _pauses(today or clock.today())
    why = Case(*(When(condition, then=Value(pause.value)) for pause, condition in pauses.items()))
    return {number: Pause(pause) for number, pause in items.values_list("pk", why) if pause}


def undoubted(today: date) -> QuerySet[OpenItem]:
    """Overdue bills that are not paused, and so may be chased."""
    return overdue(today).filter(*(~condition for condition in _pauses(today).values()))


def no_ground(today: date) -> QuerySet[OpenItem]:
    """Overdue bills that no termination may rest on: the retailer is to collect them, or is not chasing them now."""
    return overdue(today).filter(in_plan() | awaits_first_attempt(today) | left_alone())


def untold() -> Q:
    """A condition on a dunning step: its notice has not gone, or it went by mail and came back."""
    notices = apps.get_model("notifications", "Notice").objects.filter(
        customer=OuterRef("bill__contract__customer"),
        kind__in=["reminder", "final_notice"],
        subject=Cast(OuterRef("pk"), models.TextField()),
    )
    return Q(pay_by=None) | Q(Exists(notices), ~Exists(notices.exclude(delivered_on=None)))


def ready_for(rung: Rung, ladder: Ladder, today: date) -> QuerySet[OpenItem]:
    """Bills whose time for this step has come, whether or not it has been taken.

    The wait after the due date is given again after a payment is reversed, and after a dispute ends.
    """
    if rung > ladder.top:
        return OpenItem.objects.none()
    waited = today - ladder.wait_days * DAY
    just_ended = Dispute.objects.filter(customer=OuterRef("customer"), closed_on__gt=waited)
    items = undoubted(today).filter(~Exists(just_ended), due_on__lte=waited, since__lte=waited)
    if rung > Rung.REMINDER:
        earlier = DunningStep.objects.filter(bill=OuterRef("pk"), rung__lt=rung)
        running = earlier.filter(untold() | Q(pay_by__gte=today))
        items = items.filter(Exists(earlier.filter(rung=rung - 1)), ~Exists(running))
    if rung == Rung.PROPOSAL:
        items = items.filter(due_on__lte=today - ladder.proposal_days * DAY)
    return items.filter(owed__gte=ladder.minimum)


def terminable(today: date) -> QuerySet[Contract]:
    """Contracts that would otherwise outlast a notice given today."""
    notified = Change.objects.scheduled(today).filter(contract=OuterRef("pk"), kind__in=Change.TERMINATIONS)
    earliest = today + Policy.current().termination_notice_days * DAY
    return Contract.objects.supplied_from(earliest).filter(~Exists(notified), start_on__lte=today)


def live_proposals(today: date) -> QuerySet[Proposal]:
    """Those that await a person and still hold: a payment or a dispute takes one off the list at once."""
    ready = ready_for(Rung.PROPOSAL, Ladder.current(), today).filter(pk=OuterRef("bill"))
    running = terminable(today).filter(pk=OuterRef("contract"))
    return Proposal.objects.filter(Exists(ready), Exists(running), closed_on=None)
