"""Bill runs: preview the totals, start, and watch."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import GoLive, Hold, Run
from kenshin.billing.models.going_live import is_rehearsing
from kenshin.billing.operations import confirm_run
from kenshin.billing.queries import describe_stop, previewed_holds, totals_of, waiting_stop
from kenshin.billing.tasks import share_run, start_in_background
from kenshin.common import clock
from kenshin.common.broker import wake
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_yen
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.holds.cures import explain_holds
from kenshin.console.payments.base import ReasonForm
from kenshin.console.registry import Attention, Link, Section, attention, nav, panel, route
from kenshin.console.runs.figures import billed_by_month, starter_of, state_of, with_totals
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.tariffs.queries import Catalog

VIEW, START = "billing.view_run", "billing.add_run"

nav(Section.BILLING, gettext_lazy("Bill runs"), "admin:runs", icon="play_circle", permission=VIEW, order=15)


def _crumbs() -> list[Link]:
    return [Link(_("Bill runs"), reverse("admin:runs"))]


def _url(run: Run) -> str:
    return reverse("admin:run", args=[run.pk])


@route("runs/", name="runs")
class Runs(Page):
    permission = VIEW
    title = gettext_lazy("Bill runs")
    template_name = "console/runs/list.html"

    def context(self) -> dict[str, Any]:
        page = page_of(self.request, with_totals(Run.objects.select_related("stop")).order_by("-pk"))
        return {"page": page, "runs": [(run, state_of(run, today=self.today), starter_of(run)) for run in page.rows]}


@route("runs/preview/", name="run_preview")
class Preview(OperationPage):
    permission = START
    title = submit_label = gettext_lazy("Preview today's run")
    intro = gettext_lazy("A preview rates everything that is due and shows the totals. It issues nothing.")
    done_message = ""

    def crumbs(self) -> list[Link]:
        return _crumbs()

    def perform(self, form: Any) -> str:
        return _url(start_in_background(preview=True, started_by=self.by))


@route("runs/<int:pk>/", name="run")
class RunPage(Page):
    permission = VIEW
    template_name = "console/runs/run.html"

    @cached_property
    def run(self) -> Run:
        return get_object_or_404(Run, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        title = _("Preview for %(day)s") if self.run.preview else _("Bill run of %(day)s")
        return title % {"day": format_day(self.run.billed_on)}

    def crumbs(self) -> list[Link]:
        return _crumbs()

    def context(self) -> dict[str, Any]:
        state = state_of(self.run, today=self.today)
        counts, holds = previewed_holds(self.run)
        stop = getattr(self.run, "stop", None)
        return {
            "stop": stop,
            "stop_text": stop and describe_stop(stop),
            "can_confirm": stop and self.run.billed_on == self.today and stop == waiting_stop(),
            "starter": starter_of(self.run),
            "reasons": [(Hold.Reason(reason).label, count) for reason, count in counts.most_common()],
            "holds": explain_holds(holds, self.request),
            "run": self.run,
            "state": state,
            "totals": totals_of(self.run),
            "live": state.code not in ("finished", "abandoned", "stopped"),
            "can_start": _is_fresh_preview(self.run, today=self.today),
        }


def _is_fresh_preview(run: Run, *, today: date) -> bool:
    billed_since = Run.objects.filter(preview=False, pk__gt=run.pk)
    return run.preview and run.finished_at is not None and run.billed_on == today and not billed_since.exists()


@route("runs/<int:pk>/start/", name="run_start")
class Start(OperationPage):
    permission = START
    title = submit_label = gettext_lazy("Issue the bills")
    done_message = ""

    @property
    def intro(self) -> str:  # type: ignore[override]
        if is_rehearsing():
            return _("A rehearsal is on. Bills that you issue are real and stay; their notices wait until you go live.")
        return _("An issued bill cannot be changed. Usage that has arrived since the preview is billed too.")

    @cached_property
    def preview(self) -> Run:
        return get_object_or_404(Run, pk=self.kwargs["pk"], preview=True)

    def crumbs(self) -> list[Link]:
        return [*_crumbs(), Link(_("preview"), _url(self.preview))]

    def facts(self) -> list[tuple[str, object]]:
        totals = totals_of(self.preview)
        return [
            (_("billing day"), format_day(self.preview.billed_on)),
            (_("Number of bills"), f"{totals.bills:,}"),
            (_("Amount billed"), format_yen(totals.total)),
            (_("Held"), f"{totals.holds:,}"),
        ]

    def perform(self, form: Any) -> str:
        if not _is_fresh_preview(self.preview, today=self.today):
            raise Refusal("stale_preview", _("This preview is unfinished or out of date. Make a new one."))
        return _url(start_in_background(preview=False, started_by=self.by))


@route("runs/<int:pk>/confirm/", name="run_confirm")
class ConfirmRun(OperationPage):
    permission = START
    title = submit_label = gettext_lazy("Confirm and issue the bills")
    intro = gettext_lazy("Check the month's unit prices and the plans' prices first. An issued bill cannot be changed.")
    done_message = ""
    form_class = ReasonForm

    @cached_property
    def run(self) -> Run:
        return get_object_or_404(Run, pk=self.kwargs["pk"], stop__isnull=False)

    def crumbs(self) -> list[Link]:
        return [*_crumbs(), Link(format_day(self.run.billed_on), _url(self.run))]

    def act(self, data: Data) -> Consequence:
        stop = confirm_run(self.run, reason=data["reason"], by=self.by, today=self.today)
        note = _("For a month, runs at about this price will not stop again.")
        return Consequence(warnings=[describe_stop(stop)], notes=[note])

    def confirmed(self) -> None:
        wake(share_run.name, self.run.pk)


@attention(permission=VIEW)
def late_runs(today: date, catalog: Catalog) -> Iterator[Attention]:
    runs = Run.objects.filter(preview=False)
    last, finished = runs.first(), runs.exclude(finished_at=None).first()
    cure = _("Ask whoever runs the server to check the background work.")
    if stop := waiting_stop():
        yield Attention(
            _("The bill run is stopped until it is confirmed"), describe_stop(stop), _url(stop.run), "danger"
        )
    elif last and state_of(last, today=today).code in ("unclaimed", "abandoned"):
        yield Attention(_("The last bill run has not finished"), cure, _url(last), "danger")
    elif finished and finished.billed_on < today - DAY and _bills_nightly_since(today - DAY):
        title = _("Billing has not run since %(day)s") % {"day": format_day(finished.billed_on)}
        yield Attention(title, cure, reverse("admin:runs"))


def _bills_nightly_since(day: date) -> bool:
    switch = GoLive.current()
    return not switch.rehearsing and (switch.switched_on or date.min) < day


@panel(None, gettext_lazy("Last bill run"), "console/runs/last.html", permission=VIEW, side=True)
def last_run(request: HttpRequest, subject: None) -> dict[str, Any]:
    run = Run.objects.filter(preview=False).first()
    return {"run": run, "totals": totals_of(run), "state": state_of(run, today=clock.today())} if run else {}


@panel(None, gettext_lazy("Billed by month of issue"), "console/runs/billed.html", permission=VIEW)
def billed(request: HttpRequest, subject: None) -> dict[str, Any]:
    months = billed_by_month(today=clock.today())
    top = max(month.total for month in months)
    scale, unit = (10**6, _("million yen")) if top >= 10**7 else (1000, _("thousand yen"))
    points = [(month.month, round(month.total / scale) if month.bills else None) for month in months]
    return {"points": points, "unit": unit, "any": any(month.bills for month in months)}
