"""One correction: the bill as issued beside the bill as it should be, and the decision."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from kenshin.billing.corrections import queries
from kenshin.billing.corrections._changes import decided_supply, what_changed
from kenshin.billing.corrections.deciding import decide_one
from kenshin.billing.corrections.rerating import rerate_bills
from kenshin.billing.models import Correction
from kenshin.billing.run.drafting import Draft
from kenshin.billing.statement import statement_of
from kenshin.billing.stored import carried_total
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_month
from kenshin.console.base import OperationPage
from kenshin.console.corrections.many import DECIDE, VIEW, DecisionForm, Status, list_link
from kenshin.console.holds.cures import explain_holds
from kenshin.console.registry import Link, allowed, route
from kenshin.tariffs.explain import ExplainedLine, explain_lines, explain_segments
from kenshin.tariffs.queries import Catalog


class SeenForm(DecisionForm):
    difference = forms.IntegerField(required=False, widget=forms.HiddenInput)


@route("corrections/<int:pk>/", name="correction")
class CorrectionPage(OperationPage):
    permission = VIEW
    template_name = "console/corrections/correction.html"
    form_class = SeenForm
    done_message = ""

    @cached_property
    def correction(self) -> Correction:
        return get_object_or_404(queries.with_parties(Correction.objects.all()), pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return _("Correction of the bill for %(month)s") % {"month": format_month(self.correction.month)}

    def crumbs(self) -> list[Link]:
        return [list_link()]

    def get_initial(self) -> dict[str, Any]:
        return {"difference": self.correction.difference}

    def context(self) -> dict[str, Any]:
        correction, catalog = self.correction, Catalog()
        reissued = correction.status == Status.REISSUED
        revision = correction.bill.successors.get() if reissued else None
        right = statement_of(revision, catalog).lines if revision else None
        supply = decided_supply(correction, catalog)
        if correction.status == Status.OPEN and (draft := self._right_draft(catalog)):
            supply, right = draft.supply, _lines_of(draft, catalog)
        return {
            "correction": correction,
            "revision": revision,
            "carried": correction.old_amount - (correction.bill.total - carried_total(correction.bill.inputs)),
            "cure": queries.cure_for(correction, catalog),
            "held": explain_holds([queries.hold_of(correction)] if correction.held else [], self.request),
            "issued": statement_of(correction.bill, catalog).lines,
            "right": right,
            "changes": what_changed(correction, right=supply, catalog=catalog),
        }

    def _right_draft(self, catalog: Catalog) -> Draft | None:
        (result,) = rerate_bills([self.correction.bill], catalog=catalog, today=self.today)
        # Lines that have moved on since the last check would not add up to the difference shown.
        return result.draft if result.right.amount == self.correction.amount else None

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not allowed(request, DECIDE):
            raise PermissionDenied
        return super().post(request, *args, **kwargs)

    def perform(self, form: SeenForm) -> str:
        try:
            decide_one(self.correction, **form.cleaned_data, by=self.by, today=self.today)
        except Refusal as refusal:
            if refusal.code not in ("difference_changed", "already_decided"):
                raise
            messages.warning(self.request, refusal.message)
        else:
            messages.success(self.request, _("The decision is carried out."))
        return self.request.path


def _lines_of(draft: Draft, catalog: Catalog) -> list[ExplainedLine]:
    segments = explain_segments(draft.supply.segments if draft.supply else (), catalog)
    return explain_lines(draft.rating.lines, segments, catalog)
