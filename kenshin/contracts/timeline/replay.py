"""Playing the changes at one premises in date order. Nothing here reads contracts or writes anything.

A change that does not fit is reported and still played, so that a later edit of the catalog cannot rewrite the past.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.contracts.eligibility import check_plan_fits, option_conflict
from kenshin.contracts.models import Change
from kenshin.contracts.sizes import read_size, size_columns
from kenshin.contracts.timeline._options import has_run_out, leaving_of
from kenshin.contracts.timeline._sizes import early_size_problems, size_problems
from kenshin.contracts.timeline.fees import mid_term_fee
from kenshin.contracts.timeline.values import Course, Fee, Holding, Opening, Problem, State, Timeline
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import NO_SIZE

Kind = Change.Kind


class _Held(NamedTuple):
    since: date
    started_by: Change | None


@dataclass
class _Contract:
    opening: Opening
    course: Course
    state: State
    held: dict[str, _Held] = field(default_factory=dict)
    joined_by: Change | None = None
    ended_plans: set[int] = field(default_factory=set)

    def set(self, **fields: Any) -> None:
        self.state = self.state._replace(**fields)

    def record(self, day: date) -> None:
        """Add a step if the state has changed."""
        if (self.held or self.state.options) and self.state.options != (options := sorted(self.held)):
            self.set(options=options)
        steps = self.course.steps
        if not steps or (steps[-1][1] is not self.state and steps[-1][1] != self.state):
            steps.append((day, self.state))

    def holding(self, code: str) -> Holding:
        started_by = self.held[code].started_by
        return Holding(self.opening.contract_id, code, started_by.pk if started_by else 0)

    def has_run_out(self, code: str, *, on: date, catalog: Catalog) -> bool:
        return has_run_out(code, course=self.course, district=self.opening.district, on=on, catalog=catalog)

    def charge_fee(self, code: str, *, cause: Change, ends_on: date, catalog: Catalog) -> None:
        """The fee for ending an option that is held, at the size of its last day."""
        since = self.held[code].since
        if since < ends_on and not self.has_run_out(code, on=ends_on, catalog=catalog):
            size = self.course.size_on(ends_on - DAY)
            if fee := mid_term_fee(catalog.options[code], since=since, ends_on=ends_on, size=size):
                self.course.fees[cause.pk, code] = Fee(ends_on, fee)


def replay(openings: Sequence[Opening], changes: Sequence[Change], catalog: Catalog) -> Timeline:
    dated = [(change.effective_on, change) for change in changes if change.effective_on]
    contracts: dict[int, _Contract] = {}
    by_day: dict[date, list[Change]] = defaultdict(list)
    endings: dict[int, list[date]] = defaultdict(list)
    for day, change in dated:
        if change.kind in Change.ENDINGS:
            endings[change.contract_id].append(day)
    starting: dict[date, list[_Contract]] = defaultdict(list)
    size_units = {id_: plan.size for id_, plan in catalog.plans.items()}
    for opening in openings:
        ends = endings[opening.contract_id]
        course = Course(opening.start_on, max(min(ends), opening.start_on) if ends else None, size_units=size_units)
        contracts[opening.contract_id] = _Contract(opening, course, opening.state)
        starting[opening.start_on].append(contracts[opening.contract_id])
    for effective_on, change in sorted(dated, key=_order):
        course = contracts[change.contract_id].course
        day = max(effective_on, course.start_on)
        if course.is_supplied_on(day) or change.kind in Change.COLLECTION:
            by_day[day].append(change)
        elif change.kind not in Change.ENDINGS:
            course.lapsed[change.pk] = change

    problems: dict[tuple[object, ...], Problem] = {}
    involved = _involved(contracts, changes, catalog)
    for day in sorted({*starting, *by_day}):
        concerned = involved | {one.opening.contract_id: one for one in starting[day]}
        _Day(day, concerned, problems, catalog).play(by_day[day], starting=starting[day])
    for id_, contract in contracts.items():
        problems |= size_problems(id_, contract.course, catalog)
        problems |= early_size_problems(id_, contract.course, district=contract.opening.district, catalog=catalog)
        if contract.held and (end_on := contract.course.end_on) and (move_out := leaving_of(id_, changes)):
            for code in contract.held.keys() & move_out.value.get("fees_for", ()):
                contract.charge_fee(code, cause=move_out, ends_on=end_on, catalog=catalog)
    return Timeline({id_: contract.course for id_, contract in contracts.items()}, problems)


def _involved(contracts: dict[int, _Contract], changes: Sequence[Change], catalog: Catalog) -> dict[int, _Contract]:
    """Those that may change, or be in another's way. The rest need playing only on the day that they start."""
    if any(one.state.gas for one in contracts.values()) or any(change.value.get("gas") for change in changes):
        return contracts
    changed = {change.contract_id for change in changes}
    codes = {code for one in contracts.values() for code in one.state.options}
    codes |= {change.value["option"] for change in changes if change.kind == Kind.START_OPTION}
    return {
        id_: one
        for id_, one in contracts.items()
        if id_ in changed or one.state.options or codes.intersection(catalog.plans[one.state.plan_id].excludes)
    }


def _order(dated: tuple[date, Change]) -> tuple[date, int]:
    """What starts with the supply comes first, also before changes whose day the start has since passed."""
    day, change = dated
    return date.min if change.day_rule == Change.DayRule.START else day, change.pk


class _Day:
    """Options are set against riders only once all of a day's changes are in, so that their order does not matter.

    Hundreds of contracts may share one premises, so none is compared with every other.
    """

    def __init__(
        self, day: date, contracts: dict[int, _Contract], problems: dict[tuple[object, ...], Problem], catalog: Catalog
    ) -> None:
        self.day, self.contracts, self.problems, self.catalog = day, contracts, problems, catalog
        self.supplied = [contract for contract in contracts.values() if contract.course.is_supplied_on(day)]
        self.ended: dict[tuple[int, str], tuple[_Held, Change]] = {}

    def play(self, changes: list[Change], *, starting: list[_Contract]) -> None:
        for contract in starting:
            contract.held = dict.fromkeys(contract.state.options, _Held(self.day, None))
        self._set_gas(any(contract.state.gas for contract in self.supplied))
        for change in changes:
            contract = self.contracts[change.contract_id]
            before = (contract.state, set(contract.held))
            self._apply(change, contract)
            if before == (contract.state, set(contract.held)):
                contract.course.idle.add(change.pk)
        for change in changes:
            self._check_fit(change, self.contracts[change.contract_id])
        for contract in self.supplied:
            if contract.joined_by:
                self._give_up_options(contract, contract.joined_by)
        if holders := [contract for contract in self.supplied if contract.held]:
            codes = {code for holder in holders for code in holder.held}
            plans = self.catalog.plans
            at_odds = {id_ for id_, plan in plans.items() if not codes.isdisjoint([*plan.excludes, *plan.drops])}
            for contract in self.supplied:
                if contract.state.plan_id in at_odds:
                    excludes = not codes.isdisjoint(plans[contract.state.plan_id].excludes)
                    self._check_options(contract, among=holders if excludes else [contract])
                if changes and contract.held:
                    self._settle_gas_sets(contract, changes)
        for contract in self.contracts.values():
            if contract.course.start_on <= self.day:
                contract.record(self.day)

    def _apply(self, change: Change, contract: _Contract) -> None:
        value, plan = change.value, self.catalog.plans[contract.state.plan_id]
        match change.kind:
            case Kind.JOIN_RIDER:
                rider = self.catalog.plans[value["plan_id"]]
                if rider.rider_of_id != plan.pk:
                    message = _("%(rider)s is open only to contracts on %(base)s. This one is on %(plan)s that day.")
                    message %= {"rider": rider, "base": rider.rider_of, "plan": plan}
                    self._report(Refusal("not_eligible", message), change)
                if rider.pk not in contract.ended_plans:
                    contract.set(plan_id=rider.pk)
                    contract.joined_by = change
            case Kind.LEAVE_RIDER | Kind.RIDER_TERMINATION | Kind.PLAN_END:
                if change.kind == Kind.PLAN_END:
                    contract.ended_plans.add(value["plan_id"])
                if plan.pk == value["plan_id"] and plan.rider_of_id:
                    contract.set(plan_id=plan.rider_of_id)
                    contract.joined_by = None
            case Kind.CHANGE_PLAN:
                new = self.catalog.plans[value["plan_id"]]
                contract.set(plan_id=new.pk)
                contract.joined_by = None
                if change.size or new.size != plan.size:
                    contract.set(**size_columns(change.size or NO_SIZE))
            case Kind.CHANGE_AMPERES:
                self._change_size(change, contract)
            case Kind.PAYMENT_METHOD | Kind.PAPER | Kind.COMBINED_BILLING:
                contract.set(**value)
            case Kind.GAS_PLAN:
                self._set_gas(value["gas"])
            case Kind.START_OPTION:
                self._start_option(contract, value["option"], cause=change)
                if value.get("gas"):
                    self._set_gas(True)
                    contract.set(together=True)
            case Kind.END_OPTION if value["option"] in contract.held:
                self._end_option(contract, value["option"], cause=change)

    def _change_size(self, change: Change, contract: _Contract) -> None:
        """One in another unit than the plan's is not played, since 8 kVA must never become 8 kW."""
        try:
            size = read_size(change.size or NO_SIZE, unit=self.catalog.plans[contract.state.plan_id].size)
        except Refusal as refusal:
            self._report(refusal, change)
        else:
            contract.set(**size_columns(size))

    def _set_gas(self, gas: bool) -> None:
        for contract in self.supplied:
            if contract.state.gas != gas:
                contract.set(gas=gas)

    def _start_option(self, contract: _Contract, code: str, *, cause: Change) -> None:
        """One that was to end on this same day simply runs on, with its term and without a fee."""
        held = _Held(self.day, cause)
        if ended := self.ended.pop((contract.opening.contract_id, code), None):
            held, ended_by = ended
            contract.course.fees.pop((ended_by.pk, code), None)
        contract.held.setdefault(code, held)

    def _end_option(self, contract: _Contract, code: str, *, cause: Change) -> None:
        contract.charge_fee(code, cause=cause, ends_on=self.day, catalog=self.catalog)
        self.ended[contract.opening.contract_id, code] = (contract.held.pop(code), cause)

    def _check_fit(self, change: Change, contract: _Contract) -> None:
        if change.kind in (Kind.JOIN_RIDER, Kind.LEAVE_RIDER, Kind.CHANGE_PLAN, Kind.CHANGE_AMPERES):
            plan = self.catalog.plans[contract.state.plan_id]
            area, size = contract.opening.area, contract.state.size_in(plan.size)
            try:
                check_plan_fits(plan, area=area, size=size, on=self.day, until=self.day, catalog=self.catalog)
            except Refusal as refusal:
                self._report(refusal, change)

    def _give_up_options(self, contract: _Contract, join: Change) -> None:
        """End the options that the customer gave up on joining the rider, and those that joining drops."""
        for given_up in map(Holding._make, join.value["gives_up"]):
            other, code = self.contracts.get(given_up.contract_id), given_up.code
            if (
                other
                and code in other.held
                and other.holding(code) == given_up
                and other.course.is_supplied_on(self.day)
            ):
                self._end_option(other, code, cause=join)
        for code in contract.held.keys() & join.value["drops"]:
            asked_before = contract.holding(code).origin < join.pk
            if asked_before or contract.held[code].since < (join.effective_on or date.min):
                del contract.held[code]

    def _check_options(self, contract: _Contract, *, among: list[_Contract]) -> None:
        plan = self.catalog.plans[contract.state.plan_id]
        for other in among:
            for code in sorted(other.held.keys() & {*plan.excludes, *(plan.drops if other is contract else ())}):
                if other.has_run_out(code, on=self.day, catalog=self.catalog):
                    continue
                changes = filter(None, [contract.joined_by, other.held[code].started_by])
                self._report(option_conflict(self.catalog.options[code], plan), *changes, holding=other.holding(code))

    def _settle_gas_sets(self, contract: _Contract, changes: list[Change]) -> None:
        if contract.state.gas and contract.state.together:
            return
        for code, held in list(contract.held.items()):
            option = self.catalog.options[code]
            if option.needs_gas and held.started_by in changes:
                message = _("%(option)s needs a gas plan at the premises and combined billing. Record both first.")
                self._report(Refusal("option_conflict", message % {"option": option}), held.started_by)
            elif option.needs_gas and any(change.kind in (Kind.GAS_PLAN, Kind.COMBINED_BILLING) for change in changes):
                del contract.held[code]

    def _report(self, refusal: Refusal, *changes: Change, holding: Holding | None = None) -> None:
        key = (refusal.code, holding, *(change.pk for change in changes))
        self.problems.setdefault(key, Problem(refusal, changes, holding))
