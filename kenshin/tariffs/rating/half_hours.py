"""Reducing a segment's half-hours to the measures that its charges need, in integers.

Half-hours and spot prices come as flat arrays from the segment's first midnight, in Wh and in sen, with `MISSING` in
each gap. NumPy is imported when first used, so that a command that measures nothing does not wait for it.
"""

from datetime import date, timedelta
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from kenshin.tariffs.rating.usage import UnusableUsage
from kenshin.tariffs.rating.values import MissingFactor, Prices

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Integers = NDArray[np.int64]

SLOTS = 48
MISSING = -1
SPOT = "spot"


class Weights(NamedTuple):
    """How a segment's kWh is spread. `even` says that equal weights stand in for the metered ones."""

    start_on: date
    end_on: date
    each: "Integers"
    total: int
    even: bool
    spot_sen: "Integers | None"


def weights_of(
    prices: Prices, *, start_on: date, end_on: date, wh: "Integers", agreed: bool, spot_sen: "Integers | None" = None
) -> Weights:
    """Raises `UnusableUsage` or `MissingFactor` for a gap that the version cannot do without."""
    import numpy as np

    has_gap = not agreed and wh.min() < 0
    if has_gap and prices.needs.no_gaps:
        raise UnusableUsage("missing_half_hours", *days_with_gaps(wh, start_on))
    if prices.needs.spot_prices and (spot_sen is None or spot_sen.min() < 0):
        raise MissingFactor(SPOT)
    total = 0 if agreed or has_gap else int(wh.sum())
    each = wh if total else np.ones(len(wh), dtype=np.int64)
    return Weights(start_on, end_on, each, total or len(wh), even=not total, spot_sen=spot_sen)


def measures_of(prices: Prices, weights: Weights, *, kwh: Fraction) -> dict[str, Any]:
    """What a segment needs besides its total to be rated, and what its bill stores. `kwh` is the segment's own."""
    found = {charge.code: charge.measure(weights) for charge in prices.charges}
    measures = {code: measure for code, measure in found.items() if measure is not None}
    return {"kwh": str(kwh), **({"even": True} if weights.even else {}), **measures}


def days_with_gaps(values: "Integers", start_on: date) -> tuple[date, date]:
    """The range from the first day with a gap through the last."""
    gaps = (values < 0).nonzero()[0]
    return start_on + timedelta(days=int(gaps[0]) // SLOTS), start_on + timedelta(days=int(gaps[-1]) // SLOTS + 1)
