"""One list, newest first, out of many tables. Each gives at most a page from an index, however long it is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any, NamedTuple

from django.contrib.auth.models import AnonymousUser, User
from django.db import models
from django.db.models import F, Q, QuerySet, Value, prefetch_related_objects
from django.utils.translation import gettext as _

from kenshin.common.clock import JAPAN
from kenshin.common.templatetags.formats import who
from kenshin.console.access.names import name_of
from kenshin.console.history.sources import Source, Told, all_sources
from kenshin.console.history.words import Words
from kenshin.contracts.models import Contract, Customer

PER_PAGE = 30


class Position(NamedTuple):
    """Where an entry stands in the list. One transaction can give a million entries the same time."""

    at: datetime
    table: str
    pk: int

    @property
    def text(self) -> str:
        return f"{self.at.isoformat()},{self.table},{self.pk}"

    @classmethod
    def parse(cls, text: str) -> "Position | None":
        try:
            at, table, pk = text.split(",")
            return cls(datetime.fromisoformat(at).astimezone(JAPAN), table, int(pk))
        except (ValueError, OverflowError):
            return None


@dataclass(frozen=True)
class Entry:
    at: datetime
    who: str
    subject: str
    told: Told
    customer: Customer | None


class History(NamedTuple):
    entries: list[Entry]
    next: Position | None


def sources_for(user: User | AnonymousUser) -> list[Source]:
    """Nobody sees the history of a thing that they may not see."""
    return [s for s in all_sources() if user.has_perm(f"{s.subject._meta.app_label}.view_{s.subject._meta.model_name}")]


def history(
    sources: Sequence[Source],
    *,
    about: models.Model | None = None,
    by: str = "",
    first: date | None = None,
    last: date | None = None,
    after: Position | None = None,
    unmasked: bool = False,
    size: int = 0,
) -> History:
    size = size or PER_PAGE
    by_table = {source.model._meta.db_table: source for source in sources}
    parts = [
        rows.filter(_past(after, table)).order_by("-_at", "-pk").values_list("_at", "_table", "pk", "_by")[: size + 1]
        for table, rows in _chosen(sources, about=about, by=by, first=first, last=last)
    ]
    found: list[Any] = sorted(parts[0].union(*parts[1:], all=True) if parts[1:] else parts[0] if parts else [])
    page = found[::-1][:size]

    words, wanted = Words(unmasked=unmasked), defaultdict(list)
    for _at, table, pk, _by in page:
        wanted[table].append(pk)
    told = {table: by_table[table].tell(pks, words) for table, pks in wanted.items()}
    if not about:
        _read_customers([one.about for of_table in told.values() for one in of_table.values()], words)
    people = {user.username: user for user in User.objects.filter(username__in={row[3] for row in page})}
    entries = [
        Entry(
            at,
            _who(name, people.get(name), told[table][pk].context),
            by_table[table].subject._meta.verbose_name,
            told[table][pk],
            None if about else _customer_of(told[table][pk].about, words),
        )
        for at, table, pk, name in page
    ]
    return History(entries, Position(*page[-1][:3]) if len(found) > size else None)


def _chosen(
    sources: Sequence[Source],
    *,
    about: models.Model | None = None,
    by: str = "",
    first: date | None = None,
    last: date | None = None,
) -> Iterator[tuple[str, QuerySet[Any]]]:
    """Each table's name, and its rows that pass the filters."""
    if isinstance(about, Customer):
        prefetch_related_objects([about], "contracts")
    for source in sources:
        table = source.model._meta.db_table
        if (condition := source.about(about) if about else Q() if source.everywhere else None) is not None:
            rows = source.rows().annotate(_at=F(source.at), _by=F(source.by), _table=Value(table)).filter(condition)
            yield table, rows.filter(Q(_by=by) if by else Q(), _between(first, last))


def count_entries(sources: Sequence[Source], *, most: int, **filters: Any) -> int:
    """No table is counted further than `most`."""
    return sum(rows.order_by()[:most].count() for _table, rows in _chosen(sources, **filters))


def all_entries(sources: Sequence[Source], *, size: int, **filters: Any) -> Iterator[Entry]:
    """Read `size` at a time."""
    page = history(sources, size=size, **filters)
    yield from page.entries
    while page.next:
        page = history(sources, size=size, after=page.next, **filters)
        yield from page.entries


def _between(first: date | None, last: date | None) -> Q:
    since = Q(_at__gte=datetime.combine(first, time.min, JAPAN)) if first else Q()
    return since & (Q(_at__lte=datetime.combine(last, time.max, JAPAN)) if last else Q())


def _past(after: Position | None, table: str) -> Q:
    if after is None:
        return Q()
    if table == after.table:
        return Q(_at__lte=after.at) & (Q(_at__lt=after.at) | Q(pk__lt=after.pk))
    return Q(_at__lte=after.at) if table < after.table else Q(_at__lt=after.at)


def _who(name: str, user: User | None, context: dict[str, Any]) -> str:
    if user:
        return name_of(user) if user.is_staff else _("The customer")
    if name:
        return who(name)
    if "command" in context:
        return _("Someone at the server")
    if "task" in context:
        return _("Automatic processing")
    return _("Someone not signed in") if context.get("web") else _("The system")


def _read_customers(things: Sequence[Any], words: Words) -> None:
    contracts = [pk for thing in things if (pk := getattr(thing, "contract_id", None))]
    words.read(Contract, contracts)
    owned = [*things, *(words.row(Contract, pk) for pk in contracts)]
    words.read(Customer, (getattr(thing, "customer_id", None) for thing in owned))


def _customer_of(thing: Any, words: Words) -> Customer | None:
    if isinstance(thing, Customer):
        return thing
    if not getattr(thing, "customer_id", None) and getattr(thing, "contract_id", None):
        thing = words.row(Contract, thing.contract_id)
    return words.row(Customer, thing.customer_id) if getattr(thing, "customer_id", None) else None
