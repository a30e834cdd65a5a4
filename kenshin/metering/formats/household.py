"""One household's usage, from the files that a visitor brings to the simulator. Nothing is stored."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.common import limits
from kenshin.common.archives import is_zip, open_zip
from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.tables import open_table
from kenshin.common.text import compact
from kenshin.metering.formats._headings import find_usage_header
from kenshin.metering.formats.portals import LAYOUTS, PortalDay, portal_days, twice
from kenshin.metering.formats.slots import total_wh
from kenshin.metering.models import SLOTS

MAX_BYTES = 3 * limits.MB  # For all the files. A year from Kurashi TEPCO, the wordiest, is about 2 MB.
MAX_FILES = 400
MAX_ROWS = 40_000
MAX_DAYS = 1100
_UNPACKED_BYTES = 6 * limits.MB  # For all the files. A workbook with a year of half-hours unpacks to about 4 MB.


class Month(NamedTuple):
    """`kwh` is that of the `days` that are complete, out of `length`."""

    kwh: Decimal
    days: int
    length: int

    @property
    def estimate(self) -> Decimal:
        """The whole month, if its other days were like these."""
        return self.kwh * self.length / self.days


@dataclass(frozen=True)
class Household:
    """The kWh of each complete day, in order, and the days among them that are absent or have a gap.

    `half_hours` has the Wh of each complete day that came by the half-hour, or by the hour, which is split evenly.
    """

    days: dict[date, Decimal]
    missing: list[date]
    half_hours: dict[date, list[int]] = field(default_factory=dict)

    def months(self) -> dict[date, Month]:
        """By the first day of each calendar month that has a complete day."""
        found: dict[date, list[Decimal]] = defaultdict(list)
        for day, kwh in self.days.items():
            found[month_of(day)].append(kwh)
        return {
            month: Month(sum(kwh, Decimal(0)), len(kwh), (add_months(month, 1) - month).days)
            for month, kwh in found.items()
        }


def read_household(*paths: Path) -> Household:
    """Read one file or several, since Kurashi TEPCO gives one a day. They may overlap where they agree."""
    if len(paths) > MAX_FILES or sum(path.stat().st_size for path in paths) > MAX_BYTES:
        raise _too_much()
    totals: dict[date, int | None] = {}
    half_hours, points = {}, set()
    for found in _days(paths):
        points.add(compact(found.supply_point))
        if len(points - {""}) > 1:
            message = _("This is the usage of more than one supply point. Choose the files of one home.")
            raise Refusal("several_supply_points", message, line=found.line)
        known, wh = totals.get(found.day), total_wh(found.parts)
        if None not in (known, wh) and known != wh:
            raise twice(found.line)
        totals[found.day] = known if wh is None else wh
        if wh is not None and len(parts := [part or 0 for part in found.parts]) > 1:
            halves = [half for hour in parts for half in (hour // 2, hour - hour // 2)]
            half_hours[found.day] = parts if len(parts) == SLOTS else halves
    days = {day: Decimal(wh) / 1000 for day, wh in sorted(totals.items()) if wh is not None}
    if not days:
        raise Refusal("no_usage", _("No day here has its usage in full. Download at least one whole day."))
    first = min(totals)
    if (length := (max(totals) - first).days + 1) > MAX_DAYS:
        raise _too_much()
    return Household(days, [day for n in range(length) if (day := first + DAY * n) not in days], half_hours)


def _days(paths: tuple[Path, ...]) -> Iterator[PortalDay]:
    rows = size = 0
    for path in paths:
        limits.check_file(path)
        its_rows, its_size = _extent(path)
        rows, size = rows + its_rows, size + its_size
        if rows > MAX_ROWS or size > _UNPACKED_BYTES:
            raise _too_much()
        try:
            # A download's total may be for another period than its rows, and nobody mends a download.
            with open_table(path, *LAYOUTS, finders=[find_usage_header], check_totals=False) as table:
                yield from portal_days(table)
        except Refusal as refusal:
            if refusal.code != "missing_column":
                raise
            message = _(
                "This is not recognised as usage. Choose a CSV of kWh by half-hour, hour or day, with headings."
            )
            raise Refusal("unknown_format", message, line=refusal.line) from None


def _extent(path: Path) -> tuple[int, int]:
    """A file's rows and its bytes, unpacked, without parsing it."""
    if not is_zip(path):
        data = path.read_bytes()
        return max(data.count(b"\n"), data.count(b"\r")), len(data)
    with open_zip(path, unpacked_limit=_UNPACKED_BYTES) as archive:
        data = b"".join(archive.open(name).read() for name in archive.members)
    return len(re.findall(rb"[<:]row[\s/>]", data.replace(b"\0", b""))), len(data)


def _too_much() -> Refusal:
    message = _("This is more than can be read at once (%(size)s in all). Choose the latest twelve months.")
    return Refusal("too_large", message % {"size": limits.format_limit(MAX_BYTES)})
