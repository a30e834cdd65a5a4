"""Loading a catalog file. It adds to what is stored, through the same operations as the console."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from django.db import models, transaction

from kenshin.common import locks
from kenshin.tariffs._transfer import parse_account_number, parse_account_type
from kenshin.tariffs.catalog._options import load_options
from kenshin.tariffs.catalog.document import Node, Readers, open_document
from kenshin.tariffs.catalog.plans import PlanLoader
from kenshin.tariffs.catalog.rows import NAMES, merged, one_of, required_if_new
from kenshin.tariffs.models import (
    SPOT_AREAS,
    Adjustment,
    AdjustmentUnit,
    Area,
    BlockUnit,
    Change,
    FuelPrice,
    Levy,
    Policy,
    Retailer,
    Subsidy,
)
from kenshin.tariffs.models.factors import FUELS, MARKET_FIELDS, Factor
from kenshin.tariffs.operations import entries
from kenshin.tariffs.operations.book import Book
from kenshin.tariffs.operations.metering import move_reading

BUNDLED = Path(__file__).with_name("bundled.toml")


@transaction.atomic
def load_catalog(path: Path, *, today: date, book: Book, accept_unusual: bool = False) -> list[Change]:
    """Load a file, whole or not at all, and return the versions and changes of wording that it published."""
    locks.BOOK.take()
    loader = PlanLoader(today, book, accept_unusual=accept_unusual)
    # In the order in which they depend on each other.
    sections: Readers = {
        "retailer": _retailer,
        "terms": partial(_terms, load=loader),
        "options": partial(load_options, load=loader),
        "adjustments": partial(_adjustments, load=loader),
        "fuel_prices": partial(_fuel_prices, load=loader),
        "levy": partial(_levy, load=loader),
        "subsidy": partial(_subsidy, load=loader),
        "metering_exceptions": partial(_metering_exceptions, load=loader),
        "plans": loader.plans,
        "wording": loader.wording,
    }
    with open_document(path) as root:
        found = root.fields(dict.fromkeys(sections, Node.itself))
        for name, read in sections.items():
            if name in found:
                read(found[name])
    return loader.published


def _retailer(node: Node) -> None:
    names = [field.name for field in Retailer._meta.fields if isinstance(field, models.CharField)]
    tables: dict[str, Readers] = {
        "debit": {name.removeprefix("debit_"): Node.text for name in names if name.startswith("debit_")},
        "transfer": dict.fromkeys(Retailer.TRANSFER_KEYS, Node.text)
        | {"account_type": _text_or_whole(parse_account_type), "account_number": _text_or_whole(parse_account_number)},
    }
    places = {f"{table}_{key}": (table, key) for table, readers in tables.items() for key in readers}
    own: Readers = {name: Node.text for name in names if name not in places}
    required = () if Retailer.objects.exists() else ("name", "address")
    values = node.fields(own | dict.fromkeys(tables, Node.itself), required=required)
    for table in tables.keys() & values.keys():
        values |= {f"{table}_{key}": value for key, value in values.pop(table).fields(tables[table]).items()}
    with node.here(**places):
        entries.save_settings(merged(Retailer, {"id": 1}, values))


def _text_or_whole(parse: Callable[[str], str]) -> Callable[[Node], str]:
    def read(node: Node) -> str:
        text = str(node.value) if isinstance(node.value, int) else node.text()
        with node.here():
            return parse(text)

    return read


def _terms(node: Node, *, load: PlanLoader) -> None:
    values = node.fields({field.name: _reader_of(field) for field in Policy._meta.fields if field.editable})
    with node.here():
        entries.save_settings(merged(Policy, {"id": 1}, values), accept_unusual=load.accept_unusual)


def _reader_of(field: "models.Field[Any, Any]") -> Callable[[Node], Any]:
    if isinstance(field, models.BooleanField):
        return Node.flag
    if isinstance(field, models.DecimalField):
        return lambda node: node.number(field.decimal_places)
    if isinstance(field, models.IntegerField):
        return _whole_or_none if field.null else Node.whole
    return Node.paragraph


def _whole_or_none(node: Node) -> int | None:
    """TOML has no null, so `false` takes the figure away."""
    return None if node.value is False else node.whole()


def _adjustments(table: Node, *, load: PlanLoader) -> None:
    readers = NAMES | {
        "weights": lambda node: dict.fromkeys(FUELS, 0) | node.fields(dict.fromkeys(FUELS, lambda n: n.number(6))),
        "description": Node.paragraph,
        "description_en": Node.paragraph,
        "area": lambda node: node.text() and node.one_of(Area.values),
        "base_price": Node.whole,
        "cap": Node.whole,
        "per_1000": lambda node: node.number(5),
        "block_per_1000": lambda node: node.number(5),
        "market": _market,
        "correction": Node.paragraph,
        "units": lambda node: node.keyed(Node.month),
        "block_units": lambda node: node.keyed(Node.month),
    }
    places = {fuel: ("weights", fuel) for fuel in FUELS} | {
        name: ("market", key) for key, name in MARKET_FIELDS.items()
    }
    for code, node in table.keyed(Node.code).items():
        values = node.fields(readers, required=required_if_new(Adjustment, code, "name"))
        if "block_units" in values:
            values["has_block_figure"] = True
        units, block_units = values.pop("units", {}), values.pop("block_units", {})
        formulas = values.pop("weights", {}) | values.pop("market", {})
        correction = values.pop("correction", "")
        adjustment = merged(Adjustment, {"code": code}, values | formulas)
        with node.here(code=(), **places):
            entries.save_adjustment(
                adjustment, today=load.today, book=load.book, correction=correction, accept_unusual=load.accept_unusual
            )
        model: type[models.Model]
        for model, published in ((AdjustmentUnit, units), (BlockUnit, block_units)):
            for month, unit in published.items():
                key = {"adjustment": adjustment, "month": month}
                row: Any = merged(model, key, {"unit": unit.number(signed=True)})
                _factor(unit, row, load=load)


def _market(node: Node) -> dict[str, Any]:
    """The whole formula, as the adjustment's fields. An empty table removes it."""
    readers: Readers = {
        "area": lambda node: node.one_of([area.value for area in SPOT_AREAS]),
        **dict.fromkeys(("months_before", "from_day"), Node.whole),
        **dict.fromkeys(("lower", "upper", "loss_percent", "cap"), Node.number),
    }
    values = node.fields(readers, required=tuple(key for key in readers if key != "cap") if node.value else ())
    return {name: values.get(key, "" if key == "area" else None) for key, name in MARKET_FIELDS.items()}


def _factor(node: Node, factor: Factor, *, load: PlanLoader) -> None:
    with node.here(unit=(), year=(), month=()):
        entries.save_factor(factor, today=load.today, accept_unusual=load.accept_unusual)


def _fuel_prices(table: Node, *, load: PlanLoader) -> None:
    for month, node in table.keyed(Node.month).items():
        prices = node.fields(dict.fromkeys(FUELS, Node.whole), required=FUELS)
        _factor(node, merged(FuelPrice, {"month": month}, prices), load=load)


def _levy(table: Node, *, load: PlanLoader) -> None:
    for year, node in table.keyed(Node.whole).items():
        _factor(node, merged(Levy, {"year": year}, {"unit": node.number()}), load=load)


def _subsidy(table: Node, *, load: PlanLoader) -> None:
    for month, node in table.keyed(Node.month).items():
        _factor(node, merged(Subsidy, {"month": month}, {"unit": node.number()}), load=load)


def _metering_exceptions(array: Node, *, load: PlanLoader) -> None:
    readers: Readers = {"area": one_of(Area), "metering_day": Node.whole, "month": Node.month, "date": Node.day}
    for node in array.elements():
        values = node.fields({**readers, "correction": Node.paragraph}, required=tuple(readers))
        with node.here(read_on=("date",)):
            move_reading(
                read_on=values.pop("date"),
                **values,
                book=load.book,
                today=load.today,
                accept_unusual=load.accept_unusual,
            )
