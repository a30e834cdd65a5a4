"""Most columns of a book repeat a few values, so each combination is parsed and checked only once."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from kenshin.common.tables import Row

T = TypeVar("T")

_REMEMBERED = 20_000


class SeenCells:
    """For one file. A refusal is not remembered."""

    def __init__(self) -> None:
        self._positions: dict[tuple[str, ...], list[int]] = {}
        self._found: dict[Hashable, Any] = {}

    def parsed(self, row: Row, columns: tuple[str, ...], parse: Callable[[], T], *, also: Hashable = None) -> T:
        """`parse` must depend only on these columns, and on `also`."""
        if (positions := self._positions.get(columns)) is None:
            positions = self._positions[columns] = [row.positions[name] for name in columns if name in row.positions]
        cells = row.cells
        key = (columns[0], also, *[cells[at] if at < len(cells) else "" for at in positions])
        if key not in self._found:
            if len(self._found) >= _REMEMBERED:
                self._found.clear()
            self._found[key] = parse()
        found: T = self._found[key]
        return found
