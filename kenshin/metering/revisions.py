"""Where a value goes among those stored for the same days. The highest revision is the one in force."""

from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple, TypeVar

from kenshin.metering.models import Source

T = TypeVar("T")

# A row's `Stored`, but for its value. The row is `usage`.
STORED = "usage.revision, source.id, source.update_number, source.dated, source.split_number"


class Stored(NamedTuple):
    value: Any
    revision: int
    source_id: int
    update_number: int | None
    dated: date | None
    split_number: int

    @classmethod
    def of(cls, value: object, revision: int, source: Source) -> "Stored":
        return cls(value, revision, source.pk, source.update_number, source.dated, source.split_number)


def place(value: T, revisions: list[Stored], source: Source, fill: Callable[[T, T], T]) -> tuple[T, int] | None:
    """What to store and as which revision, or None if it is known. `fill(a, b)` is a, with its gaps taken from b.

    A value from an update that has been replaced is kept below all the others, so revisions can be negative.
    """
    if not revisions:
        return value, 0
    above, below = revisions[-1].revision + 1, revisions[0].revision - 1
    if source.update_number is None:
        given_before = any(old.source_id == source.pk and old.value == value for old in revisions)
        return None if given_before or revisions[-1].value == value else (value, above)

    # An update is stored even if it changes nothing, since a lower one may yet arrive.
    update = (source.update_number, source.dated)
    peers = [old for old in revisions if (old.update_number, old.dated) == update]
    if any(fill(value, old.value) == old.value for old in peers):
        return None
    kept = None if any(old.source_id == source.pk for old in peers) else (value, below)
    if any(old.update_number is not None and (old.update_number, old.dated) > update for old in revisions):
        return kept
    if not peers:
        return value, above
    # One update may be split over several files, each with some of a day's half-hours.
    if all(old.split_number <= source.split_number for old in peers):
        return fill(value, peers[-1].value), above
    merged = fill(peers[-1].value, value)
    return kept if merged == peers[-1].value else (merged, above)


def remember(stored: Stored, revisions: list[Stored]) -> None:
    revisions.insert(0 if stored.revision < 0 else len(revisions), stored)
