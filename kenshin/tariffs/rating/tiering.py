"""Prices that rise in tiers. A version's own tiers and those of a band both use this."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import Any

from kenshin.tariffs.rating.charge import PriceRow, RatedPart
from kenshin.tariffs.rating.keys import BadFigure, ListKey, NumberKey, TableKey, price_key
from kenshin.tariffs.rating.rounding import prorate_kwh
from kenshin.tariffs.rating.values import Line, Tier
from kenshin.tariffs.rating.words import Phrase, per_kwh

PRICE = Phrase("単価（円/kWh）", "Yen per kWh")
TIERS_KEY = ListKey(
    label=Phrase("電力量料金の段階", "Energy tiers"),
    help=Phrase(
        "小さい順に並べます。最後の段階には上限を入れません。",
        "From the lowest tier to the highest. The last has no upper bound.",
    ),
    each=TableKey(
        label=Phrase("段階", "Tier"),
        keys={
            "up_to": NumberKey(label=Phrase("上限（kWh）", "Up to (kWh)"), decimals=0, usual=5000),
            "price": price_key(PRICE),
        },
    ),
)
PRORATIONS = {
    "cumulative": Phrase("各段階の上限を日割り", "Prorate each bound"),
    "width": Phrase("各段階の幅を日割り", "Prorate each tier's width"),
}


def read_tiers(stored: Sequence[Mapping[str, Any]]) -> tuple[Tier, ...]:
    return tuple(Tier(tier.get("up_to"), Decimal(tier["price"])) for tier in stored)


def check_tiers(stored: Sequence[Mapping[str, Any]], *place: str | int, above: int = 0) -> None:
    bounds = [tier.get("up_to") for tier in stored]
    if not bounds or bounds[-1] is not None or None in bounds[:-1]:
        words = Phrase(
            "すべての使用量に単価が1つ決まるようにしてください。最後以外の段階には上限を設定し、最後の段階には設定しません。",
            "Every kWh needs one price. Give each tier but the last an upper bound, and the last none.",
        )
        raise BadFigure("gap", words, *place)
    for index, (lower, upper) in enumerate(pairwise([above, *(tier["up_to"] for tier in stored[:-1])])):
        if upper <= lower:
            words = Phrase(
                "上限{upper}が{lower}以下になっています。段階は小さい順に並べてください。",
                "The bound {upper} does not lie above {lower}. List the tiers from lowest to highest.",
            )
            raise BadFigure("tiers_out_of_order", words.fill(lower=lower, upper=upper), *place, index, "up_to")


@dataclass(frozen=True, slots=True)
class Tiering:
    """`above` is the kWh of a whole month that a block pays for. The bounds still count from 0."""

    tiers: Sequence[Tier]
    proration: str
    above: int = 0
    # Most bills have the same share of a month, so its labels and bounds are worked out once.
    _steps: dict[tuple[str, int, int], list[tuple[str, int | None, Decimal]]] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )

    def bounds(self, days: int, of_days: int) -> Iterator[int | None]:
        """The upper bound of each tier over that share of a month; None for the open one."""
        previous, bound = self.above, prorate_kwh(self.above, days, of_days)
        for up_to, _price in self.tiers:
            if up_to is None:
                yield None
            else:
                if self.proration == "width":
                    bound += prorate_kwh(up_to - previous, days, of_days)
                else:
                    bound = prorate_kwh(up_to, days, of_days)
                previous = up_to
                yield bound

    def lines(self, part: RatedPart, kind: str, label: str, kwh: int) -> list[Line]:
        """A line for each tier that the kWh reach."""
        if (steps := self._steps.get(key := (label, part.days, part.of_days))) is None:
            steps = self._steps[key] = [
                (f"{label} 第{index + 1}段階" if len(self.tiers) > 1 else label, bound, self.tiers[index].price)
                for index, bound in enumerate(self.bounds(part.days, part.of_days))
            ]
        lines, above = [], part.included
        for text, bound, price in steps:
            reached = kwh if bound is None or kwh < bound else bound
            if reached > above:
                line = part.per_kwh(kind, text, reached - above, price)
                line["above"], line["up_to"] = above, bound
                lines.append(line)
                above = reached
        return lines

    def prices_in_words(self) -> Iterator[Phrase]:
        above = self.above
        for up_to, price in self.tiers:
            if up_to is None:
                words = (
                    Phrase("{yen}（{above}kWh超過分）", "{yen} over {above} kWh") if above else Phrase("{yen}", "{yen}")
                )
            elif above:
                words = Phrase("{yen}（{above}kWh超過{up_to}kWhまで）", "{yen} over {above}, up to {up_to} kWh")
            else:
                words = Phrase("{yen}（{up_to}kWhまで）", "{yen} up to {up_to} kWh")
            yield words.fill(yen=per_kwh(price), above=above, up_to=up_to)
            above = up_to or 0

    def proration_row(self) -> PriceRow:
        label = Phrase("段階の日割計算", "Tiers in a part month")
        return PriceRow("tier_proration", label, PRORATIONS[self.proration], order=10_000, is_detail=True)
