"""Storing spot prices."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Literal

from django.db import transaction

from kenshin.common import db, locks
from kenshin.tariffs.models import SpotDay, SpotFile

# By area and day: the day's prices in sen, with None in each gap.
DailyPrices = Mapping[tuple[str, date], Sequence[int | None]]
# `outdated` is a day whose prices differ from the file's because a later file revised them.
Outcome = Literal["new", "filled", "revised", "unchanged", "outdated"]


@transaction.atomic
def store_prices(prices: DailyPrices, *, name: str, digest: str, restore: bool = False) -> Counter[Outcome]:
    """Store a file's prices, and count what became of each area's day. A gap never erases a price.

    A file that comes again does not undo what later files revised, unless `restore` is given.
    """
    locks.BOOK.take()
    source = None if restore else SpotFile.objects.filter(digest=digest).order_by("pk").last()
    source = source or SpotFile.objects.create(name=name[:255], digest=digest)
    days = [day for _area, day in prices]
    rows = SpotDay.objects.current().filter(day__range=(min(days), max(days))) if days else []
    current = {(row.area, row.day): row for row in rows}
    outcomes: Counter[Outcome] = Counter()
    new_rows = []
    for (area, day), given in prices.items():
        stored = current.get((area, day))
        outcome, sen = _merged(list(given), stored, source=source)
        outcomes[outcome] += 1
        if stored is None or sen != stored.sen:
            total = None if None in sen else sum(filter(None, sen))
            new_rows.append((area, day, stored.revision + 1 if stored else 0, sen, total, source.pk))
    db.copy_rows(SpotDay, ["area", "day", "revision", "sen", "total", "source_id"], new_rows)
    return outcomes


def _merged(given: list[int | None], stored: SpotDay | None, *, source: SpotFile) -> tuple[Outcome, list[int | None]]:
    if stored is None:
        return "new", given
    pairs = list(zip(given, stored.sen, strict=True))
    filled = [new if old is None else old for new, old in pairs]
    revised = [old if new is None else new for new, old in pairs]
    if revised == filled:
        return "unchanged" if filled == stored.sen else "filled", filled
    return ("outdated", filled) if stored.source_id > source.pk else ("revised", revised)
