"""Usage tables: one reading a row, or one day of 48 half-hours a row."""

import hashlib
from datetime import date
from functools import partial
from pathlib import Path

from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.calendar import DAY
from kenshin.common.imports import Report
from kenshin.common.tables import Column, Row, Series, Table, open_table
from kenshin.common.values import parse_day
from kenshin.contracts.operations.supply_points import IMPORT_LOCK
from kenshin.contracts.parsing import SUPPLY_POINT, parse_supply_point
from kenshin.metering.formats.slots import TIMES, parse_kwh, parse_wh, total_wh
from kenshin.metering.models import Source
from kenshin.metering.operations import NewDay, NewReading, record_days, record_readings

READINGS = (
    SUPPLY_POINT,
    Column("from", ("開始日", "使用開始日", "使用期間開始", "自")),
    Column("to", ("終了日", "使用終了日", "使用期間終了", "最終日", "至")),
    Column("kwh", ("使用量", "使用電力量", "ご使用量", "使用量(kWh)", "電力量")),
)
HALF_HOURS = (
    SUPPLY_POINT,
    Column("date", ("日付", "年月日", "使用日")),
    *(Column(time, (time.removeprefix("0"), f"{time}:00", f"{time.removeprefix('0')}:00")) for time in TIMES),
)


def import_usage(path: Path, *, report: Report, today: date) -> None:
    db.lock(IMPORT_LOCK)
    with open_table(path, READINGS, HALF_HOURS) as table, path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
        source, _created = Source.objects.get_or_create(digest=digest, defaults={"name": Path(report.name).name})
        (_import_readings if table.layout is READINGS else _import_half_hours)(table, source, report)


def _import_readings(table: Table, source: Source, report: Report) -> None:
    for readings in report.batches(table.rows, _reading):
        refused = report.refused
        added = record_readings(readings, source=source, on_refusal=report.refuse)
        report.added += added
        report.skipped += len(readings) - added - (report.refused - refused)


def _import_half_hours(table: Table, source: Source, report: Report) -> None:
    incomplete = 0
    for days in report.batches(table.rows, partial(_day, half_hours=table.series(TIMES, parse_wh))):
        incomplete += sum(day.wh is None for day in days)
        added = record_days(days, source=source)
        report.added += added
        report.skipped += len(days) - added
    if incomplete:
        message = _("Days with a half-hour missing: %(count)s. To bill them, import the full day or a reading.")
        report.notes.append(message % {"count": incomplete})


def _reading(row: Row) -> NewReading:
    return NewReading(
        line=row.line,
        supply_point=row.get("supply_point", parse_supply_point),
        start_on=row.get("from", parse_day),
        end_on=row.get("to", parse_day) + DAY,
        kwh=row.get("kwh", parse_kwh),
    )


def _day(row: Row, *, half_hours: Series[int]) -> NewDay:
    slots = half_hours(row)
    return NewDay(
        supply_point=row.get("supply_point", parse_supply_point),
        day=row.get("date", parse_day),
        slots="{" + str(slots)[1:-1].replace(" ", "").replace("None", "NULL") + "}",
        wh=total_wh(slots),
    )
