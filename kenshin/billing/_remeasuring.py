"""Measuring the days of stored bills for other prices, for previews, estimates and comparisons. Nothing here writes.

Each segment keeps its billed kWh, and the contract's own half-hours give the spread and the contract power. Where
some are missing, or usage was agreed, the result is `estimated`:

- A missing half-hour is the mean of the segment's others at that time of day. Failing that, and for agreed usage,
  `profile` gives the spread.
- With no half-hour in twelve periods, the contract power is `usual_power`, or else what that spread of its kWh gives.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from kenshin.billing.run._contract_power import Peak
from kenshin.billing.run._measuring import is_agreed, measured, missing_prices
from kenshin.billing.run.meters import Meter, MeterRequest, Meters, is_measured
from kenshin.common.calendar import DAY
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Contract
from kenshin.metering.queries import billable_usage
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Supply
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.rating.usage import Reading

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers

# From a start and an end, a weight for each half-hour of those days.
Profile = Callable[[date, date], "Integers"]


class Repriced(NamedTuple):
    """A stored bill's supply, whose segments have been given other `prices` and the size that goes with them."""

    contract_id: int
    supply: Supply
    usual_power: Decimal | None = None


class Remeasured(NamedTuple):
    """`supply` is ready for `rate`, or None if a spot price is missing for one of its days."""

    supply: Supply | None
    estimated: bool = False


def evenly(start_on: date, end_on: date) -> "Integers":
    import numpy as np

    return np.ones((end_on - start_on).days * SLOTS, dtype=np.int64)


def remeasure(bills: Sequence[Repriced], *, catalog: Catalog, profile: Profile = evenly) -> Iterator[Remeasured]:
    """One result for each, in order. Keep a contract's bills together, and its half-hours are read once.

    If none of the prices need half-hours, nothing is read.
    """
    needing: dict[int, list[Supply]] = {}
    for bill in bills:
        if _needs_measuring(bill.supply):
            needing.setdefault(bill.contract_id, []).append(bill.supply)
    contracts = Contract.objects.in_bulk(needing)
    meters = Meters(_request(contracts[id_], supplies, catalog) for id_, supplies in needing.items())
    since: dict[int, date] = {}
    for request in meters.requests.values():
        since[request.supply_point_id] = min(request.first.start_on, since.get(request.supply_point_id, date.max))
    usage = billable_usage(since, readings_only=since) if since else {}
    for bill in bills:
        if not _needs_measuring(bill.supply):
            yield Remeasured(bill.supply)
        elif missing_prices(bill.supply.segments, catalog):
            yield Remeasured(None)
        else:
            meter = meters.of(bill.contract_id)
            readings = usage[meter.supply_point_id].readings
            yield _remeasured(bill, meter=meter, readings=readings, profile=profile, catalog=catalog)


def _needs_measuring(supply: Supply) -> bool:
    return any(is_measured(segment.prices) for segment in supply.segments)


def _request(contract: Contract, supplies: Sequence[Supply], catalog: Catalog) -> MeterRequest:
    district, segments = district_of(contract, catalog), [one for supply in supplies for one in supply.segments]
    # A bill may have other days than its month has now, if the metering day was corrected since.
    months = {supply.period.month for supply in supplies}
    months |= {district.period_on(day).month for one in segments for day in (one.start_on, one.end_on - DAY)}
    return MeterRequest(
        contract_id=contract.pk,
        supply_point_id=contract.supply_point_id,
        district=district,
        supplied_from=contract.start_on,
        first=district.period_of(min(months)),
        last=district.period_of(max(months)),
        with_peaks=any(one.prices.size_unit == "demand" for one in segments),
    )


def _remeasured(
    bill: Repriced, *, meter: Meter, readings: Sequence[Reading], profile: Profile, catalog: Catalog
) -> Remeasured:
    supply, estimated, before = bill.supply, False, Decimal(0)
    spreads: list[tuple[Fraction, Integers]] = []
    for segment in supply.segments:
        days = segment.start_on, segment.end_on
        wh, agreed = meter.half_hours.wh(*days), is_agreed(readings, *days)
        if agreed or wh.min() < 0:
            wh, estimated = profile(*days) if agreed else _filled(wh, profile(*days)), True
        spreads.append((Fraction(segment.metered - before), wh))
        before = segment.metered
    peak = None
    if any(segment.prices.size_unit == "demand" for segment in supply.segments):
        peak = meter.peak(month=supply.period.month, end_on=supply.segments[-1].end_on)
        if peak is None:
            most = max(int(1000 * kwh * int(wh.max()) / max(int(wh.sum()), 1)) for kwh, wh in spreads)
            peak = Peak(wh=int(bill.usual_power * 500) if bill.usual_power else most, stored={})
    segments = [
        measured(segment, kwh=kwh, wh=wh, agreed=False, peak=peak, catalog=catalog)
        for segment, (kwh, wh) in zip(supply.segments, spreads, strict=True)
    ]
    return Remeasured(supply._replace(segments=segments), estimated=estimated)


def _filled(wh: "Integers", profile: "Integers") -> "Integers":
    import numpy as np

    by_day = wh.reshape(-1, SLOTS)
    known = (by_day >= 0).sum(axis=0)
    if not known.all():
        return profile
    return np.where(by_day >= 0, by_day, by_day.clip(min=0).sum(axis=0) // known).ravel()
