"""Changes of plan and rider, size, payment and paper slip; moving out; and withdrawing any of them."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.common._digits import plain
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, format_sen
from kenshin.common.values import parse_day
from kenshin.contracts import documents
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence, add_payment_terms
from kenshin.contracts.forms import ParsedField, PaymentForm
from kenshin.contracts.models import Change
from kenshin.contracts.models.changes import SIZE_CHANGES
from kenshin.contracts.operations import changes, payment, supply
from kenshin.contracts.operations.premises import Outcome, Request
from kenshin.contracts.own_prices import own_prices_on
from kenshin.contracts.particular_fields import PostcodeField
from kenshin.contracts.queries import plan_risks, sizes_on_sale
from kenshin.contracts.situation import Situation
from kenshin.contracts.size_fields import size_answered
from kenshin.contracts.timeline.items import describe_change
from kenshin.payments.cards import gateway
from kenshin.payments.cards.queries import awaiting_card, card_of
from kenshin.payments.ways import methods_to_offer
from kenshin.portal.changes.pages import ChangePage
from kenshin.portal.signup.cards import describe_methods, size_cards
from kenshin.tariffs.models import Plan
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.charges.base import BaseCharge
from kenshin.tariffs.rating.sizes import CHOICES, Size

PAPER_TITLES = {True: _("Get a paper slip by post"), False: _("Stop the paper slip")}


def _day_cards(days: Iterable[date]) -> forms.TypedChoiceField:
    choices = [(day.isoformat(), format_day(day)) for day in days]
    return forms.TypedChoiceField(
        label=_("From which metering day?"),
        choices=choices,
        coerce=date.fromisoformat,
        initial=choices[0][0] if choices else None,
        widget=forms.RadioSelect({"class": "k-day"}),
    )


def _prices(now: Situation) -> Prices | None:
    return own_prices_on(now.contract, max(now.day, now.last.start_on), now.catalog, plan_id=now.last.plan_id)


def switches(now: Situation) -> Iterator[tuple[Plan, str]]:
    """The plans that the contract can go to, each with the words for going there."""
    if not (now.runs and now.metering_days):
        return
    own = now.last.plan
    for rider in now.riders:
        again = any(terms.plan_id == rider.pk for terms in now.coming)
        yield rider, (_("Join %(plan)s again later") if again else _("Join %(plan)s")) % {"plan": rider}
    if own.rider_of:
        yield own.rider_of, _("Leave %(plan)s") % {"plan": own}
    for plan in now.plans:
        yield plan, _("Change to %(plan)s") % {"plan": plan}


class SwitchPlan(ChangePage):
    """Joining a rider, leaving it and changing the base plan: the URL names the plan to go to."""

    def find(self) -> None:
        self.plan = get_object_or_404(Plan.objects.select_related("rider_of"), code=self.kwargs["plan"])

    @cached_property
    def is_leaving(self) -> bool:
        return self.situation.last.plan.rider_of_id == self.plan.pk

    @cached_property
    def sizes(self) -> list[Size]:
        """Those to choose from. None if the plan takes no size, or if the contract can keep its own."""
        now = self.situation
        if self.plan.rider_of_id or self.is_leaving:
            return []
        sizes = sizes_on_sale(self.plan, self.catalog, on=max(now.day, now.last.start_on))
        return [] if all(terms.size in sizes for terms in now.coming) else sizes

    def risks(self) -> list[str]:
        return plan_risks(self.plan, self.catalog, on=max(self.situation.day, self.situation.last.start_on))

    @cached_property
    def days(self) -> list[date]:
        """The metering days that the operation accepts. A page for leaving a rider offers only days on the rider."""
        days, answers = [], {"year_round": True} | {size.unit: size.value for size in self.sizes[:1]}
        for day in self.situation.metering_days if self.plan in dict(switches(self.situation)) else ():
            with suppress(Refusal):
                request = Request(today=self.today, effective_on=day)
                change = self.premises.imagine(partial(self.change, answers, request)).outcome.change
                if change.kind == Change.Kind.LEAVE_RIDER or not self.is_leaving:
                    days.append(day)
        return days

    def get_title(self) -> StrOrPromise:
        return dict(switches(self.situation)).get(self.plan, _("Change the plan"))

    def is_possible(self) -> object:
        return self.days

    def fields(self) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {size.unit: size_cards(size.unit, self.sizes) for size in self.sizes[:1]}
        for size in self.sizes:
            if str(size) == self.request.GET.get("size"):  # As Best plan quoted it.
                fields[size.unit].initial = plain(size.value)
        fields["effective_on"] = _day_cards(self.days)
        if self.is_leaving:
            fields["effective_on"].help_text = _("From that day you are back on %(plan)s.") % {"plan": self.plan}
        elif self.plan.year_round and not self.plan.rider_of_id:
            fields["year_round"] = forms.BooleanField(label=_("The electricity will be used here all year round"))
        return fields

    def context(self) -> dict[str, Any]:
        return {"plan": self.plan}

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.switch_plan(
            contract=self.contract,
            plan=self.plan,
            request=request,
            agree=True,  # Whatever is given up is shown, and nothing is committed until it is agreed to.
            year_round=data.get("year_round", False),
            size=size_answered(data),
        )

    def act(self, data: Data) -> Consequence:
        if not self.is_leaving:
            self.matters = documents.current_matters(self.plan, today=self.today, catalog=self.catalog)
        return super().act(data)


def _days_for_size(now: Situation) -> list[date]:
    """The metering days from which the contract stays on plans that are sized as its last one is."""
    unit = now.last.plan.size
    since = max((terms.end_on or date.min for terms in now.coming if terms.plan.size != unit), default=date.min)
    return [day for day in now.metering_days if day >= since]


class ChangeAmperes(ChangePage):
    """A change of size, in the unit of the plan that the contract is on or is due to go to."""

    title = SIZE_CHANGES["amperes"]
    intro = _("A larger one lets you run more at once, and may have a higher base charge.")

    @staticmethod
    def possible(now: Situation) -> object:
        return now.runs and now.last.plan.size in CHOICES and _days_for_size(now) and _prices(now)

    def get_title(self) -> StrOrPromise:
        return SIZE_CHANGES.get(self.situation.last.plan.size, self.title)

    def fields(self) -> dict[str, forms.Field]:
        now, fields = self.situation, dict[str, forms.Field]()
        if (unit := now.last.plan.size) in CHOICES:
            fields[unit] = size_cards(unit, prices.sizes if (prices := _prices(now)) else ())
            fields[unit].initial = plain(now.last.size.value)
        return fields | {"effective_on": _day_cards(_days_for_size(now))}

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.change_size(contract=self.contract, size=size_answered(data), request=request)

    def act(self, data: Data) -> Consequence:
        found, day = super().act(data), data["effective_on"]
        prices = own_prices_on(self.contract, day, self.catalog)
        if prices and (base := prices.charge(BaseCharge)):
            monthly, _operands = base.monthly(size_answered(data))
            found.notes.append(_("The base charge will be ¥%(yen)s a month.") % {"yen": format_sen(monthly)})
        return found


class ChangePayment(ChangePage):
    title = _("Change the payment method")
    form_class = PaymentForm

    @staticmethod
    def possible(now: Situation) -> object:
        return now.has_bills_to_come

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if prices := _prices(self.situation):
            describe_methods(form, prices, str(_("It starts once it is set up.")))
        form.offer([*methods_to_offer(), self.situation.last.payment_method])
        return form

    def change(self, data: Data, request: Request) -> Outcome:
        return payment.change_payment_method(
            contract=self.contract, method=data["payment_method"], bank_account=data["bank_account"], request=request
        )

    def act(self, data: Data) -> Consequence:
        replaces = self.contract.changes.standing().filter(kind=Change.Kind.PAYMENT_METHOD, effective_on=None).exists()
        found = super().act(data)
        add_payment_terms(found, data["payment_method"], replaces=replaces)
        return found

    def next_url(self) -> str:
        if gateway.enabled() and awaiting_card(self.customer.pk).filter(contract=self.contract).exists():
            return self.url("payments" if card_of(self.customer.pk) else "card")
        return super().next_url()


class PaperSlip(ChangePage):
    possible = staticmethod(ChangePayment.possible)

    @cached_property
    def wanted(self) -> bool:
        return not self.situation.coming[0].paper

    def get_title(self) -> StrOrPromise:
        return PAPER_TITLES[self.wanted]

    def change(self, data: Data, request: Request) -> Outcome:
        return payment.set_paper_slip(contract=self.contract, paper=self.wanted, request=request)


def move_out_title(now: Situation) -> StrOrPromise:
    moving = now.contract.end_on and now.contract.changes.standing().filter(kind=Change.Kind.MOVE_OUT).exists()
    return _("Change the day you move out") if moving else MoveOut.title


class MoveOut(ChangePage):
    title = pgettext_lazy("portal", "Move out")
    intro = _("If you are changing retailer and staying where you are, apply to the new one instead. It tells us.")
    submit_label = _("End my supply")
    places = {"effective_on": "last_day"}
    dangerous = True

    def get_title(self) -> StrOrPromise:
        return move_out_title(self.situation)

    def fields(self) -> dict[str, forms.Field]:
        widget = forms.DateInput({"type": "date", "min": str(self.today), "class": "k-short"}, "%Y-%m-%d")
        advice = _("For anything that we must post to you after you leave.")
        return {
            "last_day": ParsedField(parse_day, label=_("Last day of use"), widget=widget),
            "postcode": PostcodeField(fills="address", label=_("Postcode of the new address")),
            "address": forms.CharField(label=_("Your new address"), help_text=advice, max_length=200, required=False),
        }

    def change(self, data: Data, request: Request) -> Outcome:
        return supply.move_out_after(
            contract=self.contract,
            last_day=data["last_day"],
            new_address=data["address"],
            new_postcode=data["postcode"],
            request=request,
        )


class Withdraw(ChangePage):
    title = _("Withdraw a change")
    submit_label = pgettext_lazy("portal", "Withdraw it")
    done_message = _("The change is withdrawn.")

    def find(self) -> None:
        """What the retailer decided, such as a termination, is not the customer's to withdraw."""
        own = self.contract.changes.exclude(kind__in=Change.DECISIONS)
        self.subject = get_object_or_404(own, pk=self.kwargs["change"])

    def is_possible(self) -> object:
        return self.subject.can_be_withdrawn(self.today)

    def context(self) -> dict[str, Any]:
        return {"subject": describe_change(self.subject, self.catalog)}

    def change(self, data: Data, request: Request) -> Outcome:
        return changes.withdraw_on_request(change=self.subject, request=request)
