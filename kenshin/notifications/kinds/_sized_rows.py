"""Telling a contract's own rows of a price table from those for other sizes."""

from collections.abc import Iterable

from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.rating import Size


def keys_by_size(versions: Iterable[PlanVersion], size: Size) -> tuple[set[str], set[str]]:
    """Of the rows that go by size, the keys of this size's, and those of the others. With no size, all may count."""
    rows = [row for version in versions for charge in version.prices({}).charges for row in charge.price_rows()]
    sized = [row for row in rows if size.value and (row.only_for or row.for_units)]
    own = {
        row.key
        for row in sized
        if row.only_for == size or (row.for_units and row.for_units[0] < size.units <= row.for_units[1])
    }
    return own, {row.key for row in sized} - own
