"""What the pages on which a customer changes a contract have in common."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.common import _allowances
from kenshin.common.refusal import Refusal
from kenshin.contracts import documents
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence, consequence_of
from kenshin.contracts.models import ImportantMatters
from kenshin.contracts.operations._imagining import UnlockedPremises
from kenshin.contracts.operations.changes import keep_consent
from kenshin.contracts.operations.premises import Outcome, Request
from kenshin.contracts.situation import Situation
from kenshin.portal.frame import CustomerPage, FormPage

CONTRACT = pgettext_lazy("portal", "Your contract")


class ContractPage(CustomerPage):
    section = "contract"

    @cached_property
    def situation(self) -> Situation:
        terms = self.contract.terms.live().select_related("plan__rider_of", "bank_account").order_by("start_on")
        return Situation(self.contract, self.today, self.catalog, terms)

    def back(self) -> tuple[StrOrPromise, str] | None:
        return CONTRACT, self.url("contract")


class ChangePage(ContractPage, FormPage):
    template_name = "portal/changes/change.html"
    submit_label: StrOrPromise = pgettext_lazy("portal", "Confirm the change")
    done_message: StrOrPromise = _("Your change is made. We will send you a confirmation.")
    edits_stored = False
    matters: ImportantMatters | None = None

    @staticmethod
    def possible(now: Situation) -> object:
        return now.runs

    @cached_property
    def premises(self) -> UnlockedPremises:
        return UnlockedPremises(self.contract, self.catalog)

    def is_possible(self) -> object:
        return self.possible(self.situation)

    def change(self, data: Data, request: Request) -> Outcome:
        raise NotImplementedError

    def risks(self) -> list[str]:
        """What the customer is warned of on the form, and again where they agree."""
        return []

    def act(self, data: Data) -> Consequence:
        day = data.get("effective_on")
        request = Request(today=self.today, effective_on=day, by=self.by, accept_unusual=self.accept_unusual)
        if self.is_reading:
            outcome, courses = self.premises.imagine(lambda: self.change(data, request))
        else:
            outcome, courses = self.change(data, request), {}
        if any(amendment.contract not in self.contracts for amendment in outcome.amendments):
            message = _("This would also change a contract that is not under your login. Please call us to arrange it.")
            raise Refusal("not_eligible", message)
        found = consequence_of(outcome.amendments, self.catalog, courses=courses)
        found.warnings += self.risks()
        if self.matters:
            found.document = documents.matters_html(self.matters)
            found.consent = _("I have read and accept the important matters")
            if found.warnings:
                found.consent = _("I accept the important matters, and agree to the losses and fees shown above")
        elif found.warnings:
            found.consent = _("I have read and agree to the points above")
        if found.consent and not self.is_reading:
            keep_consent(outcome, statement=str(found.consent), warnings=found.warnings, matters=self.matters)
        return found

    def confirmed(self) -> None:
        _allowances.CHANGES.take_or_refuse(self.contract.pk)  # Each is confirmed by a legal notice.

    def next_url(self) -> str:
        return self.url("contract")

    def forget(self) -> None:
        self.contract.refresh_from_db(fields=["start_on", "end_on", "bill_from"])

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.is_possible():
            messages.warning(request, _("That cannot be done on this contract now."))
            return redirect(self.next_url())
        return super().get(request, *args, **kwargs)
