"""Form fields that read dates and numbers as the imports do: full-width digits, commas and era years included."""

from collections.abc import Callable
from typing import Any

from django import forms

from kenshin.common.refusal import Refusal
from kenshin.common.values import parse_day, parse_decimal, parse_month


class _ParsedField(forms.Field):
    parse: Callable[[str], Any]

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        try:
            return self.parse(text) if text else None
        except Refusal as refusal:
            raise forms.ValidationError(refusal.message, code=refusal.code) from refusal


class DayField(_ParsedField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    parse = staticmethod(parse_day)


class MonthField(_ParsedField):
    widget = forms.DateInput({"type": "month", "placeholder": "2025-04"}, format="%Y-%m")
    parse = staticmethod(parse_month)


class NumberField(_ParsedField):
    widget = forms.TextInput({"inputmode": "decimal"})
    parse = staticmethod(parse_decimal)
