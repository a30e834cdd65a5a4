"""The largest confirmed half-hour in a range of days."""

from collections.abc import Sequence
from datetime import date

from kenshin.common import db
from kenshin.metering.half_hours import MeterDays, MeterHalfHours, as_arrays
from kenshin.tariffs.rating.half_hours import MISSING, SLOTS

_LARGEST = f"greatest({', '.join(f'slots[{n}]' for n in range(1, SLOTS + 1))})"
_IN_RANGE = """
    metering_usageday WHERE supply_point_id = wanted.id AND day >= first AND day < until AND standing = 'confirmed'
"""


# A range's rows of usage, its largest Wh or `MISSING`, and how many half-hours come before the earliest such one.
# Rows are only ever added, so it holds for as long as the range has that many. A plain tuple, since a bill has twelve.
RangePeak = tuple[int, int, int]


def peak_in(half_hours: MeterHalfHours, *, start_on: date, end_on: date) -> RangePeak:
    wh = half_hours.wh(start_on, end_on)
    place = int(wh.argmax())
    return half_hours.stored_rows(start_on, end_on), int(wh[place]), place


def count_rows(wanted: Sequence[MeterDays]) -> list[int]:
    """The rows of each range. The index alone gives them."""
    sql = f"""
        SELECT (SELECT count(*) FROM {_IN_RANGE})
        FROM unnest(%s::bigint[], %s::date[], %s::date[]) WITH ORDINALITY wanted(id, first, until, n) ORDER BY n
    """
    return [rows for (rows,) in db.fetch(sql, as_arrays(wanted))]


def current_peaks(wanted: Sequence[MeterDays], *, known: Sequence[RangePeak | None]) -> list[RangePeak]:
    """The peak of each range, in one query. Half-hours are read only where the `known` one no longer holds."""
    found = db.fetch(
        f"""
        SELECT counted.rows, coalesce(largest.wh, {MISSING}), coalesce(largest.place, 0)
        FROM unnest(%s::bigint[], %s::date[], %s::date[], %s::int[]) WITH ORDINALITY wanted(id, first, until, known, n)
        CROSS JOIN LATERAL (SELECT count(*) AS rows FROM {_IN_RANGE}) counted
        LEFT JOIN LATERAL (
            SELECT wh, (day - first) * {SLOTS} + array_position(slots, wh) - 1 AS place FROM (
                SELECT * FROM (
                    SELECT DISTINCT ON (day) day, slots, {_LARGEST} AS wh FROM {_IN_RANGE} AND counted.rows <> known
                    ORDER BY day DESC, standing DESC, revision DESC
                ) latest ORDER BY wh DESC NULLS LAST, day LIMIT 1
            ) top WHERE wh IS NOT NULL
        ) largest ON true ORDER BY n
        """,
        [*as_arrays(wanted), db.id_array(peak[0] if peak else -1 for peak in known)],
    )
    return [old if old and old[0] == new[0] else new for old, new in zip(known, found, strict=True)]
