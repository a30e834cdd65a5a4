"""Each plan's bill for a household, by the function that rates real bills. The question is in the URL, to be shared."""

from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from kenshin.common.refusal import Refusal
from kenshin.common.values import parse_decimal
from kenshin.contracts.forms import ParsedField
from kenshin.contracts.queries import open_plans
from kenshin.portal.frame import Page
from kenshin.portal.public.offers import MODEL_AMPERES, MODEL_KWH
from kenshin.tariffs.models import AMPERES, Area
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import MAX_KWH, Household, compare


def _parse_kwh(text: str) -> Decimal:
    if not 0 <= (kwh := parse_decimal(text, units=("kwh",))) <= MAX_KWH:
        raise Refusal("invalid_number", _("Give a usage from 0 to %(most)s kWh.") % {"most": f"{MAX_KWH:,}"})
    return kwh


def _kwh_field(**kwargs: Any) -> ParsedField:
    return ParsedField(_parse_kwh, widget=forms.TextInput({"inputmode": "decimal", "autocomplete": "off"}), **kwargs)


class HomeForm(forms.Form):
    """The area and the contract current."""

    def __init__(self, *args: Any, catalog: Catalog, today: date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.today = today
        areas = dict.fromkeys(plan.area for plan in open_plans(catalog, on=today))
        self.fields["area"] = forms.ChoiceField(label=_("area"), choices=[(area, Area(area).label) for area in areas])
        self.fields["amperes"] = forms.TypedChoiceField(
            label=_("contract current"),
            choices=[(size, f"{size} A") for size in AMPERES],
            coerce=int,
            initial=MODEL_AMPERES,
        )


class UsageForm(HomeForm):
    """`m1` to `m12` are the calendar months. One that is left empty has the usual month's `kwh`."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kwh"] = _kwh_field(label=_("Usage in a month (kWh)"), initial=MODEL_KWH)
        self.fields |= {f"m{number}": _kwh_field(label=name, required=False) for number, name in MONTHS.items()}
        self.fields["kwh"].required = not all(month.data for month in self.months)

    @property
    def months(self) -> list[forms.BoundField]:
        return [self[f"m{number}"] for number in MONTHS]

    @property
    def is_by_month(self) -> bool:
        return any(month.data for month in self.months)

    def household(self) -> Household:
        data = self.cleaned_data
        coming = [data[f"m{(self.today.month + ahead - 1) % 12 + 1}"] for ahead in range(12 if self.is_by_month else 1)]
        return Household(amperes=data["amperes"], kwh=[data["kwh"] if kwh is None else kwh for kwh in coming])


class Simulator(Page):
    template_name = "portal/public/simulator.html"
    title = pgettext_lazy("portal", "What would you pay?")
    section = "simulator"

    def context(self) -> dict[str, Any]:
        asked = self.request.GET if "amperes" in self.request.GET else None
        form = UsageForm(asked, catalog=self.catalog, today=self.today, initial={"area": self.request.GET.get("area")})
        if not form.is_valid():
            return {"form": form}
        plans = open_plans(self.catalog, on=self.today, area=form.cleaned_data["area"])
        try:
            quotes, left_out = compare(plans, form.household(), today=self.today, catalog=self.catalog)
        except Refusal as refusal:
            form.add_error("kwh", refusal.message)
            return {"form": form}
        return {
            "form": form,
            "quotes": [(quote, quote.total - quotes[0].total) for quote in quotes],
            "left_out": left_out,
            "notes": list(dict.fromkeys(note for quote in quotes for note in quote.notes)),
        }
