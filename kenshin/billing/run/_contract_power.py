"""Measured contract power (実量制): the half-hour or past bill that sets it, among a contract's last twelve periods."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import chain, pairwise
from typing import Any, NamedTuple

from kenshin.common import db
from kenshin.common.calendar import add_months, iso_day
from kenshin.metering.half_hours import MeterDays, MeterHalfHours
from kenshin.metering.peaks import RangePeak, count_rows, current_peaks, peak_in
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.rating.periods import District
from kenshin.tariffs.rating.sizes import HALF_KW

EARLIER_PERIODS = 11
# A range of days, as the ordinals of its start and end.
_Days = tuple[int, int]


class Peak(NamedTuple):
    """The Wh of a largest half-hour, and what a bill stores to say where it was."""

    wh: int
    stored: dict[str, Any]


@dataclass(slots=True)
class PeakHistory:
    """One contract's peaks, for the bills from `first_month` on. Days from `read_from` come as half-hours."""

    contract_id: int
    supply_point_id: int
    district: District
    supplied_from: date
    first_month: date
    read_from: date
    peaks: dict[_Days, RangePeak] = field(default_factory=dict)
    changed: bool = False
    past: Sequence[tuple[date, Decimal]] = ()  # The months and kW of the earlier system's bills, oldest first.

    def largest(self, *, month: date, end_on: date, half_hours: MeterHalfHours) -> Peak | None:
        """What sets the contract power of that month's bill, whose days end at `end_on`. The earliest wins a tie."""
        return max(self._candidates(month=month, end_on=end_on, half_hours=half_hours), key=_wh, default=None)

    def _candidates(self, *, month: date, end_on: date, half_hours: MeterHalfHours) -> Iterator[Peak]:
        """The peaks on the earlier system's bills, and then the meter's largest half-hour."""
        for billed, kw in self.past:
            if add_months(month, -EARLIER_PERIODS) <= billed <= month:
                yield past_peak(billed, kw)
        most, at = -1, 0
        for days in self.counted_days(month, end_on):
            if (peak := self.peaks.get(days)) is None:
                start_on, until = map(date.fromordinal, days)
                peak = self.peaks[days] = peak_in(half_hours, start_on=start_on, end_on=until)
                self.changed = True
            _rows, wh, place = peak
            if wh > most:
                most, at = wh, days[0] * SLOTS + place
        if most >= 0:
            yield Peak(wh=most, stored={"day": iso_day(date.fromordinal(at // SLOTS)), "slot": at % SLOTS, "wh": most})

    def counted_days(self, month: date, end_on: date) -> Sequence[_Days]:
        """The contract's own days before `end_on`, in that month's period and the earlier ones, period by period."""
        return _counted_days(self.district, month, self.supplied_from, end_on)


def load_histories(histories: Sequence[PeakHistory]) -> None:
    """Fill in the peaks before `read_from`, and those of past bills, in three queries at most."""
    if not histories:
        return
    spans = [_earlier_span(history) for history in histories]
    stored = db.fetch(
        """
        SELECT (SELECT peaks FROM billing_knownpeaks WHERE contract_id = contract AND supply_point_id = point), past.*
        FROM unnest(%s::bigint[], %s::bigint[], %s::date[]) WITH ORDINALITY wanted(contract, point, since, n), LATERAL (
            SELECT array_agg(month ORDER BY month, id), array_agg(peak_kw ORDER BY month, id) FROM billing_pastbill
            WHERE contract_id = contract AND month >= since AND peak_kw IS NOT NULL
        ) past ORDER BY n
        """,
        [
            db.id_array(one.contract_id for one in histories),
            db.id_array(one.supply_point_id for one in histories),
            db.day_array(add_months(one.first_month, -EARLIER_PERIODS) for one in histories),
        ],
    )
    doubtful: list[tuple[PeakHistory, _Days, RangePeak | None]] = []
    for history, (numbers, months, kws), rows in zip(histories, stored, count_rows(spans), strict=True):
        if months:
            history.past = list(zip(months, kws, strict=True))
        starts, ends, *parts = ((numbers or [])[column::5] for column in range(5))
        known = dict(zip(zip(starts, ends, strict=True), zip(*parts, strict=True), strict=True))
        ranges = history.counted_days(history.first_month, history.read_from)
        history.peaks = {days: known[days] for days in ranges if days in known}
        # No range can lose a row, so if together they have as many as they had, none has gained one.
        if len(history.peaks) < len(ranges) or sum([peak[0] for peak in history.peaks.values()]) != rows:
            doubtful += [(history, days, known.get(days)) for days in ranges]
    if doubtful:
        wanted = [MeterDays(history.supply_point_id, *map(date.fromordinal, days)) for history, days, _old in doubtful]
        found = current_peaks(wanted, known=[old for _history, _days, old in doubtful])
        for (history, days, old), peak in zip(doubtful, found, strict=True):
            history.peaks[days] = peak
            history.changed |= peak != old


def store_histories(histories: Sequence[PeakHistory]) -> None:
    """Keep the peaks for the next bills. The caller holds the contracts' locks."""
    if changed := [history for history in histories if history.changed]:
        numbers = (chain.from_iterable(chain.from_iterable(history.peaks.items())) for history in changed)
        db.fetch(
            """
            INSERT INTO billing_knownpeaks (contract_id, supply_point_id, peaks)
            SELECT contract, point, peaks::int[]
            FROM unnest(%s::bigint[], %s::bigint[], string_to_array(%s, ';')) new(contract, point, peaks)
            ON CONFLICT (contract_id) DO UPDATE SET supply_point_id = excluded.supply_point_id, peaks = excluded.peaks
            """,
            [
                db.id_array(history.contract_id for history in changed),
                db.id_array(history.supply_point_id for history in changed),
                ";".join(map(db.id_array, numbers)),
            ],
        )


@lru_cache(maxsize=4096)
def past_peak(month: date, kw: Decimal) -> Peak:
    """On a bill, 0.5 kW stands for a peak that rounds to 0, so it is just below the half-hour that rounds to 1 kW."""
    return Peak(wh=int(kw * 500) - (kw == HALF_KW), stored={"month": iso_day(month), "kw": f"{kw.normalize():f}"})


def _earlier_span(history: PeakHistory) -> MeterDays:
    first = max(date.fromordinal(_periods(history.district, history.first_month)[0][0]), history.supplied_from)
    return MeterDays(supply_point_id=history.supply_point_id, start_on=first, end_on=history.read_from)


@lru_cache(maxsize=4096)
def _counted_days(district: District, month: date, supplied_from: date, end_on: date) -> tuple[_Days, ...]:
    first, end, periods = supplied_from.toordinal(), end_on.toordinal(), _periods(district, month)
    if first <= periods[0][0] and end in periods[-1]:  # Whole periods, as for most bills.
        return periods if end == periods[-1][1] else periods[:-1]
    ranges = ((max(start, first), min(until, end)) for start, until in periods)
    return tuple(days for days in ranges if days[0] < days[1])


@lru_cache(maxsize=1024)
def _periods(district: District, month: date) -> tuple[_Days, ...]:
    """That bill month's period and the earlier ones that count, oldest first."""
    read_on = [district.read_on(add_months(month, n)).toordinal() for n in range(-EARLIER_PERIODS - 1, 1)]
    return tuple(pairwise(read_on))


def _wh(peak: Peak) -> int:
    return peak.wh
