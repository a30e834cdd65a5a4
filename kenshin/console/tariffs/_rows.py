"""The names of the version form's fields, and the buttons that rearrange what was posted without saving it."""

import re
from collections.abc import Iterable
from itertools import groupby

from django.http import QueryDict

from kenshin.common.refusal import Place
from kenshin.portal.frame.bands import clock_time
from kenshin.tariffs.catalog.keys import MAX_ITEMS
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.rating.keys import BadFigure
from kenshin.tariffs.rating.timetable import Timetable, tidy_hours

GROUP = ":group"
_OPTION_FIELDS = {"yen": "discounts", "addon": "addons"}


def field_name(path: Place) -> str:
    match path:
        case ("options", code, str(key)):  # The code comes last, since it may end like a key.
            return f"{_OPTION_FIELDS.get(key, f'discount_{key}')}_{code}"
    return _as_posted("_".join(map(str, path)))


def _as_posted(name: str) -> str:
    """A version's own tiers keep their released names, such as `price_0`."""
    return re.sub(r"^tiers_([0-9]+)_(up_to|price)$", r"\2_\1", name)


def _row_of(name: str, rows: str) -> re.Match[str] | None:
    by_path = re.sub(r"^(up_to|price)_([0-9]+)$", r"tiers_\2_\1", name)
    return re.fullmatch(rf"{re.escape(rows)}_([0-9]{{1,3}})([_:].*|)", by_path)


def posted_rows(names: Iterable[str], rows: str) -> list[int]:
    return sorted({int(found[1]) for name in names if (found := _row_of(name, rows))})


def items_of(text: str) -> list[str]:
    return [item for part in re.split("[,，、;\n]", text) if (item := part.strip())]


def rearranged(posted: QueryDict, action: str) -> QueryDict:
    """`action` is `add ROWS`, `remove ROWS N`, `up ROWS N`, `down ROWS N` or `paint FIELD FIRST LAST`."""
    data = posted.copy()
    if not (found := re.fullmatch(r"([a-z]+) (\S+)((?: [0-9]{1,3})*)", action)):
        return data
    target, order = found[2], posted_rows(posted, found[2])
    match found[1], [int(number) for number in found[3].split()]:
        case "paint", [first, last] if max(first, last) < SLOTS:
            data[target] = _painted(posted.get(target, ""), first=first, last=last)
            return data
        case "add", [] if len(order) < MAX_ITEMS:
            data = _renumbered(posted, target, order)
            data[f"{target}_{len(order)}{GROUP}"] = ""
            return data
        case "remove", [index] if index in order:
            order.remove(index)
        case ("up" | "down") as way, [index] if index in order:
            position = order.index(index)
            order.insert(max(0, position + (1 if way == "down" else -1)), order.pop(position))
    return _renumbered(posted, target, order)


def _renumbered(posted: QueryDict, rows: str, order: list[int]) -> QueryDict:
    data = QueryDict(mutable=True)
    for name, values in posted.lists():
        if not (found := _row_of(name, rows)):
            data.setlist(name, values)
        elif int(found[1]) in order:
            data.setlist(_as_posted(f"{rows}_{order.index(int(found[1]))}{found[2]}"), values)
    return data


def _painted(text: str, *, first: int, last: int) -> str:
    """A stroke that starts on the band's own hours takes hours away, and any other adds them.

    Text that cannot be read stays, and so do the last hours, because a band with none would take the whole day.
    """
    try:
        hours = [tidy_hours(item) for item in items_of(text)]
    except BadFigure:
        return text
    slots = Timetable.of({"bands": [{"hours": hours}]}).bands[0].slots if hours else frozenset()
    stroke = set(range(min(first, last), max(first, last) + 1))
    slots = slots - stroke if first in slots else slots | stroke
    runs = [list(run) for is_own, run in groupby(range(SLOTS), slots.__contains__) if is_own]
    if len(runs) > 1 and {0, SLOTS - 1} <= slots:
        runs = [*runs[1:-1], runs[-1] + runs[0]]  # It crosses midnight.
    return ", ".join(f"{clock_time(run[0])}-{clock_time(run[-1] + 1)}" for run in runs) or text
