"""A tariff version or a change of wording, as its customers see it: what it changes, and for whom."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, reduce
from operator import or_

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Value, When
from django.db.models.expressions import Combinable
from django.db.models.functions import Greatest

from kenshin.common.calendar import DAY
from kenshin.contracts.models import Amendment, Terms
from kenshin.notifications.kinds._own_days import OwnDays
from kenshin.notifications.models import Notice
from kenshin.tariffs.comparison import ComparedItem, changed_items, changed_wording
from kenshin.tariffs.models import Change, PlanVersion, WordingChange
from kenshin.tariffs.operations.publishing import AnyChange, plans_reached
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.worsening import costs_more

Status = Change.Status


def subject_of(change: Change) -> str:
    return f"{'version' if isinstance(change, PlanVersion) else 'wording'}-{change.pk}"


@dataclass(frozen=True)
class Announcement:
    """A draft is seen as if it were published `today`."""

    change: AnyChange
    catalog: Catalog
    today: date

    @classmethod
    def all(cls, *, today: date) -> list["Announcement"]:
        catalog = Catalog()
        changes: list[AnyChange] = [*catalog.versions.values(), *WordingChange.objects.select_related("plan")]
        return [cls(change, catalog, today) for change in changes]

    @classmethod
    def of(cls, subject: str, *, today: date) -> "Announcement":
        sort, pk = subject.split("-")
        catalog = Catalog()
        return cls(catalog.versions[int(pk)] if sort == "version" else WordingChange.objects.get(pk=pk), catalog, today)

    @property
    def subject(self) -> str:
        return subject_of(self.change)

    @property
    def published_on(self) -> date:
        return self.change.published_on or self.today

    @property
    def is_ahead(self) -> bool:
        """Whether it was published before its date."""
        return self.published_on < self.change.effective_on

    @property
    def stands(self) -> bool:
        return self.change.status == Status.PUBLISHED

    @cached_property
    def own_days(self) -> OwnDays:
        return OwnDays(self.change, self.catalog)

    @cached_property
    def follows(self) -> PlanVersion | None:
        if not isinstance(self.change, PlanVersion):
            return None
        prices = self.catalog.prices_on(self.change.plan_id, self.change.effective_on - DAY)
        return self.catalog.versions[prices.id] if prices else None

    @cached_property
    def items(self) -> list[ComparedItem]:
        """What differs from the day before. A plan's first version changes nothing."""
        if isinstance(self.change, WordingChange):
            return [changed_wording(self.change)]
        return changed_items(self.follows, self.change, self.catalog) if self.follows else []

    @cached_property
    def corrected_items(self) -> list[ComparedItem]:
        """What differs from the mistaken one that it replaces."""
        change, wrong = self.change, self.change.replaces
        if isinstance(change, PlanVersion) and isinstance(wrong, PlanVersion):
            return changed_items(wrong, change, self.catalog)
        if isinstance(change, WordingChange) and isinstance(wrong, WordingChange) and wrong.new_text != change.new_text:
            return [changed_wording(change)._replace(old=changed_wording(wrong).new)]
        return []

    @property
    def is_change(self) -> bool:
        return self.is_ahead and bool(self.items)

    @property
    def is_past_correction(self) -> bool:
        return bool(not self.is_ahead and self.change.correction and (self.items or self.corrected_items))

    @property
    def is_called_off(self) -> bool:
        """Withdrawn, or a correction that takes an announced change back to the prices before it."""
        undoes = self.stands and self.is_ahead and self.change.replaces_id and not self.items
        return self.change.status == Status.WITHDRAWN or bool(undoes)

    @property
    def lineage(self) -> list[str]:
        """Its subject, and those of the changes that it replaced."""
        return [self.subject, *map(subject_of, self._replaced)]

    @cached_property
    def _replaced(self) -> list[Change]:
        found: list[Change] = []
        change: Change | None = self.change
        while change and (change := change.replaces):
            found.append(change)
        return found

    @cached_property
    def _no_worse_than(self) -> list[Change]:
        """The replaced changes whose notice also warned of this one. Whether wording is worse, nothing can tell."""
        change = self.change
        if not isinstance(change, PlanVersion):
            return self._replaced
        return [old for old in self._replaced if not costs_more(change, than=self.catalog.versions[old.pk])]

    @property
    def _full_notice_on(self) -> date:
        return self.change.effective_on - timedelta(days=self.catalog.policy.tariff_notice_days)

    @property
    def is_short_notice(self) -> bool:
        """Published inside the notice period, with no earlier notice here that is known to cover it."""
        covered = self._no_worse_than and not (isinstance(self.change, WordingChange) and self.corrected_items)
        return bool(self.change.correction) and self._full_notice_on < self.published_on and not covered

    @property
    def due_on(self) -> date:
        """The last day on which notice is in time. A correction for the worse needs the whole notice period."""
        if self._replaced and not self._no_worse_than:
            return self._full_notice_on
        return max(self._full_notice_on, self.published_on)

    def deadline(self) -> Case:
        """On rows that have a `contract`. Someone who came under it after the deadline must be told before its date.

        A correction starts no new deadline for someone who was not told in time of the change that it replaces.
        """
        earlier = [max(self._full_notice_on, old.published_on or self.today) for old in self._no_worse_than]
        first_due_on = min([self.due_on, *earlier])
        own_due_on = self.own_due_on(first_due_on)
        joined = When(self._came_under_it(after=own_due_on), then=self.own_days.plus(-1))
        if first_due_on == self.due_on:
            return Case(joined, default=own_due_on)
        told = Notice.objects.delivered().filter(
            kind="change_coming",
            subject__in=[subject_of(old) for old in self._no_worse_than],
            contract=OuterRef("contract"),
            delivered_on__lte=own_due_on,
        )
        return Case(joined, When(Exists(told), then=self.own_due_on(self.due_on)), default=own_due_on)

    def own_due_on(self, due_on: date, *, via: str = "contract__") -> Combinable:
        """A deadline for the change's date, put off for a contract that it reaches later."""
        if not self.own_days.differ:
            return Value(due_on)
        return Greatest(Value(due_on), self.own_days.plus(-self.catalog.policy.tariff_notice_days, via=via))

    def _came_under_it(self, *, after: Combinable) -> Q:
        """Entered since that day, moved onto one of its plans, or kept on past an end of supply."""

        def has(field: str, **values: object) -> Q:
            return Q(items__contains=[{"field": field, **values}])

        ids = [plan.pk for plan in plans_reached(self.change)]
        onto, off = (reduce(or_, (has("plan", **{side: id_}) for id_ in ids), Q(pk=None)) for side in ("new", "old"))
        kept_on = has("end_on") & ~has("end_on", old=None)
        since = Amendment.objects.filter((onto & ~off) | kept_on, contract=OuterRef("contract"), made_on__gt=after)
        return Q(contract__entered_on__gt=after) | Q(Exists(since))

    def is_still_to_reach_some(self) -> bool:
        return self.reached().alias(own_day=self.own_days.plus()).filter(own_day__gt=self.today).exists()

    def arrived(self) -> QuerySet[Terms]:
        """Those of `reached` to which it has come by today. One that the next version overtook hears of that alone."""
        terms, change = self.reached(), self.change
        if not (self.own_days.differ and isinstance(change, PlanVersion)):
            return terms
        terms = terms.alias(own_day=self.own_days.plus()).filter(own_day__lte=self.today)
        later = [each for each in self.catalog.published[change.plan_id] if each.effective_on > change.effective_on]
        following = later and Announcement(self.catalog.versions[later[0].id], self.catalog, self.today)
        if following and following.is_change:
            return terms.filter(own_day__lt=following.own_days.plus())
        return terms

    def reached(self) -> QuerySet[Terms]:
        """The terms to which it applies, of the contracts that came under it before it was simply the tariff.

        It rests on stored dates and not on when it is asked, so a sweep that comes late finds the same people.
        """
        change = self.change
        known_on = change.effective_on if self.is_ahead else self.published_on + DAY
        applied = Q(contract__application__isnull=False, contract__entered_on__lt=known_on)
        was_here = Q(contract__entered_on__lt=change.effective_on)
        terms = Terms.objects.supplied_from(change.effective_on).filter(
            was_here if self.is_ahead else was_here | applied
        )
        if isinstance(change, WordingChange) and change.plan_id is None:
            return terms.exclude(plan__in=change.unaffected_plan_ids)
        plans, joins = plans_reached(change), Q()
        for plan in plans:
            joins |= Q(items__contains=[{"field": "plan", "new": plan.pk}])
        asked_later = Amendment.objects.filter(
            joins,
            Q(change__received_on__gte=known_on) | Q(step=Amendment.Step.WITHDRAWN, made_on__gte=known_on),
            contract=OuterRef("contract"),
            change__effective_on__lte=OuterRef("start_on"),
        )
        terms = terms.filter(~Exists(asked_later), plan__in=plans)
        if self.own_days.differ:
            own_day = self.own_days.plus()
            for end_on in ("end_on", "contract__end_on"):
                terms = terms.filter(Q(**{end_on: None}) | Q(**{f"{end_on}__gt": own_day}))
        if not self.is_ahead and isinstance(change, PlanVersion):
            _first, superseded_on, _prices = next(self.catalog.prices_over(plans[0].pk, change.effective_on, date.max))
            terms = terms.filter(start_on__lt=superseded_on)
        return terms
