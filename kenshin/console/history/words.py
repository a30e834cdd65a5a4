"""Stored values as a person would read them."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.core.exceptions import ObjectDoesNotExist
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from kenshin.common.clock import JAPAN
from kenshin.common.templatetags.formats import who
from kenshin.common.text import format_day, format_month, labelled
from kenshin.console.access.masking import masked
from kenshin.console.access.names import name_of
from kenshin.tariffs.comparison import FEE_NAMES, changed_items
from kenshin.tariffs.models import Adjustment, Option, Plan, PlanVersion
from kenshin.tariffs.models.fields import validate_month
from kenshin.tariffs.models.power_mix import Source
from kenshin.tariffs.queries import Catalog

NONE = "—"
_IN_PRICE_ITEMS = set(PlanVersion.CONTENT) - {"starts"}
_ON_DATE = PlanVersion.Starts.ON_DATE  # As nearly every version starts, so it goes without saying.
_SECRET = re.compile("password|secret|digest|hash|token|(^|_)key$")


class Item(NamedTuple):
    """`old` is None where the thing is new, and `new` where it is gone."""

    label: str
    old: str | None
    new: str | None


def _label(field: Any) -> str:
    name = str(field.verbose_name)
    return name if name.startswith("kWh") else str(capfirst(name))


class Words:
    """Short-lived, like the catalog that it holds: each row that a value points to is read once."""

    def __init__(self, *, unmasked: bool) -> None:
        self.unmasked = unmasked
        self.catalog = Catalog()
        self._rows: dict[tuple[type[models.Model], object], Any] = {}

    def row(self, model: Any, pk: object) -> Any:
        if (model, pk) not in self._rows:
            self._rows[model, pk] = model._base_manager.filter(pk=pk).first()
        return self._rows[model, pk]

    def read(self, model: Any, pks: Iterable[object]) -> None:
        """Read in one query the rows that `row` will be asked for."""
        if wanted := {pk for pk in pks if pk and (model, pk) not in self._rows}:
            found = model._base_manager.in_bulk(wanted)
            self._rows |= {(model, pk): found.get(pk) for pk in wanted}

    def name(self, row: models.Model | None) -> str:
        try:
            return name_of(row) if isinstance(row, User) else str(row or _("(deleted)"))
        except ObjectDoesNotExist:
            return _("(deleted)")

    def differences(self, old: Any, new: Any, fields: list[Any]) -> Iterator[Item]:
        """Between two states of one row, either of which may be None."""
        is_version = isinstance(old or new, PlanVersion)
        for field in fields:
            # A field that was given no name for people is the machine's business.
            if field._verbose_name is None or field.primary_key or (is_version and field.name in _IN_PRICE_ITEMS):
                continue
            values = [getattr(row, field.attname) for row in (old, new) if row]
            if values[0] != values[1] if old and new else values[0] not in (None, "", [], {}, False, _ON_DATE):
                shown = [row and self._value(field, getattr(row, field.attname)) for row in (old, new)]
                yield Item(_label(field), *shown)
        if is_version:
            for version in filter(None, (old, new)):
                self._stand_in_for_deleted(version)
            for item in changed_items(old if new else None, new or old, self.catalog):
                yield Item(item.label, item.old if old else None, item.new) if new else Item(item.label, item.new, None)

    def _stand_in_for_deleted(self, version: PlanVersion) -> None:
        """A deleted draft's plan, options and adjustments may have been deleted too, and its prices name them."""
        plan = self.row(Plan, version.plan_id)
        if plan is None:
            events = Plan.pgh_event_model.objects.filter(pgh_obj_id=version.plan_id)  # type: ignore[attr-defined]
            plan = Plan(pk=version.plan_id, **(events.values("code", "area", "size").first() or {}))
        version.plan = plan
        for code in (*version.discounts, *version.addons):
            self.catalog.options.setdefault(code, Option(code=code, name=_("(deleted)")))
        for code in version.adjustments:
            self.catalog.adjustments.setdefault(code, Adjustment(code=code, name=_("(deleted)")))

    def _value(self, field: Any, value: Any) -> str:
        if value in (None, "", [], {}):
            return NONE
        if _SECRET.search(field.name):
            return _("(not shown)")
        if field.name.endswith("account_number") and not self.unmasked:
            return masked(value)
        if field.is_relation:
            return self.name(self.row(field.related_model, value))
        if field.choices:
            return str(dict(field.flatchoices).get(value, value))
        if field.name == "by" or field.name.endswith("_by"):
            return who(value)
        if validate_month in field.validators:
            return format_month(value)
        return str(value) if field.name.endswith("year") else self._plain(value)

    def _plain(self, value: Any) -> str:
        match value:
            case bool():
                return _("Yes") if value else _("No")
            case datetime():
                local = value.astimezone(JAPAN)
                return f"{format_day(local.date())} {local:%H:%M}"
            case date():
                return format_day(value)
            case int() | Decimal():
                return f"{Decimal(value).normalize():,f}"
            case list():
                return " / ".join(self._term(each) for each in value)
            case dict():
                return " / ".join(labelled(self._term(key), self._plain(each)) for key, each in value.items())
            case _other:
                return str(value)

    def _term(self, code: Any) -> str:
        if not isinstance(code, str):
            return self._plain(code)
        names: dict[str, object] = {**FEE_NAMES, **self.catalog.adjustments, **self.catalog.options}
        return str(Source(code).label if code in Source.values else names.get(code, code))
