"""Storing spot prices, and undoing a revision."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common import db, locks
from kenshin.common.refusal import Refusal
from kenshin.tariffs.models import SpotDay, SpotFile
from kenshin.tariffs.spot.queries import revisions

# A day's prices in sen, with None in each gap.
_Sen = Sequence[int | None]


@dataclass
class StoredPrices:
    """What became of a file's prices. A day is listed if that holds for any of its areas."""

    changed: set[tuple[date, int]] = field(default_factory=set)  # The half-hours that got a new price.
    revised: set[date] = field(default_factory=set)
    outdated: set[date] = field(default_factory=set)  # A later file's other prices were kept.
    incomplete: set[date] = field(default_factory=set)


@transaction.atomic
def store_prices(prices: Mapping[tuple[str, date], _Sen], *, name: str, digest: str) -> StoredPrices:
    """Store a file's prices, given by area and day.

    A gap never erases a price, and a file that comes again never undoes what was revised after it first came.
    A day that was invented for the demo is replaced whole, so that no made-up price passes for a real one.
    """
    result = StoredPrices()
    if not prices:
        return result
    locks.BOOK.take()
    source, _created = SpotFile.objects.get_or_create(digest=digest, defaults={"name": name[:255]})
    days = [day for _area, day in prices]
    rows = SpotDay.objects.current().filter(day__range=(min(days), max(days))).select_related("source")
    current = {(row.area, row.day): row for row in rows}
    new_rows = []
    for (area, day), given in prices.items():
        stored = current.get((area, day))
        before = stored.sen if stored else [None] * len(given)
        sen = _filled(before, gaps_from=given)
        if stored and stored.source.invented:
            result.revised.add(day)
            before, sen = [None] * len(given), list(given)
        elif stored and (revised := _filled(given, gaps_from=before)) != sen:
            if stored.source_id > source.pk:
                result.outdated.add(day)
            else:
                result.revised.add(day)
                sen = revised
        if None in sen:
            result.incomplete.add(day)
        if sen != before:
            result.changed.update((day, slot) for slot, price in enumerate(sen) if price != before[slot])
            new_rows.append((area, day, stored.revision + 1 if stored else 0, sen))
    _insert(new_rows, source=source)
    return result


@transaction.atomic
def undo_revisions(source: SpotFile, *, by: str) -> None:
    """Go back to the prices that the file replaced, as a further revision, wherever its own are still in force."""
    locks.BOOK.take()
    undone = [each for each in revisions(SpotDay.objects.current().filter(source=source)) if each.changes]
    if not undone:
        raise Refusal(
            "not_in_force", _("None of these revised prices is in force any more, so there is nothing to undo.")
        )
    invented = set(SpotFile.objects.filter(digest=SpotFile.INVENTED).values_list("pk", flat=True))
    by_digest = defaultdict(list)
    for old, new in undone:
        day = (new.area, new.day, new.revision + 1, _filled(old.sen, gaps_from=new.sen))
        by_digest[SpotFile.INVENTED if old.source_id in invented else ""].append(day)
    for digest, days in by_digest.items():
        _insert(days, source=SpotFile.objects.create(name=source.name, digest=digest, undone_by=by))


def _filled(sen: _Sen, *, gaps_from: _Sen) -> list[int | None]:
    return [other if price is None else price for price, other in zip(sen, gaps_from, strict=True)]


def _insert(days: Iterable[tuple[str, date, int, _Sen]], *, source: SpotFile) -> None:
    rows = ((*row, None if None in row[-1] else sum(filter(None, row[-1])), source.pk) for row in days)
    db.copy_rows(SpotDay, ["area", "day", "revision", "sen", "total", "source_id"], rows)
