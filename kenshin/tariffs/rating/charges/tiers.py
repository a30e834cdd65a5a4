"""The energy charge (電力量料金) in tiers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from kenshin.tariffs.rating.charge import Charge, PlanFacts, PriceRow, RatedPart
from kenshin.tariffs.rating.keys import ChoiceKey
from kenshin.tariffs.rating.lines import LineKind, per_kwh_working
from kenshin.tariffs.rating.tiering import PRORATIONS, TIERS_KEY, Tiering, check_tiers
from kenshin.tariffs.rating.values import Factors, Line, Prices
from kenshin.tariffs.rating.words import Phrase, in_yen

TITLE = Phrase("電力量料金", "Energy charge")
# A tier's label in the legal documents, by whether it has a lower and an upper bound.
_FORMAL = {
    (False, False): Phrase("電力量料金（1kWh）", "Energy charge (per kWh)"),
    (False, True): Phrase("電力量料金　{up_to}kWhまで（1kWh）", "Energy charge, up to {up_to} kWh (per kWh)"),
    (True, True): Phrase(
        "電力量料金　{above}kWhを超え{up_to}kWhまで（1kWh）",
        "Energy charge, over {above} and up to {up_to} kWh (per kWh)",
    ),
    (True, False): Phrase("電力量料金　{above}kWhを超える分（1kWh）", "Energy charge, over {above} kWh (per kWh)"),
}

LineKind(
    code="energy",
    name=TITLE,
    meaning=Phrase(
        "ご使用量に応じた料金です。各段階の単価は、その段階の使用量にだけかかります。",
        "The electricity that you used. Each tier's price applies only to the kWh within it.",
    ),
    working=per_kwh_working,
    discountable=True,
)


@dataclass(frozen=True, slots=True)
class TierCharge(Charge):
    code, position, title = "tiers", 30, TITLE
    keys = {
        "tiers": TIERS_KEY,
        "tier_proration": ChoiceKey(
            label=Phrase("段階の日割り方法", "Tiers in a part month"), choices=PRORATIONS, default="cumulative"
        ),
    }

    tiering: Tiering

    @classmethod
    def check(cls, figures: Mapping[str, Any], plan: PlanFacts) -> None:
        if "tiers" in figures:
            check_tiers(figures["tiers"], "tiers", above=figures.get("block", {}).get("kwh", 0))

    @classmethod
    def of(cls, prices: Prices) -> Self | None:
        above = prices.figures.get("block", {}).get("kwh", 0)
        return cls(Tiering(prices.tiers, prices.tier_proration, above)) if prices.tiers else None

    def lines(self, part: RatedPart, factors: Factors) -> list[Line]:
        return self.tiering.lines(part, "energy", "電力量料金", part.kwh)

    def price_rows(self) -> Iterator[PriceRow]:
        label = Phrase("電力量料金 第{n}段階", "Energy charge, tier {n}")
        above = self.tiering.above
        for number, value in enumerate(self.tiering.prices_in_words(), 1):
            up_to, price = self.tiering.tiers[number - 1]
            formal = _FORMAL[bool(above), bool(up_to)].fill(above=above, up_to=up_to)
            yield PriceRow(f"tier:{number}", label.fill(n=number), value, number, in_documents=(formal, in_yen(price)))
            above = up_to or 0
        if len(self.tiering.tiers) > 1:
            yield self.tiering.proration_row()
