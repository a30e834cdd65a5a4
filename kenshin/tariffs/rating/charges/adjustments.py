"""Adjustments whose unit is set for each bill month, such as the fuel cost adjustment (燃料費調整額)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from kenshin.tariffs.rating.charge import Charge, PriceRow, RatedPart
from kenshin.tariffs.rating.lines import LineKind, per_kwh_working, prorated_working, worded
from kenshin.tariffs.rating.values import Factors, Line, MissingFactor, Prices
from kenshin.tariffs.rating.words import Phrase, named

TITLE = Phrase("調整額", "Adjustments")


def _working(line: Line) -> Phrase:
    if "quantity" in line:
        return per_kwh_working(line)
    words = Phrase("{amount}（最低料金の{kwh} kWh分）", "{amount} (for the first {kwh} kWh)")
    return words.fill(amount=prorated_working(line), kwh=line["up_to"])


LineKind(
    code="adjustment",
    name=TITLE,
    meaning=Phrase(
        "月ごとに決まる単価に、ご使用量を掛けた金額です。プラスの月もマイナスの月もあります。",
        "Your usage times a unit that is set for each month. It can be a plus or a minus.",
    ),
    working=_working,
    cause="adjustment",
)


@dataclass(frozen=True, slots=True)
class AdjustmentCharge(Charge):
    """Its key, `adjustments`, names entries of the catalog, so the catalog reads and checks it."""

    code, position, title = "adjustments", 70, TITLE

    codes: Sequence[str]
    names: Mapping[str, str]

    @classmethod
    def of(cls, prices: Prices) -> Self | None:
        return cls(prices.adjustments, prices.names) if prices.adjustments else None

    def lines(self, part: RatedPart, factors: Factors) -> list[Line]:
        lines = []
        for code in self.codes:
            if code not in factors.units:
                raise MissingFactor(code)
            label, kwh = self.names.get(code, code), part.billed_kwh
            if part.has_minimum_block and code in factors.block_units:
                if (figure := factors.block_units[code]) is None:
                    raise MissingFactor(code)
                line = part.prorated("adjustment", label, figure)
                line["code"], line["up_to"] = code, part.included
                lines.append(worded(line))
                if not (kwh := kwh - part.included):
                    continue
            lines.append(part.per_kwh("adjustment", label, kwh, factors.units[code]))
            lines[-1]["code"] = code
        return lines

    def terms_of_sum(self) -> Iterator[Phrase]:
        """Its price rows name each adjustment."""
        return iter(())

    def price_rows(self) -> Iterator[PriceRow]:
        for code in self.codes:
            yield PriceRow(f"adjustment:{code}", named(self.names.get(code, code)), named(""), adjustment=code)
