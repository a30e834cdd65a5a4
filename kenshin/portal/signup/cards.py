"""Choices with what they cost, for applying and for changing a contract."""

from collections.abc import Iterable
from datetime import date

from django import forms
from django.utils.translation import gettext as _

from kenshin.common.text import format_yen
from kenshin.contracts.forms import PaymentForm
from kenshin.contracts.models import PaymentMethod
from kenshin.contracts.operations.payment import NEEDS_SETUP
from kenshin.portal.frame.choices import card_label
from kenshin.portal.public.offers import MODEL_AMPERES, MODEL_KWH, offer_of
from kenshin.tariffs.models import Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices


def plan_card(plan: Plan, catalog: Catalog, today: date) -> str:
    details = []
    if example := offer_of(plan, catalog, today).example:
        values = {"amount": format_yen(example.total), "amperes": MODEL_AMPERES, "kwh": MODEL_KWH}
        details.append(_("%(amount)s this month at %(amperes)s A and %(kwh)s kWh.") % values)
    if plan.rider_of:
        details.append(
            _("It starts on your first metering day. Until then you are on %(base)s.") % {"base": plan.rider_of}
        )
    return card_label(plan, " ".join(details))


def amperes_cards(sizes: Iterable[int]) -> forms.TypedChoiceField:
    choices = [(size, f"{size} A") for size in sorted(sizes)]
    widget = forms.RadioSelect({"class": "compact"})
    return forms.TypedChoiceField(label=_("contract current"), choices=choices, coerce=int, widget=widget)


def _fee(yen: int) -> str:
    return _("Fee: %(amount)s a bill") % {"amount": format_yen(yen)} if yen else _("No fee")


def describe_methods(form: PaymentForm, prices: Prices, until_set_up: str) -> None:
    form.fields["payment_method"].choices = [  # type: ignore[attr-defined]
        (method, card_label(label, until_set_up if method in NEEDS_SETUP else "", _fee(prices.fees.get(method, 0))))
        for method, label in PaymentMethod.choices
    ]


def paper_fee(prices: Prices) -> str:
    if not (yen := prices.fees.get("paper", 0)):
        return _fee(0)
    return _("%(amount)s a bill, unless your payment method has a fee already.") % {"amount": format_yen(yen)}
