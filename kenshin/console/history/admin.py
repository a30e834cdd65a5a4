"""Who changed what, when, and from what to what."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db import models
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.text import bracketed
from kenshin.console.access.masking import UNMASK
from kenshin.console.access.names import name_of
from kenshin.console.base import DayField, Page
from kenshin.console.base._downloads import BATCH, downloading
from kenshin.console.history.queries import History, Position, all_entries, count_entries, history, sources_for
from kenshin.console.history.sources import Source
from kenshin.console.registry import Link, Section, nav, panel, route
from kenshin.contracts.models import Customer
from kenshin.tariffs.models import Plan

VIEW = "console.view_history"
TITLE = gettext_lazy("Change history")

nav(Section.SETTINGS, TITLE, "admin:history", icon="history", permission=VIEW, order=90)


class Filters(forms.Form):
    by = forms.CharField(label=gettext_lazy("Changed by"), required=False)
    subject = forms.CharField(label=gettext_lazy("What was changed"), required=False)
    first = DayField(label=gettext_lazy("First day"), required=False)
    last = DayField(label=gettext_lazy("Last day"), required=False)

    def __init__(self, data: Any, sources: Sequence[Source]) -> None:
        super().__init__(data)
        staff = User.objects.filter(is_staff=True).order_by("-is_active", "username")
        people = [(user.username, f"{name_of(user)}{bracketed(user.username)}") for user in staff]
        subjects = {s.subject._meta.label_lower: str(capfirst(s.subject._meta.verbose_name)) for s in sources}
        self.fields["by"].widget = forms.Select(choices=[("", _("Anyone")), *people])
        self.fields["subject"].widget = forms.Select(choices=[("", _("Anything")), *sorted(subjects.items())])


def _page(request: HttpRequest, sources: Sequence[Source], **filters: Any) -> History:
    unmasked = request.user.has_perm(UNMASK)
    if download := downloading(request):
        entries = download.batch(
            lambda: all_entries(sources, size=BATCH, unmasked=unmasked, **filters),
            count=lambda most: count_entries(sources, most=most, **filters),
        )
        return History(entries, None)
    return history(sources, after=Position.parse(request.GET.get("after", "")), unmasked=unmasked, **filters)


@route("history/", name="history")
class HistoryPage(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/history/page.html"

    def context(self) -> dict[str, Any]:
        sources = [source for source in sources_for(self.request.user) if source.everywhere]
        form = Filters(self.request.GET, sources)
        if not form.is_valid():
            return {"form": form, "history": History([], None)}
        # A subject is a model, or a whole app.
        subject = form.cleaned_data.pop("subject")
        chosen = [s for s in sources if subject in ("", s.subject._meta.label_lower, s.subject._meta.app_label)]
        return {"form": form, "history": _page(self.request, chosen, **form.cleaned_data)}


@panel(Customer, TITLE, "console/history/entries.html", permission=VIEW, order=90, tab="history")
@panel(User, TITLE, "console/history/entries.html", permission=VIEW)
def history_of(request: HttpRequest, subject: models.Model) -> dict[str, Any]:
    page = _page(request, sources_for(request.user), about=subject)
    return {"history": page, "page": page}


@route("plans/<int:pk>/history/", name="plan_history")
class PlanHistory(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/history/page.html"

    @cached_property
    def plan(self) -> Plan:
        return get_object_or_404(Plan, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(str(self.plan), reverse("admin:plan", args=[self.plan.pk]))]

    def context(self) -> dict[str, Any]:
        return {"plan": self.plan, **history_of(self.request, self.plan)}
