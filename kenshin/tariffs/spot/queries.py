"""Spot prices as the flat arrays that rating takes, and what each revision changed."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from django.db.models import QuerySet

from kenshin.common.calendar import DAY, days_from
from kenshin.tariffs.models import SpotDay
from kenshin.tariffs.rating.half_hours import MISSING, SLOTS

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers


class SpotPrices(NamedTuple):
    """`sen` has each half-hour from the first midnight, or `MISSING`. `revisions` has each day's, or None."""

    sen: "Integers"
    revisions: tuple[int | None, ...]

    @classmethod
    def of(cls, days: Sequence[SpotDay | None]) -> "SpotPrices":
        import numpy as np

        prices = [price for day in days for price in (day.sen if day else [None] * SLOTS)]
        sen = np.array([MISSING if price is None else price for price in prices], dtype=np.int64)
        sen.flags.writeable = False  # Many bills share it.
        return cls(sen, tuple(day.revision if day else None for day in days))


class SpotRevision(NamedTuple):
    old: SpotDay
    new: SpotDay

    @property
    def changes(self) -> list[int]:
        """The half-hours, from 0, whose price was replaced. Filling a gap is no change."""
        return [slot for slot, price in enumerate(self.old.sen) if price not in (None, self.new.sen[slot])]


def revisions(rows: QuerySet[SpotDay]) -> list[SpotRevision]:
    """Each of those rows that follows another, with that other."""
    later = list(rows.filter(revision__gt=0).select_related("source").order_by("day", "area", "revision"))
    earlier = SpotDay.objects.filter(day__in={row.day for row in later}, area__in={row.area for row in later})
    by_key = {(row.area, row.day, row.revision): row for row in earlier}
    return [SpotRevision(by_key[row.area, row.day, row.revision - 1], row) for row in later]


def prices_at_revisions(area: str, *, start_on: date, revisions: Sequence[int | None]) -> SpotPrices:
    """The prices that `Catalog.spot` gave with those revisions, whatever has been revised since."""
    end_on = start_on + DAY * len(revisions)
    rows = SpotDay.objects.filter(area=area, day__gte=start_on, day__lt=end_on)
    stored: dict[tuple[date, int | None], SpotDay] = {(row.day, row.revision): row for row in rows}
    return SpotPrices.of([stored.get(key) for key in zip(days_from(start_on, end_on), revisions, strict=True)])


def runs_of(days: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last of each run of days that follow one another."""
    runs: list[tuple[date, date]] = []
    for day in sorted(days):
        first = runs.pop()[0] if runs and runs[-1][1] + DAY == day else day
        runs.append((first, day))
    return runs
