"""Issued bills, with every yen explained."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing._past_months import past_months
from kenshin.billing.models import Bill, PastBill
from kenshin.billing.models.bills import is_replaced
from kenshin.billing.pdf import render_bill
from kenshin.billing.queries import balance_of, usage_history, with_parties
from kenshin.billing.receivables.history import balance_history, describe_entry
from kenshin.billing.spot_table import spot_download, spot_segments
from kenshin.billing.statement import statement_of
from kenshin.common.calendar import add_months
from kenshin.common.refusal import Refusal
from kenshin.common.tables.download import wanted_format
from kenshin.common.text import format_month, one_line
from kenshin.console.base import MonthField, Page, page_of
from kenshin.console.bills import _past
from kenshin.console.links import customer_crumbs
from kenshin.console.registry import Link, Section, nav, panel, route
from kenshin.contracts.models import Customer, PaymentMethod
from kenshin.tariffs.queries import Catalog

VIEW = "billing.view_bill"
RECENT = 6

nav(
    Section.BILLING,
    gettext_lazy("Bills"),
    "admin:bills",
    icon="receipt_long",
    permission=VIEW,
    order=10,
    also=("bills-before/",),
)


def _listed() -> QuerySet[Bill]:
    """Newest month first, which is the order of the primary key."""
    bills = Bill.objects.defer("lines", "inputs").select_related("contract__customer").order_by("-pk")
    return bills.issued_here().annotate(replaced=is_replaced())


class MonthForm(forms.Form):
    month = MonthField(label=gettext_lazy("bill month"), required=False)


@route("bills/", name="bills")
class Bills(Page):
    permission = VIEW
    title = gettext_lazy("Bills")
    template_name = "console/bills/list.html"

    def context(self) -> dict[str, Any]:
        form, bills = MonthForm(self.request.GET), _listed()
        if not form.is_valid():
            bills = bills.none()
        elif month := form.cleaned_data["month"]:
            bills = bills.filter(pk__gte=f"{month:%Y%m}", pk__lt=f"{add_months(month, 1):%Y%m}")
        return {"form": form, "page": page_of(self.request, bills), "any_past": PastBill.objects.exists()}


@route("bills/<str:number>/", name="bill")
class BillPage(Page):
    permission = VIEW
    template_name = "console/bills/bill.html"

    @cached_property
    def bill(self) -> Bill:
        return get_object_or_404(with_parties(Bill.objects.all()), pk=one_line(self.kwargs["number"]))

    def get_title(self) -> str:
        if self.bill.is_old_debt:
            return _("Unpaid bill for %(month)s from the earlier system") % {"month": format_month(self.bill.month)}
        if self.bill.kind != Bill.Kind.PERIOD:
            return self.bill.get_kind_display()
        return _("Bill for %(month)s") % {"month": format_month(self.bill.month)}

    def get_template_names(self) -> list[str]:
        return ["console/bills/old_debt.html" if self.bill.is_old_debt else self.template_name]

    def crumbs(self) -> list[Link]:
        if self.request.user.has_perm("contracts.view_customer"):
            return customer_crumbs(self.bill.contract.customer)
        return [Link(_("Bills"), reverse("admin:bills"))]

    def context(self) -> dict[str, Any]:
        return {
            "bill": self.bill,
            "successor": self.bill.successors.values_list("pk", flat=True).first(),
            "has_half_hours": bool(spot_segments(self.bill, Catalog())),
        }


@route("bills/<str:number>/pdf/", name="bill_pdf")
class BillPdf(BillPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            response = HttpResponse(render_bill(self.bill), content_type="application/pdf")
        except Refusal as refusal:
            return self.render_to_response(self.get_context_data(refusal=refusal.message), status=409)
        response["Content-Disposition"] = content_disposition_header(False, f"{self.bill.number}.pdf") or ""
        return response


@route("bills/<str:number>/half-hours/", name="bill_half_hours")
class BillHalfHoursDownload(BillPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        try:
            return spot_download(self.bill, catalog=Catalog(), format=wanted_format(request))
        except Refusal as refusal:
            return self.render_to_response(self.get_context_data(refusal=refusal.message), status=409)


@panel(Bill, gettext_lazy("How it adds up"), "console/bills/lines.html", permission=VIEW, order=10)
def lines(request: HttpRequest, bill: Bill) -> dict[str, Any] | None:
    if bill.is_old_debt:
        return None
    statement = statement_of(bill, Catalog())
    return {"statement": statement, "charged": statement.charged}


@panel(Bill, gettext_lazy("Particulars"), "console/bills/particulars.html", permission=VIEW, order=10, side=True)
def particulars(request: HttpRequest, bill: Bill) -> dict[str, Any]:
    return {"payment_method": PaymentMethod(bill.inputs["payment_method"]).label}


@panel(Bill, gettext_lazy("Usage by month"), "console/bills/usage.html", permission=VIEW, order=20)
def usage(request: HttpRequest, bill: Bill) -> dict[str, Any] | None:
    if bill.kind != Bill.Kind.PERIOD:
        return None
    ours = usage_history(bill)
    past = past_months([bill.contract_id], catalog=Catalog(), since=ours[0][0])[bill.contract_id]
    earlier = {month: one.earlier.kwh for month, one in past.items() if one.earlier}
    points = [(month, (kwh or 0) + earlier[month] if month in earlier else kwh) for month, kwh in ours]
    return {"points": points, "earlier": earlier}


@panel(Customer, gettext_lazy("Balance"), "console/bills/balance.html", permission=VIEW, order=0, side=True)
def balance(request: HttpRequest, customer: Customer) -> dict[str, Any]:
    billed = any(bills.filter(contract__customer=customer).exists() for bills in (Bill.objects, PastBill.objects))
    return {"balance": balance_of(customer.pk), "billed": billed}


def _of(customer: Customer) -> QuerySet[Bill]:
    # Not by the key alone, or the planner may walk all bills in its order to find this customer's few.
    return _listed().filter(contract__customer=customer).order_by("-month", "-pk")


@panel(Customer, gettext_lazy("Recent bills"), "console/bills/rows.html", permission=VIEW, order=9)
def recent_bills(request: HttpRequest, customer: Customer) -> dict[str, Any]:
    bills = list(_of(customer)[:RECENT])
    room = RECENT - len(bills) if request.user.has_perm(_past.VIEW) else 0
    return {"bills": bills, "past_bills": _past.past_bills_of(customer)[:room]}


@panel(Customer, gettext_lazy("Bills"), "console/bills/rows.html", permission=VIEW, order=30, tab="bills")
def all_bills(request: HttpRequest, customer: Customer) -> dict[str, Any]:
    page = page_of(request, _of(customer))
    return {"bills": page.rows, "page": page}


@panel(Customer, gettext_lazy("Ledger"), "console/bills/ledger.html", permission="billing.view_entry", tab="ledger")
def ledger(request: HttpRequest, customer: Customer) -> dict[str, Any]:
    page = page_of(request, balance_history(customer.pk))
    return {"page": page, "lines": [(entry, describe_entry(entry)) for entry in page.rows]}
