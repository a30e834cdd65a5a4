"""Proposed terminations, each of which a person confirms or puts off."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.billing.deposits.queries import deposit_held
from kenshin.billing.models import OpenItem
from kenshin.common.calendar import DAY
from kenshin.common.text import bracketed, format_day, format_yen
from kenshin.console.base import DayField, OperationPage, Page, page_of
from kenshin.console.dunning.overdue import DEBTS, VIEW, overdue_in_order, standings
from kenshin.console.payments.base import ReasonForm
from kenshin.console.registry import Attention, Link, attention, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.operations.premises import Request
from kenshin.payments.dunning import ladder
from kenshin.payments.dunning.queries import live_proposals
from kenshin.payments.models import Proposal
from kenshin.tariffs.queries import Catalog

TERMINATE = "contracts.terminate"


@attention(permission=TERMINATE)
def proposals_wait(today: date, catalog: Catalog) -> Iterator[Attention]:
    if Proposal.objects.filter(closed_on=None).exists() and live_proposals(today).exists():
        detail = _("Their final notices have run out. Confirm each termination, or put it off.")
        yield Attention(_("Terminations for debt are proposed"), detail, reverse("admin:proposals"))


@route("debts/proposals/", name="proposals")
class Proposals(Page):
    permission = VIEW
    title = DEBTS
    template_name = "console/dunning/proposals.html"

    def context(self) -> dict[str, Any]:
        page = page_of(self.request, live_proposals(self.today).prefetch_related("contract__customer").order_by("pk"))
        items = OpenItem.objects.annotate(deposit=deposit_held("customer")).in_bulk(
            [proposal.bill_id for proposal in page.rows]
        )
        return {"page": page, "rows": [(proposal, items.get(proposal.bill_id)) for proposal in page.rows]}


class _Decision(OperationPage):
    permission = TERMINATE
    template_name = "console/dunning/decision.html"

    @cached_property
    def proposal(self) -> Proposal:
        return get_object_or_404(Proposal.objects.select_related("contract__customer"), pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(DEBTS, reverse("admin:proposals"))]

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        contract = self.proposal.contract
        return [
            (_("customer"), f"{contract.customer}{bracketed(contract.customer.number)}"),
            (_("telephone"), contract.customer.phone),
            (_("place of supply"), contract.address),
            (_("supply point number"), str(contract)),
        ]

    def context(self) -> dict[str, Any]:
        items = overdue_in_order(self.today).filter(customer=self.proposal.contract.customer_id)
        return {"standings": standings(list(items), self.today)}


class ConfirmForm(ReasonForm):
    effective_on = DayField(
        label=_("First day without supply"),
        required=False,
        help_text=_("Leave empty for the earliest day that the notice period allows."),
    )


@route("debts/proposals/<int:pk>/confirm/", name="proposal_confirm")
class Confirm(_Decision):
    title = _("Notify a termination")
    form_class = ConfirmForm
    submit_label = _("Confirm")
    done_message = _("The termination is recorded, and its notice is on its way.")
    dangerous = True

    def get_initial(self) -> dict[str, Any]:
        return {"reason": _("Still unpaid after the final notice")}

    def act(self, data: Data) -> Consequence:
        change = ladder.confirm(self.proposal, request=Request(today=self.today, by=self.by, **data)).change
        assert change.effective_on
        owed = sum(OpenItem.objects.filter(pk__in=change.value["bills"]).values_list("owed", flat=True))
        values = {"day": format_day(change.effective_on - DAY), "yen": format_yen(owed)}
        ends = _("The last day of supply will be %(day)s. The customer is sent a notice of it.")
        unless = _("Paying %(yen)s by that day withdraws the termination, and the contract goes on as it is.")
        return Consequence(warnings=[ends % values, unless % values])


class PutOffForm(ReasonForm):
    again_on = DayField(label=_("propose again on"))


@route("debts/proposals/<int:pk>/put-off/", name="proposal_put_off")
class PutOff(_Decision):
    title = _("Put off the termination")
    intro = _("If the bill is still unpaid on that day, the termination is proposed again.")
    form_class = PutOffForm

    def perform(self, form: PutOffForm) -> None:
        ladder.put_off(self.proposal, today=self.today, **form.cleaned_data)
