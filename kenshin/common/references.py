"""References and codes that people type. Two that differ only in case, width, spacing or kind of dash are the same.

What is stored keeps its spelling, so rows from before this rule stay as they are.
"""

import re
import string
from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.lookups import In
from django.utils.translation import gettext as _

from kenshin.common._unicode import nfkc

_DASHES = "\u2010\u2012\u2013\u2014\u2015\u2212\u30fc"
_FROM, _TO, _DROPPED = string.ascii_uppercase + _DASHES, string.ascii_lowercase + "-" * len(_DASHES), " "
_TABLE = str.maketrans(_FROM, _TO, _DROPPED)
_FIGURE = re.compile(r"(?:[a-z]+:)?[0-9]+")  # Perhaps after the word for its source.


def reference_key(text: str) -> str:
    return text.lower().replace(_DROPPED, "") if text.isascii() else nfkc(text).translate(_TABLE)


class ReferenceKey(models.Func):
    """`reference_key` of a column, in SQL. A large table needs an index on it. Plain ASCII takes a quicker way."""

    template = (
        "CASE WHEN octet_length(%(expressions)s) = length(%(expressions)s) "
        f"THEN lower(replace(%(expressions)s, '{_DROPPED}', '') COLLATE \"C\") "
        f"ELSE translate(normalize(%(expressions)s, NFKC), '{_FROM}{_DROPPED}', '{_TO}') END"
    )
    output_field = models.TextField()


def spelt_alike(rows: models.QuerySet[Any], texts: Iterable[str], *, field: str = "reference") -> models.QuerySet[Any]:
    return rows.filter(In(ReferenceKey(field), list({reference_key(text) for text in texts})))


class Spellings:
    """Gives each reference the spelling under which these tables have it, or else the one in which it first came."""

    def __init__(self, *tables: models.QuerySet[Any]) -> None:
        self._tables = tables
        self._first: dict[str, str] = {}

    def of(self, references: list[str]) -> list[str]:
        keys = {one: _whole_key(one) for one in references}
        wanted = [*keys.values(), *(f"{key}.0" for key in keys.values() if _FIGURE.fullmatch(key))]
        stored = [
            found for rows in self._tables for found in spelt_alike(rows, wanted).values_list("reference", flat=True)
        ]
        for spelling in [*sorted(stored), *references]:
            self._first.setdefault(_whole_key(spelling), spelling)
        exact = set(stored)
        return [one if one in exact else self._first[keys[one]] for one in references]


def _whole_key(text: str) -> str:
    """A program that takes the reference 17 for a figure saves it as 17.0."""
    key = reference_key(text)
    return whole if _FIGURE.fullmatch(whole := key.removesuffix(".0")) else key


def check_distinct(row: models.Model, field: str) -> None:
    """For a model's `clean`. An exact repeat is left to its unique constraint, and an unchanged value passes."""
    rows, value = type(row)._default_manager.all(), getattr(row, field)
    if not isinstance(value, str) or "\0" in value or rows.filter(**{field: value}).exists():
        return
    if other := spelt_alike(rows.exclude(pk=row.pk), [value], field=field).values_list(field, flat=True).first():
        message = _("%(other)s is registered already, and differs only in case, width or spacing. Check for a repeat.")
        raise ValidationError({field: message % {"other": other}})
