"""The reminder and the final notice for an overdue bill."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import ClassVar

from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_month, format_yen
from kenshin.notifications.documents import Block, Document, Facts, Highlight, Paragraph
from kenshin.notifications.kinds.asking import Asking
from kenshin.notifications.kinds.base import Kind, Owed, Sweep
from kenshin.notifications.kinds.common import subject_ids
from kenshin.notifications.models import Notice, Source
from kenshin.payments.dunning.ladder import record_told
from kenshin.payments.dunning.queries import ready_for, untold
from kenshin.payments.models import DunningStep, Ladder, Rung


class _Step(Kind):
    legal = False
    watches = [Source.DUNNING_STEP]
    rung: ClassVar[Rung]
    title: ClassVar[StrOrPromise]
    opening: ClassVar[StrOrPromise]
    sequel: ClassVar[StrOrPromise]

    def _called_for(self, today: date) -> QuerySet[DunningStep]:
        ready = ready_for(self.rung, Ladder.current(), today).filter(pk=OuterRef("bill"))
        return DunningStep.objects.filter(Exists(ready), rung=self.rung)

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        """A notice that a pause cancelled is made again by the daily look, once the pause is over."""
        found = [DunningStep.objects.filter(pk__in=sweep.new(Source.DUNNING_STEP), rung=self.rung)]
        if sweep.first_time(sweep.today.isoformat()):
            found.append(self._called_for(sweep.today).filter(untold()))
        for steps in found:
            yield Owed(steps, subject=F("pk"), contract=F("bill__contract_id"))

    def no_longer_owed(self, notices: Sequence[Notice], *, today: date) -> list[Notice]:
        owed = set(self._called_for(today).filter(pk__in=subject_ids(notices)).values_list("pk", flat=True))
        return [notice for notice in notices if int(notice.subject) not in owed]

    def delivered(self, notices: Sequence[Notice]) -> None:
        days = {int(notice.subject): notice.delivered_on for notice in notices if notice.delivered_on}
        record_told(days, anew=True)

    def compose(self, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        rows = DunningStep.objects.filter(pk__in=subject_ids(notices)).values_list(
            "pk", "bill", "bill__month", "bill__due_on", "bill__open_item__owed", "owed", "days", "pay_by"
        )
        steps = {str(row[0]): row[1:] for row in rows}
        asking = Asking([step[0] for step in steps.values()], whole=whole, today=today)
        for notice in notices:
            number, month, due_on, owed_now, owed_then, days, pay_by = steps[notice.subject]
            if not (pay_by and notice.delivered_on):
                pay_by = today + days * DAY
            by = _("Please pay by %(day)s") % {"day": format_day(pay_by)}
            blocks: list[Block] = [
                Paragraph(str(self.opening)),
                Highlight(_("Amount unpaid"), format_yen(owed_now or owed_then), by),
                *asking.amounts([number]),
                Facts([(_("Bill number"), asking.shown[number]), (_("Due date"), format_day(due_on))]),
                Paragraph(str(self.sequel)),
                *asking.ways([number], by=pay_by),
                asking.interest_warning([number]),
            ]
            yield Document(self.title % {"month": format_month(month)}, blocks, slip=asking.slip([number], by=pay_by))


class Reminder(_Step):
    name = "reminder"
    label = Rung.REMINDER.label
    rung = Rung.REMINDER
    title = gettext_lazy("Your bill for %(month)s is overdue")
    opening = gettext_lazy("The due date of this bill has passed, and we have not received all of your payment.")
    sequel = gettext_lazy("If you think that the bill is wrong, or find it hard to pay, please contact us.")


class FinalNotice(_Step):
    name = "final_notice"
    label = Rung.FINAL_NOTICE.label
    rung = Rung.FINAL_NOTICE
    title = gettext_lazy("Important: final notice for your bill for %(month)s")
    opening = gettext_lazy("We have reminded you of this bill, and it is still not paid in full.")
    sequel = gettext_lazy(
        "If it stays unpaid, we may terminate any electricity contract that you have with us, after giving notice of "
        "the date. We may also share your name, address and payment record with other electricity retailers. "
        "If you think that the bill is wrong, or find it hard to pay, please contact us now."
    )
