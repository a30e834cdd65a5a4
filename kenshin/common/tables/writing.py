"""CSV for people to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from kenshin.common.text import narrow


def inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula, with an apostrophe before it. Numbers stay numbers."""
    return f"'{value}" if isinstance(value, str) and narrow(value).startswith(("=", "+", "-", "@")) else value


def csv_lines(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """The file in pieces, starting with the mark by which Excel knows UTF-8."""
    yield "\ufeff"
    remaining = chain([header], rows)
    while batch := list(islice(remaining, 1000)):
        text = io.StringIO()
        csv.writer(text).writerows(map(inert, row) for row in batch)
        yield text.getvalue()
