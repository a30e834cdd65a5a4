"""An adjustment's unit by its formula: from three-month trade prices, or from a month of spot prices."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from kenshin.common.calendar import add_months
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.rating.rounding import SEN, half_up


def average_price(*, weights: Mapping[str, Decimal], trade_prices: Mapping[str, int], cap: int | None) -> int:
    weighted = sum((weight * trade_prices[fuel] for fuel, weight in weights.items()), Decimal(0))
    average = int(half_up(weighted / 100)) * 100
    return average if cap is None else min(average, cap)


def adjustment_unit(*, average: int, base_price: int, per_1000: Decimal) -> Decimal:
    return half_up((average - base_price) * per_1000 / 1000, SEN)


class MarketFormula(NamedTuple):
    """`lower`, `upper` and `cap` are yen per kWh before tax. The cap limits the mean, and not each half-hour."""

    area: str
    months_before: int
    from_day: int
    lower: Decimal
    upper: Decimal
    loss_percent: Decimal
    cap: Decimal | None = None

    def window(self, month: date) -> tuple[date, date]:
        """The days whose prices set that bill month's unit. The end is excluded."""
        first = add_months(month, -self.months_before)
        return first.replace(day=self.from_day), add_months(first, 1).replace(day=self.from_day)

    def limited(self, mean: Decimal) -> Decimal:
        return mean if self.cap is None else min(mean, self.cap)

    def distance(self, mean: Decimal) -> Decimal:
        """How far the mean, within the cap, is above `upper` or (negative) below `lower`."""
        price = self.limited(mean)
        return price - min(max(price, self.lower), self.upper)

    def unit(self, *, mean: Decimal, tax_percent: int) -> Decimal:
        return half_up(self.distance(mean) * (100 + tax_percent) / (100 - self.loss_percent), SEN)


def mean_price(*, total_sen: int, days: int) -> Decimal:
    """The plain mean of those days' half-hours, in yen, cut at the sen."""
    return total_sen // (days * SLOTS) * SEN
