"""Contracts as they stand: their terms through time, and the changes that led to them."""

from typing import Any

from django.db import transaction
from django.db.models import Prefetch, QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy
from rest_framework import serializers as s

from kenshin.api.fields import Day, Output, SupplyPointNumber, texts
from kenshin.api.paging import Paging, filtered
from kenshin.api.registry import Call, Scope, endpoint
from kenshin.api.v1 import customers
from kenshin.api.v1.customers import BankAccount
from kenshin.api.views import pdf_file
from kenshin.contracts import documents, models, queries
from kenshin.contracts.districts import district_of
from kenshin.contracts.operations.customers import update_billing, update_site
from kenshin.contracts.particulars import BILLING_FIELDS
from kenshin.contracts.timed_options import TimedOptions, has_timed, with_timed_ends
from kenshin.contracts.timeline.items import describe_change
from kenshin.tariffs.models import Area, Plan

READ = Scope("contracts:read", gettext_lazy("Read contracts"))
VIEW = "contracts.view_contract"


class SizedOutput(Output):
    amperes = s.IntegerField(help_text="0 unless the plan goes by amperes.")
    size = s.CharField(help_text="Such as `30A`, `8kVA` or `0.5kW`. Empty where it is measured, or the plan has none.")
    size_unit = s.ChoiceField(Plan.SizeUnit.values, source="plan.size")


class Terms(SizedOutput):
    start_on = Day()
    end_on = Day(allow_null=True)
    plan = s.CharField(source="plan.code", help_text="A rider's code means its base plan with that rider.")
    options = texts()
    payment_method = s.ChoiceField(models.PaymentMethod.values)
    bank_account = BankAccount(allow_null=True)
    paper = s.BooleanField()
    together = s.BooleanField(help_text="Combined billing.")
    gas = s.BooleanField(help_text="A gas plan at the premises.")


class Contract(Output):
    id = s.IntegerField()
    customer = s.CharField(source="customer.number")
    supply_point = SupplyPointNumber(source="supply_point.number")
    premises = s.CharField()
    postcode = s.CharField(help_text="Seven digits, or empty.")
    address = s.CharField()
    billing_name = s.CharField()
    billing_postcode = s.CharField()
    billing_address = s.CharField()
    area = s.ChoiceField(Area.values)
    metering_day = s.IntegerField()
    wiring = s.ChoiceField(models.Contract.Wiring.values)
    frequency = s.IntegerField()
    start_on = Day()
    end_on = Day(allow_null=True, help_text="The first day without supply.")
    billed_until = Day(source="mark.billed_until", help_text="No day from this one on is billed yet.")
    terms = Terms(many=True, source="shown_terms", help_text="Past, present and scheduled, with no gap.")
    bills_left = s.DictField(child=s.IntegerField(), help_text="By code, for today's options that end by themselves.")

    def to_representation(self, instance: Any) -> Any:
        call, history = self.context["call"], instance.live_terms
        instance.shown_terms = with_timed_ends(history, contract=instance, catalog=call.catalog)
        instance.bills_left = {}
        if any(has_timed(terms.options, call.catalog) for terms in history):
            timed = TimedOptions(history, district=district_of(instance, call.catalog), catalog=call.catalog)
            in_force = timed.in_force(on=call.today)
            instance.bills_left = {each.option.code: each.bills_left for each in in_force if each.bills_left}
        return super().to_representation(instance)


class ContractAddresses(customers.Billing):
    postcode = customers.postcode_field()
    address = s.CharField(max_length=200, required=False, help_text="The place of supply, to put the record right.")


class MeteringDay(Output):
    on = Day()


class Change(Output):
    id = s.IntegerField(allow_null=True, help_text="Null where a dry run would have made it.")
    contract = s.IntegerField(source="contract_id")
    kind = s.ChoiceField(models.Change.Kind.values)
    description = s.SerializerMethodField()
    received_on = Day()
    effective_on = Day(allow_null=True, help_text="Null while a debit or card waits to be set up.")
    withdrawn_on = Day(allow_null=True)
    by = s.CharField()
    reason = s.CharField()

    def get_description(self, change: models.Change) -> str:
        return describe_change(change, self.context["call"].catalog)


class ContractFilter(Paging):
    customer = s.CharField(required=False, max_length=20)
    supply_point = SupplyPointNumber(required=False)
    premises = s.CharField(required=False, max_length=50)
    supplied_on = Day(required=False)


class ChangeFilter(Paging):
    scheduled = s.BooleanField(default=False, help_text="Only those that have yet to take effect.")


def contract_with(id: int) -> models.Contract:
    return get_object_or_404(models.Contract, pk=id)


def _with_terms(contracts: QuerySet[models.Contract]) -> QuerySet[models.Contract]:
    terms = models.Terms.objects.live().select_related("plan", "bank_account").order_by("start_on")
    return contracts.select_related("customer", "supply_point", "mark").prefetch_related(
        Prefetch("terms", terms, to_attr="live_terms")
    )


@endpoint("GET contracts/", READ, VIEW, query=ContractFilter, answer=Contract, many="paged")
def list_contracts(call: Call) -> object:
    """List the contracts."""
    contracts, day = models.Contract.objects.all(), call.query.get("supplied_on")
    rows = _with_terms(contracts.supplied_on(day) if day else contracts)
    return filtered(rows, call, customer="customer__number", supply_point="supply_point__number", premises="premises")


@endpoint("GET contracts/<int:id>/", READ, VIEW, answer=Contract)
def get_contract(call: Call, id: int) -> object:
    """Get a contract with its terms."""
    return get_object_or_404(_with_terms(models.Contract.objects.all()), pk=id)


@endpoint(
    "PATCH contracts/<int:id>/", customers.WRITE, "contracts.change_customer", body=ContractAddresses, answer=Contract
)
@transaction.atomic
def change_addresses(call: Call, id: int) -> object:
    """Change where a contract's bills go, or put its place of supply right."""
    call.require(READ, VIEW)
    contract, site = contract_with(id), dict(call.data)
    accept_unusual = site.pop("accept_unusual", False)
    if billing := {name: site.pop(name) for name in BILLING_FIELDS if name in site}:
        update_billing(contract, today=call.today, accept_unusual=accept_unusual, **billing)
    update_site(contract, accept_unusual=accept_unusual, **site)
    return _with_terms(models.Contract.objects.all()).get(pk=id)


@endpoint("GET contracts/<int:id>/changes/", READ, VIEW, query=ChangeFilter, answer=Change, many="paged")
def list_changes(call: Call, id: int) -> object:
    """List what was asked for or decided about a contract."""
    contract = contract_with(id)
    return queries.scheduled_changes(contract, call.today) if call.query["scheduled"] else contract.changes.all()


@endpoint("GET contracts/<int:id>/metering-days/", READ, VIEW, answer=MeteringDay, many="all")
def list_metering_days(call: Call, id: int) -> object:
    """List the next days on which a rider can start or end."""
    return [{"on": day} for day in queries.metering_days(contract_with(id), today=call.today, catalog=call.catalog)]


@endpoint("GET contracts/<int:id>/terms/pdf/", READ, VIEW, answer=FileResponse)
def get_terms_pdf(call: Call, id: int) -> object:
    """Get a contract's whole terms as a PDF."""
    return pdf_file(documents.render_terms(contract_with(id), today=call.today), f"terms-{id}.pdf")
