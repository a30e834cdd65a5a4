"""What requests and answers are described with. A request is read strictly, since a misspelt field must not pass."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail

from kenshin.common._hints import not_known
from kenshin.common.refusal import Refusal
from kenshin.common.values import parse_day, parse_month, quoted
from kenshin.contracts.parsing import message_for_typed, parse_supply_point

_MOST_FAULTS = 100
# The framework would take "no" for false and true for 1.
_JSON_TYPES = [
    (serializers.BooleanField, bool, "boolean"),
    (serializers.IntegerField, int, "integer"),
    (serializers.CharField, str, "string"),
    (serializers.ListField, list, "array"),
]


class Output(serializers.Serializer[Any]):
    def get_fields(self) -> dict[str, Any]:
        """A field declared as `from_` is named `from`."""
        return {name.removesuffix("_"): field for name, field in super().get_fields().items()}


class Input(Output):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise serializers.ValidationError({"non_field_errors": [_("Send a JSON object here.")]})
        faults = ((name, [error]) for name in data if (error := self._fault(name, data[name])))
        if errors := dict(islice(faults, _MOST_FAULTS)):
            raise serializers.ValidationError(errors)
        return super().to_internal_value(data)

    def _fault(self, name: str, value: object) -> ErrorDetail | None:
        if name not in self.fields:
            refusal = not_known(name, self.fields, code="unknown_field")
            return ErrorDetail(refusal.message, refusal.code)
        for kind, python_type, json_type in () if isinstance(self, Query) else _JSON_TYPES:
            if isinstance(self.fields[name], kind) and value is not None and type(value) is not python_type:
                return ErrorDetail(_("Send a JSON %(type)s here.") % {"type": json_type}, "invalid")
        return None


class Query(Input):
    """The parameters of a query string."""


class Previewable(Query):
    dry_run = serializers.BooleanField(default=False, help_text="Answer with what would happen, and store nothing.")


def _parsed(parse: Callable[[str], Any], value: object) -> Any:
    try:
        return parse(str(value))
    except Refusal as refusal:
        raise serializers.ValidationError(message_for_typed(refusal, str(value)), refusal.code) from None


class Day(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        if not re.fullmatch(r"\d{4}-\d\d-\d\d", str(value), re.ASCII):
            message = _("%(value)s is not a date. Write it as 2024-12-01.") % {"value": quoted(value)}
            raise serializers.ValidationError(message, "invalid_date")
        day: date = _parsed(parse_day, value)
        return day


@extend_schema_field({"type": "string", "pattern": r"^[0-9]{4}-(0[1-9]|1[0-2])$", "example": "2024-12"})
class Month(serializers.Field[Any, Any, str, Any]):
    def to_internal_value(self, data: Any) -> Any:
        return _parsed(parse_month, data)

    def to_representation(self, value: date | str) -> str:
        return str(value)[:7]


@extend_schema_field({"type": "string", "pattern": "^[0-9]{22}$", "example": "0300000000000000000001"})
class SupplyPointNumber(serializers.CharField):
    def to_internal_value(self, data: Any) -> Any:
        return _parsed(parse_supply_point, data)


@extend_schema_field({"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$", "example": "935.25"})
class Exact(serializers.CharField):
    """A decimal in an answer. It is a string, so that no reader takes it through binary floating point."""

    def to_representation(self, value: Any) -> str:
        return value if isinstance(value, str) else format(value, "f")


def texts(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(max_length=50), **options)


def missing_field(name: str) -> serializers.ValidationError:
    """For a field that only some plans need: the answer is that for any other required field."""
    return serializers.ValidationError({name: [serializers.Field.default_error_messages["required"]]}, code="required")
