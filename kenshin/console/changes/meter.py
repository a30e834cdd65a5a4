"""A contract's metering day and supply point number."""

from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.billing.metering_day import change_metering_day
from kenshin.billing.supply_point import correct_supply_point
from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, format_month
from kenshin.console.base import DayField
from kenshin.console.changes.pages import CORRECT, ContractAction, contract_action, reason_field
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence, consequence_of
from kenshin.contracts.districts import district_of
from kenshin.contracts.forms import ParsedField, digits_field
from kenshin.contracts.models import Contract
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.parsing import parse_metering_day, parse_supply_point
from kenshin.contracts.situation import Situation


@contract_action("move_metering_day", icon="event_repeat", order=93)
class MoveMeteringDay(ContractAction):
    title = _("Change the metering day")
    intro = _("For when the grid operator moves this meter to another day. Earlier bills stay as they are.")

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        day = _("Day %(number)s of the month") % {"number": Contract.objects.get(pk=self.contract.pk).metering_day}
        return [*super().facts(), (_("metering day"), day)]

    def fields(self) -> dict[str, forms.Field]:
        return {
            "metering_day": digits_field(parse_metering_day, label=_("New metering day (1 to 31)")),
            "effective_on": DayField(
                label=_("effective on"),
                required=not self.correction,
                help_text=_("Leave empty if the day was wrong all along, or to undo its last change.")
                if self.correction
                else _("The first reading on the new day, or a day shortly before it."),
            ),
            "reason": reason_field(),
        }

    def act(self, data: Data) -> Consequence:
        contract = self.contract
        request = Request(
            today=self.today,
            effective_on=data["effective_on"],
            by=self.by,
            reason=data["reason"],
            correction=self.correction,
        )
        outcome = change_metering_day(contract=contract, metering_day=data["metering_day"], request=request)
        found, district = consequence_of(outcome.amendments, self.catalog), district_of(contract, self.catalog)
        if moves := contract.earlier_metering_days:
            period = district.period_of(date.fromisoformat(moves[-1]["until"]))
            values = {"first": format_day(period.start_on), "last": format_day(period.end_on - DAY)}
            message = _("The bill for %(month)s covers %(first)s to %(last)s.")
            found.notes.append(message % (values | {"month": format_month(period.month)}))
        if self.correction and contract.bills.issued_here().exists():
            found.warnings.append(_("Bills whose days change are listed under Corrections. Reissue or carry each."))
        return found


@contract_action("correct_metering_day", icon="edit_calendar", order=94)
class CorrectMeteringDay(MoveMeteringDay):
    permission = CORRECT
    correction = True
    title = _("Correct the metering day")
    intro = _("This is a correction. It may reach into the past and into billed days, and must say why.")

    @staticmethod
    def possible(now: Situation) -> object:
        return True


@contract_action("correct_supply_point", icon="pin", order=95)
class CorrectSupplyPoint(ContractAction):
    permission = CORRECT
    correction = True
    title = _("Correct the supply point number")
    intro = _("For a number that was entered wrongly. A customer who moves house needs a new contract.")

    @staticmethod
    def possible(now: Situation) -> object:
        return True

    def fields(self) -> dict[str, forms.Field]:
        return {
            "supply_point": ParsedField(parse_supply_point, label=_("Right supply point number")),
            "with_usage": forms.BooleanField(
                label=_("The usage stored under the old number is this customer's: move it"),
                help_text=_("Leave this off if it came from somebody else's meter."),
                required=False,
            ),
            "swap": forms.BooleanField(
                label=_("Exchange numbers with the contract that has the right one"),
                help_text=_("For two homes that were mixed up. Both customers are told."),
                required=False,
            ),
            "reason": reason_field(),
        }

    def act(self, data: Data) -> Consequence:
        outcome = correct_supply_point(
            contract=self.contract,
            supply_point=data["supply_point"],
            with_usage=data["with_usage"],
            swap=data["swap"],
            request=Request(today=self.today, by=self.by, reason=data["reason"]),
        )
        found = consequence_of(outcome.amendments, self.catalog)
        if self.contract.bills.issued_here().exists():
            message = _(
                "Issued bills keep the old number. Those that differ by the right number's usage, "
                "or for which it has none yet, are listed under Corrections."
            )
            found.warnings.append(message)
        return found
