"""Confirmed half-hours as integer arrays, read in binary for many supply points at once. None is provisional."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, NamedTuple

import psycopg
from django.db import connection

from kenshin.common import db
from kenshin.common.calendar import days_from, iso_day
from kenshin.tariffs.rating.half_hours import MISSING, SLOTS, has_gap

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers

# A stored day comes as 32-bit integers: its offset, its revision, the five of an array's header, and then a length and
# a value for each half-hour.
_FIRST_VALUE, _WIDTH = 8, 7 + 2 * SLOTS
_ROWS = f"""
    SELECT (
        SELECT string_agg(int4send(day - first) || int4send(revision) || array_send(filled), '') FROM (
            SELECT day, revision, CASE WHEN wh IS NULL THEN array_replace(slots, NULL, {MISSING}) ELSE slots END filled
            FROM metering_usageday
            WHERE supply_point_id = wanted.id AND day >= first AND day < until AND standing = 'confirmed' ORDER BY day
        ) days
    ) FROM unnest(%s::bigint[], %s::date[], %s::date[]) WITH ORDINALITY wanted(id, first, until, n) ORDER BY n
"""


class MeterDays(NamedTuple):
    supply_point_id: int
    start_on: date
    end_on: date


class MeterHalfHours:
    """One supply point's half-hours over a range of days. Each method takes a range within it.

    A day has its latest revision, or with `at_revisions` the one given for its ISO date, which is 0 if none is.
    """

    def __init__(self, days: MeterDays, rows: bytes, *, at_revisions: Mapping[str, int] | None = None) -> None:
        import numpy as np

        self.start_on, self._days = days.start_on, days_from(days.start_on, days.end_on)
        table = np.frombuffer(rows, dtype=">i4").reshape(-1, _WIDTH)
        self._offsets: list[int] = table[:, 0].tolist()
        revisions, values = table[:, 1].tolist(), table[:, _FIRST_VALUE::2]
        if at_revisions is None and self._offsets == list(range(len(self._days))):  # One row for each day, as is usual.
            self._by_day, self._revisions = values.astype(np.int64), revisions
        else:
            chosen = {
                offset: row
                for _revision, offset, row in sorted(zip(revisions, self._offsets, range(len(table)), strict=True))
                if at_revisions is None or revisions[row] == at_revisions.get(iso_day(self._days[offset]), 0)
            }
            self._by_day = np.full((len(self._days), SLOTS), MISSING, dtype=np.int64)
            self._by_day[list(chosen)] = values[list(chosen.values())]
            self._revisions = [revisions[chosen[n]] if n in chosen else 0 for n in range(len(self._days))]
        self.has_gaps = bool(self._days) and has_gap(self._by_day)

    def wh(self, start_on: date, end_on: date) -> "Integers":
        """A flat array from the first midnight, with `MISSING` in each gap."""
        return self._by_day[self._within(start_on, end_on)].ravel()

    def daily_wh(self) -> dict[date, int]:
        """The total of each day that has no gap."""
        totals = dict(zip(self._days, self._by_day.sum(axis=1).tolist(), strict=True))
        if self.has_gaps:
            for offset in (self._by_day.min(axis=1) < 0).nonzero()[0].tolist():
                del totals[self._days[offset]]
        return totals

    def revisions(self, start_on: date, end_on: date) -> dict[str, int]:
        within = self._within(start_on, end_on)
        return revisions_by_day(start_on, self._revisions[within])

    def stored_rows(self, start_on: date, end_on: date) -> int:
        """How many rows the days have, earlier revisions included."""
        within = self._within(start_on, end_on)
        if (within.start, within.stop) == (0, len(self._days)):
            return len(self._offsets)
        return sum(within.start <= offset < within.stop for offset in self._offsets)

    def _within(self, start_on: date, end_on: date) -> slice:
        first, end = (start_on - self.start_on).days, (end_on - self.start_on).days
        if first < 0 or end > len(self._days):
            raise IndexError(start_on, end_on)
        return slice(first, end)


def read_rows(wanted: Sequence[MeterDays]) -> list[bytes]:
    """What `MeterHalfHours` is made from, for each in order, in one query. A day takes about 400 bytes."""
    connection.ensure_connection()
    # Django's own cursor asks for text, which would double the bytes and need decoding.
    with connection.wrap_database_errors, psycopg.Cursor[Any](connection.connection) as cursor:
        return [rows or b"" for (rows,) in cursor.execute(_ROWS, as_arrays(wanted), binary=True).fetchall()]


def as_arrays(wanted: Sequence[MeterDays]) -> list[str]:
    """The parameters of `unnest(%s::bigint[], %s::date[], %s::date[])`."""
    return [
        db.id_array(one.supply_point_id for one in wanted),
        db.day_array(one.start_on for one in wanted),
        db.day_array(one.end_on for one in wanted),
    ]


def revisions_by_day(start_on: date, revisions: Sequence[int | None]) -> dict[str, int]:
    """The revisions of days that follow one another, as a bill stores them: by ISO date, leaving out revision 0."""
    if not any(revisions):
        return {}
    days = days_from(start_on, start_on + timedelta(days=len(revisions)))
    return {iso_day(day): revision for day, revision in zip(days, revisions, strict=True) if revision}
