"""Calling off what is scheduled, and putting right what is past."""

from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.console.changes.pages import CORRECT, TERMINATE, ChangeAction, ContractPage, corrections, reason_field
from kenshin.console.registry import Link, action, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.models import Change, Contract
from kenshin.contracts.operations import changes
from kenshin.contracts.operations.premises import Outcome, Request
from kenshin.contracts.situation import Situation
from kenshin.contracts.timeline.items import describe_change
from kenshin.tariffs.rating.sizes import CHOICES

action(Contract, _("Correct the past"), "admin:correct_contract", icon="history_edu", permission=CORRECT, order=99)


@route("contracts/<int:pk>/changes/<int:change>/withdraw/", name="withdraw_change")
class Withdraw(ChangeAction):
    title = _("Withdraw a change")
    done_message = _("The change is withdrawn.")
    decisions_too = False

    @staticmethod
    def possible(now: Situation) -> object:
        return True

    @cached_property
    def subject(self) -> Change:
        change = get_object_or_404(self.contract.changes, pk=self.kwargs["change"])
        if change.kind in Change.DECISIONS and not (self.decisions_too or self.correction):
            raise PermissionDenied
        return change

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("contract change"), describe_change(self.subject, self.catalog)), *super().facts()]

    def fields(self) -> dict[str, forms.Field]:
        return {"reason": reason_field(required=changes.withdrawal_needs_reason(self.subject) or self.correction)}

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.withdraw_on_request(change=self.subject, request=request)

    def back_url(self) -> str:
        return reverse("admin:setups") if "queue" in self.request.GET else super().back_url()


@route("contracts/<int:pk>/decisions/<int:change>/withdraw/", name="withdraw_decision")
class WithdrawDecision(Withdraw):
    permission = TERMINATE
    decisions_too = True


@route("contracts/<int:pk>/correct/<int:change>/undo/", name="undo_change")
class Undo(Withdraw):
    permission = CORRECT
    title = _("Undo a change")
    correction = dangerous = True


@route("contracts/<int:pk>/correct/", name="correct_contract")
class Correct(ContractPage):
    permission = CORRECT
    title = _("Correct the past")
    template_name = "console/changes/correct.html"

    def context(self) -> dict[str, Any]:
        past = self.contract.changes.standing().filter(effective_on__lte=self.today).exclude(kind__in=Change.FINAL)
        catalog = self.situation.catalog
        had = set(self.contract.terms.live().values_list("plan__size", flat=True))
        other_units = {f"admin:correct_change_{unit}" for unit in CHOICES if unit not in had}
        offered = [(title, name) for title, name in corrections if name not in other_units]
        return {
            "links": [Link(title, reverse(name, args=[self.contract.pk])) for title, name in offered],
            "past": [(change, describe_change(change, catalog)) for change in past.order_by("-effective_on", "-pk")],
        }
