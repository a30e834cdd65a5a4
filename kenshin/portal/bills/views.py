from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404, redirect
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing._past_months import own_past_bills
from kenshin.billing.models import Bill, PastBill
from kenshin.billing.pdf import render_bill
from kenshin.billing.queries import balance_of, current_revision
from kenshin.billing.receivables.settling import standing_write_offs
from kenshin.billing.settled import settled_parts
from kenshin.billing.spot_table import check_own_meter, spot_download, spot_segments
from kenshin.billing.statement import statement_of
from kenshin.common.refusal import Refusal
from kenshin.common.tables.download import download, wanted_format
from kenshin.common.text import bracketed, format_month
from kenshin.contracts.models import Contract
from kenshin.notifications.kinds.bill_ready import BillReady
from kenshin.portal.bills._past import months_across_the_move, past_bills_of, url_of, with_past_bills
from kenshin.portal.bills.explaining import difference_of, meanings, month_before
from kenshin.portal.frame import CustomerPage, own_nav, panel
from kenshin.portal.frame.downloads import pdf_file
from kenshin.portal.inbox.queries import mark_read, notices_of
from kenshin.portal.payments.history import history_of

PER_PAGE = 24
_COLUMNS = (
    "number",
    "month",
    "start_on",
    "last_day",
    "billed_on",
    "due_on",
    "kwh",
    "charge",
    "levy",
    "fees",
    "other",
    "total",
    "tax",
)


def bills_of(contract: Contract) -> QuerySet[Bill]:
    """Those that we issued, the newest first, each with what is `owed` on it."""
    bills = contract.bills.current().issued_here()
    return bills.annotate(owed=F("open_item__owed")).order_by("-month", "-billed_on", "-number")


class Bills(CustomerPage):
    template_name = "portal/bills/list.html"
    title = pgettext_lazy("portal", "Bills")
    section = "bills"

    def context(self) -> dict[str, Any]:
        bills = with_past_bills(bills_of(self.contract).defer("lines", "inputs"), self.contract)
        page = Paginator(bills, PER_PAGE).get_page(self.request.GET.get("page"))
        return {
            "page": page,
            "rows": [(one.bill, self.owing.unpaid.get(one.number or ""), one.url) for one in page],
            "history": history_of(self.customer)[:6],
        } | balance(self)


def _csv_cell(bill: Bill | PastBill, column: str) -> object:
    """A past bill has only some of the columns."""
    if column == "number" and isinstance(bill, PastBill):
        return bill.reference + bracketed(_("Earlier system"))
    return f"{bill.month:%Y-%m}" if column == "month" else getattr(bill, column, None)


class BillsCsv(CustomerPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        own = {"start_on": _("First day of use"), "last_day": _("Last day of use"), "kwh": "kWh"}
        labels = {field.name: str(capfirst(field.verbose_name)) for field in Bill._meta.fields} | own
        rows = [
            [_csv_cell(one.bill, name) for name in _COLUMNS]
            for one in reversed(with_past_bills(bills_of(self.contract), self.contract))
        ]
        return download(f"bills-{self.contract}", [labels[name] for name in _COLUMNS], rows, format="csv")


class BillPage(CustomerPage):
    template_name = "portal/bills/bill.html"
    section = "bills"

    def get_title(self) -> StrOrPromise:
        if not self.bill.is_for_a_month:
            return self.bill.get_kind_display()
        return _("Bill for %(month)s") % {"month": format_month(self.bill.month)}

    def back(self) -> tuple[StrOrPromise, str]:
        return Bills.title, self.url("bills")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if self.bill.is_old_debt and (current := current_revision(self.bill.pk)) != self.bill.pk:
            return redirect("portal:bill", current)
        return super().get(request, *args, **kwargs)

    def get_template_names(self) -> list[str]:
        return [PastBillPage.template_name if self.bill.is_old_debt else self.template_name]

    def context(self) -> dict[str, Any]:
        if self.bill.is_old_debt:
            past = PastBill.objects.filter(bill=self.bill).first()
            months = past and months_across_the_move(past, self.catalog)
            return {"past": past, "months": months, "unpaid": self.owing.unpaid.get(self.bill.pk)}
        months = months_across_the_move(self.bill, self.catalog)
        bill, statement = self.bill, statement_of(self.bill, self.catalog)
        mark_read(notices_of(self).filter(kind=BillReady.name, subject=bill.pk))
        current = current_revision(bill.pk)
        written_off = any(one.bill_id == bill.pk for one in standing_write_offs([self.customer.pk]))
        return {
            "statement": statement,
            "charged": statement.charged,
            "has_half_hours": bool(spot_segments(bill, self.catalog)),
            "meanings": meanings(statement),
            "months": months,
            "difference": None if months else difference_of(bill, self.catalog),
            "unpaid": self.owing.unpaid.get(bill.pk),
            "settled": None if written_off else settled_parts([bill.pk]).get(bill.pk),
            "replaced_by": current if current != bill.pk else None,
        }


class PastBillPage(CustomerPage):
    template_name = "portal/bills/past.html"
    section = "bills"

    def back(self) -> tuple[StrOrPromise, str]:
        return Bills.title, self.url("bills")

    def find(self) -> None:
        self.past = get_object_or_404(past_bills_of(self.contract), pk=self.kwargs["past"])

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return redirect(url_of(self.past)) if self.past.bill_id else super().get(request, *args, **kwargs)

    def get_title(self) -> StrOrPromise:
        return _("Bill for %(month)s") % {"month": format_month(self.past.month)}

    def context(self) -> dict[str, Any]:
        return {"past": self.past, "months": months_across_the_move(self.past, self.catalog)}


class BillPdf(CustomerPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        try:
            return pdf_file(f"{self.bill.number}.pdf", render_bill(self.bill, self.catalog))
        except Refusal as refusal:
            messages.error(request, refusal.message)
            return redirect("portal:bill", self.bill.pk)


class BillCsv(CustomerPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        rows = [(line.label, line.arithmetic, line.amount) for line in statement_of(self.bill, self.catalog).lines]
        return download(self.bill.number, [_("Item"), _("Arithmetic"), _("Amount (yen)")], rows, format="csv")


class BillHalfHours(CustomerPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        try:
            check_own_meter(self.bill, self.catalog)
            return spot_download(self.bill, catalog=self.catalog, format=wanted_format(request))
        except Refusal as refusal:
            messages.error(request, refusal.message)
            return redirect("portal:bill", self.bill.pk)


own_nav("bills", Bills.title, icon="bill", order=20)


@panel("home", "portal/bills/latest.html", order=10)
def latest(page: CustomerPage) -> dict[str, Any]:
    listed = with_past_bills(bills_of(page.contract)[:1], page.contract)
    if not listed:
        return {"latest": None}
    bill, number, url = listed[0]
    change = None
    if months := months_across_the_move(bill, page.catalog):
        # Beside a bill for a part of its month, the whole month's change would mislead.
        change = months.yen if months.after.total == bill.total else None
    elif isinstance(bill, Bill) and (earlier := month_before(bill)):
        change = bill.total - earlier.total
    return {"latest": bill, "url": url, "unpaid": page.owing.unpaid.get(number or ""), "change": change}


@panel("home_side", "portal/bills/balance.html", order=10)
def balance(page: CustomerPage) -> dict[str, Any]:
    yen = balance_of(page.customer.pk)
    return {
        "balance": yen,
        "credit": -yen,
        "billed": any(
            bills.filter(contract__customer=page.customer).exists() for bills in (Bill.objects, own_past_bills())
        ),
        "owing": list(page.owing.unpaid.values()),
        "asked": page.owing.uncollected,
        "shared": sum(one.customer_id == page.customer.pk for one in page.contracts) > 1,
    }
