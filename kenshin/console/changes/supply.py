"""The start and the end of supply, and the warnings that come before a termination."""

from django import forms
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from kenshin.billing import debts
from kenshin.billing.old_debts import shown_number
from kenshin.common.addresses import Address
from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, listed
from kenshin.console.base import DayField
from kenshin.console.changes.pages import TERMINATE, ChangeAction, ContractAction, contract_action, reason_field
from kenshin.console.registry import route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence, consequence_of
from kenshin.contracts.models import BreachWarning, Ground
from kenshin.contracts.operations import supply, terminations
from kenshin.contracts.operations.premises import Outcome, Request
from kenshin.contracts.particular_fields import PostcodeField
from kenshin.contracts.situation import Situation


@contract_action("move_out", icon="door_open", order=40, correctable=True)
class MoveOut(ChangeAction):
    title = _("Move out")
    day_label = _("first day without supply")
    usual_day = ""
    dangerous = True

    def day_fields(self) -> dict[str, forms.Field]:
        advice = _("Post goes there from that day. Leave empty to keep one given before.")
        address = forms.CharField(label=_("forwarding address"), help_text=advice, max_length=200, required=False)
        return super().day_fields() | {
            "postcode": PostcodeField(fills="address", label=_("Postcode of the new address")),
            "address": address,
        }

    def change(self, data: Data, request: Request) -> Outcome:
        forward_to = Address(text=data["address"], postcode=data["postcode"])
        return supply.move_out(contract=self.contract, request=request, forward_to=forward_to)


@contract_action("move_start", icon="event", order=42, correctable=True)
class MoveStart(ChangeAction):
    title = _("Move the start of supply")
    day_label = _("First day of supply")
    usual_day = ""

    @staticmethod
    def possible(now: Situation) -> object:
        return now.runs and not now.is_billed

    def change(self, data: Data, request: Request) -> Outcome:
        return supply.move_start(contract=self.contract, request=request)


@contract_action("vacated", icon="door_open", order=93, correctable=True)
class Vacated(ChangeAction):
    permission = TERMINATE
    title = _("Premises found vacated")
    dangerous = True
    places = {"effective_on": "found_on"}

    @staticmethod
    def possible(now: Situation) -> object:
        return now.contract.is_supplied_on(now.today)

    def fields(self) -> dict[str, forms.Field]:
        return {"found_on": DayField(label=_("Day it became clear"), initial=self.today), "reason": reason_field()}

    def change(self, data: Data, request: Request) -> Outcome:
        return supply.end_vacated(contract=self.contract, found_on=data["found_on"], request=request)


@contract_action("warn", icon="warning", order=94)
class Warn(ContractAction):
    permission = TERMINATE
    title = _("Give a warning")
    done_message = _("The warning is recorded.")

    def fields(self) -> dict[str, forms.Field]:
        fields = forms.fields_for_model(BreachWarning, ["ground", "detail"])
        advice = _("The customer gets %(days)s days at least.") % {"days": self.catalog.policy.warning_days}
        return fields | {"remedy_by": DayField(label=_("last day to put it right"), help_text=advice)}

    def act(self, data: Data) -> Consequence:
        warning = terminations.warn(contract=self.contract, today=self.today, by=self.by, **data)
        message = _("The supply goes on. If the warning is not heeded, a termination can be notified from %(day)s.")
        later = _("If the warning is sent or posted after today, its last day moves by as many days.")
        found = Consequence([message % {"day": format_day(warning.remedy_by + DAY)}, later])
        if warning.remedy_by != data["remedy_by"]:
            longer = _("That is too little time. The customer is given until %(day)s.")
            found.warnings.append(longer % {"day": format_day(warning.remedy_by)})
        return found


@route("contracts/<int:pk>/warnings/<int:warning>/heeded/", name="warning_heeded")
class WarningHeeded(ContractAction):
    permission = TERMINATE
    title = _("Record that it was put right")

    @staticmethod
    def possible(now: Situation) -> object:
        return True

    @cached_property
    def warning(self) -> BreachWarning:
        return get_object_or_404(self.contract.warnings, pk=self.kwargs["warning"])

    def act(self, data: Data) -> Consequence:
        if not self.is_reading:
            terminations.record_warning_heeded(self.warning, today=self.today)
        found = Consequence([_('No termination can rest on the warning "%(text)s".') % {"text": self.warning.detail}])
        if self.contract.changes.scheduled(self.today).filter(value__warning=self.warning.pk).exists():
            found.warnings.append(_("The termination that is already notified stands until you withdraw it."))
        return found


@contract_action("terminate", icon="gavel", order=95)
class Terminate(ChangeAction):
    permission = TERMINATE
    title = _("Notify a termination")
    usual_day = _("Leave empty for the earliest day that the notice period allows.")
    dangerous = True

    def fields(self) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {
            "ground": forms.ChoiceField(label=_("ground"), choices=Ground, widget=forms.RadioSelect)
        }
        if self.situation.has_rider:
            label = _("End the rider alone, and go on supplying")
            fields["rider_only"] = forms.BooleanField(label=label, required=False)
        return fields | self.day_fields() | {"reason": reason_field()}

    def act(self, data: Data) -> Consequence:
        # Read as posted: if the rider has gone meanwhile, the supply must not end in its place.
        rider_only = forms.CheckboxInput().value_from_datadict(self.request.POST, self.request.FILES, "rider_only")
        outcome = debts.terminate(
            contract=self.contract, ground=data["ground"], request=self.request_from(data), rider_only=rider_only
        )
        found = consequence_of(outcome.amendments, self.catalog)
        found.notes.append(_("This day holds only if the notice goes in time. If it goes late, the day moves later."))
        if bills := outcome.change.value.get("bills"):
            found.notes.insert(
                0, _("Unpaid after the due date: %(bills)s") % {"bills": listed(map(shown_number, bills))}
            )
        return found
