"""Giving segments what their versions need from half-hours: weights, spot prices and the contract power."""

from collections.abc import Iterable, Sequence
from datetime import date
from fractions import Fraction
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from kenshin.billing.run._contract_power import Peak
from kenshin.billing.run.meters import Meter, is_measured
from kenshin.common.calendar import DAY
from kenshin.metering.half_hours import revisions_by_day
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Period, Prices, Segment
from kenshin.tariffs.rating.half_hours import days_with_gaps, has_gap, measures_of, weights_of
from kenshin.tariffs.rating.sizes import contract_power
from kenshin.tariffs.rating.usage import Reading, Span, UnusableUsage, metered_exactly
from kenshin.tariffs.spot.queries import SpotPrices

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers


def is_agreed(readings: Iterable[Reading], start_on: date, end_on: date) -> bool:
    """Whether any usage in these days was agreed."""
    return any(reading.agreed and reading.start_on < end_on and start_on < reading.end_on for reading in readings)


def exact_usage(
    period: Period, *, spans: Sequence[Span], versions: Sequence[Prices], meter: Meter, readings: Sequence[Reading]
) -> list[Fraction]:
    """The kWh up to the end of each span. Raises `UnusableUsage`, also for a gap that a version cannot bear."""
    if not readings and not meter.half_hours.has_gaps:  # As for most bills.
        totals = accumulate(int(meter.half_hours.wh(span.start_on, span.end_on).sum()) for span in spans)
        return [Fraction(wh, 1000) for wh in totals]
    try:
        reached = metered_exactly(period, spans, readings, meter.half_hours.daily_wh())
    except UnusableUsage as unusable:
        # Once some half-hours have come, name the rest as what is missing, since a reading would not cure it.
        if unusable.reason == "missing_usage" and meter.half_hours.wh(spans[0].start_on, spans[-1].end_on).max() >= 0:
            _check_no_gaps(spans, versions=versions, meter=meter, readings=readings)
        raise
    _check_no_gaps(spans, versions=versions, meter=meter, readings=readings)
    return reached


def _check_no_gaps(
    spans: Sequence[Span], *, versions: Sequence[Prices], meter: Meter, readings: Sequence[Reading]
) -> None:
    """Contract power needs every half-hour of the bill, and some charges those of their own segment."""
    if not meter.half_hours.has_gaps:
        return
    needed = [span[:2] for span, prices in zip(spans, versions, strict=True) if prices.needs.no_gaps]
    if any(span.unit == "demand" for span in spans):
        needed.insert(0, (spans[0].start_on, spans[-1].end_on))
    for start_on, end_on in needed:
        wh = meter.half_hours.wh(start_on, end_on)
        if wh.min() < 0 and not is_agreed(readings, start_on, end_on):
            raise UnusableUsage("missing_half_hours", *days_with_gaps(wh, start_on))


def missing_prices(segments: Sequence[Segment], catalog: Catalog) -> dict[str, Any] | None:
    """The area, and the first and last day, that lack a spot price which a segment needs."""
    gaps = [
        (one.prices.area, *days_with_gaps(sen, one.start_on))
        for one in segments
        if one.prices.needs.spot_prices and has_gap(sen := _spot(one, catalog).sen)
    ]
    return {"area": gaps[0][0], "first": gaps[0][1], "last": gaps[-1][2] - DAY} if gaps else None


def measured(
    segment: Segment, *, kwh: Fraction, wh: "Integers", agreed: bool, peak: Peak | None, catalog: Catalog
) -> Segment:
    """The segment with its measures. `kwh` is its own exact usage, and `peak` sets the bill's contract power."""
    prices, measures, capacity = segment.prices, {}, segment.capacity
    if prices.needs.half_hours:
        spot = _spot(segment, catalog) if prices.needs.spot_prices else None
        days = {"start_on": segment.start_on, "end_on": segment.end_on}
        weights = weights_of(prices, **days, wh=wh, agreed=agreed, spot_sen=spot.sen if spot else None)
        measures = measures_of(prices, weights, kwh=kwh)
        if spot and (revisions := revisions_by_day(segment.start_on, spot.revisions)):
            measures["price_revisions"] = revisions
    if prices.size_unit == "demand":
        capacity = contract_power(peak.wh if peak else 0)
        if peak:
            measures["peak"] = peak.stored
    return segment._replace(capacity=capacity, measures=measures)


def measured_for_bill(
    segments: Sequence[Segment],
    *,
    month: date,
    reached: Sequence[Fraction],
    meter: Meter,
    readings: Sequence[Reading],
    catalog: Catalog,
) -> list[Segment]:
    """A bill's segments, each with the record of the half-hours that it used. `reached` is the kWh up to each end."""
    on_demand = any(one.prices.size_unit == "demand" for one in segments)
    peak = meter.peak(month=month, end_on=segments[-1].end_on) if on_demand else None
    results = list(segments)
    for index, segment in enumerate(segments):
        if is_measured(segment.prices):
            days = segment.start_on, segment.end_on
            one = measured(
                segment,
                kwh=reached[index] - reached[index - 1] if index else reached[0],
                wh=meter.half_hours.wh(*days),
                agreed=is_agreed(readings, *days),
                peak=peak,
                catalog=catalog,
            )
            used: dict[str, Any] = {"supply_point_id": meter.supply_point_id}
            if revisions := meter.half_hours.revisions(*days):
                used["usage_revisions"] = revisions
            results[index] = one._replace(measures={**one.measures, **used})
    return results


def _spot(segment: Segment, catalog: Catalog) -> SpotPrices:
    return catalog.spot(segment.prices.area, segment.start_on, segment.end_on)
