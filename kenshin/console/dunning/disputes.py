"""Recording that a customer contests a bill, and how that ended."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.billing.debts import unpaid
from kenshin.billing.models import Bill
from kenshin.common.calendar import DAY
from kenshin.common.refusal import MAX_REASON
from kenshin.common.text import format_day
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.dunning.overdue import DEBTS
from kenshin.console.registry import Attention, Link, action, attention, panel, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Change, Customer, Ground
from kenshin.payments.dunning.disputes import close_dispute, open_dispute
from kenshin.payments.models import Dispute
from kenshin.tariffs.queries import Catalog

VIEW, ADD, CHANGE = (f"payments.{verb}_dispute" for verb in ("view", "add", "change"))
STALE_DAYS = 30
SHOWN = 10

action(
    Customer,
    _("Record a dispute"),
    "admin:dispute_open",
    permission=ADD,
    icon="pause_circle",
    possible=lambda customer, today: customer.open_items.exists(),
    order=80,
)


@attention(permission=CHANGE)
def stale_disputes(today: date, catalog: Catalog) -> Iterator[Attention]:
    if Dispute.objects.filter(closed_on=None, opened_on__lt=today - STALE_DAYS * DAY).exists():
        title = _("A dispute has been open for more than %(days)s days") % {"days": STALE_DAYS}
        yield Attention(title, _("Its bills are not chased until it is closed."), reverse("admin:disputes"))


@panel(Customer, _("disputes"), "console/dunning/dispute_rows.html", permission=VIEW, order=7)
def disputes_of(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    disputes = list(Dispute.objects.filter(customer=customer).order_by("-closed_on", "-pk")[:SHOWN])
    return {"disputes": disputes} if disputes else None


@route("debts/disputes/", name="disputes")
class Disputes(Page):
    permission = VIEW
    title = DEBTS
    template_name = "console/dunning/disputes.html"

    def context(self) -> dict[str, Any]:
        page = page_of(self.request, Dispute.objects.filter(closed_on=None).select_related("customer").order_by("pk"))
        return {"page": page, "disputes": page.rows}


def _text(label: StrOrPromise) -> forms.CharField:
    return forms.CharField(label=label, max_length=MAX_REASON, widget=forms.Textarea)


def _to_customer(customer: Customer) -> list[Link]:
    return [Link(customer.name, reverse("admin:customer", args=[customer.pk]))]


class OpenForm(forms.Form):
    bill = forms.ModelChoiceField(
        Bill.objects.none(), label=_("bill"), required=False, empty_label=_("Everything that they owe")
    )
    reason = _text(_("what the customer says"))


@route("customers/<int:pk>/dispute/", name="dispute_open")
class Open(OperationPage):
    permission = ADD
    title = _("Record a dispute")
    intro = _("While it is open there is no dunning and no credit sharing. Debits, cards and late interest go on.")
    form_class = OpenForm

    @cached_property
    def customer(self) -> Customer:
        return get_object_or_404(Customer, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return _to_customer(self.customer)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.fields["bill"].queryset = unpaid(Bill.objects.filter(contract__customer=self.customer)).order_by("pk")
        return form

    @property
    def asks_first(self) -> bool:
        """Only if a termination for debt is notified, because the dispute does not stop it."""
        terminations = Change.objects.scheduled(self.today).filter(kind__in=Change.TERMINATIONS)
        return terminations.filter(contract__customer=self.customer, value__ground=Ground.DEBT).exists()

    def act(self, data: Data) -> Consequence:
        open_dispute(customer=self.customer, today=self.today, by=self.by, **data)
        return Consequence(warnings=[_("The termination that is already notified stands until you withdraw it.")])


class CloseForm(forms.Form):
    outcome = _text(_("outcome"))


@route("debts/disputes/<int:pk>/close/", name="dispute_close")
class Close(OperationPage):
    permission = CHANGE
    title = _("Close the dispute")
    intro = _("After the usual wait, dunning goes on from where it was. A corrected bill starts afresh.")
    form_class = CloseForm

    @cached_property
    def dispute(self) -> Dispute:
        return get_object_or_404(Dispute.objects.select_related("customer"), pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return _to_customer(self.dispute.customer)

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        return [
            (_("bill"), self.dispute.bill or _("Everything that they owe")),
            (_("received on"), format_day(self.dispute.opened_on)),
            (_("what the customer says"), self.dispute.reason),
        ]

    def perform(self, form: CloseForm) -> None:
        close_dispute(self.dispute, outcome=form.cleaned_data["outcome"], today=self.today)
