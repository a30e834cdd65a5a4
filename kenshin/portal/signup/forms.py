"""The application form of the desk, cut into steps and worded for the applicant."""

from collections.abc import Mapping
from datetime import date, timedelta
from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.common.refusal import Refusal
from kenshin.contracts import documents
from kenshin.contracts.forms import ApplicationForm, ParsedField, add_refusal
from kenshin.contracts.models import Application, ImportantMatters
from kenshin.contracts.operations.applications import check_application
from kenshin.contracts.particulars import BILLING_FIELDS, PARSERS, tidy
from kenshin.contracts.plan_offers import holdable
from kenshin.contracts.queries import open_plans, sizes_on_sale
from kenshin.contracts.size_fields import SizedForm, mark_units, units_of
from kenshin.payments.ways import methods_to_offer
from kenshin.portal.signup.cards import describe_methods, option_card, paper_fee, plan_card, size_cards
from kenshin.tariffs.models import AREA_PREFIXES, Area, Plan
from kenshin.tariffs.option_terms import is_priced
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.sizes import CHOICES, NO_SIZE

DAYS_TO_SWITCH = 14  # Only the date that is suggested.


class StepForm(ApplicationForm):
    """`earlier` has the cleaned answers to the steps before. No step looks for a customer or a contract."""

    slug: ClassVar[str]
    label: ClassVar[StrOrPromise]
    title: ClassVar[StrOrPromise]
    names: ClassVar[tuple[str, ...]]

    def __init__(self, *args: Any, earlier: Mapping[str, Any], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.earlier, self.catalog = earlier, kwargs["catalog"]
        self.fields = {name: field for name, field in self.fields.items() if name in self.names}
        self.word()

    def word(self) -> None:
        """Fit the fields to the applicant."""

    def verify(self, data: dict[str, Any]) -> None:
        """Refuse answers that are each valid, and do not go together."""

    def clean(self) -> dict[str, Any]:
        data = super().clean() if "payment_method" in self.names else SizedForm.clean(self)
        try:
            if not self.errors:
                entered = {name: value for name, value in data.items() if name in PARSERS}
                tidy(Application(**entered), changed=entered)
                self.verify(data)
        except Refusal as refusal:
            add_refusal(self, refusal)
            return self.cleaned_data
        return data

    def tell(self, name: str, label: str = "", help_text: str = "", **attrs: str) -> None:
        field = self.fields[name]
        field.label, field.help_text = label or field.label, help_text or field.help_text
        field.widget.attrs |= attrs

    def plans_at(self, place: Mapping[str, Any]) -> list[Plan]:
        return open_plans(self.catalog, on=place["start_on"], area=AREA_PREFIXES[place["supply_point"][:2]])

    def prices_of(self, plan: Plan, on: date | None = None) -> Prices:
        prices: Prices = self.catalog.prices_on(plan.pk, on or self.earlier["start_on"])
        return prices


class PlaceForm(StepForm):
    slug, names = "place", ApplicationForm.PLACE
    label = pgettext_lazy("step", "Place")
    title = gettext_lazy("Where will you use the electricity?")

    def word(self) -> None:
        advice = _("The 22 digits on your meter slip or your present retailer's bill. Hyphens and spaces are fine.")
        self.tell("supply_point", help_text=advice, inputmode="numeric", autocomplete="off")
        self.tell("address", help_text=_("With the building and room number."), autocomplete="street-address")
        advice = _("The grid operator confirms the day, and we then tell you.")
        self.tell("start_on", _("When should supply start?"), advice, min=str(self.today), **{"class": "k-short"})
        self.fields["start_on"].initial = self.today + timedelta(days=DAYS_TO_SWITCH)

    def verify(self, data: dict[str, Any]) -> None:
        plans = self.plans_at(data | {"start_on": max(data["start_on"], self.today)})
        if not plans:
            message = _("This number is in the %(area)s area, where we have no plan. Check its first two digits.")
            area = Area(AREA_PREFIXES[data["supply_point"][:2]]).label
            raise Refusal("not_eligible", message % {"area": area}, place=("supply_point",))
        # Any plan that is sold there serves to check the date and the address.
        trial = Application(received_on=self.today, plan=plans[0], year_round=True, **data)
        sizes = sizes_on_sale(plans[0], self.catalog, on=max(data["start_on"], self.today))
        trial.size = sizes[0] if sizes else NO_SIZE
        check_application(trial, catalog=self.catalog)


class PlanForm(StepForm):
    slug, names = "plan", ApplicationForm.TERMS
    label = pgettext_lazy("step", "Plan")
    title = gettext_lazy("Choose your plan")

    def word(self) -> None:
        plans = {plan.code: plan for plan in self.plans_at(self.earlier)}
        prices = [self.prices_of(plan) for plan in plans.values()]
        self.fields["plan"] = forms.TypedChoiceField(
            label=_("plan"),
            choices=[(code, plan_card(plan, self.catalog, self.today)) for code, plan in plans.items()],
            coerce=plans.__getitem__,
            initial=next(iter(plans)) if len(plans) == 1 else None,
            widget=forms.RadioSelect,
        )
        mark_units(self.fields["plan"], plans.values())
        sizes = [size for each in prices for size in each.sizes]
        self.fields = {name: field for name, field in self.fields.items() if name not in CHOICES}
        for unit in units_of(plans.values()):
            self.fields[unit] = size_cards(unit, sizes)
            advice = _("It is on your bill, and on the breaker.") if unit == "amperes" else _("It is on your bill.")
            self.tell(unit, help_text=advice)
        self.order_fields(self.names)
        self.tell("year_round", _("The electricity will be used here all year round"))
        self.tell("gas", _("I have a gas plan here, and want it billed together"), _("A gas set discount needs this."))
        # An option that neither takes from the bill nor adds to it is arranged with a partner, or at the desk.
        options = [
            one for one in holdable(self.catalog.options.values()) if any(is_priced(one.code, p) for p in prices)
        ]
        by_plan = dict(zip(plans.values(), prices, strict=True))
        self.fields["options"].choices = [(one.code, option_card(one, by_plan)) for one in options]  # type: ignore[attr-defined]
        needed = {
            "year_round": any(plan.year_round for plan in plans.values()),
            "options": options,
            "gas": any(option.needs_gas for option in options),
        }
        self.fields = {name: field for name, field in self.fields.items() if needed.get(name, True)}

    def verify(self, data: dict[str, Any]) -> None:
        check_application(self.application(**self.earlier), catalog=self.catalog)


class PayingForm(StepForm):
    slug, names = "payment", (*ApplicationForm.PAYMENT, *BILLING_FIELDS)
    label = pgettext_lazy("step", "Payment")
    title = gettext_lazy("How will you pay?")

    def word(self) -> None:
        prices = self.prices_of(self.earlier["plan"])
        describe_methods(self, prices, _("Until it is set up you pay by transfer, with its fee."))
        self.offer(methods_to_offer())
        self.tell("paper", _("Post me a paper slip each month"), paper_fee(prices))


class PersonForm(StepForm):
    slug, names = "you", ("name", "kana", "phone", "email")
    label = pgettext_lazy("step", "You")
    title = gettext_lazy("Who is the contract for?")

    def word(self) -> None:
        self.fields["email"].required = self.fields["phone"].required = True
        self.fields["email"].widget = forms.TextInput()  # A browser's own check would refuse full-width letters.
        self.tell("name", autocomplete="name")
        self.tell("phone", inputmode="tel", autocomplete="tel")
        advice = _("We will send a code to confirm it. It is also how you will sign in.")
        self.tell("email", _("Email address"), advice, inputmode="email", autocomplete="email", autocapitalize="none")

    def clean_phone(self) -> str:
        return parse_phone(self.cleaned_data["phone"])


def parse_phone(text: str) -> str:
    return str(ParsedField(PARSERS["phone"]).to_python(text) or "")


class DigestTick(forms.CheckboxInput):
    """Its value names the text that it stands under, so a tick given to any other text is no tick."""

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return bool(data.get(name) == self.attrs["value"])


class MattersForm(StepForm):
    slug, names = "matters", ("consents_to_matters", "electronic_consent")
    label = pgettext_lazy("step", "Terms")
    title = gettext_lazy("Please read the important matters")

    @cached_property
    def matters(self) -> ImportantMatters:
        return documents.current_matters(self.earlier["plan"], today=self.today, catalog=self.catalog)

    def word(self) -> None:
        accepts = forms.BooleanField(
            label=_("I have read and accept the important matters"),
            help_text=_("They include what switching may cost you, and how your personal data is used."),
            widget=DigestTick({"value": self.matters.digest}),
            error_messages={"required": _("Read them as they now stand for your plan, and tick the box to go on.")},
        )
        self.fields = {"consents_to_matters": accepts, **self.fields}
        self.tell("electronic_consent", *electronic_delivery())


def electronic_delivery() -> tuple[str, str]:
    """The words of the consent, and what it means."""
    return _("I agree to get documents by email and on the web"), _(
        "A notice of a change then lists only the changed items. Without this, whole documents come by post."
    )


STEPS: tuple[type[StepForm], ...] = (PlaceForm, PlanForm, PayingForm, PersonForm, MattersForm)
