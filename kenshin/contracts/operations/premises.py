"""The one way in which contracts change: lock the premises, replay it with the change, and store the difference."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple, TypeVar

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common import db, locks
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, labelled
from kenshin.common.unusual import question
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Amendment, Change, Contract, Terms
from kenshin.contracts.operations import _dates
from kenshin.contracts.operations._following import DayBasis, dependant_items, move_derived_days, opening_changes
from kenshin.contracts.operations.storing import reopen_final_bill, store_end, store_terms
from kenshin.contracts.timeline import _days, _dependants
from kenshin.contracts.timeline._options import days_timed_anew
from kenshin.contracts.timeline.items import Item, describe_change, differences, first_day_priced_anew
from kenshin.contracts.timeline.replay import replay
from kenshin.contracts.timeline.values import Course, Opening, Problem, State, Timeline
from kenshin.tariffs.queries import Catalog

T = TypeVar("T")

MAX_REASON = 2000
MAX_DAYS_AHEAD = 3 * 366
# What `locked` gives while a change is only imagined.
_stand_in: "ContextVar[Premises | None]" = ContextVar("premises", default=None)


@dataclass(frozen=True, kw_only=True)
class Request:
    """When a change was asked for, for when, and by whom. No `effective_on` means the operation's usual day.

    A `correction` puts the record right: it must give a `reason`, and may reach into the past and into billed days.
    An `opening` request is part of forming the contract. `accept_unusual` says that an unlikely date has been checked.
    """

    today: date
    received_on: date | None = None
    effective_on: date | None = None
    by: str = ""
    reason: str = ""
    correction: bool = False
    opening: bool = False
    accept_unusual: bool = False

    @property
    def day_received(self) -> date:
        return self.received_on or self.today

    def require_reason(self) -> None:
        if not self.reason.strip():
            raise Refusal("reason_required", _("This is kept on record. Say why."), place=("reason",))


class Outcome(NamedTuple):
    """A change, and what it did to each contract that it touched; the change's own contract comes first."""

    change: Change
    amendments: list[Amendment]


def preview(operation: Callable[[], T]) -> T:
    """What an operation would do or refuse, found by doing it and rolling it back. It takes the operation's locks.

    The objects that were passed to it show the result, so read them again before using them for anything else.
    """
    with transaction.atomic():
        result = operation()
        transaction.set_rollback(True)
    return result


@contextmanager
def locked(contract: Contract, catalog: Catalog | None = None) -> Iterator["Premises"]:
    """A transaction in which no other change and no bill run can touch the contract's premises."""
    if imagined := _stand_in.get():
        yield imagined
        return
    with transaction.atomic():
        locks.BOOK.take(shared=True)
        lock_premises(contract.premises)
        premises = Premises(contract, catalog or Catalog())
        yield premises
        own = premises.contract
        contract.start_on, contract.end_on, contract.bill_from = own.start_on, own.end_on, own.bill_from


def lock_premises(key: str, *others: str) -> None:
    """Lock in the order of ids, as the bill run does, until no contract was added while we waited."""
    rows = Contract.objects.filter(premises__in=[key, *others]).order_by("pk").values_list("pk", flat=True)
    while not locks.are_skipped() and list(rows.select_for_update(no_key=True)) != list(rows.all()):
        pass


class Premises:
    """The locked contracts at one place. `contract` is the one being changed, as it is stored now.

    To alter its start or its metering day, set that on `contract` and then `add` a change. Derived days follow.
    """

    def __init__(self, contract: Contract, catalog: Catalog) -> None:
        self.catalog = catalog
        contracts = Contract.objects.filter(premises=contract.premises).select_related("mark", "supply_point")
        self.contracts = {each.pk: each for each in contracts.order_by("pk")}
        self.contract = self.contracts[contract.pk]
        self._billed = {id_: (one.bill_from, one.mark.billed_until) for id_, one in self.contracts.items()}
        self.district = district_of(contract, catalog)
        first_terms = Terms.objects.filter(contract__in=self.contracts).order_by("contract", "pk").distinct("contract")
        self._opened_with = {id_: State(*row) for id_, *row in first_terms.values_list("contract", *State._fields)}
        self._replayed: dict[object, Timeline] = {}
        self.changes = list(Change.objects.standing().filter(contract__in=self.contracts).order_by("pk"))
        self.timeline = self._replay(self.changes)
        self._idle = self._idle_changes()
        self._basis = DayBasis(start_on=self.contract.start_on, district=self.district)

    def state_on(self, day: date) -> State:
        return self.timeline.courses[self.contract.pk].state_on(day)

    def day_for(self, request: Request, *, usual: date | None = None, likely_within: int = _dates.YEAR) -> date:
        """The day on which a request takes effect: by default, the first metering day on or after it was received.

        A named day is questioned if it is more than `likely_within` days ahead.
        """
        received_on = request.day_received
        day = (
            request.effective_on or usual or self.district.first_metering_day(max(received_on, self.contract.start_on))
        )
        if day < received_on and not request.correction:
            message = _("A change cannot take effect before it was received. Choose %(day)s or later.")
            raise Refusal("before_request", message % {"day": format_day(received_on)}, place=("effective_on",))
        if (day - request.today).days > MAX_DAYS_AHEAD:
            message = _("That is more than three years ahead. Check the year.")
            raise Refusal("invalid_dates", message, place=("effective_on",))
        doubts = list(_dates.doubts_about_receipt(received_on, day=day, today=request.today))
        if request.effective_on:
            doubts += _dates.doubts_ahead(day, since=max(request.today, self.contract.start_on), days=likely_within)
        if request.correction:
            doubts += _dates.doubts_about_correction(day, today=request.today)
        question(doubts, accept_unusual=request.accept_unusual or request.opening)
        return day

    def supplied_day_for(self, request: Request, *, likely_within: int = _dates.YEAR) -> date:
        """As `day_for`, for a change that needs supply on its day and must not alter a bill."""
        day, contract = self.day_for(request, likely_within=likely_within), self.contract
        if day < contract.start_on:
            message = _("Supply starts on %(day)s. Choose that day or a later one.")
            raise Refusal("not_supplied", message % {"day": format_day(contract.start_on)}, place=("effective_on",))
        self.check_runs_past(day)
        if not request.correction:
            _check_unbilled(contract, day)
        return day

    def check_runs_past(self, day: date) -> None:
        if (end_on := self.contract.end_on) and end_on <= day:
            message = _("There is no supply from %(day)s on. Choose an earlier day, or withdraw the end first.")
            raise Refusal("not_supplied", message % {"day": format_day(end_on)}, place=("effective_on",))

    def draft(self, kind: str, day: date | None, request: Request, **value: Any) -> Change:
        """A change that has its id, and so its place in the order, but is not stored."""
        change = Change(
            pk=self._new_id(),
            contract=self.contract,
            kind=kind,
            value=value,
            received_on=request.day_received,
            effective_on=day,
            by=request.by[:150],
            reason=request.reason,
        )
        if day and kind in _days.MOVABLE:
            named = request.effective_on is not None
            change.day_rule = _days.rule_for(kind, day, named=named, opening=request.opening, district=self.district)
            change.first_given_on = day
        return change

    def problems_with(self, change: Change) -> list[Problem]:
        return self._new_problems(self._replay([*self.changes, change]))

    def add(
        self,
        change: Change,
        request: Request,
        *,
        items: Sequence[Item] = (),
        even_idle: bool = False,
        replaces: Sequence[Change] = (),
    ) -> Outcome:
        """Store a drafted change, and withdraw those that it `replaces`. `items` say what the terms do not show."""
        self._insert(change)
        for old in replaces:
            self._mark_withdrawn(old, request)
        outcome = self.rewrite(change, Amendment.Step.MADE, request, items=items, withdrawn=replaces)
        if not (even_idle or outcome.amendments[0].items):
            message = _("The contract is already like that on that day. To call off a scheduled change, withdraw it.")
            raise Refusal("no_change", message)
        return outcome

    def withdraw(self, change: Change, request: Request, *, items: Sequence[Item] = ()) -> Outcome:
        self._mark_withdrawn(change, request)
        return self.rewrite(change, Amendment.Step.WITHDRAWN, request, items=items, withdrawn=[change])

    def rewrite(
        self,
        change: Change,
        step: str,
        request: Request,
        *,
        items: Sequence[Item] = (),
        withdrawn: Sequence[Change] = (),
    ) -> Outcome:
        """Bring the stored terms, ends and fees into line with the changes that now stand.

        `withdrawn` has the changes that the caller has just withdrawn.
        """
        if request.correction:
            request.require_reason()
        if len(request.reason) > MAX_REASON:
            message = _("This is longer than %(limit)s characters. Shorten it.")
            raise Refusal("too_long", message % {"limit": MAX_REASON}, place=("reason",))
        moved = self._move_derived_days()
        gone = self._withdraw_dependants(change, request, withdrawn=withdrawn, moved=bool(moved))
        followed = list(dependant_items(moved=moved, withdrawn=gone))
        after = self._replay(self.changes)
        if problems := self._new_problems(after):
            raise self._explained(problems[0], change)
        amendments, altered = [], {}
        for contract in sorted(self.contracts.values(), key=lambda each: each != self.contract):
            before, course = self.timeline.courses[contract.pk], after.courses[contract.pk]
            own = contract == self.contract
            if before == course and not own:
                continue
            opening = opening_changes(contract) if before.lapsed.keys() != course.lapsed.keys() else set()
            found = differences(before, course, opening=opening)
            if not (found or own):
                continue
            rebill_from = self._first_billed_difference(contract, before, course)
            if rebill_from and not request.correction:
                raise _already_billed(self._billed[contract.pk][1], other=None if own else contract)
            reopened_from = self._store_end(contract, course)
            altered[contract] = course
            # The gas plan is a fact about the premises. Others hear of it only through a gas set that it ends.
            found = [*items, *found, *followed] if own else [one for one in found if one["field"] != "gas"]
            if not (found or own):
                continue
            amendment = Amendment(contract=contract, change=change, items=found, made_on=request.today)
            amendment.step = Amendment.Step.OPENING if own and request.opening else step
            amendment.by, amendment.reason = request.by[:150], request.reason
            amendment.rebill_from = rebill_from or reopened_from
            amendments.append(amendment)
        self.timeline, self._idle = after, self._idle_changes()
        return Outcome(change, self._record(altered, amendments))

    def own_changes(self, *kinds: str) -> list[Change]:
        """The standing changes of these kinds on the contract being changed."""
        return [one for one in self.changes if one.contract_id == self.contract.pk and one.kind in kinds]

    def _new_id(self) -> int:
        return db.reserve_ids(Change, 1)[0]

    def _insert(self, change: Change) -> None:
        change.save(force_insert=True)
        self.changes.append(change)

    def _store_end(self, contract: Contract, course: Course) -> date | None:
        """Returns the first day of a final bill that this reopens."""
        reopened_from = reopen_final_bill(contract, course, self.catalog)
        store_end(contract, course)
        return reopened_from

    def _record(self, courses: dict[Contract, Course], amendments: Sequence[Amendment]) -> list[Amendment]:
        store_terms(courses, self.catalog)
        return Amendment.objects.bulk_create(amendments)

    def _mark_withdrawn(self, change: Change, request: Request) -> None:
        change.withdrawn_on = request.today
        change.save(update_fields=["withdrawn_on"])
        self.changes.remove(change)

    def _move_derived_days(self) -> dict[Change, date]:
        """If the start or the metering day has changed, derive days again. Returns the old day of each that moved."""
        contract, old = self.contract, self._basis
        self.district = district_of(contract, self.catalog)
        self._basis = DayBasis(start_on=contract.start_on, district=self.district)
        if self._basis == old:
            return {}
        return move_derived_days(self.own_changes(*_days.MOVABLE), contract=contract, old=old, new=self._basis)

    def _withdraw_dependants(
        self, cause: Change, request: Request, *, withdrawn: Sequence[Change], moved: bool
    ) -> list[Change]:
        """One at a time, since each may take others with it. Another contract's changes are never withdrawn."""
        gone: list[Change] = []
        while own := [
            one for one in self.own_changes(*Change.Kind) if one != cause and _dependants.may_be_dependant(one)
        ]:
            idle, causes = self._idle_changes(), [*withdrawn, *gone]
            if withdrawn or moved:
                in_time = [one for one in own if request.correction or one.can_be_withdrawn(request.today)]
                problems = self._new_problems(self._replay(self.changes))
                found = _dependants.left_idle(own, was_idle=self._idle, idle=idle, withdrawn=causes)
                found += _dependants.left_unfit(in_time, problems=problems, withdrawn=causes)
            else:
                found = _dependants.woken(own, was_idle=self._idle, idle=idle)
            if not found:
                break
            gone.append(min(found, key=lambda one: (one.effective_on, one.pk)))
            self._mark_withdrawn(gone[-1], request)
        return gone

    def _idle_changes(self) -> set[int]:
        """As if the supply never ended, since withdrawing its end brings back the changes beyond it."""
        endings = self.own_changes(*Change.ENDINGS)
        return self._replay([one for one in self.changes if one not in endings]).courses[self.contract.pk].idle

    def _first_billed_difference(self, contract: Contract, before: Course, after: Course) -> date | None:
        """The first day for which one of our own bills is now wrong, or is missing before them."""
        first, until = self._billed[contract.pk]
        since, district = min(first, contract.bill_from), district_of(contract, self.catalog)
        timed = days_timed_anew(before, after, since=since, district=district, catalog=self.catalog)
        day = min(filter(None, [first_day_priced_anew(before, after, since=since), *timed]), default=None)
        return day if day and max(day, first) < until else None

    def _replay(self, changes: Sequence[Change]) -> Timeline:
        """One operation asks for the same replay several times, which counts where many contracts share a place."""
        facts = [(one.pk, one.kind, one.effective_on, one.day_rule, repr(one.value)) for one in changes]
        key = (self.contract.area, self.contract.start_on, *facts)
        if key not in self._replayed:
            contracts = self.contracts.items()
            openings = [
                Opening(id_, one.area, one.start_on, self._opened_with[id_], district_of(one, self.catalog))
                for id_, one in contracts
            ]
            self._replayed[key] = replay(openings, changes, self.catalog)
        return self._replayed[key]

    def _new_problems(self, timeline: Timeline) -> list[Problem]:
        return [problem for key, problem in timeline.problems.items() if key not in self.timeline.problems]

    def _explained(self, problem: Problem, change: Change) -> Refusal:
        """A problem that falls on another change names that one, so that it can be withdrawn."""
        if change in problem.changes or not problem.changes:
            return problem.refusal
        other = problem.changes[-1]
        message = _('This does not fit "%(change)s", scheduled for %(day)s. Withdraw that first. (%(reason)s)') % {
            "change": describe_change(other, self.catalog),
            "day": format_day(other.effective_on or other.received_on),
            "reason": problem.refusal.message,
        }
        return Refusal(problem.refusal.code, message)


def _check_unbilled(contract: Contract, day: date) -> None:
    """Days before `bill_from` count too: the system that the contract was taken over from billed them."""
    if max(day, contract.start_on) < (until := contract.mark.billed_until):
        raise _already_billed(until)


def _already_billed(until: date, *, other: Contract | None = None) -> Refusal:
    message = _("The days through %(last)s are already billed. Choose %(day)s or later, or make a correction.")
    message %= {"last": format_day(until - DAY), "day": format_day(until)}
    return Refusal("already_billed", labelled(other, message) if other else message, place=("effective_on",))
