"""The unit of a fuel or island adjustment, from three-month trade prices."""

from collections.abc import Mapping
from decimal import Decimal

from kenshin.tariffs.rating.rounding import SEN, half_up


def average_price(*, weights: Mapping[str, Decimal], trade_prices: Mapping[str, int], cap: int | None) -> int:
    weighted = sum((weight * trade_prices[fuel] for fuel, weight in weights.items()), Decimal(0))
    average = int(half_up(weighted / 100)) * 100
    return average if cap is None else min(average, cap)


def adjustment_unit(*, average: int, base_price: int, per_1000: Decimal) -> Decimal:
    return half_up((average - base_price) * per_1000 / 1000, SEN)
