"""Further charges that the retailer names, such as wheeling or the capacity contribution."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple, Self

from kenshin.tariffs.rating.charge import Charge, PlanFacts, PriceRow, RatedPart
from kenshin.tariffs.rating.keys import (
    NAME_KEYS,
    USUAL_PER_UNIT,
    BadFigure,
    ChoiceKey,
    ListKey,
    NumberKey,
    TableKey,
    Usual,
)
from kenshin.tariffs.rating.lines import LineKind, either_working, worded
from kenshin.tariffs.rating.sizes import one_unit
from kenshin.tariffs.rating.values import Factors, Line, Prices
from kenshin.tariffs.rating.words import Phrase, joined, named, per_kwh, per_month, plain, sen

TITLE = Phrase("その他の料金", "Further charges")
_PER = {
    "kwh": Phrase("1kWhあたり", "Per kWh"),
    "size": Phrase("1kVA・1kW（10A）あたりの月額", "A month, per kVA or kW (10 A)"),
    "month": Phrase("月額", "A month"),
}
_USUAL: dict[str, Usual] = {"kwh": "price", "size": USUAL_PER_UNIT, "month": "monthly"}


def _working(line: Line) -> Phrase:
    if not (by_size := line.get("operands")):
        return either_working(line)
    words = Phrase("{words}（月額は {price} × {units}）", "{words} (a month is {price} × {units})")
    return words.fill(words=either_working(line), price=sen(by_size["per_unit"]), units=by_size["units"])


LineKind(
    code="further",
    name=TITLE,
    meaning=Phrase(
        "料金表に定める、ご使用量やご契約の大きさに応じた料金、または毎月一定の料金です。",
        "A charge in your plan's price table, by usage, by contract size or by the month.",
    ),
    working=_working,
)


class _Further(NamedTuple):
    name: Phrase
    per: str
    price: Decimal


@dataclass(frozen=True, slots=True)
class FurtherCharges(Charge):
    code, position, title = "charges", 60, TITLE
    keys = {
        "charges": ListKey(
            label=TITLE,
            each=TableKey(
                label=Phrase("料金", "Charge"),
                keys={
                    **NAME_KEYS,
                    "per": ChoiceKey(label=Phrase("単位", "Charged"), choices=_PER, required=True),
                    "price": NumberKey(
                        label=Phrase("金額（円）", "Yen"),
                        required=True,
                        usual=lambda row: _USUAL[row["per"]],
                        is_price=True,
                    ),
                },
            ),
        )
    }

    each: tuple[_Further, ...]
    size_unit: str

    @classmethod
    def check(cls, figures: Mapping[str, Any], plan: PlanFacts) -> None:
        seen = set()
        for index, charge in enumerate(figures.get("charges", ())):
            if (charge["name"], charge["per"]) in seen:
                words = Phrase(
                    "同じ名称の料金がすでにあります。別の名称にしてください。",
                    "Another charge has this name. Give each its own.",
                )
                raise BadFigure("duplicate_key", words, "charges", index, "name")
            seen.add((charge["name"], charge["per"]))
            if charge["per"] == "size" and plan.size_unit == "none":
                words = Phrase(
                    "この料金プランのご契約には大きさがありません。1kWhあたりか月額を選んでください。",
                    "This plan's contracts have no size. Charge it per kWh or by the month.",
                )
                raise BadFigure("invalid_value", words, "charges", index, "per")

    @classmethod
    def of(cls, prices: Prices) -> Self | None:
        each = tuple(
            _Further(named(charge["name"], charge.get("name_en")), charge["per"], Decimal(charge["price"]))
            for charge in prices.figures.get("charges", ())
        )
        return cls(each, prices.size_unit) if each else None

    def lines(self, part: RatedPart, factors: Factors) -> list[Line]:
        lines = []
        for name, per, price in self.each:
            if per == "kwh":
                line = part.per_kwh("further", name.ja, part.billed_kwh, price)
            elif per == "month":
                line = part.prorated("further", name.ja, price)
            else:
                units = part.segment.size.units
                line = part.prorated("further", name.ja, price * units)
                line["operands"] = {"per_unit": str(price), "units": plain(units)}
            if name.en != name.ja:
                line["label_en"] = name.en
            lines.append(worded(line))
        return lines

    def price_rows(self) -> Iterator[PriceRow]:
        for name, per, price in self.each:
            value = per_kwh(price) if per == "kwh" else per_month(price)
            if per == "size":
                value = Phrase("{unit}につき{yen}", "{yen} for each {unit}").fill(
                    unit=one_unit(self.size_unit), yen=value
                )
            yield PriceRow(f"charge:{name.ja}:{per}", name, value)

    def terms_of_sum(self) -> Iterator[Phrase]:
        return iter(dict.fromkeys(each.name for each in self.each))

    def clauses(self) -> Iterator[Phrase]:
        if monthly := [each.name for each in self.each if each.per != "kwh"]:
            yield Phrase(
                "{names}は、ご使用がない月も全額を申し受けます。1か月に満たない期間は日割りします。",
                "These are due in full in a month with no use, and are prorated for a part month: {names}.",
            ).fill(names=joined(monthly))
