"""The one table of the kinds of line. Each kind is added by the module that makes such lines."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from kenshin.tariffs.rating.values import Line
from kenshin.tariffs.rating.words import Phrase, sen

LINE_KINDS: dict[str, "LineKind"] = {}
# A line's text in words, which `audit` does not compare. Every other key is an operand.
WORDING_KEYS = ("label", "label_en", "working")


@dataclass(frozen=True, kw_only=True)
class LineKind:
    """`meaning` tells a customer what such a line is for, and `working` gives the arithmetic of one.

    `cause` is the heading under which it counts when a bill is set against the one before. A percentage discount is a
    share of the lines that are `discountable`.
    """

    code: str
    name: Phrase
    meaning: Phrase
    working: Callable[[Line], Phrase]
    cause: str = "prices"
    per_segment: bool = True
    discountable: bool = False

    def __post_init__(self) -> None:
        LINE_KINDS[self.code] = self


def worded(line: Line) -> Line:
    """Store the line's arithmetic in Japanese with it, for the PDF, which then needs no words of its own for it."""
    line["working"] = LINE_KINDS[line["kind"]].working(line).ja
    return line


def prorated_working(line: Line) -> Phrase:
    return _prorated_words(line["unit_price"], line["days"], line["of_days"])


def per_kwh_working(line: Line) -> Phrase:
    above, up_to = line.get("above", 0), line.get("up_to")
    return _per_kwh_words(line["quantity"], line["unit_price"], line["amount"], above, up_to)


# The bills of a run share a few thousand of these.
@lru_cache(maxsize=1024)
def _prorated_words(unit_price: str, days: int, of_days: int) -> Phrase:
    monthly = sen(unit_price)
    if days == of_days:
        return Phrase(f"{monthly} × 1か月", f"{monthly} × 1 month")
    return Phrase(f"{monthly} × {days}/{of_days}日", f"{monthly} × {days}/{of_days} days")


@lru_cache(maxsize=8192)
def _per_kwh_words(kwh: int, unit_price: str, amount: str, above: int, up_to: int | None) -> Phrase:
    product, exact = f"{kwh:,} kWh × {sen(unit_price)}", kwh * Decimal(unit_price)
    if exact != Decimal(amount):
        words = Phrase("{product} = {exact}（円未満切り捨て）", "{product} = {exact}, cut down to whole yen")
    elif up_to is None and not above:
        return Phrase(product, product)
    elif up_to is None:
        words = Phrase("{product}（{above} kWh超過分）", "{product} (over {above} kWh)")
    elif above:
        words = Phrase("{product}（{above} kWh超過 {up_to} kWhまで）", "{product} (over {above}, up to {up_to} kWh)")
    else:
        words = Phrase("{product}（{up_to} kWhまで）", "{product} (up to {up_to} kWh)")
    return words.fill(product=product, exact=sen(exact), above=above, up_to=up_to)


def either_working(line: Line) -> Phrase:
    """For a kind whose lines go by kWh or by the month."""
    return per_kwh_working(line) if "quantity" in line else prorated_working(line)
