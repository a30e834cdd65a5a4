"""Importing the spot summary that JEPX publishes: a row for each half-hour, and a column for each area."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from pathlib import Path

from django.utils.translation import gettext as _

from kenshin.common.archives import is_zip
from kenshin.common.imports import Report
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row, open_table
from kenshin.common.values import parse_day, parse_decimal, parse_int, quoted
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.spot.operations import StoredPrices, store_prices
from kenshin.tariffs.spot.words import days_in_words

_AREAS = {
    "hokkaido": "北海道",
    "tohoku": "東北",
    "tokyo": "東京",
    "chubu": "中部",
    "hokuriku": "北陸",
    "kansai": "関西",
    "chugoku": "中国",
    "shikoku": "四国",
    "kyushu": "九州",
}
LAYOUT = (
    Column("delivery_date", ("受渡日", "年月日")),
    Column("time_code", ("時刻コード",)),
    *(
        Column(area, (f"エリアプライス{name}(円/kWh)", f"エリアプライス{name}"), required=False)
        for area, name in _AREAS.items()
    ),
)
# Several times the highest price of January 2021, the market's worst month. A volume or a price in sen is above it.
MOST_YEN = 999

# By day and half-hour from 0: each area's price in sen.
_Rows = dict[tuple[date, int], dict[str, int | None]]


def import_prices(path: Path, *, report: Report, today: date) -> None:
    rows, repeated = _read(path, report=report)
    prices: dict[tuple[str, date], list[int | None]] = defaultdict(lambda: [None] * SLOTS)
    for (day, slot), by_area in rows.items():
        for area, sen in by_area.items():
            if sen is not None:
                prices[area, day][slot] = sen
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    stored = store_prices(prices, name=Path(report.name).name, digest=digest)
    report.added, report.skipped = len(stored.changed), len(rows) - len(stored.changed) + repeated
    empty = {day for (day, _slot), by_area in rows.items() for area in by_area if (area, day) not in prices}
    report.notes += _notes(stored, empty=empty)


def _read(path: Path, *, report: Report) -> tuple[_Rows, int]:
    """The good rows, and how many more only repeated one of them."""
    rows: _Rows = {}
    repeated = 0
    with open_table(path, LAYOUT) as table:
        if not (areas := [area for area in _AREAS if area in table.header.positions]):
            message = _("The header has no area's price. Choose the spot market's summary, as JEPX publishes it.")
            raise Refusal("missing_column", message, line=table.header.line)
        # A workbook leaves out the empty cells at the end of a row. In text, a short row was cut off.
        least_cells = 0 if is_zip(path) else max(table.header.positions.values()) + 1

        def add(row: Row) -> bool:
            """Whether the row repeats an earlier one."""
            if len(row.cells) < least_cells:
                message = _(
                    "This row has fewer cells than the header. Give each column a cell, empty if it has no value."
                )
                raise Refusal("too_few_cells", message)
            key = (row.get("delivery_date", parse_day), row.get("time_code", _parse_slot))
            prices = {area: row.optional(area, _parse_sen) for area in areas}
            if (first := rows.setdefault(key, prices)) != prices:
                message = _("An earlier row gives this half-hour other prices. Check its date and its time code.")
                raise Refusal("duplicate_row", message, place=("time_code",))
            return first is not prices

        for batch in report.batches(table.rows, add):
            repeated += sum(batch)
    return rows, repeated


def _parse_slot(text: str) -> int:
    if not 1 <= (code := parse_int(text)) <= SLOTS:
        message = _("%(value)s is not a time code. They run from 1, for 0:00, to 48, for 23:30.")
        raise Refusal("invalid_number", message % {"value": quoted(text)})
    return code - 1


@lru_cache(maxsize=4096)
def _parse_sen(text: str) -> int:
    yen = parse_decimal(text, units=("円/kwh", "円", "¥", "\\"))
    if not 0 <= yen <= MOST_YEN or yen != round(yen, 2):
        message = _("%(value)s cannot be a spot price. Give yen per kWh, from 0 to %(most)s, with up to two decimals.")
        raise Refusal("invalid_number", message % {"value": quoted(text), "most": MOST_YEN})
    return int(yen * 100)


def _notes(stored: StoredPrices, *, empty: set[date]) -> Iterator[str]:
    notes = {
        _("This file revises prices for %(days)s. Bills that used them will appear under Corrections."): stored.revised,
        _(
            "The prices for %(days)s were revised after this file first came, and are left as they are. "
            "To go back, undo the revision under Spot prices."
        ): stored.outdated,
        _("Some prices are missing for %(days)s. Bills that need them are held until they are imported."): (
            stored.incomplete | empty
        ),
    }
    return (note % {"days": days_in_words(days)} for note, days in notes.items() if days)
