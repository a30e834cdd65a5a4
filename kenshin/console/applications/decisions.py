"""Accepting, rejecting, withdrawing and cooling off, and recording that the contract document was handed over."""

from datetime import date
from typing import cast

from django import forms
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.console.applications.entry import ADD
from kenshin.console.base import DayField, Page
from kenshin.console.changes.confirming import ConfirmedPage
from kenshin.console.changes.pages import reason_field
from kenshin.console.changes.plans import GIVES_UP
from kenshin.console.registry import Link, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence, billing_fee, consequence_of
from kenshin.contracts.forms import digits_field
from kenshin.contracts.models import Amendment, Application
from kenshin.contracts.operations import applications
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.parsing import parse_metering_day
from kenshin.contracts.queries import terms_on
from kenshin.contracts.visibility import applications_for

VIEW, DECIDE = "contracts.view_application", "contracts.change_application"


def visible(request: HttpRequest) -> QuerySet[Application]:
    return applications_for(cast(User, request.user))


class ApplicationPage(Page):
    @cached_property
    def application(self) -> Application:
        return get_object_or_404(visible(self.request), pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(_("Applications"), reverse("admin:applications"))]


class Decision(ApplicationPage, ConfirmedPage):
    permission = DECIDE

    def crumbs(self) -> list[Link]:
        return [
            *super().crumbs(),
            Link(str(self.application), reverse("admin:application", args=[self.application.pk])),
        ]

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        application = self.application
        return [
            (_("application"), application),
            (_("place of supply"), application.address),
            (_("supply point number"), application.supply_point),
            (_("plan"), f"{application.plan} {application.size_in_words}"),
        ]

    def request_from(self, data: Data) -> Request:
        return Request(
            today=self.today,
            received_on=data.get("received_on"),
            effective_on=data.get("effective_on"),
            by=self.by,
            reason=data.get("reason", ""),
        )


@route("applications/<int:pk>/accept/", name="accept_application")
class Accept(Decision):
    title = submit_label = _("Accept the application")
    intro = _("Enter what the grid operator has confirmed.")
    done_message = _("The contract is formed, and its document is issued.")
    places = {"start_on": "effective_on"}

    def fields(self) -> dict[str, forms.Field]:
        application = self.application
        fields: dict[str, forms.Field] = {
            "metering_day": digits_field(
                parse_metering_day,
                label=_("metering day"),
                help_text=_("The day of the month, 1 to 31."),
                initial=application.metering_day,
            ),
            "effective_on": DayField(label=_("First day of supply"), initial=application.start_on),
        }
        if application.plan.rider_of_id:
            label = _("Start the rider with the supply, not on the first metering day")
            fields["rider_from_start"] = forms.BooleanField(label=label, required=False)
            fields["reason"] = reason_field(required=False, help_text=_("Needed if the rider starts with the supply."))
        return fields

    def act(self, data: Data) -> Consequence:
        try:
            return self._accept(data)
        except Refusal as refusal:
            if refusal.place != ("agree",):
                raise
        # The consent is asked for beside what is lost, and nothing is committed without it.
        found = self._accept(data, agree=True)
        found.consent = GIVES_UP
        return found

    def _accept(self, data: Data, *, agree: bool = False) -> Consequence:
        contract = applications.accept_application(
            self.application,
            request=self.request_from(data),
            metering_day=data["metering_day"],
            rider_from_start=data.get("rider_from_start", False),
            agree=agree,
            accept_unusual=self.accept_unusual,
        )
        amendments = list(Amendment.objects.filter(change__contract=contract).order_by("pk"))
        found = consequence_of(amendments, self.catalog) if amendments else Consequence()
        district = self.catalog.district(contract.area, contract.metering_day)
        first = next(iter(district.periods(contract.start_on, date.max)))
        message = _("Supply starts on %(day)s, on %(terms)s. The first bill follows the reading on %(reading)s.")
        values = {"day": format_day(contract.start_on), "reading": format_day(first.end_on)}
        opening = [
            message % (values | {"terms": terms_on(contract, contract.start_on)}),
            billing_fee(contract, contract.start_on, self.catalog),
        ]
        found.notes = list(dict.fromkeys([*opening, *found.notes]))
        return found


@route("applications/<int:pk>/reject/", name="reject_application")
class Reject(Decision):
    title = submit_label = _("Reject the application")
    done_message = _("The application is rejected.")
    dangerous = True

    def fields(self) -> dict[str, forms.Field]:
        return {"reason": reason_field(help_text=_("The applicant is told this."))}

    def act(self, data: Data) -> Consequence:
        applications.reject_application(self.application, request=self.request_from(data))
        return Consequence([_("No contract is formed. This is final, but the applicant may apply again.")])


@route("applications/<int:pk>/withdraw/", name="withdraw_application")
class Withdraw(Decision):
    permission = ADD
    title = submit_label = _("Withdraw the application")
    intro = _("For an applicant who no longer wants the contract.")
    done_message = _("The application is withdrawn.")
    dangerous = True

    def fields(self) -> dict[str, forms.Field]:
        return {"reason": reason_field(required=False)}

    def act(self, data: Data) -> Consequence:
        applications.withdraw_application(self.application, request=self.request_from(data))
        return Consequence([_("No contract is formed. This is final, but the applicant may apply again.")])


@route("applications/<int:pk>/handed-over/", name="hand_over")
class HandOver(Decision):
    permission = ADD
    title = _("Record the hand-over")
    intro = _("For a contract document that was given by hand or by post.")
    done_message = _("The hand-over is recorded.")

    def fields(self) -> dict[str, forms.Field]:
        return {"delivered_on": DayField(label=_("contract document delivered on"), initial=self.today)}

    def act(self, data: Data) -> Consequence:
        application, day = self.application, data["delivered_on"]
        applications.record_hand_over(application, delivered_on=day, today=self.today)
        found = Consequence([_("The contract document counts as delivered on %(day)s.") % {"day": format_day(day)}])
        if application.has_cooling_off and (last := applications.last_day_to_cool_off(application)):
            found.notes.append(_("The last day to cool off is %(day)s.") % {"day": format_day(last)})
        return found


@route("applications/<int:pk>/cool-off/", name="cool_off")
class CoolOff(Decision):
    title = _("Cooling-off")
    done_message = _("The contract is cooled off.")
    dangerous = True

    def fields(self) -> dict[str, forms.Field]:
        sent = DayField(label=_("Day the customer sent the notice"), initial=self.today)
        return {"received_on": sent, "reason": reason_field(required=False)}

    def act(self, data: Data) -> Consequence:
        outcome = applications.cool_off(self.application, request=self.request_from(data))
        found = consequence_of(outcome.amendments, self.catalog)
        found.notes.append(_("Nothing is owed for it. This cannot be withdrawn."))
        return found


@route("contracts/<int:pk>/cool-off/", name="cool_off_contract")
class CoolOffContract(CoolOff):
    @cached_property
    def application(self) -> Application:
        return get_object_or_404(visible(self.request), contract=self.kwargs["pk"])
