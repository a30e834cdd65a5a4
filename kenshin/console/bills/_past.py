"""The earlier system's bills: their list, the page of one, and a customer's."""

from typing import Any

from django import forms
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing._past_months import own_past_bills
from kenshin.billing.models import PastBill
from kenshin.common.references import spelt_alike
from kenshin.common.text import compact, format_month, one_line
from kenshin.console.base import MonthField, Page, page_of
from kenshin.console.links import customer_crumbs
from kenshin.console.registry import Link, panel, route
from kenshin.contracts.models import Contract, Customer
from kenshin.contracts.parsing import customer_number_key

VIEW = "billing.view_pastbill"
TITLE = gettext_lazy("Bills from the earlier system")
_ON_A_CARD = 24


def _listed() -> QuerySet[PastBill]:
    bills = PastBill.objects.select_related("contract__customer", "contract__supply_point")
    return bills.annotate(owed=F("bill__open_item__owed"))


def past_bills_of(customer: Customer) -> QuerySet[PastBill]:
    return _listed().filter(contract__customer=customer).order_by("-month", "-pk")


def find_past_bill(text: str) -> PastBill | None:
    return spelt_alike(PastBill.objects.all(), [one_line(text)]).first()


class _PastBillFilters(forms.Form):
    find = forms.CharField(label=gettext_lazy("Bill, customer or supply point number"), required=False, max_length=100)
    month = MonthField(label=gettext_lazy("bill month"), required=False)
    unpaid = forms.BooleanField(label=gettext_lazy("Only those still unpaid"), required=False)

    def bills(self) -> QuerySet[PastBill]:
        if not self.is_valid():
            return _listed().none()
        bills = _listed().order_by("-pk")
        if text := self.cleaned_data["find"]:
            # Each is looked up by itself, so that its index is used.
            contracts = [
                *Contract.objects.filter(customer__number=customer_number_key(text)).values_list("pk", flat=True),
                *Contract.objects.filter(supply_point__number=compact(text)).values_list("pk", flat=True),
            ]
            named = find_past_bill(text)
            bills = bills.filter(Q(contract__in=contracts) | Q(pk=named.pk if named else 0)).order_by("-month", "-pk")
        if month := self.cleaned_data["month"]:
            bills = bills.filter(month=month)
        return bills.filter(bill__open_item__owed__gt=0) if self.cleaned_data["unpaid"] else bills


@route("bills-before/", name="past_bills")
class PastBillList(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/bills/past_list.html"

    def context(self) -> dict[str, Any]:
        form = _PastBillFilters(self.request.GET)
        return {"form": form, "page": page_of(self.request, form.bills())}


@route("bills-before/<int:pk>/", name="past_bill")
class PastBillDetail(Page):
    permission = VIEW
    template_name = "console/bills/past.html"

    @cached_property
    def past(self) -> PastBill:
        return get_object_or_404(_listed(), pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return _("Bill for %(month)s") % {"month": format_month(self.past.month)}

    def crumbs(self) -> list[Link]:
        if self.request.user.has_perm("contracts.view_customer"):
            return customer_crumbs(self.past.contract.customer)
        return [Link(TITLE, reverse("admin:past_bills"))]

    def context(self) -> dict[str, Any]:
        return {"past": self.past, "is_own": own_past_bills().filter(pk=self.past.pk).exists()}


@panel(Customer, TITLE, "console/bills/past_card.html", permission=VIEW, order=31, tab="bills")
def past_bills(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    bills = list(past_bills_of(customer)[:_ON_A_CARD])
    return {"bills": bills} if bills else None
