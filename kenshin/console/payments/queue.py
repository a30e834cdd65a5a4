"""Money whose owner is in doubt, until a person decides."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.db.models import Sum
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.text import format_day, format_yen, narrow
from kenshin.console.base import OperationPage, Page, page_of
from kenshin.console.payments.base import ReasonForm, account_changes
from kenshin.console.registry import Attention, Link, Section, attention, nav, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.contracts.models import Customer
from kenshin.payments.models import Receipt
from kenshin.payments.receipts import booking
from kenshin.payments.receipts.table import customer_numbered
from kenshin.tariffs.queries import Catalog

VIEW, DECIDE = "payments.view_receipt", "payments.change_receipt"
TITLE = gettext_lazy("Matching queue")
COUNTED = 10_000

nav(Section.PAYMENTS, TITLE, "admin:receipts", icon="rule", permission=VIEW, order=40)


@route("receipts/", name="receipts")
class Queue(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/payments/queue.html"

    def context(self) -> dict[str, Any]:
        aside = self.request.GET.get("tab") == "aside"
        receipts = Receipt.objects.filter(status=Receipt.Status.SET_ASIDE if aside else Receipt.Status.WAITING)
        return {"page": page_of(self.request, receipts.order_by("-pk" if aside else "pk")), "aside": aside}


class ReceiptPage(OperationPage):
    @cached_property
    def receipt(self) -> Receipt:
        return get_object_or_404(Receipt, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(TITLE, reverse("admin:receipts"))]

    def facts(self) -> list[tuple[str, object]]:
        one = self.receipt
        return [
            (_("payer"), one.payer),
            (_("amount"), format_yen(one.amount)),
            (_("paid on"), format_day(one.paid_on)),
            (_("Why it waits"), one.get_doubt_display()),
            (_("Came with it"), one.detail),
            (_("Imported from"), one.file),
        ]


class AssignForm(forms.Form):
    customer = forms.CharField(label=gettext_lazy("customer number"), max_length=40)
    bill = forms.CharField(
        label=gettext_lazy("bill number"),
        max_length=24,
        required=False,
        help_text=gettext_lazy("Left empty, the oldest due is settled first."),
    )


@route("receipts/<int:pk>/assign/", name="receipt_assign")
class Assign(ReceiptPage):
    permission = DECIDE
    title = submit_label = gettext_lazy("Assign to a customer")
    done_message = gettext_lazy("The payment is recorded.")
    template_name = "console/payments/assign.html"
    form_class = AssignForm

    def get_initial(self) -> dict[str, Any]:
        return {"customer": self.request.GET.get("customer")}

    def context(self) -> dict[str, Any]:
        candidates = Customer.objects.filter(pk__in=self.receipt.candidates).order_by("number")
        return {"candidates": candidates.annotate(owed=Sum("open_items__owed", default=0))}

    def act(self, data: Data) -> Consequence:
        customer, bill = customer_numbered(data["customer"]), narrow(data["bill"]).upper() or None
        assign = partial(booking.assign, self.receipt, customer=customer, bill_id=bill, today=self.today, by=self.by)
        return Consequence(warnings=[*account_changes(customer, assign)])


@route("receipts/<int:pk>/set-aside/", name="receipt_set_aside")
class SetAside(ReceiptPage):
    permission = DECIDE
    title = submit_label = gettext_lazy("Set aside")
    intro = gettext_lazy("For money that is no customer's, or was dealt with in another way. No balance changes.")
    done_message = gettext_lazy("It is set aside. You can still assign it later.")
    form_class = ReasonForm

    def perform(self, form: ReasonForm) -> None:
        booking.set_aside(self.receipt, by=self.by, **form.cleaned_data)


@attention(permission=VIEW)
def waiting_receipts(today: date, catalog: Catalog) -> Iterator[Attention]:
    if count := Receipt.objects.filter(status=Receipt.Status.WAITING)[:COUNTED].count():
        yield Attention(
            _("Payments to match: %(count)s") % {"count": f"{count:,}{'+' * (count == COUNTED)}"},
            _("Until they are assigned, their bills count as unpaid."),
            reverse("admin:receipts"),
        )
