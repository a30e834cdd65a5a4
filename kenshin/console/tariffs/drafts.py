"""Starting a draft, from nothing or from a copy, and editing it."""

from typing import Any, ClassVar

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.common.unusual import Unusual
from kenshin.console.base import OperationPage
from kenshin.console.registry import Link, route
from kenshin.console.tariffs._preview import preview_of
from kenshin.console.tariffs._rows import rearranged
from kenshin.console.tariffs._starters import PlanTemplate, templates_for
from kenshin.console.tariffs.changes import change_crumbs, for_both
from kenshin.console.tariffs.forms import VersionForm, WordingForm
from kenshin.console.tariffs.standing import url_of
from kenshin.console.wording.forms import SectionForm
from kenshin.tariffs.models import Plan, PlanVersion, WordingChange
from kenshin.tariffs.operations import publishing


class DraftPage(OperationPage):
    """A version's form also posts here without saving: `rebuild` to get the page again, and `preview` for a part."""

    model: ClassVar[Any]
    offers_templates = False
    submit_label = gettext_lazy("Save the draft")
    intro = gettext_lazy("Nothing reaches customers or bills until the draft is approved.")

    def load(self) -> Any:
        raise NotImplementedError

    @cached_property
    def draft(self) -> Any:
        return self.load()

    def stored(self) -> Any:
        return get_object_or_404(self.model, pk=self.kwargs["pk"])

    def suggested_day(self) -> Any:
        """The first of a month that leaves full notice."""
        return add_months(month_of(publishing.earliest_day(self.today) - DAY), 1)

    def get_template_names(self) -> list[str]:
        own = {VersionForm: "console/tariffs/version_form.html", SectionForm: "console/wording/section.html"}
        return [own.get(self.get_form_class(), self.template_name)]

    def get_form_class(self) -> Any:
        if self.model is PlanVersion:
            return VersionForm
        return SectionForm if self.draft.section else WordingForm

    def crumbs(self) -> list[Link]:
        return change_crumbs(self.draft)

    def get_form(self, form_class: Any = None) -> Any:
        form = self.get_form_class()(instance=self.load(), **self.get_form_kwargs())
        earliest = {"day": format_day(publishing.earliest_day(self.today))}
        form.fields["effective_on"].help_text = _("With full notice from today, %(day)s at the earliest.") % earliest
        return form

    @cached_property
    def plan_templates(self) -> dict[str, PlanTemplate]:
        return templates_for(self.draft.plan) if self.offers_templates and self.model is PlanVersion else {}

    def get_form_kwargs(self) -> dict[str, Any]:
        kwargs = super().get_form_kwargs()
        if self.model is PlanVersion:
            kwargs["template"] = self.plan_templates.get(self.request.GET.get("template", ""))
            if action := self.request.POST.get("rebuild"):
                kwargs["data"] = rearranged(self.request.POST, action)
        return kwargs

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        if self.model is PlanVersion:
            context |= preview_of(context["form"], today=self.today)
            context["plan_templates"] = self.plan_templates.values()
        return context

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.model is not PlanVersion or not request.POST.keys() & {"rebuild", "preview"}:
            return super().post(request, *args, **kwargs)
        form = self.get_form()
        if "preview" in request.POST:
            return render(request, "console/tariffs/preview.html", preview_of(form, today=self.today))
        self._opened = request.POST.get("opened", "")
        form.errors.clear()  # Nothing is being saved, so a half-filled form is no fault.
        return self.render_to_response(self.get_context_data(form=form))

    def perform(self, form: Any) -> str:
        user: Any = self.request.user
        draft = form.filled()
        try:
            publishing.question_draft(draft, today=self.today, accept_unusual=self.accept_unusual)
            publishing.save_draft(draft, by=user)
        except Refusal as refusal:
            for each in refusal.doubts if isinstance(refusal, Unusual) else [refusal]:
                each.place = form.place_of(each.place)
            raise
        return url_of(form.instance)


@route("plans/<int:pk>/versions/new/", name="plan_version_add")
class FirstVersionPage(DraftPage):
    model = PlanVersion
    permission = "tariffs.add_planversion"
    title = gettext_lazy("Enter prices")
    offers_templates = True

    def load(self) -> PlanVersion:
        return PlanVersion(plan=get_object_or_404(Plan, pk=self.kwargs["pk"]), effective_on=self.today)


@route("wording/new/", name="wording_add")
class NewWordingPage(DraftPage):
    model = WordingChange
    permission = "tariffs.add_wordingchange"
    title = gettext_lazy("Change the wording")

    def load(self) -> WordingChange:
        plan = Plan.objects.in_bulk(field_name="code").get(self.request.GET.get("plan", ""))
        return WordingChange(plan=plan, effective_on=self.suggested_day())


@for_both("copy", needs="add")
class CopyPage(DraftPage):
    title = gettext_lazy("Copy to a draft")
    offers_templates = True

    def load(self) -> Any:
        return publishing.copy_of(self.stored(), effective_on=self.suggested_day())


@for_both("correct", needs="add")
class CorrectPage(DraftPage):
    title = gettext_lazy("Draft a correction")
    intro = gettext_lazy("Once approved, the correction replaces what was published for the same date.")

    def load(self) -> Any:
        wrong = self.stored()
        draft = publishing.copy_of(wrong, effective_on=wrong.effective_on)
        draft.reason, draft.explanation = wrong.reason, wrong.explanation
        return draft

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields["correction"].required = True
        form.fields["effective_on"].disabled, form.fields["effective_on"].help_text = True, ""
        return form


@for_both("edit", needs="change")
class EditPage(DraftPage):
    title = gettext_lazy("Edit the draft")

    def load(self) -> Any:
        return self.stored()
