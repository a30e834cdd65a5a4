"""Recording a monthly message. An update replaces all that a lower one said of a supply point, whichever comes first.

Values for the same days settle that among themselves. What only the lower update has is marked missing here, in the
name of the higher.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from kenshin.common import db
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.contracts.operations.supply_points import register_supply_points
from kenshin.metering.formats.occto import PointMonth
from kenshin.metering.models import SLOTS, Source, Statement
from kenshin.metering.operations import NewDay, NewReading, record_days, record_readings


class _Said(NamedTuple):
    start_on: date | None
    end_on: date | None
    kwh: Decimal | None

    @classmethod
    def of(cls, month: PointMonth) -> "_Said":
        return cls(min(month.days), max(month.days) + DAY, month.kwh) if month.days else cls(None, None, None)

    @property
    def days(self) -> set[date]:
        if not self.start_on or not self.end_on:
            return set()
        return {self.start_on + DAY * n for n in range((self.end_on - self.start_on).days)}

    def reading(self, index: int, number: str, kwh: Decimal | None) -> list[NewReading]:
        if not self.start_on or not self.end_on or self.kwh is None:
            return []
        return [NewReading(index, number, self.start_on, self.end_on, kwh)]


def record_months(months: Sequence[PointMonth], *, source: Source, on_refusal: Callable[[int, Refusal], None]) -> int:
    """Store the days and totals that are new, and return how many those were. A refusal gives an index of `months`."""
    said = [_Said.of(month) for month in months]
    readings = [one for n, month in enumerate(months) for one in said[n].reading(n, month.supply_point, month.kwh)]
    withdrawn: dict[Source, list[NewReading]] = defaultdict(list)
    emptied: dict[Source, list[NewDay]] = defaultdict(list)
    for number, lower, higher, by in _replacements(months, said, source):
        if higher.kwh is None or lower[:2] != higher[:2]:
            withdrawn[by] += lower.reading(0, number, None)
        emptied[by] += [NewDay.of(number, day, [None] * SLOTS) for day in sorted(lower.days - higher.days)]
    added = 0
    for by in emptied:
        added += record_readings(withdrawn[by], source=by, on_refusal=on_refusal) + record_days(emptied[by], source=by)
    days = [NewDay.of(month.supply_point, day, slots) for month in months for day, slots in month.days.items()]
    return added + record_days(days, source=source) + record_readings(readings, source=source, on_refusal=on_refusal)


def _replacements(
    months: Sequence[PointMonth], said: list[_Said], source: Source
) -> Iterator[tuple[str, _Said, _Said, Source]]:
    """Note these statements, and pair each with those of other updates: the lower, the higher and its source."""
    if source.dated is None:
        return
    ids = register_supply_points({month.supply_point for month in months})
    known: dict[int, list[tuple[Source, _Said]]] = defaultdict(list)
    earlier = Statement.objects.filter(supply_point__in=ids.values(), dated=source.dated).select_related("source")
    for old in earlier.order_by("pk"):
        known[old.supply_point_id].append((old.source, _Said(old.start_on, old.end_on, old.kwh)))
    rows, ours = [], source.update_number or 0
    for month, new in zip(months, said, strict=True):
        number, point_id = month.supply_point, ids[month.supply_point]
        if (source, new) in known[point_id]:
            continue
        for other, statement in known[point_id]:
            if (theirs := other.update_number or 0) != ours:
                yield (number, statement, new, source) if theirs < ours else (number, new, statement, other)
        known[point_id].append((source, new))
        rows.append((point_id, source.dated, source.pk, *new))
    db.copy_rows(Statement, ("supply_point_id", "dated", "source_id", *_Said._fields), rows)
