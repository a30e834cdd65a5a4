"""Each plan's bill for a household, by the function that rates real bills. The question is in the URL, to be shared."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from types import MappingProxyType
from typing import Any

from django import forms
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.common.refusal import Refusal
from kenshin.common.values import parse_decimal
from kenshin.contracts.forms import ParsedField
from kenshin.contracts.queries import open_plans
from kenshin.portal.frame import Page
from kenshin.portal.public.offers import MODEL_AMPERES, MODEL_KWH
from kenshin.tariffs.household import PastPeriod
from kenshin.tariffs.models import Area, Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import MAX_KWH, Household, compare
from kenshin.tariffs.rating.sizes import CHOICES, NO_SIZE, Size

_NO_SIZE = "none"


def _parse_kwh(text: str) -> Decimal:
    if not 0 <= (kwh := parse_decimal(text, units=("kwh",))) <= MAX_KWH:
        raise Refusal("invalid_number", _("Give a usage from 0 to %(most)s kWh.") % {"most": f"{MAX_KWH:,}"})
    return kwh


def _kwh_field(**kwargs: Any) -> ParsedField:
    return ParsedField(_parse_kwh, widget=forms.TextInput({"inputmode": "decimal", "autocomplete": "off"}), **kwargs)


def _size_groups(plans: Sequence[Plan]) -> dict[str, StrOrPromise]:
    """The units in which to ask for a size, each with its heading. Power is always asked for in kW."""
    lighting = {plan.size for plan in plans if plan.service == Plan.Service.LIGHTING}
    groups: dict[str, StrOrPromise] = {}
    if "amperes" in lighting or not plans:
        groups["amperes"] = Plan.SizeUnit.AMPERES.label
    if lighting & {"kva", "kw"}:
        groups["kva"] = Plan.SizeUnit.KVA.label
    if any(plan.service == Plan.Service.POWER for plan in plans):
        groups["kw"] = _("Power equipment (kW)")
    return groups


def _value(size: Size) -> str:
    return str(size.amperes or size) or _NO_SIZE


class HomeForm(forms.Form):
    """The area and the contract's size, which is `amperes` in the query whatever its unit."""

    def __init__(self, *args: Any, catalog: Catalog, today: date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.today, plans = today, open_plans(catalog, on=today)
        areas = dict.fromkeys(plan.area for plan in plans)
        self.fields["area"] = forms.ChoiceField(label=_("area"), choices=[(area, Area(area).label) for area in areas])
        self._sizes = {_NO_SIZE: NO_SIZE}
        choices: list[Any] = []
        for unit, title in (groups := _size_groups(plans)).items():
            sizes = {_value(size): size for size in (Size(unit, value) for value in CHOICES[unit])}
            self._sizes |= sizes
            choices.append((title, [(value, size.words.en) for value, size in sizes.items()]))
        if not choices:
            return
        if list(groups) == ["amperes"] and all(plan.size == "amperes" for plan in plans):
            label, choices = _("contract current"), choices[0][1]
        else:
            label, choices = _("Contract size"), [(_NO_SIZE, _("None, or not known")), *choices]
        self.fields["amperes"] = forms.ChoiceField(label=label, choices=choices)
        area = self.initial.get("area") or next(iter(areas), "")
        self.fields["amperes"].initial = self._usual_size([plan for plan in plans if plan.area == area])

    def _usual_size(self, plans: Sequence[Plan]) -> str:
        """That of the plan which the visitor came from, or else the usual one in the area."""
        plans = [plan for plan in plans if plan.code == self.initial.get("plan")] or plans
        if not plans or any(plan.size == "amperes" and plan.service == Plan.Service.LIGHTING for plan in plans):
            return str(MODEL_AMPERES)
        if all(plan.service == Plan.Service.POWER for plan in plans):
            return "5kW"
        return "8kVA" if all(plan.size == "kva" for plan in plans) else _NO_SIZE

    @property
    def size(self) -> Size:
        return self._sizes[self.cleaned_data.get("amperes", _NO_SIZE)]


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

    def household(self, past: Mapping[int, PastPeriod] = MappingProxyType({})) -> Household:
        """`past` has the half-hours of some months, by their numbers."""
        data = self.cleaned_data
        numbers = [(self.today.month + ahead - 1) % 12 + 1 for ahead in range(12 if self.is_by_month else 1)]
        kwh = [data["kwh"] if data[f"m{number}"] is None else data[f"m{number}"] for number in numbers]
        return Household(size=self.size, kwh=kwh, past=[past.get(number) for number in numbers])


class Simulator(Page):
    template_name = "portal/public/simulator.html"
    title = pgettext_lazy("portal", "What would you pay?")
    section = "simulator"
    # The upload shows its result here at once, because half-hours fit in no URL and are not kept.
    uploaded: Mapping[str, Any] | None = None
    past: Mapping[int, PastPeriod] = MappingProxyType({})

    def context(self) -> dict[str, Any]:
        initial = {name: self.request.GET.get(name) for name in ("area", "plan")}
        asked = self.uploaded or (self.request.GET if {"amperes", "kwh"} & self.request.GET.keys() else None)
        form = UsageForm(asked, catalog=self.catalog, today=self.today, initial=initial)
        if not form.is_valid():
            return {"form": form}
        household = form.household(self.past)
        plans = list(filter(household.takes, open_plans(self.catalog, on=self.today, area=form.cleaned_data["area"])))
        try:
            quotes, left_out = compare(plans, household, today=self.today, catalog=self.catalog)
        except Refusal as refusal:
            form.add_error("kwh", refusal.message)
            return {"form": form}
        return {
            "form": form,
            "no_plans": not plans,
            "quotes": [(quote, quote.total - quotes[0].total) for quote in quotes],
            "left_out": left_out,
            "notes": list(dict.fromkeys(note for quote in quotes for note in quote.notes)),
        }
