"""A TOML file whose values know their place, so that a refusal can name its key and line."""

import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common.refusal import Place, Refusal
from kenshin.common.tables.decoding import encoding_of
from kenshin.common.text import one_line
from kenshin.common.values import parse_day, parse_decimal, parse_month, quoted

MAX_BYTES = 5_000_000
MAX_YEN = 10_000_000


class Node:
    """One value and the keys that lead to it."""

    def __init__(self, value: Any, place: Place = ()) -> None:
        self.value, self.place = value, place

    @contextmanager
    def here(self) -> Iterator[None]:
        """Put this place before that of any refusal raised inside."""
        try:
            yield
        except Refusal as refusal:
            raise Refusal(refusal.code, refusal.message, place=self.place + refusal.place) from None

    def items(self) -> list[tuple[str, "Node"]]:
        self._expect(dict, _("Write a table here, such as { key = value }."))
        return [(key, Node(value, (*self.place, key))) for key, value in self.value.items()]

    def elements(self) -> list["Node"]:
        self._expect(list, _("Write a list here, in square brackets."))
        return [Node(value, (*self.place, index)) for index, value in enumerate(self.value)]

    def fields(
        self, readers: Mapping[str, Callable[["Node"], Any]], *, required: tuple[str, ...] = ()
    ) -> dict[str, Any]:
        """Read a table that may have only these keys."""
        items = self.items()
        for key, node in items:
            if key not in readers:
                close = get_close_matches(key, readers, n=1)
                message = _("%(value)s is not known. Use one of: %(choices)s.")
                values = {"value": quoted(key), "choices": ", ".join(close or readers)}
                raise Refusal("unknown_key", message % values, place=node.place)
        if missing := [key for key in required if key not in self.value]:
            raise Refusal("missing_key", _("%(key)s is missing. Add it.") % {"key": missing[0]}, place=self.place)
        return {key: readers[key](node) for key, node in items}

    def paragraph(self) -> str:
        self._expect(str, _("Write text here, in quotation marks."))
        return "\n".join(map(one_line, self.value.strip().splitlines()))

    def text(self) -> str:
        return one_line(self.paragraph())

    def texts(self) -> list[str]:
        return [node.text() for node in self.elements()]

    def flag(self) -> bool:
        self._expect(bool, _("Write true or false here."))
        return bool(self.value)

    def signed(self, decimals: int = 2) -> Decimal:
        with self.here():
            number = parse_decimal(str(self.value))
            if abs(number) > MAX_YEN or number != round(number, decimals):
                message = _("%(value)s is too large or has more than %(decimals)s decimals. Check the figure.")
                raise Refusal("invalid_number", message % {"value": quoted(self.value), "decimals": decimals})
        return round(number, decimals)

    def number(self, decimals: int = 2) -> Decimal:
        if (number := self.signed(decimals)) < 0:
            message = _("%(value)s is negative. Write it without a minus sign.")
            raise Refusal("invalid_number", message % {"value": quoted(self.value)}, place=self.place)
        return number

    def whole(self) -> int:
        return int(self.number(0))

    def day(self) -> date:
        with self.here():
            return parse_day(self.value.isoformat() if isinstance(self.value, datetime) else str(self.value))

    def month(self) -> date:
        with self.here():
            return parse_month(str(self.value))

    def key(self) -> "Node":
        """This value's own key, to be read as a value."""
        return Node(self.place[-1], self.place)

    def _expect(self, kind: type, cure: str) -> None:
        if not isinstance(self.value, kind):
            raise Refusal("invalid_value", cure, place=self.place)


@contextmanager
def open_document(path: Path) -> Iterator[Node]:
    """The file's root. A refusal raised inside is given the line of its place."""
    if path.stat().st_size > MAX_BYTES:
        raise Refusal("too_large", _("A catalog file may have 5 MB at most. Split it."))
    text = path.read_text(encoding=encoding_of(path))
    try:
        root = Node(tomllib.loads(text, parse_float=Decimal))
    except (ValueError, ArithmeticError, RecursionError) as error:
        at = re.search(r"at line (\d+)", str(error))
        message = _("This is not valid TOML (%(error)s). Mend the line.") % {"error": error}
        raise Refusal("invalid_toml", message, line=int(at[1]) if at else text.count("\n") + 1) from None
    try:
        yield root
    except Refusal as refusal:
        refusal.line = _line_of(refusal.place, text)
        raise


def _line_of(place: Place, text: str) -> int:
    """The line of the header or key that matches most of a place. tomllib keeps no positions."""
    best, best_line = 0, 1
    table: Place = ()
    last_index: dict[Place, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        match = re.match(r"""\s*(\[*)([\w\-."' ]+)[\]=]""", line)
        if not match:
            continue
        keys = [key.strip(" \"'") for key in match[2].split(".")]
        path: Place = (*table, *keys)
        if match[1]:
            table = ()
            for depth, key in enumerate(keys, 1):
                table = (*table, key)
                if match[1] == "[[" and depth == len(keys):
                    last_index[table] = last_index.get(table, -1) + 1
                if table in last_index:
                    table = (*table, last_index[table])
            path = table
        depth = min(len(path), len(place))
        if path[:depth] == place[:depth] and depth > best:
            best, best_line = depth, number
    return best_line
