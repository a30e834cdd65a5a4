"""Prices and supplies for the pure rating function."""

from datetime import date, timedelta
from decimal import Decimal

from kenshin.tariffs.rating import Factors, Period, Prices, Rules, Segment, Supply, Tier, rate

RULES = Rules(irregular_period_days=5, due_days=30, tax_percent=10)
FACTORS = Factors(levy=Decimal("3.49"), units={"fuel": Decimal("-6.33")})
NOVEMBER_10 = date(2024, 11, 10)
FEES = {"transfer": 220, "sms": 220, "paper": 110}

STANDARD = Prices(
    id=1,
    plan="standard",
    effective_on=date(2024, 4, 1),
    base={10: Decimal("311.75"), 15: Decimal("467.63"), 30: Decimal("935.25"), 50: Decimal("1558.75")},
    tiers=[Tier(120, Decimal("29.80")), Tier(300, Decimal("36.40")), Tier(None, Decimal("40.49"))],
    tier_proration="width",
    minimum=Decimal("328.08"),
    adjustments=["fuel"],
    discounts={"gas-set": 102},
    fees=FEES,
)
AQUA = Prices(
    id=2,
    plan="aqua",
    effective_on=date(2024, 4, 1),
    base={10: Decimal("586.75"), 15: Decimal("880.13"), 30: Decimal("1760.25"), 40: Decimal("2347.00")},
    tiers=[Tier(300, Decimal("23.66")), Tier(None, Decimal("30.40"))],
    discounts={"gas-set": 102},
    fees=FEES,
)


def supply(*parts, first=NOVEMBER_10, period_days=30, **rest):
    """Each part is a segment's prices, amperes, days, and the kWh metered up to its end."""
    segments, day = [], first
    for prices, amperes, days, metered in parts:
        segments.append(Segment(day, day + timedelta(days), prices, amperes, Decimal(metered)))
        day += timedelta(days)
    end_on = first + timedelta(period_days)
    return Supply(Period(end_on.replace(day=1), first, end_on), segments, **rest)


def rated(*parts, factors=FACTORS, **rest):
    return rate(supply(*parts, **rest), factors, RULES)


def values(rating, kind, key="amount"):
    return [line[key] for line in rating.lines if line["kind"] == kind]
