"""Reducing a segment's half-hours to the measures that its charges need, in integers.

Half-hours and spot prices come as flat arrays from the segment's first midnight, in Wh and in sen, with `MISSING` in
each gap. Import NumPy only where it is used, so that a command that measures nothing does not wait for it.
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
    is_partial = not agreed and has_gap(wh)
    if is_partial and prices.needs.no_gaps:
        raise UnusableUsage("missing_half_hours", *days_with_gaps(wh, start_on))
    if prices.needs.spot_prices and (spot_sen is None or has_gap(spot_sen)):
        raise MissingFactor(SPOT)
    if not (agreed or is_partial) and (total := int(wh.sum())):
        return Weights(start_on, end_on, wh, total, even=False, spot_sen=spot_sen)
    return Weights(start_on, end_on, wh * 0 + 1, len(wh), even=True, spot_sen=spot_sen)


def has_gap(values: "Integers") -> bool:
    return bool(values.item(values.argmin()) < 0)  # On arrays this short, `min` takes twice as long.


def measures_of(prices: Prices, weights: Weights, *, kwh: Fraction) -> dict[str, Any]:
    """What a segment needs besides its total to be rated, and what its bill stores. `kwh` is the segment's own."""
    measures: dict[str, Any] = {"kwh": str(kwh), "even": True} if weights.even else {"kwh": str(kwh)}
    for charge in prices.charges:
        if (measure := charge.measure(weights)) is not None:
            measures[charge.code] = measure
    return measures


def days_with_gaps(values: "Integers", start_on: date) -> tuple[date, date]:
    """The range from the first day with a gap through the last."""
    gaps = (values < 0).nonzero()[0]
    return start_on + timedelta(days=int(gaps[0]) // SLOTS), start_on + timedelta(days=int(gaps[-1]) // SLOTS + 1)
