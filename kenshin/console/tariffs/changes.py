"""A version or a change of wording, old beside new, and the steps that take it from draft to published."""

import hashlib
from collections.abc import Callable, Iterator
from typing import Any, ClassVar, TypeVar

from django import forms
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from kenshin.billing.book import BOOK
from kenshin.billing.impact.operations import discard_impacts, is_stale
from kenshin.common import locks, text
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.console.base import OperationPage, Page
from kenshin.console.registry import Link, route
from kenshin.console.tariffs.base import link
from kenshin.console.tariffs.plans import plan_crumbs
from kenshin.console.tariffs.standing import listed, standing_of, url_of
from kenshin.portal.frame.bands import BandWeek, week_of
from kenshin.tariffs import comparison
from kenshin.tariffs.models import Change, PlanVersion, Policy, WordingChange
from kenshin.tariffs.operations import publishing

P = TypeVar("P", bound=type[Page])

CHANGES = gettext_lazy("Tariff changes")
_KINDS = {PlanVersion: ("versions", "plan_version"), WordingChange: ("wording", "wording")}


def for_both(step: str = "", *, needs: str) -> Callable[[P], P]:
    """Serve a page for versions and for changes of wording, each under its own model's permission."""

    def register(page: P) -> P:
        for model, (path, name) in _KINDS.items():
            view = type(
                page.__name__,
                (page,),
                {
                    "__module__": page.__module__,
                    "model": model,
                    "permission": f"tariffs.{needs}_{model.__name__.lower()}",
                },
            )
            route(f"{path}/<int:pk>/{step and step + '/'}", name=f"{name}_{step}" if step else name)(view)
        return page

    return register


def change_crumbs(change: publishing.AnyChange) -> list[Link]:
    above = plan_crumbs(change.plan) if change.plan else [link(CHANGES, "tariff_changes")]
    return [*above, Link(format_day(change.effective_on), url_of(change))] if change.pk else above


def _hours_of(week: BandWeek) -> object:
    days = [(season.title, runs) for season in week.seasons for _day, runs in season.days]
    return week.holidays, [(title, [(run.hours, run.band and run.band.name) for run in runs]) for title, runs in days]


@route("tariff-changes/", name="tariff_changes")
class ChangesPage(Page):
    permission = "tariffs.view_planversion"
    title = CHANGES
    template_name = "console/tariffs/changes.html"

    def context(self) -> dict[str, Any]:
        changes: list[Any] = [
            *PlanVersion.objects.select_related("plan"),
            *WordingChange.objects.select_related("plan"),
        ]
        return {"changes": listed(changes, today=self.today)}


class AboutChange(Page):
    model: ClassVar[Any] = PlanVersion

    @cached_property
    def change(self) -> Any:
        return get_object_or_404(self.model, pk=self.kwargs["pk"])

    @property
    def user(self) -> Any:
        return self.request.user

    def crumbs(self) -> list[Link]:
        return change_crumbs(self.change)

    def context(self) -> dict[str, Any]:
        change = self.change
        found = {"change": change, "standing": standing_of(change, today=self.today)}
        if isinstance(change, WordingChange):
            return found | {"wording": comparison.changed_wording(change)}
        old = comparison.baseline(change)
        items = comparison.compared_items(old, change)
        week, old_week = (each and week_of(each.prices(names={})) for each in (change, old))
        changed = [item for item in items if item.changed]
        # The old grid is shown only if the hours differ, and not for a change of price alone.
        is_same = week and old_week and _hours_of(week) == _hours_of(old_week)
        return found | {
            "old": old,
            "items": items,
            "changed": changed,
            "week": week,
            "old_week": not is_same and old_week,
        }


@for_both(needs="view")
class ChangePage(AboutChange):
    template_name = "console/tariffs/change.html"

    def get_title(self) -> str:
        return str(self.change)

    def crumbs(self) -> list[Link]:
        return super().crumbs()[:-1]

    def context(self) -> dict[str, Any]:
        change = self.change
        impact = change.impacts.first() if isinstance(change, PlanVersion) else None
        authors = self.user._meta.default_manager.filter(pk__in=change.author_ids)
        correction = change.corrections.first()
        return super().context() | {
            "steps": [Link(label, url_of(change, step), icon) for step, label, icon in self._steps()],
            "obstacle": self._obstacle(),
            "impact": impact.summary if impact and not is_stale(impact) else None,
            "authors": text.listed(author.get_username() for author in authors),
            "corrected_by": correction and Link(str(correction), url_of(correction)),
        }

    def _obstacle(self) -> str:
        try:
            if self.change.is_unpublished:
                publishing.check_publishable(self.change, today=self.today, book=BOOK)
            if self.change.status == Change.Status.SUBMITTED and self._may("approve"):
                publishing.check_approver(self.change, self.user)
        except Refusal as refusal:
            return refusal.message
        return ""

    def _may(self, verb: str) -> bool:
        return bool(self.user.has_perm(f"tariffs.{verb}_{self.model._meta.model_name}"))

    def _steps(self) -> Iterator[tuple[str, str, str]]:
        """What this person can do next. The last is the main one."""
        change, alone = self.change, not Policy.current().second_approver
        if not change.is_unpublished:
            published = change.status == Change.Status.PUBLISHED
            if published and change.effective_on > self.today and self._may("approve"):
                yield "withdraw", str(WithdrawPage.title), "undo"
            if published and self._may("add"):
                yield "correct", _("Draft a correction"), "build"
            if self._may("add"):
                yield "copy", _("Copy to a draft"), "content_copy"
            return
        submitted = change.status == Change.Status.SUBMITTED
        if self._may("delete"):
            yield "delete", _("Delete"), "delete"
        if self._may("change"):
            yield "edit", _("Edit"), "edit"
        if submitted and self._may("approve"):
            yield "send_back", _("Send back"), "reply"
        if self._may("approve") and (alone or (submitted and self.user.pk not in change.author_ids)):
            yield "approve", _("Approve and publish"), "check"
        elif not submitted and self._may("change"):
            yield "submit", _("Ask for approval"), "send"


class StepPage(AboutChange, OperationPage):
    template_name = "console/tariffs/step.html"


@for_both("submit", needs="change")
class SubmitPage(StepPage):
    title = submit_label = gettext_lazy("Ask for approval")
    intro = gettext_lazy("Notice counts from the day of approval. An edit after this makes it a draft again.")
    done_message = gettext_lazy("The change awaits approval.")

    def perform(self, form: Any) -> None:
        publishing.submit(self.change, by=self.user, today=self.today, book=BOOK)


class ApproveForm(forms.Form):
    submitted_at = forms.DateTimeField(required=False, widget=forms.HiddenInput)
    read = forms.CharField(required=False, widget=forms.HiddenInput)


@for_both("approve", needs="approve")
class ApprovePage(StepPage):
    form_class = ApproveForm
    title = submit_label = gettext_lazy("Approve and publish")
    intro = gettext_lazy("Once published it cannot be edited, only withdrawn before its date or corrected.")
    done_message = gettext_lazy("The change is published.")

    def get_initial(self) -> dict[str, Any]:
        submitted_at = self.change.submitted_at
        return {"submitted_at": submitted_at and submitted_at.isoformat(), "read": self._digest()}

    def lock_stored(self) -> None:
        locks.BOOK.take()

    def _digest(self) -> str:
        """Names what is on the screen. A draft that is published in one step has no submission to name it."""
        return hashlib.sha256(repr(forms.model_to_dict(self.change)).encode()).hexdigest()

    @transaction.atomic
    def perform(self, form: Any) -> None:
        if form.cleaned_data["read"] not in ("", self._digest()):
            form.data = self.get_initial()  # The page now shows the change as it stands.
            raise Refusal("not_submitted", _("This change was edited or sent back meanwhile. Read it again."))
        read = form.cleaned_data["submitted_at"]
        if read is None and self.change.status == Change.Status.DRAFT and not Policy.current().second_approver:
            publishing.submit(self.change, by=self.user, today=self.today, book=BOOK)
            read = self.change.submitted_at
        publishing.approve(self.change, by=self.user, submitted_at=read, today=self.today, book=BOOK)


@for_both("send_back", needs="approve")
class SendBackPage(StepPage):
    title = submit_label = gettext_lazy("Send back")
    done_message = gettext_lazy("The change is a draft again.")

    def perform(self, form: Any) -> None:
        publishing.send_back(self.change)


class WithdrawForm(forms.Form):
    why = forms.CharField(label=gettext_lazy("why it was withdrawn"), max_length=2000, widget=forms.Textarea)


@for_both("withdraw", needs="approve")
class WithdrawPage(StepPage):
    form_class = WithdrawForm
    title = submit_label = pgettext_lazy("tariff change", "Withdraw")
    intro = gettext_lazy("Customers who were told of this change are owed a notice that it is withdrawn.")
    done_message = gettext_lazy("The change is withdrawn.")
    dangerous = True

    def perform(self, form: Any) -> None:
        publishing.withdraw(self.change, why=form.cleaned_data["why"], today=self.today, book=BOOK)


@for_both("delete", needs="delete")
class DeletePage(StepPage):
    title = submit_label = gettext_lazy("Delete the draft")
    done_message = gettext_lazy("Deleted.")
    dangerous = True

    @transaction.atomic
    def perform(self, form: Any) -> str:
        if isinstance(self.change, PlanVersion):
            discard_impacts(self.change)
        publishing.delete_draft(self.change)
        return self.crumbs()[-2].url
