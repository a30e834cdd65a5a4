"""One kind of notice about one topic: who is owed it, and who was not told in time.

A deadline that passed while the notice was owed stays missed, whatever later made the notice needless.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date
from functools import cached_property, reduce
from operator import or_
from typing import Any

from django.db.models import Case, Exists, F, Min, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.expressions import Combinable
from django.db.models.functions import Least

from kenshin.contracts.models import Amendment, Contract
from kenshin.notifications.kinds import Kind
from kenshin.notifications.models import News, Notice, Scan, Source

_CANCELLED = Q(status=Notice.Status.CANCELLED)
# What can take a contract out of an audience.
_MOVES = reduce(or_, (Q(items__contains=[{"field": field}]) for field in ("plan", "option", "start_on", "end_on")))


@dataclass(frozen=True)
class Round:
    """It has an `audience` while it is owed, and `starts_on` until then."""

    kind: Kind
    subject: str
    deadline: date
    audience: QuerySet[Contract] | None = None
    starts_on: date | None = None
    _: KW_ONLY
    # The day on which the topic was withdrawn or replaced, and those whom it concerned until then.
    closed_on: date | None = None
    concerned: QuerySet[Contract] | None = None
    # The day from which what was announced applies.
    applies_on: date | None = None
    # On a notice, the deadline that it takes over from what the topic replaced.
    inherited: Combinable | None = None
    short_notice: bool = False
    # On a contract, its own deadline where they differ. `deadline` is then the earliest.
    own_deadline: Combinable | None = None
    # `subject` begins the subjects of its notices, whose deadlines all differ.
    is_series: bool = False
    # In a series, those whose deadline passed and who have no notice.
    without_notice: QuerySet[Contract] | None = None

    @property
    def _all(self) -> QuerySet[Notice]:
        """Each has `due_on`, the deadline by which it is judged."""
        subject = Q(subject__startswith=self.subject) if self.is_series else Q(subject=self.subject)
        due_on = Least("deadline", self.inherited) if self.inherited else F("deadline")
        return Notice.objects.filter(subject, kind=self.kind.name).annotate(due_on=due_on)

    @property
    def notices(self) -> QuerySet[Notice]:
        """Those that have gone, or are still owed."""
        standing = self._all.exclude(_CANCELLED)
        return standing.exclude(delivered_on=None) if self.closed_on else standing.filter(obsolete=False)

    def missed(self, *, today: date) -> QuerySet[Notice]:
        """Those that had not gone by their deadline, and then ceased to be owed."""
        unsent = Q(status__in=[Notice.Status.WAITING, Notice.Status.PAPER])
        lapsed = _CANCELLED | (unsent if self.closed_on else Q(status=Notice.Status.PAPER, obsolete=True))
        made_again = self._all.exclude(_CANCELLED).filter(contract=OuterRef("contract"), subject=OuterRef("subject"))
        made_again = made_again.filter(pk__gt=OuterRef("pk"))
        notices = self._all.filter(lapsed, deadline__lt=min(self.closed_on or today, today))
        return notices.filter(
            ~Exists(made_again.filter(deadline__lte=OuterRef("deadline"))),
            ~self._left_in_time(came_back=Q(Exists(made_again))),
        )

    def _left_in_time(self, *, came_back: Q) -> Q:
        """The contract left the audience by the notice's deadline, so that nothing was missed."""
        moves = Amendment.objects.filter(_MOVES, contract=OuterRef("contract"))
        left = Q(Exists(moves.filter(made_on__gte=OuterRef("owed_on"), made_on__lte=OuterRef("deadline"))))
        reach = self.concerned if self.audience is None else self.audience
        gone = Q(pk__isnull=False) if reach is None else ~Q(Exists(reach.filter(pk=OuterRef("contract"))))
        if self.applies_on:  # With a move on each side of the deadline, it may be the later that took it out.
            gone &= ~Q(Exists(moves.filter(made_on__gt=OuterRef("deadline"), made_on__lt=self.applies_on)))
        return left & (gone | came_back)

    def never_made(self) -> QuerySet[Contract]:
        """Those who were missed without even a notice: no sweep ran before the deadline passed and the topic closed."""
        if self.without_notice is not None:
            return self.without_notice
        if self.concerned is None or not self.closed_on or self.closed_on <= self.deadline or self.swept:
            return Contract.objects.none()
        return self.with_deadlines(self.concerned).filter(entered_on__lte=F("due_on"), due_on__lt=self.closed_on)

    def with_deadlines(self, contracts: QuerySet[Contract]) -> QuerySet[Any]:
        """Each has `due_on`, for use while it has no notice."""
        return contracts.annotate(due_on=self.own_deadline or Value(self.deadline))

    def unmade_deadline(self) -> date | None:
        """The first deadline among those whom no sweep has reached, leaving out newcomers."""
        unmade = self.unmade(newcomers=False)
        if self.own_deadline is None:
            return self.deadline if unmade.exists() else None
        first: date | None = self.with_deadlines(unmade).aggregate(first=Min("due_on"))["first"]
        return first

    def not_in_time(self, *, today: date) -> int:
        """How many were told late, or never. Those whose notice is overdue and still to go are not counted."""
        late = self.notices.filter(delivered_on__gt=F("due_on"))
        return late.count() + self.missed(today=today).count() + self.never_made().count()

    def has_record(self) -> bool:
        return self._all.exclude(_CANCELLED).exists() or self._all.filter(_CANCELLED).exists()

    @cached_property
    def swept(self) -> bool:
        """Whether a sweep has been over the whole book for it, after which only newcomers can lack a notice."""
        return Scan.objects.filter(kind=self.kind.name, key=self.subject).exists()

    def unmade(self, *, newcomers: bool = True) -> QuerySet[Contract]:
        """Those who are owed it, and whom no sweep has reached. Once it has reached all, this costs next to nothing."""
        if self.audience is None:
            return Contract.objects.none()
        unmade = self.audience.filter(~Exists(self.notices.filter(contract=OuterRef("pk"))))
        if not self.swept:
            return unmade
        news = News.objects.filter(source=Source.CONTRACT, kind__in=["", self.kind.name])
        return unmade if newcomers and self.kind.watches and news.exists() else Contract.objects.none()


def missed_before(earlier: Sequence[Round], *, today: date) -> Combinable | None:
    """For `Round.inherited`: the first deadline that the contract missed in the rounds that this one replaces."""
    days: list[Combinable] = []
    for each in earlier:
        for notices in (each.notices.filter(delivered_on__gt=F("deadline")), each.missed(today=today)):
            days.append(Subquery(notices.filter(contract=OuterRef("contract")).values("deadline")[:1]))
        if each.never_made().exists():
            days.append(Case(When(contract__in=each.never_made(), then=each.deadline)))
    return Least(*days) if days else None
