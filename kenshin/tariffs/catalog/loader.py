"""Loading a catalog file. It adds to what is stored, through the same operations as the console."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

from django.db import models, transaction

from kenshin.common import db
from kenshin.common.refusal import save_valid
from kenshin.tariffs.catalog.document import Node, open_document
from kenshin.tariffs.models import (
    Adjustment,
    AdjustmentUnit,
    FuelPrice,
    Levy,
    Option,
    Plan,
    PlanVersion,
    Policy,
    PowerMix,
    Retailer,
    Subsidy,
)
from kenshin.tariffs.models.factors import FUELS
from kenshin.tariffs.operations import plans
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.operations.metering import move_reading
from kenshin.tariffs.operations.power_mix import publish_power_mix

M = TypeVar("M", bound=models.Model)
Readers = dict[str, Callable[[Node], Any]]

BUNDLED = Path(__file__).with_name("bundled.toml")
NAMES: Readers = {"name": Node.text, "name_en": Node.text}


@transaction.atomic
def load_catalog(path: Path, *, today: date, book: Book) -> list[PlanVersion]:
    """Load a file, whole or not at all, and return the versions that it published."""
    db.lock(plans.CATALOG_LOCK)
    loader = _Loader(today, book, [])
    # In the order in which they depend on each other.
    sections: Readers = {
        "retailer": _retailer,
        "terms": _terms,
        "options": _options,
        "adjustments": _adjustments,
        "fuel_prices": _fuel_prices,
        "levy": _levy,
        "subsidy": _subsidy,
        "metering_exceptions": loader.metering_exceptions,
        "plans": loader.plans,
    }
    with open_document(path) as root:
        found = root.fields(dict.fromkeys(sections, _itself))
        for name, load in sections.items():
            if name in found:
                load(found[name])
    return loader.published


def _itself(node: Node) -> Node:
    return node


def _merged(model: type[M], key: dict[str, Any], values: dict[str, Any]) -> M:
    instance = model._default_manager.filter(**key).first() or model(**key)
    for name, value in values.items():
        setattr(instance, name, value)
    return instance


def _store(node: Node, model: type[M], key: dict[str, Any], values: dict[str, Any]) -> M:
    instance = _merged(model, key, values)
    with node.here():
        save_valid(instance)
    return instance


def _retailer(node: Node) -> None:
    names = [field.name for field in Retailer._meta.fields if isinstance(field, models.CharField)]
    debit: Readers = {name.removeprefix("debit_"): Node.text for name in names if name.startswith("debit_")}
    own: Readers = {name: Node.text for name in names if not name.startswith("debit_")}
    values = node.fields(own | {"debit": lambda table: table.fields(debit)})
    values |= {f"debit_{name}": value for name, value in values.pop("debit", {}).items()}
    _store(node, Retailer, {"id": 1}, values)


def _terms(node: Node) -> None:
    readers: Readers = {
        field.name: Node.flag if isinstance(field, models.BooleanField) else Node.whole
        for field in Policy._meta.fields
        if field.editable
    }
    _store(node, Policy, {"id": 1}, node.fields(readers))


def _options(table: Node) -> None:
    numbers: Readers = dict.fromkeys(("term_months", "mid_term_fee", "free_last_months"), Node.whole)
    for code, node in table.items():
        values = node.fields(NAMES | numbers | {"needs_gas": Node.flag})
        if not Option.objects.filter(code=code).exists():
            values.setdefault("needs_gas", code.startswith("gas-set"))
        _store(node, Option, {"code": code}, values)


def _adjustments(table: Node) -> None:
    readers = NAMES | {
        "weights": lambda node: dict.fromkeys(FUELS, 0) | node.fields(dict.fromkeys(FUELS, lambda n: n.number(6))),
        "base_price": Node.whole,
        "cap": Node.whole,
        "per_1000": lambda node: node.number(5),
        "units": Node.items,
    }
    for code, node in table.items():
        values = node.fields(readers)
        units, weights = values.pop("units", []), values.pop("weights", {})
        adjustment = _store(node, Adjustment, {"code": code}, values | weights)
        for _month, unit in units:
            _store_factor(unit, AdjustmentUnit, {"adjustment": adjustment, "month": unit.key().month()}, unit.signed())


def _store_factor(node: Node, model: type[M], key: dict[str, Any], unit: Decimal) -> None:
    _store(node, model, key, {"unit": unit, "invented": False})


def _fuel_prices(table: Node) -> None:
    for _month, node in table.items():
        values = node.fields(dict.fromkeys(FUELS, Node.whole), required=FUELS)
        _store(node, FuelPrice, {"month": node.key().month()}, values | {"invented": False})


def _levy(table: Node) -> None:
    for _year, node in table.items():
        _store_factor(node, Levy, {"year": node.key().whole()}, node.number())


def _subsidy(table: Node) -> None:
    for _month, node in table.items():
        _store_factor(node, Subsidy, {"month": node.key().month()}, node.number())


def _amounts(table: Node) -> dict[str, str]:
    return {key: str(node.number()) for key, node in table.items()}


def _yen(table: Node) -> dict[str, int]:
    return {key: node.whole() for key, node in table.items()}


def _tiers(array: Node) -> list[dict[str, Any]]:
    readers: Readers = {"up_to": Node.whole, "price": lambda node: str(node.number())}
    return [node.fields(readers, required=("price",)) for node in array.elements()]


@dataclass
class _Loader:
    """The sections whose rules depend on the date and on the retailer's book."""

    today: date
    book: Book
    published: list[PlanVersion]

    def metering_exceptions(self, array: Node) -> None:
        readers: Readers = {"area": Node.text, "metering_day": Node.whole, "month": Node.month, "date": Node.day}
        for node in array.elements():
            values = node.fields(readers, required=tuple(readers))
            with node.here():
                move_reading(read_on=values.pop("date"), **values, book=self.book)

    def plans(self, table: Node) -> None:
        readers = NAMES | {
            "area": Node.text,
            "rider_of": Node.text,
            "excludes": Node.texts,
            "drops": Node.texts,
            "sources": Node.texts,
            "year_round": Node.flag,
            "known_from": Node.month,
            "known_through": Node.month,
            "ends_on": Node.day,
            "versions": Node.elements,
            "power_mix": Node.elements,
        }
        read = [(code, node, node.fields(readers)) for code, node in table.items()]
        for code, node, values in sorted(read, key=lambda plan: "rider_of" in plan[2]):
            versions, mixes = values.pop("versions", []), values.pop("power_mix", [])
            ends_on = values.pop("ends_on", None)
            with node.here():
                if "rider_of" in values:
                    known = Plan.objects.in_bulk(field_name="code")
                    plans.check_known([values["rider_of"]], known, "rider_of")
                    values["rider_of"] = known[values["rider_of"]]
                plan = _merged(Plan, {"code": code}, values)
                plans.save_plan(plan)
                if ends_on:
                    plans.announce_plan_end(plan, ends_on=ends_on, today=self.today, book=self.book)
            for version in versions:
                self._version(plan, version)
            for mix in mixes:
                self._power_mix(plan, mix)

    def _version(self, plan: Plan, node: Node) -> None:
        readers: Readers = {
            "effective_on": Node.day,
            "base": _amounts,
            "tiers": _tiers,
            "tier_proration": Node.text,
            "minimum": Node.number,
            "adjustments": Node.texts,
            "discounts": _yen,
            "fees": _yen,
            "reason": Node.text,
            "explanation": Node.paragraph,
            "correction": Node.paragraph,
        }
        version = PlanVersion(plan=plan, **node.fields(readers, required=("effective_on", "base", "tiers")))
        # A version that was since withdrawn or corrected stays so, unless the file now gives a new correction.
        for stored in plan.versions.filter(effective_on=version.effective_on).exclude(status=PlanVersion.Status.DRAFT):
            if all(getattr(stored, name) == getattr(version, name) for name in PlanVersion.FIGURES) and (
                stored.status == PlanVersion.Status.PUBLISHED or version.correction in ("", stored.correction)
            ):
                return
        with node.here():
            plans.save_draft(version)
            plans.publish_version(version, today=self.today, book=self.book)
        self.published.append(version)

    def _power_mix(self, plan: Plan, node: Node) -> None:
        readers: Readers = {
            "fiscal_year": Node.whole,
            "kind": Node.text,
            "shares": _amounts,
            "certificates": Node.number,
            "co2": lambda node: node.number(3),
        }
        values = node.fields(readers, required=tuple(readers))
        if not plan.power_mixes.filter(**values).exists():
            with node.here():
                publish_power_mix(PowerMix(plan=plan, **values), today=self.today)
