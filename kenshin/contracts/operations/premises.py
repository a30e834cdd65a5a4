"""The one way in which contracts change: lock the premises, replay it with the change, and store the difference."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple, TypeVar

from django.db import transaction
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from kenshin.common import db
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.eligibility import check_supply_point_free
from kenshin.contracts.models import Amendment, Change, Contract, PendingItem, Terms
from kenshin.contracts.timeline.items import Item, describe_change, differences, first_day_priced_anew
from kenshin.contracts.timeline.replay import replay
from kenshin.contracts.timeline.values import Course, Opening, Problem, State, Timeline
from kenshin.tariffs.operations.plans import CATALOG_LOCK
from kenshin.tariffs.queries import Catalog

T = TypeVar("T")

MAX_REASON = 2000
MAX_DAYS_AHEAD = 3 * 366


@dataclass(frozen=True, kw_only=True)
class Request:
    """When a change was asked for, for when, and by whom. No `effective_on` means the operation's usual day.

    A `correction` puts the record right: it must give a `reason`, and may reach into the past and into billed days.
    An `opening` request is part of forming the contract.
    """

    today: date
    received_on: date | None = None
    effective_on: date | None = None
    by: str = ""
    reason: str = ""
    correction: bool = False
    row_key: str = ""
    opening: bool = False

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
    """What an operation would do or refuse, found by doing it and rolling it back."""
    with transaction.atomic():
        result = operation()
        transaction.set_rollback(True)
    return result


@contextmanager
def locked(contract: Contract, catalog: Catalog | None = None) -> Iterator["Premises"]:
    """A transaction in which no other change and no bill run can touch the contract's premises."""
    with transaction.atomic():
        db.lock(CATALOG_LOCK, shared=True)
        lock_premises(contract.premises)
        premises = Premises(contract, catalog or Catalog())
        yield premises
        own = premises.contract
        contract.start_on, contract.end_on, contract.bill_from = own.start_on, own.end_on, own.bill_from


def lock_premises(key: str) -> None:
    """Lock in the order of ids, as the bill run does, until no contract was added while we waited."""
    rows = Contract.objects.filter(premises=key).order_by("pk").values_list("pk", flat=True)
    while list(rows.select_for_update(no_key=True)) != list(rows.all()):
        pass


class Premises:
    """The locked contracts at one place. `contract` is the one being changed, as it is stored now."""

    def __init__(self, contract: Contract, catalog: Catalog) -> None:
        self.catalog = catalog
        contracts = Contract.objects.filter(premises=contract.premises).select_related("mark", "supply_point")
        self.contracts = {each.pk: each for each in contracts.order_by("pk")}
        self.contract = self.contracts[contract.pk]
        self.district = catalog.district(contract.area, contract.metering_day)
        first_terms = Terms.objects.filter(contract__in=self.contracts).order_by("contract", "pk").distinct("contract")
        self._opened_with = {terms.contract_id: State.of(terms) for terms in first_terms}
        self.changes = list(Change.objects.standing().filter(contract__in=self.contracts).order_by("pk"))
        self.timeline = self._replay(self.changes)

    def state_on(self, day: date) -> State:
        return self.timeline.courses[self.contract.pk].state_on(day)

    def day_for(self, request: Request, *, usual: date | None = None) -> date:
        """The day on which a request takes effect: by default, the first metering day on or after it was received."""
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
        return day

    def supplied_day_for(self, request: Request) -> date:
        """As `day_for`, for a change that needs supply on its day and must not alter a bill."""
        day, contract = self.day_for(request), self.contract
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
        return Change(
            pk=db.reserve_ids(Change, 1)[0],
            contract=self.contract,
            kind=kind,
            value=value,
            received_on=request.day_received,
            effective_on=day,
            by=request.by[:150],
            reason=request.reason,
            row_key=request.row_key,
        )

    def problems_with(self, change: Change) -> list[Problem]:
        return self._new_problems(self._replay([*self.changes, change]))

    def add(self, change: Change, request: Request, *, items: Sequence[Item] = (), even_idle: bool = False) -> Outcome:
        """Store a drafted change. `items` are what it does that the terms do not show."""
        change.save(force_insert=True)
        self.changes.append(change)
        outcome = self.rewrite(change, Amendment.Step.MADE, request, items=items)
        if not (even_idle or outcome.amendments[0].items):
            message = _("The contract is already like that on that day. To call off a scheduled change, withdraw it.")
            raise Refusal("no_change", message)
        return outcome

    def withdraw(self, change: Change, request: Request, *, items: Sequence[Item] = ()) -> Outcome:
        change.withdrawn_on = request.today
        change.save(update_fields=["withdrawn_on"])
        self.changes.remove(change)
        return self.rewrite(change, Amendment.Step.WITHDRAWN, request, items=items)

    def rewrite(self, change: Change, step: str, request: Request, *, items: Sequence[Item] = ()) -> Outcome:
        """Bring the stored terms, ends and fees into line with the changes that now stand."""
        if request.correction:
            request.require_reason()
        if len(request.reason) > MAX_REASON:
            message = _("This is longer than %(limit)s characters. Shorten it.")
            raise Refusal("too_long", message % {"limit": MAX_REASON}, place=("reason",))
        after = self._replay(self.changes)
        if problems := self._new_problems(after):
            raise self._explained(problems[0], change)
        amendments = []
        for contract in sorted(self.contracts.values(), key=lambda each: each != self.contract):
            course, own = after.courses[contract.pk], contract == self.contract
            found = [*(items if own else ()), *differences(self.timeline.courses[contract.pk], course)]
            if not (found or own):
                continue
            from_on = first_day_priced_anew(found)
            if from_on and not request.correction:
                _check_unbilled(contract, from_on)
            _store_course(contract, course, self.catalog)
            billed = from_on and _is_billed(contract, from_on)
            amendment = Amendment(contract=contract, change=change, items=found, made_on=request.today)
            amendment.step = Amendment.Step.OPENING if own and request.opening else step
            amendment.by, amendment.reason = request.by[:150], request.reason
            amendment.rebill_from = from_on if billed else None
            amendments.append(amendment)
        self.timeline = after
        return Outcome(change, Amendment.objects.bulk_create(amendments))

    def _replay(self, changes: Sequence[Change]) -> Timeline:
        openings = [Opening(id_, one.area, one.start_on, self._opened_with[id_]) for id_, one in self.contracts.items()]
        return replay(openings, changes, self.catalog)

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


def _is_billed(contract: Contract, day: date) -> bool:
    """Days before `bill_from` count too: the system that the contract was taken over from billed them."""
    return max(day, contract.start_on) < contract.mark.billed_until


def _check_unbilled(contract: Contract, day: date) -> None:
    if _is_billed(contract, day):
        until = contract.mark.billed_until
        message = _("The days through %(last)s are already billed. Choose %(day)s or later, or make a correction.")
        values = {"last": format_day(until - DAY), "day": format_day(until)}
        raise Refusal("already_billed", message % values, place=("effective_on",))


def _store_course(contract: Contract, course: Course, catalog: Catalog) -> None:
    if course.end_on != contract.end_on:
        check_supply_point_free(contract.supply_point.number, course.start_on, course.end_on, besides=contract)
        contract.end_on = course.end_on
        contract.save(update_fields=["end_on"])

    ends = [*(day for day, _state in course.steps[1:]), None]
    wanted = [(start_on, end_on, state) for (start_on, state), end_on in zip(course.steps, ends, strict=True)]
    stale = []
    for terms in contract.terms.live():
        if (row := (terms.start_on, terms.end_on, State.of(terms))) in wanted:
            wanted.remove(row)
        else:
            stale.append(terms.pk)
    Terms.objects.filter(pk__in=stale).update(replaced_at=Now())
    Terms.objects.bulk_create(
        Terms(contract=contract, start_on=start_on, end_on=end_on, **state._asdict())
        for start_on, end_on, state in wanted
    )
    _store_fees(contract, course, catalog)


def _store_fees(contract: Contract, course: Course, catalog: Catalog) -> None:
    """A fee keeps the amount that the customer was told. One that a correction undoes after billing is given back."""
    stored: dict[tuple[int, str], list[PendingItem]] = {key: [] for key in course.fees}
    for fee in contract.pending_items.filter(kind=PendingItem.Kind.MID_TERM_FEE).order_by("pk"):
        stored.setdefault((fee.change_id or 0, fee.code), []).append(fee)
    for (change_id, code), rows in stored.items():
        owed, charged = course.fees.get((change_id, code)), sum(row.amount for row in rows)
        if bool(owed) == bool(charged):
            continue
        if rows and not rows[-1].bill_number:
            rows[-1].delete()
            continue
        PendingItem.objects.create(
            contract=contract,
            kind=PendingItem.Kind.MID_TERM_FEE,
            label=f"期中解約金（{catalog.options[code].name}）" + ("" if owed else "の取消"),
            amount=owed.amount if owed else -charged,
            taxable=True,
            charge_from=owed.charge_from if owed else rows[-1].charge_from,
            change_id=change_id,
            code=code,
        )
