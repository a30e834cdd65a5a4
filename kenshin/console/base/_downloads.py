"""Any list of the console as a spreadsheet.

The list's own page is drawn again and again, each time with the next batch of rows in place of one page, and its table
is read back. So a download has the filters, order, columns, masking and permissions of the page, and no list repeats
them.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, TypeVar
from zlib import crc32

from django.http import HttpRequest, HttpResponseBase
from django.template.response import SimpleTemplateResponse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from kenshin.billing.templatetags.bill_numbers import AllReferences
from kenshin.common.refusal import Refusal
from kenshin.common.tables.download import download
from kenshin.common.tables.writing import FORMATS
from kenshin.console.base._table_reading import ShownTable, TableRow

T = TypeVar("T")

MOST_ROWS = 100_000
BATCH = 1000


class TableFound(Exception):
    """Carries the wanted table's HTML out of the page, the rest of which need not be drawn."""


@dataclass
class _Source:
    rows: Iterator[Any]
    count: Callable[[int], int]
    most: int


class Downloading:
    """One request's. `table` is the key of the table that is wanted."""

    def __init__(self, request: HttpRequest, draw: Callable[[], HttpResponseBase]) -> None:
        self.table, self._request, self._draw = request.GET.get("table", ""), request, draw
        self._sources: list[_Source] = []
        self._size = self._asked = 0
        self._may_have_more = False
        self._references = AllReferences()
        vars(request)["_downloading"] = self

    def batch(self, rows: Callable[[], Iterable[T]], *, count: Callable[[int], int], most: int = 0) -> list[T]:
        """What a page shows in place of one page of `rows()`. `count(n)` counts them, and may stop at n."""
        if self._asked == len(self._sources):
            self._sources.append(_Source(_lazily(rows), count, most or MOST_ROWS))
        found = list(islice(self._sources[self._asked].rows, self._size))
        self._asked += 1
        self._may_have_more |= len(found) == self._size
        return found

    def response(self, *, name: str) -> HttpResponseBase:
        # Drawn with no rows, a paged table is empty. Any other is whole.
        if (table := self._read(size=0)).rows:
            later: Iterable[TableRow] = ()
        else:
            self._check_limit()
            table, later = self._read(size=BATCH), self._later_rows()
        if not table.rows:
            raise Refusal("nothing_to_download", _("This list is empty now, so there is nothing to download."))
        headed = [(place, "") for place, heading in enumerate(table.headings) if heading]
        columns = sorted(dict.fromkeys(chain(headed, *(row.values for row in table.rows))), key=lambda key: key[0])
        header = [label or table.headings[place] for place, label in columns]
        rows = (_cells(row, columns) for row in chain(table.rows, later))
        header = [text if text.startswith("kWh") else capfirst(text) for text in header]
        return download(name, [*header, _("Other details")], rows, format=self._request.GET["download"])

    def _check_limit(self) -> None:
        for source in self._sources:
            if source.count(source.most + 1) > source.most:
                message = _(
                    "This list has more than %(most)s rows, which is the most that one download holds. "
                    "Narrow it with a filter or a search, and download each part."
                )
                raise Refusal("too_many_rows", message % {"most": f"{source.most:,}"})

    def _later_rows(self) -> Iterator[TableRow]:
        while self._may_have_more and (rows := self._read(size=BATCH).rows):
            yield from rows

    def _read(self, *, size: int) -> ShownTable:
        self._size, self._asked, self._may_have_more = size, 0, False
        vars(self._request).pop("_tables", None)
        try:
            with self._references.in_use():
                if isinstance(response := self._draw(), SimpleTemplateResponse):
                    response.render()
        except TableFound as found:
            return ShownTable(found.args[0])
        return ShownTable("")


def _lazily(rows: Callable[[], Iterable[T]]) -> Iterator[T]:
    yield from rows()


def _cells(row: TableRow, columns: list[tuple[int, str]]) -> list[object]:
    cells = [row.values.pop(column, None) for column in columns]
    return [*cells, " / ".join(chain((str(value) for value in row.values.values() if value), row.remarks))]


def asks_for_download(request: HttpRequest) -> bool:
    return request.method == "GET" and request.GET.get("download") in FORMATS and "table" in request.GET


def downloading(request: HttpRequest) -> Downloading | None:
    return vars(request).get("_downloading")


def table_key(request: HttpRequest, *, place: str) -> str:
    """Names the next table that is drawn from this place in a template."""
    drawn: Counter[str] = vars(request).setdefault("_tables", Counter())
    drawn[place] += 1
    return str(crc32(f"{place}:{drawn[place]}".encode()))


def shown_of(request: HttpRequest, rows: Sequence[T], *, on_screen: Sequence[T]) -> Sequence[T]:
    """For rows that are no query: those on the screen, or a download's next batch of them all."""
    wanted = downloading(request)
    return wanted.batch(lambda: rows, count=lambda most: len(rows)) if wanted else on_screen
