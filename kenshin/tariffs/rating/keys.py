"""How a charge describes its keys. The catalog's reader, the console's form and the checks for slips all follow it.

A version stores what they read as JSON: a figure with decimals as a string, a whole one as a number. A key that is left
out, or has its default, is not stored.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from kenshin.tariffs.rating.words import Phrase

Usual = Literal["price", "monthly"] | int | None
USUAL_PER_UNIT = 2_500  # Yen a month for each kVA or kW.


class BadFigure(Exception):
    """A version's figures cannot be billed by. The doors show it as a refusal."""

    def __init__(self, code: str, words: Phrase, *place: str | int) -> None:
        super().__init__(code, words.en)
        self.code, self.words, self.place = code, words, place


@dataclass(frozen=True, kw_only=True)
class Key:
    """`sizes` limits it to plans with one of these `size` units."""

    label: Phrase
    help: Phrase | None = None
    required: bool = False
    sizes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class NumberKey(Key):
    """`usual` is the most that passes unquestioned: a number, or the setting for a price per kWh or a monthly amount.

    Where that depends on the other keys of its table, it is a function of the table.
    `is_price` says that the customer never pays more when it is lowered.
    """

    decimals: int = 2
    usual: Usual | Callable[[Mapping[str, Any]], Usual] = None
    is_price: bool = False


@dataclass(frozen=True, kw_only=True)
class TextKey(Key):
    """`tidy` gives the one spelling that is stored, or raises `BadFigure`. A form shows `example` beside it.

    `names_from` is a `ByNameKey` of the version, whose names a form offers.
    """

    tidy: Callable[[str], str] | None = None
    example: str = ""
    names_from: str = ""


@dataclass(frozen=True, kw_only=True)
class FlagKey(Key):
    default: bool = False


@dataclass(frozen=True, kw_only=True)
class ChoiceKey(Key):
    choices: Mapping[str, Phrase]
    default: str | None = None


@dataclass(frozen=True, kw_only=True)
class TableKey(Key):
    """Fixed keys. `unknown` is the code by which another is refused."""

    keys: Mapping[str, Key]
    unknown: str = "unknown_key"


@dataclass(frozen=True, kw_only=True)
class ListKey(Key):
    each: Key


@dataclass(frozen=True, kw_only=True)
class ByNameKey(Key):
    """A table whose keys are names that the retailer chooses."""

    each: Key


def price_key(label: Phrase, *, required: bool = True) -> NumberKey:
    return NumberKey(label=label, required=required, usual="price", is_price=True)


def monthly_key(label: Phrase, *, required: bool = False, sizes: tuple[str, ...] = ()) -> NumberKey:
    return NumberKey(label=label, required=required, sizes=sizes, usual="monthly", is_price=True)


NAME_KEYS = {
    "name": TextKey(label=Phrase("名称", "Name"), required=True),
    "name_en": TextKey(label=Phrase("英語の名称", "English name")),
}
