"""The contract as it stands, what is scheduled, and the way to each change."""

from collections.abc import Iterator
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.billed_size import described_size
from kenshin.contracts import documents
from kenshin.contracts.addressing import post_for
from kenshin.contracts.models import Change, Consent
from kenshin.contracts.models.changes import SIZE_CHANGES
from kenshin.contracts.queries import scheduled_changes
from kenshin.contracts.timed_options import options_in_force
from kenshin.contracts.timeline.items import describe_change
from kenshin.portal.changes import contact, options, terms
from kenshin.portal.changes.pages import CONTRACT, ContractPage
from kenshin.portal.frame import own_nav

RECENT_CONSENTS = 10


class Overview(ContractPage):
    template_name = "portal/changes/contract.html"
    title = CONTRACT

    def back(self) -> None:
        return None

    def actions(self) -> Iterator[tuple[str, StrOrPromise, str]]:
        """The icon, the words and the URL of each."""
        now = self.situation
        for plan, words in terms.switches(now):
            yield "drop" if plan.sources else "plug", words, self.url("switch_plan", plan=plan.code)
        if terms.ChangeAmperes.possible(now):
            yield "bolt", SIZE_CHANGES[now.last.plan.size], self.url("change_amperes")
        if options.StartAddOn.possible(now):
            yield "check", options.StartAddOn.title, self.url("start_option")
        if options.EndOwnOption.possible(now):
            yield "calendar", options.EndOwnOption.title, self.url("end_option")
        if terms.ChangePayment.possible(now):
            yield "card", terms.ChangePayment.title, self.url("change_payment")
            yield "file", terms.PAPER_TITLES[not now.coming[0].paper], self.url("paper_slip")
        yield "person", contact.Details.title, self.url("details")
        yield "pin", contact.BillingAddress.title, self.url("billing_address")
        yield "mail", contact.NewAddress.title, self.url("change_email")
        if terms.MoveOut.possible(now):
            yield "home", terms.move_out_title(now), self.url("move_out")

    def context(self) -> dict[str, Any]:
        now = self.situation.coming[0]
        consents = Consent.objects.filter(amendment__contract=self.contract).select_related("amendment__change")
        return {
            "terms": now,
            "size": described_size(now, self.catalog),
            "options": options_in_force(self.contract, now, on=self.today, catalog=self.catalog),
            "post": post_for(self.contract, on=self.today),
            "actions": list(self.actions()),
            "scheduled": [
                (change, describe_change(change, self.catalog), change.kind not in Change.DECISIONS)
                for change in scheduled_changes(self.contract, self.today)
            ],
            "consents": [
                (consent, describe_change(consent.amendment.change, self.catalog))
                for consent in consents.exclude(matters=None).order_by("-pk")[:RECENT_CONSENTS]
            ],
        }


class Agreed(ContractPage):
    template_name = "portal/changes/consent.html"
    title = _("What you agreed to")

    def find(self) -> None:
        self.consent = get_object_or_404(Consent, pk=self.kwargs["consent"], amendment__contract=self.contract)

    def context(self) -> dict[str, Any]:
        consent = self.consent
        return {"consent": consent, "matters": consent.matters and documents.matters_html(consent.matters)}


own_nav("contract", pgettext_lazy("portal menu", "Contract"), icon="plug", order=40)
