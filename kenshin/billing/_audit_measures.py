"""Checking what bills stored of their half-hours against the revisions of usage and prices that they name.

A bill whose days have no usage stored any more is passed over. Prices are never removed.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing import stored
from kenshin.billing._as_billed import half_hours_as_billed
from kenshin.billing.models import Bill
from kenshin.billing.run._contract_power import past_peak
from kenshin.common import db
from kenshin.metering.half_hours import MeterDays, read_rows
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import MissingFactor, Segment
from kenshin.tariffs.rating.half_hours import measures_of
from kenshin.tariffs.rating.usage import UnusableUsage
from kenshin.tariffs.spot.queries import SpotPrices, prices_at_revisions

UNREADABLE = (AttributeError, LookupError, TypeError, ValueError, ArithmeticError)
# `metered` is cut off at a millionth of a kWh.
_CUT_OFF = Fraction(1, 1_000_000)


class _Measured(NamedTuple):
    """`kwh` is the segment's own by the bill's `metered`."""

    number: str
    segment: Segment
    days: MeterDays
    kwh: Fraction


class _Peak(NamedTuple):
    number: str
    supply_point_id: int
    day: date
    slot: int
    wh: int


class _PastPeak(NamedTuple):
    number: str
    contract_id: int
    month: date
    kw: Decimal


def measure_differences(bills: Sequence[Bill], *, catalog: Catalog) -> Iterator[tuple[str, str]]:
    """Give it bills that have passed their rating, so that their inputs can be read."""
    measured: list[_Measured] = []
    peaks: list[_Peak] = []
    past: list[_PastPeak] = []
    wrong = set()
    for bill in bills:
        try:
            for one in _measured(bill, catalog) if "measured" in bill.inputs else ():
                measured += [one] if one.segment.prices.needs.half_hours else []
                peaks += _peaks(one)
                past += _past_peaks(one, contract_id=bill.contract_id)
        except UNREADABLE:
            wrong.add(bill.number)
    read_prices = cache(prices_at_revisions)
    for one, rows in zip(measured, read_rows([one.days for one in measured]) if measured else (), strict=True):
        try:
            if not _agrees(one, rows=rows, read_prices=read_prices):
                wrong.add(one.number)
        except (*UNREADABLE, MissingFactor, UnusableUsage):
            wrong.add(one.number)
    for number in sorted(wrong):
        yield number, _("What it stored of its half-hours differs from the usage and prices that it names.")
    for number in _never_metered(peaks):
        yield number, _("The half-hour that set its contract power was never metered with that usage.")
    for number in _never_imported(past):
        yield number, _("No past bill ever had the peak that set its contract power.")


def _measured(bill: Bill, catalog: Catalog) -> Iterator[_Measured]:
    supply, before = stored.supply_of(bill.month, bill.inputs, catalog.prices), Fraction()
    for segment in supply.segments if supply else ():
        if segment.measures:
            days = MeterDays(int(segment.measures["supply_point_id"]), segment.start_on, segment.end_on)
            yield _Measured(number=bill.number, segment=segment, days=days, kwh=Fraction(segment.metered) - before)
        before = Fraction(segment.metered)


def _peaks(one: _Measured) -> Iterator[_Peak]:
    if "day" in (peak := one.segment.measures.get("peak", {})):
        day, point = date.fromisoformat(peak["day"]), one.days.supply_point_id
        yield _Peak(number=one.number, supply_point_id=point, day=day, slot=int(peak["slot"]), wh=int(peak["wh"]))


def _past_peaks(one: _Measured, *, contract_id: int) -> Iterator[_PastPeak]:
    if "kw" in (peak := one.segment.measures.get("peak", {})):
        month = date.fromisoformat(peak["month"])
        yield _PastPeak(number=one.number, contract_id=contract_id, month=month, kw=Decimal(peak["kw"]))


def _agrees(one: _Measured, *, rows: bytes, read_prices: Callable[..., SpotPrices]) -> bool:
    measures = one.segment.measures
    if abs((kwh := Fraction(measures["kwh"])) - one.kwh) >= _CUT_OFF:
        return False
    if not rows and not measures.get("even"):
        return True
    billed = half_hours_as_billed(one.segment, rows=rows, read_prices=read_prices)
    assert billed
    peak = measures.get("peak", {})
    peak_wh = past_peak(date.fromisoformat(peak["month"]), Decimal(peak["kw"])).wh if "kw" in peak else peak.get("wh")
    if peak_wh is not None and billed.metered_wh is not None and billed.metered_wh.max() > peak_wh:
        return False
    again = json.loads(json.dumps(measures_of(one.segment.prices, billed.weights, kwh=kwh)))
    return all(measures.get(key) == value for key, value in again.items())


def _never_metered(peaks: Sequence[_Peak]) -> list[str]:
    """The bills whose peak is in no revision of its day."""
    if not peaks:
        return []
    _numbers, points, days, slots, wh = zip(*peaks, strict=True)
    found = db.fetch(
        """
        SELECT n FROM unnest(%s::bigint[], %s::date[], %s::bigint[], %s::bigint[])
            WITH ORDINALITY peak(point, day, slot, wh, n)
        WHERE NOT (
            SELECT bool_or(slots[peak.slot + 1] IS NOT DISTINCT FROM peak.wh) FROM metering_usageday usage
            WHERE supply_point_id = peak.point AND usage.day = peak.day AND standing = 'confirmed'
        )
        """,
        [db.id_array(points), db.day_array(days), db.id_array(slots), db.id_array(wh)],
    )
    return sorted({peaks[n - 1].number for (n,) in found})


def _never_imported(peaks: Sequence[_PastPeak]) -> list[str]:
    """The bills whose peak is on no past bill of their contract, as it is now or as its history has it."""
    for table in ("billing_pastbill", "billing_pastbillevent"):
        if peaks:
            sql = f"""
                SELECT contract_id, month, peak_kw FROM {table}
                WHERE contract_id = ANY(%s::bigint[]) AND peak_kw IS NOT NULL
            """
            known = set(db.fetch(sql, [db.id_array({peak.contract_id for peak in peaks})]))
            peaks = [peak for peak in peaks if (peak.contract_id, peak.month, peak.kw) not in known]
    return sorted({peak.number for peak in peaks})
