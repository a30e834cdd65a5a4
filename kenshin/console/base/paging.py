"""Paging that never counts: one row more than a page is read, to learn whether there is a next."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpRequest

from kenshin.console.base._downloads import BATCH, downloading

M = TypeVar("M", bound=Model)

PER_PAGE = 50
# Skipping rows takes time. Anything further back is reached by a search or a filter.
MAX_PAGES = 200


@dataclass(frozen=True)
class Paged(Generic[M]):
    """`previous` and `next` are page numbers, or None at either end."""

    rows: list[M]
    previous: int | None
    next: int | None
    cut_short: bool


def page_of(request: HttpRequest, rows: QuerySet[M, Any], *, size: int = PER_PAGE) -> Paged[M]:
    """The page of an ordered query that `?page=` asks for. Show its links with `{% pager %}`."""
    if download := downloading(request):
        batch = download.batch(lambda: rows.iterator(BATCH), count=lambda most: rows.order_by()[:most].count())
        return Paged(batch, None, None, False)
    asked = request.GET.get("page", "")
    number = min(max(int(asked), 1), MAX_PAGES) if asked.isdecimal() and len(asked) < 10 else 1
    found = list(rows[(number - 1) * size : number * size + 1])
    more, last = len(found) > size, number == MAX_PAGES
    return Paged(found[:size], number - 1 or None, number + 1 if more and not last else None, more and last)
