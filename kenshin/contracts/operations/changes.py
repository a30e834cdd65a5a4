"""Changes of plan, rider, size and options, and withdrawing a scheduled change."""

from collections.abc import Iterable
from datetime import date

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts._area_contracts import area_of
from kenshin.contracts.documents import keep
from kenshin.contracts.eligibility import (
    check_area,
    check_holdable,
    check_on_sale,
    check_plan_open,
    check_year_round,
    option_conflict,
)
from kenshin.contracts.models import Change, Consent, Contract, Forwarding, ImportantMatters
from kenshin.contracts.operations._dates import YEAR
from kenshin.contracts.operations.payment import awaited_item
from kenshin.contracts.operations.premises import MAX_DAYS_AHEAD, Outcome, Premises, Request, locked
from kenshin.contracts.operations.supply import keep_within_island_supply
from kenshin.contracts.sizes import read_size, size_refusal
from kenshin.contracts.timeline._options import has_run_out
from kenshin.contracts.timeline.items import item
from kenshin.tariffs.models import Option, Plan
from kenshin.tariffs.rating.sizes import CHOICES, Size

Kind = Change.Kind


def join_rider(
    *, contract: Contract, rider: Plan, request: Request, agree: bool = False, agreed_day: bool = False
) -> Outcome:
    """Start a rider on a metering day; or, with `agreed_day` and a reason, on another day that staff agreed.

    `agree` is the customer's consent to give up the options that it excludes, on any contract at the premises.
    """
    with locked(contract) as premises:
        rider = premises.catalog.plans[rider.pk]
        if not rider.rider_of_id:
            message = _("%(plan)s is not a rider. Ask for a change of plan instead.")
            raise Refusal("not_eligible", message % {"plan": rider}, place=("plan",))
        day = premises.supplied_day_for(request)
        _check_open(rider, premises, day=day, request=request)
        change = premises.draft(Kind.JOIN_RIDER, day, request, plan_id=rider.pk, drops=rider.drops, gives_up=[])
        problems = premises.problems_with(change)
        if own := [problem for problem in problems if problem.changes == (change,) and not problem.holding]:
            raise own[0].refusal
        if agreed_day:
            request.require_reason()
        else:
            _check_metering_day(premises, day)
        # A second start of an option has no effect while the first runs. Giving up the first exposes it, so repeat.
        while in_the_way := [one.holding for one in problems if one.holding and change in one.changes]:
            if not agree:
                message = _(
                    "%(option)s is held at these premises and cannot go with %(plan)s. "
                    "To join, the customer must agree to give it up, and to any mid-term fee."
                ) % {"option": premises.catalog.options[in_the_way[0].code], "plan": rider}
                raise Refusal("option_conflict", message, place=("agree",))
            if not (more := [list(one) for one in in_the_way if list(one) not in change.value["gives_up"]]):
                break
            change.value["gives_up"] += more
            problems = premises.problems_with(change)
        return premises.add(change, request)


def leave_rider(*, contract: Contract, request: Request) -> Outcome:
    """Return the contract to its rider's base plan, from a metering day on or after the request."""
    with locked(contract) as premises:
        day = premises.supplied_day_for(request)
        rider = rider_on(premises, day)
        _check_metering_day(premises, day)
        return premises.add(premises.draft(Kind.LEAVE_RIDER, day, request, plan_id=rider.pk), request)


def change_plan(
    *, contract: Contract, plan: Plan, request: Request, year_round: bool = False, size: Size | str = ""
) -> Outcome:
    """Move to another base plan. A rider ends on that same day, whichever day it is.

    A plan that is sized otherwise needs its `size`, if it takes one. With none given, the contract keeps its own.
    """
    with locked(contract) as premises:
        plan = premises.catalog.plans[plan.pk]
        if plan.rider_of_id:
            message = _("%(plan)s is a rider on %(base)s. Ask to join it instead.")
            raise Refusal("not_eligible", message % {"plan": plan, "base": plan.rider_of}, place=("plan",))
        day = premises.supplied_day_for(request)
        _check_open(plan, premises, day=day, request=request)
        check_area(plan, area=premises.contract.area)
        value = _size_value(read_size(size, unit=plan.size)) if str(size) else {}
        outcome = premises.add(premises.draft(Kind.CHANGE_PLAN, day, request, plan_id=plan.pk, **value), request)
        check_year_round(plan, confirmed=year_round)
        return outcome


def switch_plan(
    *,
    contract: Contract,
    plan: Plan,
    request: Request,
    agree: bool = False,
    year_round: bool = False,
    size: Size | str = "",
) -> Outcome:
    """Go to a plan by whichever change leads there from that day's plan: join, leave or change."""
    with locked(contract) as premises:
        state = premises.state_on(premises.supplied_day_for(request))
        before = premises.catalog.plans[state.plan_id]
        if not plan.rider_of_id and before.rider_of_id != plan.pk:
            return change_plan(contract=contract, plan=plan, request=request, year_round=year_round, size=size)
        if str(size) and plan.size == before.size and read_size(size, unit=plan.size) != state.size_in(plan.size):
            message = _("A contract keeps its size when a rider starts or ends. Change the size separately.")
            raise size_refusal(message, unit=plan.size)
        if plan.rider_of_id:
            return join_rider(contract=contract, rider=plan, request=request, agree=agree)
        return leave_rider(contract=contract, request=request)


def change_size(*, contract: Contract, size: Size | str, request: Request) -> Outcome:
    """Text with no unit is read in that of the plan which the contract is on that day."""
    with locked(contract) as premises:
        day = premises.supplied_day_for(request)
        plan = premises.catalog.plans[premises.state_on(day).plan_id]
        if plan.size not in CHOICES:
            message = _("On %(day)s the contract is on %(plan)s, whose size cannot be chosen. Check the date and plan.")
            raise size_refusal(message % {"day": format_day(day), "plan": plan}, unit=plan.size)
        value = _size_value(read_size(size, unit=plan.size))
        return premises.add(premises.draft(Kind.CHANGE_AMPERES, day, request, **value), request)


def change_amperes(*, contract: Contract, amperes: int, request: Request) -> Outcome:
    return change_size(contract=contract, size=f"{amperes}A", request=request)


def start_option(*, contract: Contract, option: Option, request: Request, gas: bool = False) -> Outcome:
    """`gas` records, with a gas set, that the premises have a gas plan and that the bills are to be combined."""
    with locked(contract) as premises:
        day = premises.supplied_day_for(request)
        check_holdable(option, field="option")
        _check_not_run_out(premises, option, day)
        _check_option_allowed(premises, option, day)
        change = premises.draft(Kind.START_OPTION, day, request, option=option.code, gas=gas and option.needs_gas)
        return premises.add(change, request)


def end_option(*, contract: Contract, option: Option, request: Request) -> Outcome:
    """An option with a term bears its mid-term fee, unless it ends just before a renewal."""
    with locked(contract) as premises:
        # People end one with a term at its renewal, which may be years ahead.
        day = premises.supplied_day_for(request, likely_within=MAX_DAYS_AHEAD if option.term_months else YEAR)
        if option.code not in premises.state_on(day).options:
            message = _("The contract does not have %(option)s on %(day)s. Check the option and the date.")
            raise Refusal("option_conflict", message % {"option": option, "day": format_day(day)}, place=("option",))
        _check_not_run_out(premises, option, day)
        return premises.add(premises.draft(Kind.END_OPTION, day, request, option=option.code), request)


def record_gas_plan(*, contract: Contract, gas: bool, request: Request) -> Outcome:
    """Record that a gas plan starts or ends at the premises. Every gas set there ends with it."""
    with locked(contract) as premises:
        day = premises.supplied_day_for(request)
        return premises.add(premises.draft(Kind.GAS_PLAN, day, request, gas=gas), request)


def withdrawal_needs_reason(change: Change) -> bool:
    return change.kind in Change.DECISIONS


def withdraw_on_request(*, change: Change, request: Request) -> Outcome:
    """Withdraw a change because a person asks. Withdrawing one of the retailer's own decisions needs a reason."""
    if withdrawal_needs_reason(change):
        request.require_reason()
    return withdraw_change(change=change, request=request)


def withdraw_change(*, change: Change, request: Request) -> Outcome:
    """Call off a change before it takes effect; a correction may also undo one that has.

    The contract's changes that rested on it are withdrawn too.

    Pages and endpoints call `withdraw_on_request`.
    """
    with locked(change.contract) as premises:
        change.refresh_from_db(fields=["effective_on", "withdrawn_on"])
        if change.withdrawn_on:
            raise Refusal("already_withdrawn", _("This change is withdrawn already. There is nothing more to do."))
        if change.kind in Change.FINAL:
            raise Refusal("not_withdrawable", _("This cannot be withdrawn. Make a new change or application instead."))
        if not (change.can_be_withdrawn(request.today) or request.correction):
            message = _("This change took effect on %(day)s. Ask for a new change to reverse it.")
            raise Refusal("already_effective", message % {"day": format_day(change.effective_on or request.today)})
        awaits_setup = change.kind == Kind.PAYMENT_METHOD and not change.effective_on
        items = [awaited_item(change, request.today, waiting=False)] if awaits_setup else []
        if change.effective_on and Forwarding.objects.filter(change=change, replaced_on=None).exists():
            items.append(item("forwarding", change.effective_on, True, False))
        outcome = premises.withdraw(change, request, items=items)
        if change.kind == Kind.DESIGNATED_AREA:
            if area := area_of(change):
                area.dismiss(premises.contract.supply_point.number, reason=request.reason)
        elif change.kind in Change.ENDINGS:
            outcome.amendments.extend(keep_within_island_supply(premises, request))
        return outcome


def keep_consent(
    outcome: Outcome, *, statement: str, warnings: Iterable[object], matters: ImportantMatters | None = None
) -> Consent:
    """Keep the words that the customer agreed to, in the transaction that makes the change."""
    shown = [str(warning) for warning in warnings]
    return Consent.objects.create(
        amendment=outcome.amendments[0], statement=statement, warnings=shown, matters=matters and keep(matters)
    )


def rider_on(premises: Premises, day: date) -> Plan:
    plan = premises.catalog.plans[premises.state_on(day).plan_id]
    if not plan.rider_of_id:
        message = _("The contract is on %(plan)s on %(day)s, with no rider to end. Check the date.")
        raise Refusal("no_rider", message % {"plan": plan, "day": format_day(day)})
    return plan


def _size_value(size: Size) -> dict[str, object]:
    """What `Change.size` reads."""
    if size.amperes:
        return {"amperes": size.amperes}
    return {"size": str(size)} if size.value else {}


def _check_open(plan: Plan, premises: Premises, *, day: date, request: Request) -> None:
    """A correction may put a contract on a plan that is off sale, and so may an application from before it was."""
    check_plan_open(plan, on=day, catalog=premises.catalog)
    if not (request.correction or request.opening):
        check_on_sale(plan)


def _check_not_run_out(premises: Premises, option: Option, day: date) -> None:
    course = premises.timeline.courses[premises.contract.pk]
    if has_run_out(option.code, course=course, district=premises.district, on=day, catalog=premises.catalog):
        message = _("By %(day)s, %(option)s has ended, having been on all its bills. A contract has it only once.")
        raise Refusal("option_conflict", message % {"option": option, "day": format_day(day)}, place=("option",))


def _check_option_allowed(premises: Premises, option: Option, day: date) -> None:
    """Refuse it even where it would be over, or is to be given up, by the time a rider that excludes it starts."""
    plans = premises.catalog.plans
    for course in premises.timeline.courses.values():
        for plan_id in course.plans_from(day):
            if option.code in plans[plan_id].excludes:
                raise option_conflict(option, plans[plan_id])
    if option.code in (own := plans[premises.state_on(day).plan_id]).drops:
        raise option_conflict(option, own)


def _check_metering_day(premises: Premises, day: date) -> None:
    if (following := premises.district.first_metering_day(day)) != day:
        message = _("A rider starts and ends on a metering day. The next metering day is %(day)s.")
        raise Refusal("not_a_metering_day", message % {"day": format_day(following)}, place=("effective_on",))
