"""The rehearsal switch. Each way, it first says what will happen."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import GoLive, Run
from kenshin.billing.operations import count_due
from kenshin.billing.queries import totals_of
from kenshin.common.text import format_day, format_yen, labelled
from kenshin.console.golive import _operations
from kenshin.console.golive._forms import UnderGoLive
from kenshin.console.golive._steps import Checklist, old_debts_in_words
from kenshin.console.registry import route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.notifications import sweeping
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.models import Notice
from kenshin.payments.cards import charging, gateway
from kenshin.payments.dunning.old_debts import open_old_debts

# Stopping every required notice weighs as much as changing the general terms.
SWITCH = "tariffs.change_policy"


@route("go-live/rehearse/", name="go_live_rehearse")
class StartRehearsal(UnderGoLive):
    permission = SWITCH
    title = submit_label = gettext_lazy("Start a rehearsal")
    done_message = gettext_lazy("The rehearsal is on.")

    @property
    def dangerous(self) -> bool:  # type: ignore[override]
        return _operations.has_reached_customers()

    def act(self, data: Data) -> Consequence:
        found = Consequence(
            notes=[
                _("These stop: nightly billing, dunning, card charges, debit requests, letters and customers' mail."),
                _("Customers cannot apply online, or get a link to set their password."),
                _("Imports, the watched folder, comparisons, previews and mail to staff go on."),
                _("What you enter is real and stays, and so does any bill that you issue by hand."),
            ]
        )
        if _operations.has_reached_customers():
            found.warnings.append(
                _(
                    "This installation is live. Notices that the law requires will wait too, "
                    "and may miss their deadlines."
                )
            )
            legal = Notice.objects.filter(legal=True, status__in=[Notice.Status.WAITING, Notice.Status.PAPER])
            if first := legal.exclude(deadline=None).order_by("deadline").values_list("deadline", flat=True).first():
                found.warnings.append(_("The earliest that waits is due on %(day)s.") % {"day": format_day(first)})
            found.consent = _("I understand that bills and required notices stop until the rehearsal ends")
        if not self.is_reading:
            _operations.start_rehearsal(today=self.today)
        return found


class _GoLiveForm(forms.Form):
    stopped = forms.BooleanField(label=gettext_lazy("No other system bills or debits these customers from now on"))


@route("go-live/confirm/", name="go_live_confirm")
class ConfirmGoLive(UnderGoLive):
    permission = SWITCH
    title = submit_label = gettext_lazy("Go live")
    intro = gettext_lazy("This ends the rehearsal. Check what will be sent and billed before you confirm.")
    done_message = gettext_lazy("The rehearsal is over. Customers' mail now goes out, and bills are issued nightly.")
    form_class = _GoLiveForm

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        sweeping.create_owed(today=self.today, failed=[])  # Outside the form's transaction: it has locks of its own.
        return super().post(request, *args, **kwargs)

    def act(self, data: Data) -> Consequence:
        resumes = GoLive.current().stage == GoLive.Stage.PAUSED
        _operations.go_live(today=self.today)
        found = Consequence(notes=[*_mail(self.today), *_money(self.today)])
        if not resumes:
            steps = Checklist(today=self.today).preparations()
            found.warnings = [labelled(step.title, lack) for step in steps for lack in step.lacks]
        if found.warnings:
            found.consent = _("Go live although these are still open")
        return found


def _mail(today: date) -> Iterator[str]:
    counts, kinds = _operations.notices_to_go(today=today), all_kinds()
    if not counts:
        yield _("No notice is waiting to go out.")
    for (kind, status), count in sorted(counts.items()):
        by_mail = status == Notice.Status.WAITING
        message = _("Mailed at once: %(kind)s (%(count)s)") if by_mail else _("To print and post: %(kind)s (%(count)s)")
        yield message % {"kind": kinds[kind].label, "count": f"{count:,}"}


def _money(today: date) -> Iterator[str]:
    message = _("Billing runs every night at 3:00. Customers with a period to bill today: %(count)s")
    yield message % {"count": f"{count_due(today=today):,}"}
    if (run := Run.objects.first()) and run.preview and run.finished_at and run.billed_on == today:
        totals = totals_of(run)
        values = {"bills": f"{totals.bills:,}", "amount": format_yen(totals.total), "held": f"{totals.holds:,}"}
        yield _("Today's preview: %(bills)s to issue, for %(amount)s; %(held)s held.") % values
    else:
        yield _("To see the amounts first, cancel and preview today's run.")
    if gateway.enabled():
        message = _("Saved cards are charged every day at 9:00. Bills to charge now: %(count)s")
        yield message % {"count": f"{len(charging.to_charge(today=today)):,}"}
    yield _("Dunning runs every day at 10:00.")
    if open_old_debts().exists():
        yield old_debts_in_words()
