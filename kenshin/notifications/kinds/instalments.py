"""The schedule of a new instalment plan, and the end of one that was missed or cancelled."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property

from django.db.models import F, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models.bills import is_old_debt
from kenshin.billing.old_debts import shown_numbers
from kenshin.common.text import format_day, format_yen, listed
from kenshin.notifications.documents import Block, Document, Facts, Highlight, Paragraph, Table
from kenshin.notifications.kinds.asking import Asking
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.kinds.common import subject_ids
from kenshin.notifications.models import Notice, Source
from kenshin.payments.dunning.schedules import PlanSchedule, schedules_of
from kenshin.payments.models import InstalmentPlan

_Status = InstalmentPlan.Status


def _schedules(notices: Sequence[Notice], today: date) -> dict[str, PlanSchedule]:
    """By the notice's subject."""
    plans = InstalmentPlan.objects.filter(pk__in=subject_ids(notices))
    return {str(schedule.plan.pk): schedule for schedule in schedules_of(plans, today=today)}


class _AskingForParts(Asking):
    """Asks for the part that is to be paid, and not for all that its bills owe."""

    def __init__(self, shares: dict[str, int], *, whole: bool, today: date) -> None:
        self._shares = shares
        super().__init__(shares, whole=whole, today=today)

    def left(self, numbers: Sequence[str]) -> int:
        return sum(self._shares[number] for number in numbers)

    @cached_property
    def _planned(self) -> set[str]:
        return set()


class InstalmentsAgreed(Kind):
    name = "instalments_agreed"
    label = gettext_lazy("Instalment plan made")
    legal = False
    watches = [Source.INSTALMENT_PLAN]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        plans = InstalmentPlan.objects.filter(pk__in=sweep.new(Source.INSTALMENT_PLAN), status=_Status.RUNNING)
        yield Owed(plans, subject=F("id"), customer=F("customer_id"))

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        live = {key for key, one in _schedules(notices, today).items() if one.left and not one.plan.closed_on}
        return [notice for notice in notices if notice.subject not in live]

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        schedules = _schedules(notices, today)
        shares = {number: yen for one in schedules.values() for number, yen in one.shares.items()}
        asking = _AskingForParts(shares, whole=whole, today=today)
        opening = _("As agreed, you can pay your overdue bills in the parts below. This replaces any earlier schedule.")
        by_hand = _(
            "Please pay each part yourself by its day: we will not debit it or charge it to your card. "
            "New bills are not in the plan. Please pay those separately, in your usual way."
        )
        if_missed = _("If a part is not paid in full by its day, the plan ends and all that is left is due at once.")
        later = _("Pay each later part in the same way, with its own amount. My page always shows the next one.")
        interest = _("Late interest still runs from each bill's own due date, and is added to a later bill.")
        for schedule in (schedules[notice.subject] for notice in notices):
            numbers, first = list(schedule.shares), schedule.next_part
            parts = [
                (_("Part %(number)s") % {"number": part.number}, format_day(part.due_on), format_yen(part.amount))
                for part in schedule.parts
            ]
            total = format_yen(sum(part.amount for part in schedule.parts))
            planned = shown_numbers(sorted(one.bill_id for one in schedule.plan.bills.all()))
            blocks: list[Block] = [Paragraph(opening)]
            if first:
                by = _("Please pay by %(day)s") % {"day": format_day(first.due_on)}
                blocks.append(Highlight(_("Next part"), format_yen(schedule.to_pay), by))
            blocks += [
                Table([_("Instalment"), _("Due date"), _("Amount")], parts),
                Facts([(_("Total"), total), (_("Bill number"), listed(planned.values()))]),
                Paragraph(by_hand),
                Paragraph(if_missed),
                *asking.ways(numbers, by=first and first.due_on),
                *([Paragraph(later)] if schedule.left > schedule.to_pay else []),
                *([] if all(map(is_old_debt, planned)) else [Paragraph(interest, small=True)]),
            ]
            yield Document(_("Your instalment plan"), blocks, slip=asking.slip(numbers, by=first and first.due_on))


class InstalmentsEnded(Kind):
    name = "instalments_ended"
    label = gettext_lazy("Instalment plan ended")
    legal = False
    watches = [Source.INSTALMENT_PLAN]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        plans = InstalmentPlan.objects.filter(pk__in=sweep.new(Source.INSTALMENT_PLAN))
        ended = plans.filter(status__in=[_Status.MISSED, _Status.CANCELLED])
        yield Owed(ended, subject=F("id"), customer=F("customer_id"))

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        """The bills are paid, or there is a new plan, or the customer never heard of the plan that was cancelled."""
        schedules, customers = _schedules(notices, today), [notice.customer_id for notice in notices]
        running = InstalmentPlan.objects.filter(customer__in=customers, status=_Status.RUNNING)
        planned_again = set(running.values_list("customer", flat=True))
        went_out = Q(delivered_on__isnull=False) | Q(batch__isnull=False)
        agreed = Notice.objects.standing().filter(went_out, kind=InstalmentsAgreed.name, customer__in=customers)
        told = set(agreed.values_list("customer", flat=True))
        owed = {
            key for key, one in schedules.items() if one.items and (one.plan.missed_on or one.plan.customer_id in told)
        }
        return [notice for notice in notices if notice.subject not in owed or notice.customer_id in planned_again]

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        schedules = _schedules(notices, today)
        asking = Asking([item.pk for one in schedules.values() for item in one.items], whole=whole, today=today)
        missed = _("The part due on %(day)s was not paid in full by that day, so your instalment plan has ended.")
        cancelled = _("Your instalment plan has been cancelled.")
        sequel = _("All that is left is now due. If you find it hard to pay, please contact us.")
        for schedule in (schedules[notice.subject] for notice in notices):
            numbers, missed_on = [item.pk for item in schedule.items], schedule.plan.missed_on
            blocks = [
                Paragraph(missed % {"day": format_day(missed_on)} if missed_on else cancelled),
                Highlight(_("Amount unpaid"), format_yen(asking.left(numbers))),
                *asking.listing(numbers),
                Paragraph(sequel),
                *asking.ways(numbers),
                asking.interest_warning(numbers),
            ]
            yield Document(_("Your instalment plan has ended"), blocks, slip=asking.slip(numbers))
