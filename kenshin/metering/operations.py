"""Recording usage. Every writer holds `IMPORT_LOCK`, so that revisions are numbered and overlaps are seen."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal, require_reason
from kenshin.common.text import format_day
from kenshin.contracts.models import SupplyPoint
from kenshin.contracts.operations.supply_points import IMPORT_LOCK, register_supply_points
from kenshin.metering.formats.slots import check_kwh
from kenshin.metering.models import Reading, Source, Standing, UsageDay

MAX_KWH = 1_000_000


class NewReading(NamedTuple):
    line: int
    supply_point: str
    start_on: date
    end_on: date
    kwh: Decimal | None


class NewDay(NamedTuple):
    """`slots` is the text of a PostgreSQL array, as PostgreSQL itself prints it, so that it compares as text."""

    supply_point: str
    day: date
    slots: str
    wh: int | None


class _Stored(NamedTuple):
    source_id: int
    value: object


def _is_new(value: object, revisions: list[_Stored], source: Source) -> bool:
    """A value is not new if it is the current one, or if this very file gave it before and it was revised since."""
    return not revisions or (revisions[-1].value != value and _Stored(source.pk, value) not in revisions)


def record_readings(
    readings: Sequence[NewReading],
    *,
    source: Source,
    standing: str = Standing.CONFIRMED,
    on_refusal: Callable[[int, Refusal], None],
) -> int:
    """Store the readings that are new, and return how many those were."""
    ids = register_supply_points([reading.supply_point for reading in readings])
    known: dict[int, dict[tuple[date, date, str], list[_Stored]]] = defaultdict(lambda: defaultdict(list))
    for point_id, start_on, end_on, stored_standing, source_id, kwh in db.fetch(
        "SELECT supply_point_id, start_on, end_on, standing, source_id, kwh FROM metering_reading "
        "WHERE supply_point_id = ANY(%s::bigint[]) AND end_on > %s ORDER BY revision",
        [db.id_array(ids.values()), min(reading.start_on for reading in readings)],
    ):
        known[point_id][start_on, end_on, stored_standing].append(_Stored(source_id, kwh))

    rows = []
    for reading in readings:
        point_id = ids[reading.supply_point]
        revisions = known[point_id][reading.start_on, reading.end_on, standing]
        if not _is_new(reading.kwh, revisions, source):
            continue
        try:
            _check_reading(reading, standing, known[point_id])
        except Refusal as refusal:
            on_refusal(reading.line, refusal)
            continue
        rows.append((point_id, reading.start_on, reading.end_on, reading.kwh, standing, len(revisions), source.pk))
        revisions.append(_Stored(source.pk, reading.kwh))
    db.copy_rows(Reading, ("supply_point_id", "start_on", "end_on", "kwh", "standing", "revision", "source_id"), rows)
    return len(rows)


def _check_reading(new: NewReading, standing: str, known: dict[tuple[date, date, str], list[_Stored]]) -> None:
    if new.kwh is None:
        return
    if new.end_on <= new.start_on:
        raise Refusal("invalid_dates", _("The last day is before the first. Swap or mend them."), place=("to",))
    check_kwh(new.kwh, decimals=6, below=MAX_KWH)
    for (start_on, end_on, other_standing), revisions in known.items():
        if not revisions or revisions[-1].value is None or end_on <= new.start_on or new.end_on <= start_on:
            continue
        if standing != other_standing and Standing.PROVISIONAL in (standing, other_standing):
            continue
        covers = new.start_on <= start_on and end_on <= new.end_on
        covered = start_on <= new.start_on and new.end_on <= end_on
        # Agreed usage may stand over whole readings. Otherwise two readings must be of exactly the same days.
        if not (
            (covers and covered) if standing == other_standing else covers if standing == Standing.AGREED else covered
        ):
            message = _(
                "These days overlap in part the reading from %(first)s to %(last)s. "
                "Give the same days to revise it, or withdraw it first."
            )
            values = {"first": format_day(start_on), "last": format_day(end_on - DAY)}
            raise Refusal("overlapping_reading", message % values)


def record_days(days: Sequence[NewDay], *, source: Source, standing: str = Standing.CONFIRMED) -> int:
    """Store the days of half-hours that are new, and return how many those were."""
    ids = register_supply_points({day.supply_point for day in days})
    known: dict[tuple[int, date], list[_Stored]] = defaultdict(list)
    for point_id, stored_day, source_id, slots in db.fetch(
        "SELECT supply_point_id, day, source_id, slots::text FROM metering_usageday "
        "WHERE supply_point_id = ANY(%s::bigint[]) AND day BETWEEN %s AND %s AND standing = %s ORDER BY revision",
        [db.id_array(ids.values()), min(day.day for day in days), max(day.day for day in days), standing],
    ):
        known[point_id, stored_day].append(_Stored(source_id, slots))

    rows = []
    for day in days:
        point_id = ids[day.supply_point]
        revisions = known[point_id, day.day]
        if _is_new(day.slots, revisions, source):
            rows.append((point_id, day.day, day.slots, day.wh, standing, len(revisions), source.pk))
            revisions.append(_Stored(source.pk, day.slots))
    db.copy_rows(UsageDay, ("supply_point_id", "day", "slots", "wh", "standing", "revision", "source_id"), rows)
    return len(rows)


def enter_reading(*, supply_point: SupplyPoint, start_on: date, end_on: date, kwh: Decimal, by: str) -> None:
    """Record a confirmed reading that reached staff by some other way than a file."""
    _record_one(NewReading(0, supply_point.number, start_on, end_on, kwh), Standing.CONFIRMED, by=by, reason="")


def agree_usage(*, supply_point: SupplyPoint, start_on: date, end_on: date, kwh: Decimal, by: str, reason: str) -> None:
    """Record the usage agreed with the customer, as after a meter fault. It beats whatever was metered."""
    require_reason(reason)
    _record_one(NewReading(0, supply_point.number, start_on, end_on, kwh), Standing.AGREED, by=by, reason=reason)


def withdraw_reading(reading: Reading, *, by: str, reason: str) -> None:
    """Set aside a reading whose days are wrong, so that the right ones can be recorded."""
    require_reason(reason)
    withdrawal = NewReading(0, reading.supply_point.number, reading.start_on, reading.end_on, None)
    _record_one(withdrawal, reading.standing, by=by, reason=reason)


@transaction.atomic
def _record_one(reading: NewReading, standing: str, *, by: str, reason: str) -> None:
    def refuse(line: int, refusal: Refusal) -> None:
        raise refusal

    db.lock(IMPORT_LOCK)
    source = Source.objects.create(name=by, reason=reason)
    record_readings([reading], source=source, standing=standing, on_refusal=refuse)
