"""Asking for a contract's size in a form. Each unit has a field of its own, and the chosen plan says which counts."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from kenshin.contracts.sizes import size_columns, size_name
from kenshin.tariffs.models import Plan
from kenshin.tariffs.rating.sizes import CHOICES, NO_SIZE, Size

CHOOSE = ("", _("Choose one"))


def size_field(unit: str, sizes: Iterable[Size] | None = None, **kwargs: Any) -> forms.TypedChoiceField:
    """A choice of `sizes`, or of all in the unit. It is posted and cleaned as the bare number."""
    values = CHOICES[unit] if sizes is None else sorted({size.value for size in sizes if size.unit == unit})
    by_text = {str(value): value for value in values}
    choices = [(text, Size(unit, value).words.en) for text, value in by_text.items()]
    return forms.TypedChoiceField(
        label=size_name(unit), choices=[CHOOSE, *choices], coerce=by_text.__getitem__, **kwargs
    )


def units_of(plans: Iterable[Plan]) -> list[str]:
    """The units that any of the plans asks for a size in."""
    used = {plan.size for plan in plans}
    return [unit for unit in CHOICES if unit in used]


def size_answered(data: Mapping[str, Any]) -> Size:
    return next((Size(unit, data[unit]) for unit in CHOICES if data.get(unit)), NO_SIZE)


def with_size_columns(data: Mapping[str, Any]) -> dict[str, Any]:
    """The answers, with the size as an application keeps it."""
    return {name: value for name, value in data.items() if name not in CHOICES} | size_columns(size_answered(data))


def mark_units(field: forms.Field, plans: Iterable[Plan]) -> None:
    """Give each choice of plan its unit, so that the style sheet shows only the chosen plan's field of size."""
    units = {plan.code: plan.size for plan in plans}
    if len(set(units.values())) > 1:
        widget = _PlanRadios if isinstance(field.widget, forms.RadioSelect) else _PlanSelect
        field.widget = widget(choices=field.widget.choices)
        field.widget.units = units


class _Marked(forms.widgets.ChoiceWidget):
    units: Mapping[str, str]

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        option["attrs"]["data-size"] = self.units.get(value, "none")
        return option


class _PlanSelect(_Marked, forms.Select):
    pass


class _PlanRadios(_Marked, forms.RadioSelect):
    pass


class SizedForm(forms.Form):
    """Drops what was given, or left out, in the fields of size that the choice of `plan` hides."""

    def clean(self) -> dict[str, Any]:
        if "plan" in self.fields and isinstance(self.fields["plan"].widget, _Marked):
            chosen = getattr(self.cleaned_data.get("plan"), "size", None)
            for unit in CHOICES.keys() - {chosen}:
                self.errors.pop(unit, None)
                self.cleaned_data.pop(unit, None)
        return self.cleaned_data
