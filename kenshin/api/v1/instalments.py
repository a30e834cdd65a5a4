"""Instalment plans, to read."""

from django.shortcuts import get_object_or_404
from rest_framework import serializers as s

from kenshin.api.fields import Day, Output
from kenshin.api.registry import Call, endpoint
from kenshin.api.v1.payments import READ
from kenshin.billing.models.bills import is_old_debt
from kenshin.billing.old_debts import shown_numbers
from kenshin.contracts.models import Customer
from kenshin.payments.dunning.schedules import PlanSchedule, schedules_of
from kenshin.payments.models import InstalmentPlan


class InstalmentPart(Output):
    due_on = Day()
    amount = s.IntegerField()
    left = s.IntegerField(help_text="Yen of it left to pay.")


class RunningPlan(Output):
    id = s.IntegerField(source="plan.pk")
    made_on = Day(source="plan.made_on")
    total = s.IntegerField(source="plan.total", help_text="Yen that the bills owed when it was made.")
    left = s.IntegerField(help_text="Yen left to pay of all its parts.")
    due_now = s.IntegerField(help_text="Yen left to pay of the parts whose day has come.")
    bills = s.ListField(source="items", child=s.CharField(), help_text="Those that are still open, the oldest first.")
    bill_references = s.SerializerMethodField(help_text="The earlier system's numbers of its debts, by ours.")
    parts = InstalmentPart(many=True)

    def get_bill_references(self, schedule: PlanSchedule) -> dict[str, str]:
        return shown_numbers(item.pk for item in schedule.items if is_old_debt(item.pk))


@endpoint(
    "GET customers/<slug:number>/instalment-plans/",
    READ,
    "payments.view_instalmentplan",
    answer=RunningPlan,
    many="all",
)
def list_instalment_plans(call: Call, number: str) -> object:
    """List the customer's running instalment plan. There is at most one."""
    plans = get_object_or_404(Customer, number=number).instalment_plans.filter(status=InstalmentPlan.Status.RUNNING)
    return schedules_of(plans, today=call.today)
