"""Issued bills that have turned out wrong."""

from typing import Any

from rest_framework import serializers as s

from kenshin.api.fields import Day, Month, Output, SupplyPointNumber
from kenshin.api.paging import filtered
from kenshin.api.registry import Call, endpoint
from kenshin.api.v1.bills import OF_CONTRACT, READ, ContractsMonth
from kenshin.billing import models
from kenshin.billing.corrections import queries


class Correction(Output):
    id = s.IntegerField()
    bill = s.CharField()
    supply_point = SupplyPointNumber()
    customer = s.CharField()
    month = Month()
    from_ = Day(allow_null=True)
    to = Day(allow_null=True, help_text="The last day that the bill should have. Null if no day was supplied.")
    status = s.ChoiceField(models.Correction.Status.values)
    causes = s.ListField(child=s.ChoiceField(models.Cause.values))
    old_kwh = s.IntegerField()
    kwh = s.IntegerField(allow_null=True)
    old_amount = s.IntegerField(help_text="Charge, levy and fees as charged so far, earlier corrections included.")
    amount = s.IntegerField(allow_null=True, help_text="What they should be.")
    difference = s.IntegerField(allow_null=True, help_text="Negative is in the customer's favour.")
    held = s.CharField(allow_null=True, help_text="Why the bill cannot be rated yet: one of the reasons of a hold.")
    found_on = Day()
    closed_on = Day(allow_null=True)

    def to_representation(self, instance: models.Correction) -> dict[str, Any]:
        return super().to_representation(queries.correction_record(instance))


class CorrectionFilter(ContractsMonth):
    status = s.ChoiceField(models.Correction.Status.values, required=False)
    cause = s.ChoiceField(models.Cause.values, required=False)
    bill = s.CharField(required=False, max_length=24)


@endpoint("GET corrections/", READ, "billing.view_correction", query=CorrectionFilter, answer=Correction, many="paged")
def list_corrections(call: Call) -> object:
    """List the bills found to be wrong, each with its difference and what became of it."""
    corrections = queries.matching(models.Correction.objects.all(), cause=call.query.get("cause", ""))
    return filtered(queries.with_parties(corrections), call, month="month", status="status", bill="bill", **OF_CONTRACT)
