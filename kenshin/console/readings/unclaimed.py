"""Usage that arrived for a supply point with no contract."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.text import compact
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.registry import Attention, Link, attention, route
from kenshin.metering.models import Unclaimed
from kenshin.metering.operations import dismiss_unclaimed
from kenshin.metering.queries import unclaimed, with_days
from kenshin.tariffs.queries import Catalog

VIEW, DISMISS = "metering.view_reading", "metering.delete_reading"
TITLE = gettext_lazy("Usage with no contract")
COUNTED = 10_000


@attention(permission=VIEW)
def usage_with_no_contract(today: date, catalog: Catalog) -> Iterator[Attention]:
    if count := unclaimed()[:COUNTED].count():
        shown = f"{count:,}{'+' if count == COUNTED else ''}"
        yield Attention(
            _("Supply points with usage but no contract: %(count)s") % {"count": shown},
            _("Their usage is kept, and is billed once the contract is entered or imported."),
            reverse("admin:unclaimed"),
        )


@route("usage/unclaimed/", name="unclaimed")
class List(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/readings/unclaimed.html"

    def context(self) -> dict[str, Any]:
        rows, asked = unclaimed().select_related("supply_point", "source"), self.request.GET.get("number", "")[:60]
        if number := compact(asked):
            rows = rows.filter(supply_point__number__startswith=number) if number.isdecimal() else rows.none()
        return {"page": page_of(self.request, with_days(rows).order_by("-pk")), "asked": asked}


@route("usage/unclaimed/<int:pk>/dismiss/", name="unclaimed_dismiss")
class Dismiss(OperationPage):
    permission = DISMISS
    title = submit_label = gettext_lazy("Take off the list")
    intro = gettext_lazy("For usage that was sent by mistake. It stays on record, and new usage lists it again.")
    done_message = gettext_lazy("The supply point is off the list.")
    form_class = forms.Form

    @cached_property
    def row(self) -> Unclaimed:
        return get_object_or_404(Unclaimed, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:unclaimed"))]

    def facts(self) -> list[tuple[str, object]]:
        return [(_("supply point number"), self.row.supply_point), (_("source"), self.row.source)]

    def perform(self, form: forms.Form) -> None:
        dismiss_unclaimed(supply_point=self.row.supply_point)
