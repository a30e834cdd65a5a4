"""The minimum charge a month (最低月額料金): a line that makes up what the segment's other lines fall short by."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from kenshin.tariffs.rating.charge import Charge, Part, PriceRow
from kenshin.tariffs.rating.keys import monthly_key
from kenshin.tariffs.rating.lines import LineKind, prorated_working
from kenshin.tariffs.rating.rounding import prorate_yen
from kenshin.tariffs.rating.values import Factors, Line, Prices
from kenshin.tariffs.rating.words import Words, in_yen, per_month, sen

TITLE = Words("最低月額料金", "Minimum charge")
_TOP_UP = Words("最低月額料金との差額", "Top-up to the minimum charge")


def _working(line: Line) -> Words:
    words = Words("{minimum} − {before}", "{minimum} − {before}")
    return words.fill(minimum=prorated_working(line), before=sen(line["before"]))


LineKind(
    code="minimum",
    name=_TOP_UP,
    meaning=Words(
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

    def lines(self, part: Part, factors: Factors) -> list[Line]:
        minimum = prorate_yen(self.amount, part.days, part.of_days)
        if part.subtotal >= minimum:
            return []
        line = part.prorated("minimum", _TOP_UP.ja, self.amount)
        line["amount"], line["before"] = str(minimum - part.subtotal), str(part.subtotal)
        return [line]

    def terms_of_sum(self) -> Iterator[Words]:
        """It stands in place of the sum."""
        return iter(())

    def price_rows(self) -> Iterator[PriceRow]:
        if self.amount:
            formal = Words("最低月額料金（1か月）", "Minimum charge (a month)")
            yield PriceRow("minimum", TITLE, per_month(self.amount), in_documents=(formal, in_yen(self.amount)))

    def clauses(self) -> Iterator[Words]:
        if self.amount:
            yield Words(
                "再エネ賦課金を除く料金（オプションの割引前）が最低月額料金を下回る月は、最低月額料金を申し受けます。",
                "In a month when the charge without the levy, and before any option's discount, is below the minimum "
                "charge, you pay the minimum.",
            )
