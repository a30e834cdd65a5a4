"""The minimum charge a month (最低月額料金): a line that makes up what the segment's other lines fall short by."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from kenshin.tariffs.rating.charge import Charge, PriceRow, RatedPart
from kenshin.tariffs.rating.keys import monthly_key
from kenshin.tariffs.rating.lines import LineKind, prorated_working
from kenshin.tariffs.rating.rounding import prorate_yen
from kenshin.tariffs.rating.values import Factors, Line, Prices
from kenshin.tariffs.rating.words import Phrase, in_yen, per_month, sen

TITLE = Phrase("最低月額料金", "Minimum charge")
_TOP_UP = Phrase("最低月額料金との差額", "Top-up to the minimum charge")


def _working(line: Line) -> Phrase:
    words = Phrase("{minimum} − {before}", "{minimum} − {before}")
    return words.fill(minimum=prorated_working(line), before=sen(line["before"]))


LineKind(
    code="minimum",
    name=_TOP_UP,
    meaning=Phrase(
        "料金がプランの最低月額料金を下回る場合の差額です。",
        "Brings a very small charge up to your plan's monthly minimum.",
    ),
    working=_working,
    cause="minimum",
)


@dataclass(frozen=True, slots=True)
class MinimumCharge(Charge):
    code, position, title = "minimum", 90, TITLE
    keys = {"minimum": monthly_key(TITLE)}

    amount: Decimal

    @classmethod
    def of(cls, prices: Prices) -> Self | None:
        return None if prices.minimum is None else cls(prices.minimum)

    def lines(self, part: RatedPart, factors: Factors) -> list[Line]:
        minimum = prorate_yen(self.amount, part.days, part.of_days)
        if part.subtotal >= minimum:
            return []
        line = part.prorated("minimum", _TOP_UP.ja, self.amount)
        line["amount"], line["before"] = str(minimum - part.subtotal), str(part.subtotal)
        return [line]

    def terms_of_sum(self) -> Iterator[Phrase]:
        """It stands in place of the sum."""
        return iter(())

    def price_rows(self) -> Iterator[PriceRow]:
        if self.amount:
            formal = Phrase("最低月額料金（1か月）", "Minimum charge (a month)")
            yield PriceRow("minimum", TITLE, per_month(self.amount), in_documents=(formal, in_yen(self.amount)))

    def clauses(self) -> Iterator[Phrase]:
        if self.amount:
            yield Phrase(
                "再エネ賦課金を除く料金（オプションの割引前）が最低月額料金を下回る月は、最低月額料金を申し受けます。",
                "In a month when the charge without the levy, and before any option's discount, is below the minimum "
                "charge, you pay the minimum.",
            )
