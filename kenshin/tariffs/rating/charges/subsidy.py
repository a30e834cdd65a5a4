"""The government's subsidy, which every plan has in the months that have one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from kenshin.tariffs.rating.charge import Charge, PriceRow, RatedPart
from kenshin.tariffs.rating.lines import LineKind, per_kwh_working
from kenshin.tariffs.rating.values import Factors, Line, Prices
from kenshin.tariffs.rating.words import Phrase

TITLE = Phrase("国の支援による値引き", "Government subsidy")

LineKind(
    code="subsidy",
    name=TITLE,
    meaning=Phrase(
        "対象の月に、国の支援によりご使用量に応じて値引きします。",
        "A reduction for each kWh, paid for by the government in some months.",
    ),
    working=per_kwh_working,
    cause="subsidy",
)


@dataclass(frozen=True, slots=True)
class SubsidyCharge(Charge):
    code, position, title = "subsidy", 80, TITLE

    @classmethod
    def of(cls, prices: Prices) -> Self:
        return cls()

    def lines(self, part: RatedPart, factors: Factors) -> list[Line]:
        return [part.per_kwh("subsidy", TITLE.ja, part.billed_kwh, -factors.subsidy)] if factors.subsidy else []

    def terms_of_sum(self) -> Iterator[Phrase]:
        """It is taken off, in some months only."""
        return iter(())

    def price_rows(self) -> Iterator[PriceRow]:
        return iter(())
