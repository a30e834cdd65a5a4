"""Choices with what they cost, for applying and for changing a contract."""

from collections.abc import Iterable, Mapping
from datetime import date

from django import forms
from django.utils.html import format_html_join
from django.utils.translation import gettext as _

from kenshin.common.text import format_yen, labelled, listed
from kenshin.contracts.forms import PaymentForm
from kenshin.contracts.models import PaymentMethod
from kenshin.contracts.operations.payment import NEEDS_SETUP
from kenshin.contracts.queries import plan_risks
from kenshin.contracts.size_fields import size_field
from kenshin.portal.frame.choices import card_label
from kenshin.portal.public.offers import offer_of
from kenshin.tariffs.models import Option, Plan
from kenshin.tariffs.option_terms import price_in_words, term_sentences
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.sizes import Size


def plan_card(plan: Plan, catalog: Catalog, today: date) -> str:
    details = []
    if example := offer_of(plan, catalog, today).example:
        basis = listed(filter(None, [example.size.words.en, f"{example.months[0].rating.kwh:,} kWh"]))
        details.append(_("%(amount)s this month at %(basis)s.") % {"amount": format_yen(example.total), "basis": basis})
    if plan.rider_of:
        details.append(
            _("It starts on your first metering day. Until then you are on %(base)s.") % {"base": plan.rider_of}
        )
    if plan.size == "demand":
        details.append(_("Its contract power is measured, so there is no size to choose."))
    if plan.service == Plan.Service.POWER:
        details.append(_("For three-phase equipment on a meter of its own."))
    risks = format_html_join("", '<small class="k-note k-warning">{}</small>', zip(plan_risks(plan, catalog, on=today)))
    return card_label(plan, " ".join(details)) + risks


def amperes_cards(sizes: Iterable[int]) -> forms.TypedChoiceField:
    choices = [(size, f"{size} A") for size in sorted(sizes)]
    widget = forms.RadioSelect({"class": "compact"})
    return forms.TypedChoiceField(label=_("contract current"), choices=choices, coerce=int, widget=widget)


def size_cards(unit: str, sizes: Iterable[Size]) -> forms.TypedChoiceField:
    """Currents are few enough for cards. Capacities and powers are a list."""
    if unit == "amperes":
        return amperes_cards({size.amperes for size in sizes if size.amperes})
    field = size_field(unit, sizes)
    field.widget.attrs["class"] = "k-short"
    return field


def option_card(option: Option, prices: Mapping[Plan, Prices]) -> str:
    """What it takes off or costs, naming the plans unless that is the same on all of them."""
    plans: dict[str, list[str]] = {}
    for plan, each in prices.items():
        plans.setdefault(price_in_words(option, each), []).append(str(plan))
    details = [price if len(plans) == 1 else labelled(listed(names), price) for price, names in plans.items() if price]
    return card_label(option, " / ".join([*details, *term_sentences(option)]))


def _fee(yen: int) -> str:
    return _("Fee: %(amount)s a bill") % {"amount": format_yen(yen)} if yen else _("No fee")


def describe_methods(form: PaymentForm, prices: Prices, until_set_up: str) -> None:
    debit_discounts = [
        _("%(price)s, when the last bill was collected at its first debit.") % {"price": price_in_words(option, prices)}
        for option in Option.objects.filter(earned_by=Option.EarnedBy.DEBIT, code__in=list(prices.discounts))
        if prices.discounts[option.code]
    ]
    details: dict[str, str] = dict.fromkeys(NEEDS_SETUP, until_set_up)
    details[PaymentMethod.DEBIT] = " ".join([until_set_up, *debit_discounts])
    form.fields["payment_method"].choices = [  # type: ignore[attr-defined]
        (method, card_label(label, details.get(method, ""), _fee(prices.fees.get(method, 0))))
        for method, label in PaymentMethod.choices
    ]


def paper_fee(prices: Prices) -> str:
    if not (yen := prices.fees.get("paper", 0)):
        return _fee(0)
    return _("%(amount)s a bill, unless your payment method has a fee already.") % {"amount": format_yen(yen)}
