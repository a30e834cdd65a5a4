"""The list of corrections, a decision for all that it shows, and that decision's progress."""

from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.corrections import queries, tasks
from kenshin.billing.corrections.deciding import decide
from kenshin.billing.models import Cause, Correction, Decision, Recheck
from kenshin.common.broker import wake
from kenshin.common.refusal import MAX_REASON, Refusal
from kenshin.common.tables.download import download, wanted_format
from kenshin.common.text import format_month, format_yen
from kenshin.console.base import MonthField, OperationPage, Page, page_of
from kenshin.console.registry import Link, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence

VIEW, DECIDE = "billing.view_correction", "billing.change_correction"
TITLE = gettext_lazy("Corrections")
PATIENCE = timedelta(seconds=15)
Action, Status = Decision.Action, Correction.Status


def list_link(query: str = "") -> Link:
    return Link(TITLE, reverse("admin:corrections") + (query and f"?{query}"))


class FilterForm(forms.Form):
    month = MonthField(label=gettext_lazy("bill month"), required=False)
    cause = forms.ChoiceField(
        label=gettext_lazy("cause"), choices=[("", gettext_lazy("All")), *Cause.choices], required=False
    )

    def narrowed(self, corrections: QuerySet[Correction]) -> QuerySet[Correction]:
        return queries.matching(corrections, **self.cleaned_data) if self.is_valid() else corrections.none()


class DecisionForm(forms.Form):
    action = forms.ChoiceField(
        label=gettext_lazy("What to do"),
        widget=forms.RadioSelect,
        choices=[
            (Action.REISSUE, gettext_lazy("Reissue: a revision replaces the bill, and its payments carry over")),
            (
                Action.CARRY,
                gettext_lazy("Carry onto the next bill: a reduction first settles what is unpaid"),
            ),
            (Action.DISMISS, gettext_lazy("Leave as billed: nothing is charged or given back")),
        ],
    )
    reason = forms.CharField(
        label=gettext_lazy("Reason"),
        required=False,
        max_length=MAX_REASON,
        widget=forms.Textarea({"rows": 2}),
        help_text=gettext_lazy("Needed to leave a bill as it is. The customer does not see it."),
    )


@route("corrections/", name="corrections")
class Corrections(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/corrections/list.html"

    @cached_property
    def filters(self) -> FilterForm:
        return FilterForm(self.request.GET)

    @cached_property
    def status(self) -> str:
        asked = self.request.GET.get("status", "")
        return asked if asked in Status.values else Status.OPEN

    def listed(self) -> QuerySet[Correction]:
        return queries.with_parties(self.filters.narrowed(Correction.objects.filter(status=self.status))).order_by(
            "-pk"
        )

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "format" not in request.GET:
            return super().get(request, *args, **kwargs)
        header = [_("bill number"), _("customer number"), _("supply point number")]
        header += [_("charged so far"), _("right amount"), _("Difference")]
        parties = ("contract__customer__number", "contract__supply_point__number")
        rows = self.listed().values_list("bill", *parties, "old_amount", "amount", "difference")
        return download(f"corrections-{self.status}", header, rows.iterator(), format=wanted_format(request))

    def context(self) -> dict[str, Any]:
        page = page_of(self.request, self.listed())
        context = {"form": self.filters, "status": self.status, "statuses": Status.choices, "page": page}
        if self.status == Status.OPEN:
            context |= {
                "ready": queries.summary_of(self.filters.narrowed(Correction.objects.ready())),
                "held": self.filters.narrowed(Correction.objects.open().exclude(held="")).count(),
                "checking": Recheck.objects.filter(contract_ids__isnull=False).exists(),
                "under_way": queries.unfinished_decisions().order_by("pk"),
            }
        return context


@route("corrections/decide/", name="decide_corrections")
class DecideAll(OperationPage):
    permission = DECIDE
    title = gettext_lazy("Decide for all these bills")
    intro = gettext_lazy("A bill whose difference changes before its turn is left out, and stays open.")
    submit_label = gettext_lazy("Go ahead")
    done_message = ""
    form_class = DecisionForm

    @cached_property
    def filters(self) -> FilterForm:
        return FilterForm(self.request.GET)

    @cached_property
    def chosen(self) -> QuerySet[Correction]:
        return self.filters.narrowed(Correction.objects.ready())

    @cached_property
    def seen(self) -> queries.Summary:
        return queries.summary_of(self.chosen)

    def crumbs(self) -> list[Link]:
        return [list_link(self.request.GET.urlencode())]

    def facts(self) -> list[tuple[str, object]]:
        if not self.filters.is_valid():
            raise Http404
        month, cause = self.filters.cleaned_data["month"], self.filters.cleaned_data["cause"]
        return [
            (_("bill month"), format_month(month) if month else _("All")),
            (_("cause"), Cause(cause).label if cause else _("All")),
            (_("Number of bills"), f"{self.seen.bills:,}"),
            (_("Sum of the differences"), format_yen(self.seen.difference)),
        ]

    def act(self, data: Data) -> Consequence:
        if not self.seen.bills:
            raise Refusal("already_decided", _("Nothing is left to decide here. Somebody may have done it just now."))
        action = Action(data["action"])
        values = {"action": action.label, "bills": f"{self.seen.bills:,}", "yen": format_yen(self.seen.difference)}
        told = _("No customer is told.") if action == Action.DISMISS else _("Each customer is told.")
        if self.confirming:
            self.decision = decide(self.chosen, **data, seen=self.seen, by=self.by)
            wake(tasks.apply_chunk.name, self.decision.pk)
        return Consequence(
            warnings=[_("%(action)s. Bills: %(bills)s. Sum of the differences: %(yen)s.") % values, told]
        )

    def confirmed(self) -> str:
        return reverse("admin:correction_decision", args=[self.decision.pk])


@route("corrections/decisions/<int:pk>/", name="correction_decision")
class DecisionPage(Page):
    permission = VIEW
    template_name = "console/corrections/decision.html"

    @cached_property
    def decision(self) -> Decision:
        return get_object_or_404(Decision, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return str(self.decision)

    def crumbs(self) -> list[Link]:
        return [list_link()]

    def context(self) -> dict[str, Any]:
        decision, state = self.decision, queries.progress_of(self.decision)
        unclaimed = state.waiting == decision.size and timezone.now() - decision.made_at > PATIENCE
        return {"decision": decision, "state": state, "over": decision.size - state.waiting, "unclaimed": unclaimed}
