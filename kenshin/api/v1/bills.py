"""Bills, in the form that `export_bills` gives; what is held; and what a customer owes."""

from typing import Any

from django.db.models.functions import Coalesce
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy
from rest_framework import serializers as s

from kenshin.api.fields import Day, Exact, Month, Output, SupplyPointNumber
from kenshin.api.paging import Paging, filtered
from kenshin.api.registry import Call, Scope, endpoint
from kenshin.api.v1.imports import TableFormat
from kenshin.api.views import pdf_file
from kenshin.billing import exports, models, queries
from kenshin.billing.deposits.queries import deposit_of
from kenshin.billing.pdf import render_bill
from kenshin.billing.spot_table import spot_download
from kenshin.billing.statement import statement_of
from kenshin.common.references import spelt_alike
from kenshin.common.tables.download import CONTENT_TYPES
from kenshin.contracts.models import Customer

READ = Scope("bills:read", gettext_lazy("Read bills, holds and balances"))
VIEW = "billing.view_bill"


class BillLine(Output):
    kind = s.CharField()
    label_ = s.CharField(help_text="In Japanese, as the invoice prints it.")
    name = s.CharField(help_text="In the language of `Accept-Language`.")
    amount = Exact()
    arithmetic = s.CharField(help_text="How the amount comes about.")
    from_ = Day(required=False)
    to = Day(required=False)
    days = s.IntegerField(required=False)
    of_days = s.IntegerField(required=False)
    size = s.CharField(required=False, help_text="The contract's kVA or kW, such as `8kVA`, if it goes by them.")
    quantity = s.IntegerField(required=False, help_text="kWh.")
    unit_price = Exact(required=False)
    code = s.CharField(required=False)
    plan = s.CharField(required=False)
    version = Day(required=False, help_text="The day from which its prices apply.")


class BillNote(Output):
    from_ = Day()
    to = Day()
    text = s.CharField(help_text="In the language of `Accept-Language`.")


class BillSummary(Output):
    number = s.CharField()
    kind = s.ChoiceField(models.Bill.Kind.values)
    contract = s.IntegerField()
    supply_point = SupplyPointNumber()
    customer = s.CharField()
    month = Month()
    from_ = Day(allow_null=True)
    to = Day(allow_null=True, help_text="The last supplied day. A separate invoice has no days.")
    billed_on = Day()
    due_on = Day()
    kwh = s.IntegerField()
    charge = s.IntegerField()
    levy = s.IntegerField()
    fees = s.IntegerField()
    other = s.IntegerField()
    total = s.IntegerField()
    tax = s.IntegerField()
    replaces = s.CharField(allow_null=True)

    def to_representation(self, instance: models.Bill) -> dict[str, Any]:
        more = {"kind": instance.kind, "contract": instance.contract_id, "replaces": instance.replaces_id}
        return super().to_representation(self.record(instance) | more)

    def record(self, bill: models.Bill) -> dict[str, Any]:
        return exports.bill_summary(bill)


class Bill(BillSummary):
    reference = s.CharField(required=False, help_text="On an old debt, the earlier system's number for its bill.")
    replaced_by = s.CharField(allow_null=True)
    lines = BillLine(many=True, help_text="They add up to the total exactly.")
    notes = BillNote(many=True, required=False, help_text="Such as what set the contract power.")

    def record(self, bill: models.Bill) -> dict[str, Any]:
        catalog = self.context["call"].catalog
        record = exports.bill_record(bill, catalog)
        for line, explained in zip(record["lines"], statement_of(bill, catalog).lines, strict=True):
            line["name"] = explained.label
        return record | {"replaced_by": bill.successors.values_list("pk", flat=True).first()}


class EarlierBill(Output):
    id = s.IntegerField()
    reference = s.CharField(help_text="The earlier system's number for it.")
    contract = s.IntegerField(source="contract_id")
    supply_point = SupplyPointNumber(source="contract.supply_point.number")
    customer = s.CharField(source="contract.customer.number")
    month = Month()
    from_ = Day(source="start_on", allow_null=True)
    to = Day(source="last_day", allow_null=True, help_text="The last supplied day.")
    kwh = s.IntegerField()
    total = s.IntegerField()
    levy = s.IntegerField(allow_null=True)
    peak_kw = Exact(allow_null=True)
    unpaid = s.IntegerField(help_text="Yen that were owed when it came across.")
    owed = s.IntegerField(help_text="Yen that are left to pay now.")
    due_on = Day(allow_null=True)
    bill = s.CharField(source="bill_id", allow_null=True, help_text="The number of its debt, if it was unpaid.")


class Hold(Output):
    contract = s.IntegerField(source="contract_id")
    supply_point = SupplyPointNumber(source="contract.supply_point.number")
    month = Month()
    reason = s.ChoiceField(models.Hold.Reason.values)
    since = Day()
    cure = s.SerializerMethodField()

    def get_cure(self, hold: models.Hold) -> str:
        return queries.cure_of(hold, self.context["call"].catalog, with_codes=True)


class Balance(Output):
    customer = s.CharField()
    balance = s.IntegerField(help_text="Yen owed; negative is credit.")
    deposit = s.IntegerField(help_text="Yen held as a deposit, which `balance` leaves out.")


class ContractsMonth(Paging):
    month = Month(required=False)
    contract = s.IntegerField(required=False)
    customer = s.CharField(required=False, max_length=20)
    supply_point = SupplyPointNumber(required=False)


class BillFilter(ContractsMonth):
    include_replaced = s.BooleanField(default=False)


class EarlierBillFilter(ContractsMonth):
    reference = s.CharField(required=False, max_length=100)


class HoldFilter(ContractsMonth):
    reason = s.ChoiceField(models.Hold.Reason.values, required=False)


OF_CONTRACT = {
    "contract": "contract",
    "customer": "contract__customer__number",
    "supply_point": "contract__supply_point__number",
}


def _bill(number: str) -> models.Bill:
    return get_object_or_404(queries.with_parties(models.Bill.objects.all()), pk=number)


@endpoint("GET bills/", READ, VIEW, query=BillFilter, answer=BillSummary, many="paged")
def list_bills(call: Call) -> object:
    """List the bills that were issued here, by number, and so by month."""
    bills = models.Bill.objects.all() if call.query["include_replaced"] else models.Bill.objects.current()
    if month := call.query.get("month"):
        bills = bills.filter(number__startswith=f"{month:%Y%m}-")
    bills = bills.issued_here().select_related("contract__customer", "contract__supply_point").defer("lines", "inputs")
    return filtered(bills, call, **OF_CONTRACT)


@endpoint("GET bills/<slug:number>/", READ, VIEW, answer=Bill)
def get_bill(call: Call, number: str) -> object:
    """Get a bill with each line explained."""
    return _bill(number)


@endpoint("GET bills/<slug:number>/pdf/", READ, VIEW, answer=FileResponse)
def get_bill_pdf(call: Call, number: str) -> object:
    """Get a bill as the customer gets it."""
    return pdf_file(render_bill(_bill(number), call.catalog), f"{number}.pdf")


@endpoint(
    "GET bills/<slug:number>/half-hours/",
    READ,
    VIEW,
    query=TableFormat,
    answer=FileResponse,
    media=CONTENT_TYPES.values(),
)
def get_bill_half_hours(call: Call, number: str) -> object:
    """Download each half-hour's kWh, price and yen of a bill at spot prices. Any other bill has none."""
    return spot_download(_bill(number), catalog=call.catalog, format=call.query["format"])


@endpoint("GET past-bills/", READ, "billing.view_pastbill", query=EarlierBillFilter, answer=EarlierBill, many="paged")
def list_past_bills(call: Call) -> object:
    """List the bills of the retailer's earlier system. They have no lines and no PDF."""
    bills = models.PastBill.objects.select_related("contract__customer", "contract__supply_point")
    if reference := call.query.get("reference"):
        bills = spelt_alike(bills, [reference])
    return filtered(bills.annotate(owed=Coalesce("bill__open_item__owed", 0)), call, month="month", **OF_CONTRACT)


@endpoint("GET holds/", READ, "billing.view_hold", query=HoldFilter, answer=Hold, many="paged")
def list_holds(call: Call) -> object:
    """List the periods that could not be billed, each with its cure."""
    holds = models.Hold.objects.select_related("contract__supply_point")
    return filtered(holds, call, month="month", reason="reason", **OF_CONTRACT)


@endpoint("GET customers/<slug:number>/balance/", READ, VIEW, answer=Balance)
def get_balance(call: Call, number: str) -> object:
    """Get what a customer owes."""
    customer_id = get_object_or_404(Customer, number=number).pk
    return {"customer": number, "balance": queries.balance_of(customer_id), "deposit": deposit_of(customer_id)}
