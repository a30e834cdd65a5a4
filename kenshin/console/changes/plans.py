"""Riders, plans, the contract's size and options."""

from dataclasses import replace
from datetime import date
from typing import ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.console.base import DayField
from kenshin.console.changes.pages import ChangeAction, contract_action
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence, consequence_of
from kenshin.contracts.forms import model_fields, named_field
from kenshin.contracts.models.changes import SIZE_CHANGES
from kenshin.contracts.operations import changes
from kenshin.contracts.operations.premises import Outcome, Request
from kenshin.contracts.plan_offers import holdable
from kenshin.contracts.queries import open_plans, plan_risks, running_plans
from kenshin.contracts.situation import Situation
from kenshin.contracts.size_fields import SizedForm, mark_units, size_answered, size_field, units_of
from kenshin.tariffs.models import Plan

GIVES_UP = _("The customer has been told what they lose and what it costs, and agrees.")


class PlanAction(ChangeAction):
    def area_plans(self, *, riders: bool) -> list[Plan]:
        """For a correction: whatever the contract is on today, and on sale or not."""
        plans = running_plans(self.catalog, on=self.today, area=self.contract.area)
        return [plan for plan in plans if bool(plan.rider_of_id) == riders]

    def risks_of(self, outcome: Outcome) -> list[str]:
        """Those of the plan that the change goes to."""
        plan = self.catalog.plans[outcome.change.value["plan_id"]]
        return plan_risks(plan, self.catalog, on=outcome.change.effective_on or self.today)


class RiderAction(PlanAction):
    def day_fields(self) -> dict[str, forms.Field]:
        if self.correction:
            return super().day_fields()
        days = self.situation.metering_days
        field = forms.TypedChoiceField(
            label=_("Metering day on which it takes effect"),
            choices=[(day.isoformat(), format_day(day)) for day in days],
            coerce=date.fromisoformat,
            empty_value=None,
            required=bool(days),
        )
        return {"effective_on": field}


@contract_action("join_rider", icon="water_drop", order=10, correctable=True)
class JoinRider(RiderAction):
    title = _("Join a rider")

    @staticmethod
    def possible(now: Situation) -> object:
        return now.runs and now.riders

    def questions(self) -> dict[str, forms.Field]:
        riders = self.area_plans(riders=True) if self.correction else self.situation.riders
        return {"plan": named_field(riders, label=_("Rider"))}

    def day_fields(self) -> dict[str, forms.Field]:
        help_text = _("In place of the metering day. Give the reason below.")
        agreed = DayField(label=_("Another day agreed with the customer"), required=False, help_text=help_text)
        return super().day_fields() | ({} if self.correction else {"agreed_on": agreed})

    def act(self, data: Data) -> Consequence:
        request = self.request_from(data)
        if agreed_on := data.get("agreed_on"):
            request, data["effective_on"] = replace(request, effective_on=agreed_on), None
        try:
            outcome = changes.join_rider(
                contract=self.contract,
                rider=data["plan"],
                request=request,
                agree=True,  # Whatever is given up is shown, and nothing is committed until it is agreed to.
                agreed_day=bool(agreed_on) or self.correction,
            )
        except Refusal as refusal:
            if agreed_on and refusal.place == ("effective_on",):
                refusal.place = ("agreed_on",)
            raise
        found = consequence_of(outcome.amendments, self.catalog)
        found.warnings += self.risks_of(outcome)
        found.consent = GIVES_UP if found.warnings or outcome.change.value["gives_up"] else ""
        return found


@contract_action("leave_rider", icon="format_color_reset", order=10, correctable=True)
class LeaveRider(RiderAction):
    title = _("Leave the rider")

    @staticmethod
    def possible(now: Situation) -> object:
        return now.runs and now.last.plan.rider_of_id and now.metering_days

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.leave_rider(contract=self.contract, request=request)


class _ChangeSize(ChangeAction):
    unit: ClassVar[str]

    @classmethod
    def possible(cls, now: Situation) -> object:
        return now.runs and cls.unit in now.size_units

    def questions(self) -> dict[str, forms.Field]:
        return {self.unit: size_field(self.unit)}

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.change_size(contract=self.contract, size=size_answered(data), request=request)


@contract_action("change_amperes", icon="bolt", order=20, correctable=True)
class ChangeAmperes(_ChangeSize):
    unit, title = "amperes", SIZE_CHANGES["amperes"]


@contract_action("change_kva", icon="bolt", order=20, correctable=True)
class ChangeKva(_ChangeSize):
    unit, title = "kva", SIZE_CHANGES["kva"]


@contract_action("change_kw", icon="bolt", order=20, correctable=True)
class ChangeKw(_ChangeSize):
    unit, title = "kw", SIZE_CHANGES["kw"]


@contract_action("change_plan", icon="swap_horiz", order=45, correctable=True)
class ChangePlan(PlanAction):
    title = _("Change the plan")
    form_class = SizedForm

    @staticmethod
    def possible(now: Situation) -> object:
        return now.runs and _other_plans(now)

    def questions(self) -> dict[str, forms.Field]:
        plans = self.area_plans(riders=False) if self.correction else _other_plans(self.situation)
        fields: dict[str, forms.Field] = {"plan": named_field(plans, label=_("plan"))}
        mark_units(fields["plan"], plans)
        for unit in units_of(plans):
            can_keep = unit in self.situation.size_units
            help_text = _("Leave empty to keep the size that the contract has.") if can_keep else ""
            fields[unit] = size_field(unit, required=not can_keep, help_text=help_text)
        return fields | (model_fields("year_round") if any(plan.year_round for plan in plans) else {})

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.change_plan(
            contract=self.contract,
            plan=data["plan"],
            size=size_answered(data),
            request=request,
            year_round=data.get("year_round", False),
        )

    def act(self, data: Data) -> Consequence:
        outcome = self.change(data, self.request_from(data))
        found = consequence_of(outcome.amendments, self.catalog)
        found.warnings += self.risks_of(outcome)
        olds = [self.catalog.plans[one["old"]] for one in outcome.amendments[0].items if one["field"] == "plan"]
        if any(old.service != data["plan"].service for old in olds):
            message = _(
                "Lighting and power usually have separate meters and wiring. Go on only if the grid operator has "
                "changed this supply point, and then correct the supply method (now: %(wiring)s)."
            )
            found.warnings.append(message % {"wiring": self.contract.get_wiring_display()})
        return found


def _other_plans(now: Situation) -> list[Plan]:
    """Staff may also change between lighting and power, which a customer is not offered."""
    plans = open_plans(now.catalog, on=max(now.day, now.last.start_on), area=now.contract.area)
    return [*now.plans, *(plan for plan in plans if plan.service != now.last.plan.service and not plan.rider_of_id)]


@contract_action("start_option", icon="add_circle", order=50, correctable=True)
class StartOption(ChangeAction):
    title = _("Start an option")

    @staticmethod
    def possible(now: Situation) -> object:
        return now.runs and now.options_to_start

    def questions(self) -> dict[str, forms.Field]:
        options = holdable(self.catalog.options.values()) if self.correction else self.situation.options_to_start
        gas = model_fields("gas") if any(option.needs_gas for option in options) else {}
        return {"option": named_field(options, label=_("option")), **gas}

    def change(self, data: Data, request: Request) -> Outcome:
        gas = data.get("gas", False)
        return changes.start_option(contract=self.contract, option=data["option"], request=request, gas=gas)


@contract_action("end_option", icon="do_not_disturb_on", order=51, correctable=True)
class EndOption(ChangeAction):
    title = _("End an option")

    @staticmethod
    def possible(now: Situation) -> object:
        return now.runs and now.options_to_end

    def questions(self) -> dict[str, forms.Field]:
        options = holdable(self.catalog.options.values()) if self.correction else self.situation.options_to_end
        return {"option": named_field(options, label=_("option"))}

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.end_option(contract=self.contract, option=data["option"], request=request)
