"""Form fields that read dates and numbers as the imports do: full-width digits, commas and era years included."""

from django import forms

from kenshin.common.values import parse_day, parse_decimal, parse_month
from kenshin.contracts.forms import ParsedField


class DayField(ParsedField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    parse = staticmethod(parse_day)


class MonthField(ParsedField):
    widget = forms.DateInput({"type": "month", "placeholder": "2025-04"}, format="%Y-%m")
    parse = staticmethod(parse_month)


class NumberField(ParsedField):
    widget = forms.TextInput({"inputmode": "decimal"})
    parse = staticmethod(parse_decimal)
