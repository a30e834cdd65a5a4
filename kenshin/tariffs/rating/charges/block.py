"""One amount for the first kWh: a minimum charge (最低料金) or a fixed price (定額料金)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Self

from kenshin.tariffs.rating.charge import Charge, PlanFacts, PriceRow, RatedPart
from kenshin.tariffs.rating.keys import BadFigure, ChoiceKey, NumberKey, TableKey
from kenshin.tariffs.rating.lines import LineKind, prorated_working, worded
from kenshin.tariffs.rating.rounding import prorate_kwh
from kenshin.tariffs.rating.values import Factors, Line, Prices, Segment
from kenshin.tariffs.rating.words import Phrase, per_month

_NAMES = {
    "minimum": Phrase("最低料金", "Minimum charge for the first kWh"),
    "fixed": Phrase("定額料金", "Fixed charge"),
}


def _working(line: Line) -> Phrase:
    words = Phrase("{amount}（最初の{kwh} kWhまで）", "{amount} (the first {kwh} kWh)")
    return words.fill(amount=prorated_working(line), kwh=line["up_to"])


LineKind(
    code="block",
    name=Phrase("最低料金・定額料金", "Charge for the first kWh"),
    meaning=Phrase(
        "最初の一定のご使用量までをまとめた料金です。ご使用量がそれより少なくても、同じ金額です。",
        "One amount for the first kWh of the month. It is the same if you use less.",
    ),
    working=_working,
    discountable=True,
)


@dataclass(frozen=True, slots=True)
class BlockCharge(Charge):
    code, position, title = "block", 20, Phrase("最低料金・定額料金", "Charge for the first kWh")
    keys = {
        "block": TableKey(
            label=title,
            keys={
                "kind": ChoiceKey(label=Phrase("種類", "Kind"), choices=_NAMES, default="minimum"),
                "kwh": NumberKey(
                    label=Phrase("含まれる使用量（kWh）", "kWh included"),
                    decimals=0,
                    required=True,
                    usual=5000,
                ),
                "amount": NumberKey(
                    label=Phrase("月額（円）", "Yen a month"),
                    required=True,
                    usual=lambda block: 1500 + 80 * block["kwh"],  # A base charge, and each kWh at twice its worth.
                    is_price=True,
                ),
            },
        )
    }

    kind: str
    kwh: int
    amount: Decimal

    @classmethod
    def check(cls, figures: Mapping[str, Any], plan: PlanFacts) -> None:
        if "block" not in figures:
            return
        if not figures["block"]["kwh"]:
            words = Phrase("1kWh以上を入力してください。", "A block includes at least 1 kWh. Check the figure.")
            raise BadFigure("invalid_number", words, "block", "kwh")
        if "bands" in figures or "spot" in figures:
            words = Phrase(
                "最低料金・定額料金は、時間帯別料金や市場連動の料金と組み合わせられません。どちらかを削除してください。",
                "A block does not combine with bands or spot prices. Remove one.",
            )
            raise BadFigure("invalid_value", words, "block")

    @classmethod
    def of(cls, prices: Prices) -> Self | None:
        block = prices.figures.get("block")
        return cls(block.get("kind", "minimum"), block["kwh"], Decimal(block["amount"])) if block else None

    def lines(self, part: RatedPart, factors: Factors) -> list[Line]:
        part.included = prorate_kwh(self.kwh, part.days, part.of_days)
        if self.kind == "minimum":
            part.billed_kwh, part.has_minimum_block = max(part.kwh, part.included), True
        line = part.prorated("block", _NAMES[self.kind].ja, self.amount)
        line["label_en"], line["up_to"] = _NAMES[self.kind].en, part.included
        return [worded(line)]

    def price_rows(self) -> Iterator[PriceRow]:
        value = Phrase("{yen}（最初の{kwh}kWhまで）", "{yen} for the first {kwh} kWh")
        yield PriceRow(f"block:{self.kind}", _NAMES[self.kind], value.fill(yen=per_month(self.amount), kwh=self.kwh))

    def terms_of_sum(self) -> Iterator[Phrase]:
        yield Phrase(_NAMES[self.kind].ja, f"the {_NAMES[self.kind].en.lower()}")

    def notes(self, segment: Segment, *, kwh: int, lines: Sequence[Line]) -> Iterator[Phrase]:
        for line in lines:
            if line["kind"] == "block" and self.kind == "minimum" and kwh < (line["up_to"] or 0):
                yield Phrase(
                    "ご使用量（{kwh} kWh）が最低料金に含まれる{included} kWhに満たないため、"
                    "再エネ賦課金など1kWhごとの料金は{included} kWhとして計算しています。",
                    "The {kwh} kWh used are fewer than the {included} kWh that the minimum charge includes, so the "
                    "levy and other amounts per kWh are worked out on {included} kWh.",
                ).fill(kwh=kwh, included=line["up_to"])

    def clauses(self) -> Iterator[Phrase]:
        yield Phrase(
            "{name}には最初の{kwh}kWhまでの料金が含まれ、ご使用量がそれより少ない月や、ご使用がない月も全額を申し受けます。"
            "日割りをする期間は、{name}とそれに含まれる使用量を同じ割合で日割りします。",
            "One amount covers the first {kwh} kWh. It is due in full in a month with less use, or none. "
            "In a prorated period, the amount and its kWh are prorated alike.",
        ).fill(name=_NAMES[self.kind], kwh=self.kwh)
        if self.kind == "minimum":
            yield Phrase(
                "ご使用量が{kwh}kWhに満たない月は、再エネ賦課金など1kWhごとの料金を{kwh}kWhとして算定します。",
                "In a month under {kwh} kWh, the levy and other amounts per kWh are worked out on {kwh} kWh.",
            ).fill(kwh=self.kwh)
