"""Versions written as in a catalog file, and bills rated from them with no database."""

import tomllib
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np

from kenshin.tariffs.catalog.document import Node
from kenshin.tariffs.catalog.plans import _version
from kenshin.tariffs.models import Plan
from kenshin.tariffs.operations.plans import _check_charges
from kenshin.tariffs.rating import Factors, Period, Segment, Supply, rate
from kenshin.tariffs.rating.half_hours import measures_of, weights_of
from tests.tariffs.rating.supplies import RULES

JUNE_20 = date(2024, 6, 20)
NO_LEVY = Factors(levy=Decimal(0))


def prices_of(toml, *, size="none", area="kansai"):
    version = _version(
        Plan(code="plan", size=size, area=area), Node(tomllib.loads(f"effective_on = 2024-04-01\n{toml}"))
    )
    _check_charges(version)
    return version.prices(names={})


def bill(prices, kwh, *, size=0, first=JUNE_20, days=30, period_days=30, factors=NO_LEVY, options=(), **metered):
    """One segment. `wh` and `spot` are a figure for each half-hour, repeated to fill the days."""
    end_on, measures = first + timedelta(days), {}
    if prices.needs.half_hours:
        wh, spot = (np.resize(np.array(metered.get(name, [-1])), days * 48) for name in ("wh", "spot"))
        agreed = metered.get("agreed", False)
        weights = weights_of(prices, start_on=first, end_on=end_on, wh=wh, agreed=agreed, spot_sen=spot)
        measures = measures_of(prices, weights, kwh=Fraction(kwh))
    amperes, capacity = (size, 0) if prices.size_unit == "amperes" else (0, Decimal(size))
    exact = Fraction(kwh)
    segment = Segment(first, end_on, prices, amperes, Decimal(exact.numerator) / exact.denominator, capacity, measures)
    period = Period(date(2024, 7, 1), first, first + timedelta(period_days))
    return rate(Supply(period, [segment], options), factors, RULES)
