"""Making, replacing and cancelling an instalment plan, and ending those that are paid or missed."""

from collections.abc import Collection, Sequence
from datetime import date
from itertools import pairwise

from django.db import transaction
from django.db.models import Max, Q, QuerySet
from django.utils.translation import gettext as _

from kenshin.billing.models import OpenItem, Payment
from kenshin.billing.models.bills import first_revision
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common import locks
from kenshin.common.calendar import DAY, add_months
from kenshin.common.refusal import Refusal, require_reason
from kenshin.common.text import format_day, format_yen
from kenshin.contracts.models import Change, Customer, Ground
from kenshin.contracts.operations.changes import withdraw_change
from kenshin.contracts.operations.premises import Request
from kenshin.payments._collecting import in_plan
from kenshin.payments.dunning.queries import in_doubt
from kenshin.payments.dunning.schedules import PlanSchedule, schedules_of
from kenshin.payments.models import Instalment, InstalmentPlan, Ladder, PlannedBill
from kenshin.payments.queries import payable

Status = InstalmentPlan.Status
MAX_PARTS = MAX_MONTHS = 36


def divisible(customer_id: int, *, today: date) -> QuerySet[OpenItem]:
    """The bills that a new plan may take, the oldest first: those overdue, and those of a plan that it replaces."""
    return OpenItem.objects.filter(Q(due_on__lt=today) | in_plan(), customer=customer_id).order_by("due_on", "pk")


def equal_parts(*, total: int, count: int, first_on: date) -> list[tuple[date, int]]:
    """A part each month. The first takes the odd yen."""
    each, odd = divmod(total, count)
    return [(add_months(first_on, n), each + (0 if n else odd)) for n in range(count)]


def bills_to_divide(customer_id: int, *, bills: Collection[str], today: date) -> list[OpenItem]:
    """The open items with these numbers, if a plan can take them."""
    items = list(divisible(customer_id, today=today).select_related("bill"))
    chosen = [item for item in items if item.pk in bills]
    if not bills or len(chosen) != len(set(bills)):
        message = _("Choose bills that are overdue and still unpaid. One may just have been paid or corrected.")
        raise Refusal("nothing_overdue", message, place=("bills",))
    for item in items:
        if item in chosen:
            payable(item.bill)
        elif item.due_on < chosen[-1].due_on:
            message = _("Payments settle the oldest bill first, so the plan must also take %(number)s.")
            raise Refusal("older_bill_left_out", message % {"number": item.bill.shown_number}, place=("bills",))
    return chosen


@transaction.atomic
def make_plan(
    *,
    customer: Customer,
    bills: Collection[str],
    parts: Sequence[tuple[date, int]],
    reason: str,
    today: date,
    by: str,
    replaces: InstalmentPlan | None = None,
) -> InstalmentPlan:
    """Divide what is left of these bills into `parts`, each a day and yen. Terminations for them are withdrawn."""
    require_reason(reason)
    locks.BOOK.take(shared=True)
    locks.COLLECTING.take(shared=True)  # No debit request takes the bills meanwhile.
    lock_customers([customer.pk])
    items = bills_to_divide(customer.pk, bills=bills, today=today)
    if replaces:
        _close(replaces, status=Status.REPLACED, today=today)
    for earlier in schedules_of(customer.instalment_plans.filter(status=Status.RUNNING), today=today):
        if earlier.left:
            raise Refusal("already_planned", _("This customer has an instalment plan already. Replace that one."))
        _close(earlier.plan, status=Status.COMPLETED, today=today)
    total = sum(item.owed for item in items)
    _check_parts(parts, total=total, today=today)
    last_payment = Payment.objects.aggregate(last=Max("pk", default=0))["last"]
    plan = customer.instalment_plans.create(total=total, reason=reason, made_on=today, by=by, last_payment=last_payment)
    Instalment.objects.bulk_create(Instalment(plan=plan, due_on=day, amount=yen) for day, yen in parts)
    PlannedBill.objects.bulk_create(
        PlannedBill(plan=plan, bill_id=first_revision(item.pk), owed=item.owed) for item in items
    )
    for change in terminations_for(customer.pk, bills=bills, today=today):
        withdraw_change(change=change, request=Request(today=today, by=by, reason=_("An instalment plan was agreed.")))
    return plan


def terminations_for(customer_id: int, *, bills: Collection[str], today: date) -> list[Change]:
    """Those that are notified, have not taken effect, and name any of these bills."""
    notified = Change.objects.scheduled(today).filter(
        contract__customer=customer_id, kind__in=Change.TERMINATIONS, value__ground=Ground.DEBT
    )
    firsts = set(map(first_revision, bills))
    return [change for change in notified if firsts & set(map(first_revision, change.value["bills"]))]


def _check_parts(parts: Sequence[tuple[date, int]], *, total: int, today: date) -> None:
    """A refusal's place is `due_on_3` or `amount_3` for the third part."""
    if not 0 < len(parts) <= MAX_PARTS:
        raise Refusal("invalid_parts", _("Give from 1 to %(most)s parts.") % {"most": MAX_PARTS})
    latest = add_months(today, MAX_MONTHS)
    for number, ((before, _yen), (day, amount)) in enumerate(pairwise([(today - DAY, 0), *parts]), 1):
        if not before < day <= latest:
            message = _("Choose a day from %(first)s to %(last)s.")
            days = {"first": format_day(before + DAY), "last": format_day(latest)}
            raise Refusal("invalid_dates", message % days, place=(f"due_on_{number}",))
        if amount < 1:
            raise Refusal("invalid_amount", _("A part must be at least 1 yen."), place=(f"amount_{number}",))
    if (entered := sum(amount for _day, amount in parts)) != total:
        message = _("The parts add up to %(entered)s, but the bills owe %(total)s. Change them by %(gap)s.")
        yen = {"entered": format_yen(entered), "total": format_yen(total), "gap": format_yen(abs(entered - total))}
        raise Refusal("parts_do_not_add_up", message % yen)


@transaction.atomic
def cancel_plan(plan: InstalmentPlan, *, reason: str, today: date) -> None:
    """Its bills are collected and chased as if there had been no plan."""
    require_reason(reason)
    lock_customers([plan.customer_id])
    _close(plan, status=Status.CANCELLED, today=today, outcome=reason)


def _close(plan: InstalmentPlan, *, status: str, today: date, **more: object) -> None:
    if not InstalmentPlan.objects.filter(pk=plan.pk, status=Status.RUNNING).update(
        status=status, closed_on=today, **more
    ):
        raise Refusal("already_decided", _("This instalment plan has ended already. Reload the customer's page."))


def end_plans(*, today: date) -> None:
    """End the plans that are paid or missed.

    A part is judged only after the ladder's wait, by when money paid on its day should have been imported. The same
    wait follows a reversal. Nothing is judged while a dispute or a receipt in the queue leaves the amount in doubt.
    """
    waited = today - Ladder.current().wait_days * DAY
    plans = InstalmentPlan.objects.filter(status=Status.RUNNING, parts__due_on__lte=waited).distinct()
    doubted = set(
        OpenItem.objects.filter(in_doubt(), customer__in=plans.values("customer")).values_list("pk", flat=True)
    )
    for schedule in schedules_of(plans, today=today):
        if all(item.since <= waited and item.pk not in doubted for item in schedule.items):
            _end_if_over(schedule, waited=waited)


def _end_if_over(schedule: PlanSchedule, *, waited: date) -> None:
    plan = InstalmentPlan.objects.filter(pk=schedule.plan.pk, status=Status.RUNNING)
    judged = [part for part in schedule.parts if part.last_day <= waited]
    missed = next((part for part in judged if not part.in_time), None)
    if missed and schedule.left:
        plan.update(status=Status.MISSED, closed_on=schedule.today, missed_on=missed.due_on)
    # A plan that is paid early runs on to its last day, in case a payment is reversed.
    elif not schedule.left and (schedule.excess or len(judged) == len(schedule.parts)):
        plan.update(status=Status.COMPLETED, closed_on=schedule.today)
