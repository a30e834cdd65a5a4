"""The half-hours and spot prices that a stored bill was made from, whatever has been revised since."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from kenshin.common.calendar import days_from, iso_day
from kenshin.metering.half_hours import MeterDays, MeterHalfHours, read_rows
from kenshin.tariffs.rating import Segment
from kenshin.tariffs.rating.half_hours import SLOTS, Weights, weights_of
from kenshin.tariffs.spot.queries import SpotPrices, prices_at_revisions

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers


class BilledHalfHours(NamedTuple):
    """Flat arrays from the segment's first midnight. A half-hour was billed the segment's kWh × `each` ÷ `total`.

    `metered_wh` is None where equal weights stood in for it. `weights.spot_sen` has the prices before any cap.
    """

    metered_wh: "Integers | None"
    weights: Weights


def half_hours_as_billed(
    segment: Segment, *, rows: bytes | None = None, read_prices: Callable[..., SpotPrices] = prices_at_revisions
) -> BilledHalfHours | None:
    """For a segment of `stored.supply_of`. None if its charges did not go by half-hours.

    For many segments, pass the `rows` that `read_rows` gave for its days, and a `read_prices` that remembers.
    """
    import numpy as np

    prices, measures = segment.prices, segment.measures
    if not prices.needs.half_hours:
        return None
    days, spot_sen = days_from(segment.start_on, segment.end_on), None
    if prices.needs.spot_prices:
        revisions = tuple(measures.get("price_revisions", {}).get(iso_day(day), 0) for day in days)
        spot_sen = read_prices(prices.area, start_on=segment.start_on, revisions=revisions).sen
    ends = {"start_on": segment.start_on, "end_on": segment.end_on}
    if measures.get("even"):
        wh = np.zeros(len(days) * SLOTS, dtype=np.int64)
    else:
        wanted = MeterDays(supply_point_id=measures["supply_point_id"], **ends)
        rows = read_rows([wanted])[0] if rows is None else rows
        wh = MeterHalfHours(wanted, rows, at_revisions=measures.get("usage_revisions", {})).wh(**ends)
    weights = weights_of(prices, **ends, wh=wh, agreed=False, spot_sen=spot_sen)
    return BilledHalfHours(metered_wh=None if weights.even else wh, weights=weights)
