"""Plans: the list, one plan, its settings and its end."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.book import BOOK
from kenshin.common import locks, text
from kenshin.common.calendar import DAY, after_months_of_notice
from kenshin.common.text import format_day
from kenshin.console.base import DayField, OperationPage, Page
from kenshin.console.registry import Link, route
from kenshin.console.tariffs._starters import PlanTemplate, templates_for
from kenshin.console.tariffs.base import EntryPage, RowForm, entry_routes, link, told_reason_field
from kenshin.console.tariffs.standing import listed
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Contract
from kenshin.contracts.operations.plan_ends import left_behind
from kenshin.contracts.plan_offers import stage_of
from kenshin.portal.frame.bands import week_of
from kenshin.tariffs.comparison import price_items
from kenshin.tariffs.models import Change, Option, Plan, PlanVersion, Policy, Source
from kenshin.tariffs.operations import plans
from kenshin.tariffs.queries import Catalog

PLANS = gettext_lazy("Plans")


def plan_crumbs(plan: Plan | None = None) -> list[Link]:
    return [link(PLANS, "plans"), *([link(str(plan), "plan", plan.pk)] if plan and plan.pk else [])]


@route("plans/", name="plans")
class PlansPage(Page):
    permission = "tariffs.view_plan"
    title = PLANS
    template_name = "console/tariffs/plans.html"

    def context(self) -> dict[str, Any]:
        published = PlanVersion.objects.filter(status=Change.Status.PUBLISHED)
        current = {version.plan_id: version for version in published.filter(effective_on__lte=self.today)}
        coming = {version.plan_id: version for version in published.filter(effective_on__gt=self.today).reverse()}
        catalog = Catalog()
        rows = [
            (plan, stage_of(plan, catalog=catalog, today=self.today), current.get(pk), coming.get(pk))
            for pk, plan in catalog.plans.items()
        ]
        return {"rows": rows}


@route("plans/<int:pk>/", name="plan")
class PlanPage(Page):
    permission = "tariffs.view_plan"
    template_name = "console/tariffs/plan.html"

    @cached_property
    def plan(self) -> Plan:
        return get_object_or_404(Plan, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return str(self.plan)

    def crumbs(self) -> list[Link]:
        return plan_crumbs()

    def context(self) -> dict[str, Any]:
        plan = self.plan
        published = plan.versions.filter(status=Change.Status.PUBLISHED)
        current = published.filter(effective_on__lte=self.today).last()
        behind = left_behind(plan) if plan.end_revisions.exists() else Contract.objects.none()
        return {
            "plan": plan,
            "stage": stage_of(plan, catalog=Catalog(), today=self.today),
            "end_revisions": plan.end_revisions.exclude(was_ends_on=None),
            "behind": behind.count(),
            "next_behind": behind.select_related("customer").order_by("pk").first(),
            "latest": published.last(),
            "current": current,
            "items": price_items(current) if current else [],
            "week": current and week_of(current.prices(names={})),
            "changes": listed([*plan.versions.all(), *plan.wording_changes.all()], today=self.today),
            "excludes": text.listed(map(str, Option.objects.filter(code__in=plan.excludes))),
            "drops": text.listed(map(str, Option.objects.filter(code__in=plan.drops))),
            "sources": text.listed(str(Source(code).label) for code in plan.sources),
        }


def _options() -> list[tuple[str, str]]:
    return [(option.code, str(option)) for option in Option.objects.all()]


def _boxes(name: str, choices: Any) -> forms.MultipleChoiceField:
    label = getattr(Plan, name).field.verbose_name
    return forms.MultipleChoiceField(label=label, choices=choices, required=False, widget=forms.CheckboxSelectMultiple)


class PlanForm(RowForm):
    excludes = _boxes("excludes", _options)
    drops = _boxes("drops", _options)
    sources = _boxes("sources", Source.choices)
    # An unticked box posts nothing, which would take a plan off sale when a program leaves this field out.
    on_sale = forms.TypedChoiceField(
        label=gettext_lazy("new applications"),
        choices=[(True, gettext_lazy("On sale")), (False, gettext_lazy("Not on sale"))],
        coerce=lambda text: text == "True",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.is_bound:
            self.data = data = self.data.copy()  # type: ignore[attr-defined]
            for name in {"size", "service", "on_sale"} & self.fields.keys() - data.keys():
                data[name] = str(self.initial[name])


@entry_routes("plans")
class PlanEditPage(EntryPage):
    model = Plan
    template_name = "console/tariffs/plan_form.html"
    form_base = PlanForm
    fields = (
        *("code", "name", "name_en", "area", "size", "service", "on_sale", "rider_of", "year_round"),
        *("excludes", "drops", "sources", "known_from", "known_through"),
    )
    fixed = ("code", "area", "size", "service", "rider_of")
    hints = {
        "code": gettext_lazy("Files and programs use this. It cannot be changed later."),
        "size": gettext_lazy("What a customer is asked for when applying. It cannot be changed later."),
        "on_sale": gettext_lazy("A plan that is not on sale is kept from public pages. Its customers stay."),
        "excludes": gettext_lazy("On any contract at the same premises. They end only if the customer agrees."),
        "drops": gettext_lazy("They end when the customer joins this plan."),
        "sources": gettext_lazy("Only for a renewable plan, which then needs certificates for every kWh."),
        "known_through": gettext_lazy("After this bill month the dashboard asks for current prices."),
    }

    def crumbs(self) -> list[Link]:
        return plan_crumbs(self.entry)

    @cached_property
    def plan_template(self) -> PlanTemplate | None:
        return None if self.entry.pk else templates_for(self.entry).get(self.request.GET.get("template", ""))

    def get_initial(self) -> dict[str, Any]:
        chosen = self.plan_template
        return {"size": chosen.sizes[0], "service": chosen.service} if chosen else {}

    def context(self) -> dict[str, Any]:
        return super().context() | {"plan_templates": () if self.entry.pk else templates_for(self.entry).values()}

    def perform(self, form: Any) -> str:
        plans.save_plan(form.instance)
        if self.plan_template and self.request.user.has_perm("tariffs.add_planversion"):
            return f"{reverse('admin:plan_version_add', args=[form.instance.pk])}?template={self.plan_template.code}"
        return plan_crumbs(form.instance)[-1].url


class EndForm(forms.Form):
    ends_on = DayField(label=gettext_lazy("first day out of force"))


@route("plans/<int:pk>/end/", name="plan_end")
class PlanEndPage(OperationPage):
    permission = "tariffs.approve_planversion"
    form_class = EndForm
    title = gettext_lazy("Announce the plan's end")
    submit_label = gettext_lazy("Announce the plan's end")
    done_message = gettext_lazy("The end of the plan is announced.")
    dangerous = True

    @cached_property
    def plan(self) -> Plan:
        return get_object_or_404(Plan, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return plan_crumbs(self.plan)

    def facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        earliest = after_months_of_notice(self.today, Policy.current().plan_end_notice_months)
        return [(_("plan"), self.plan), (_("Earliest date with full notice"), format_day(earliest))]

    def lock_stored(self) -> None:
        locks.BOOK.take()

    def act(self, data: Data) -> Consequence:
        ends_on = data["ends_on"]
        plans.check_plan_end(self.plan, ends_on=ends_on, today=self.today, book=BOOK)
        plans.announce_plan_end(
            self.plan, ends_on=ends_on, today=self.today, book=BOOK, accept_unusual=self.accept_unusual
        )
        if self.plan.rider_of:
            afterwards = _("Its customers then return to %(plan)s.") % {"plan": self.plan.rider_of}
        else:
            afterwards = _("Its customers must move to another plan or leave.")
        said: list[StrOrPromise] = [
            _("%(plan)s runs through %(day)s.") % {"plan": self.plan, "day": format_day(ends_on - DAY)},
            afterwards,
            _("From today it takes no new customers, and each of its customers is owed a notice."),
        ]
        return Consequence(warnings=said)


@route("plans/<int:pk>/end/correct/", name="plan_end_correct")
class CorrectPlanEndPage(PlanEndPage):
    title = submit_label = gettext_lazy("Correct the plan's end")
    intro = gettext_lazy("The end can be postponed to any day. An earlier end needs full notice from today.")
    done_message = gettext_lazy("The end of the plan is corrected.")

    def get_initial(self) -> dict[str, Any]:
        return {"ends_on": self.plan.ends_on}

    def fields(self) -> dict[str, forms.Field]:
        return {"reason": told_reason_field()}

    def facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        announced = [(_("first day out of force"), format_day(self.plan.ends_on))] if self.plan.ends_on else []
        return [*super().facts(), *announced]

    def act(self, data: Data) -> Consequence:
        was, ends_on = self.plan.ends_on, data.get("ends_on")
        # The correction rewrites the terms of everyone who was told, which is too much to rehearse.
        operation = plans.correct_plan_end if self.confirming else plans.check_end_correction
        operation(
            self.plan,
            ends_on=ends_on,
            reason=data["reason"],
            today=self.today,
            book=BOOK,
            accept_unusual=self.accept_unusual,
        )
        assert was
        names = {"plan": self.plan, "was": format_day(was - DAY), "day": format_day(ends_on - DAY) if ends_on else ""}
        if ends_on is None:
            said = _("%(plan)s no longer ends on %(was)s. Its customers stay on it, and it takes new ones again.")
        elif ends_on > was:
            said = _("%(plan)s runs through %(day)s instead of %(was)s. Its customers keep it that much longer.")
        else:
            said = _(
                "%(plan)s runs through %(day)s instead of %(was)s. "
                "A customer's own date moves once their new notice has gone, and no sooner than full notice allows."
            )
        return Consequence(warnings=[said % names, _("Everyone who was told of the end is owed another notice.")])


@route("plans/<int:pk>/end/cancel/", name="plan_end_cancel")
class CancelPlanEndPage(CorrectPlanEndPage):
    form_class = forms.Form  # type: ignore[assignment]
    title = submit_label = gettext_lazy("Cancel the plan's end")
    intro = ""  # type: ignore[assignment]
    done_message = gettext_lazy("The end of the plan is cancelled.")
