"""When supply starts and ends: moving out, vacated premises, designated areas and the end of a plan."""

from dataclasses import replace
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common import locks
from kenshin.common.addresses import Address
from kenshin.common.calendar import DAY, after_months_of_notice
from kenshin.common.refusal import Refusal, save_valid
from kenshin.common.text import format_day, one_line
from kenshin.common.unusual import Unusual, question
from kenshin.contracts.eligibility import check_supply_point_free
from kenshin.contracts.models import Amendment, Change, Contract, DesignatedArea, Forwarding
from kenshin.contracts.operations._areas import check_area, draft_ending, naming
from kenshin.contracts.operations._dates import doubts_about_start
from kenshin.contracts.operations.forwarding import forward_post
from kenshin.contracts.operations.premises import Outcome, Premises, Request, lock_premises, locked
from kenshin.contracts.parsing import at_field
from kenshin.contracts.particulars import check_has_address, parse_address, postcode_doubts
from kenshin.contracts.queries import contracts_in
from kenshin.contracts.timeline.items import item
from kenshin.tariffs.models import Plan
from kenshin.tariffs.queries import Catalog

Kind = Change.Kind


def move_out(*, contract: Contract, request: Request, forward_to: Address | None = None) -> Outcome:
    """End the supply; `effective_on` is the first day without it. Naming the start day calls the contract off.

    It replaces an earlier move-out, and keeps that one's forwarding address unless `forward_to` gives another.
    """
    return _leave(contract, request=request, forward_to=forward_to)


def switch_out(*, contract: Contract, request: Request) -> Outcome:
    """As `move_out`, for a customer whom another retailer supplies from `effective_on`."""
    return _leave(contract, request=request, forward_to=None, switch=True)


def _leave(contract: Contract, *, request: Request, forward_to: Address | None, **facts: bool) -> Outcome:
    with locked(contract) as premises:
        earlier = premises.own_changes(Kind.MOVE_OUT)
        known = Forwarding.objects.filter(change__in=earlier, replaced_on=None).order_by("pk").last()
        address = _tidied(Address() if forward_to is None else forward_to)
        is_new = bool(address) and address != (known and known.to)
        doubts = list(postcode_doubts(address, field="postcode"))
        try:
            day = _move_out_day(premises, request=request, new_address=is_new)
        except Unusual as unusual:
            raise Unusual([*unusual.doubts, *doubts]) from None  # One answer covers both, so both must be seen.
        question(doubts, accept_unusual=request.accept_unusual)
        change = premises.draft(Kind.MOVE_OUT, day, request, **facts)
        # Kept with the change, so that a later edit of the catalog charges nobody who has given notice.
        codes = [code for code, option in premises.catalog.options.items() if option.fee_on_leaving]
        if codes := [code for code in codes if all(code in one.value.get("fees_for", ()) for one in earlier)]:
            change.value["fees_for"] = codes
        items = [item("forwarding", day, False, True)] if is_new else []
        outcome = premises.add(change, request, items=items, even_idle=True, replaces=earlier)
        if to := address or (known and known.to):
            forward_post(move_out=change, to=to)
        return outcome


def _tidied(address: Address) -> Address:
    check_has_address(address, field="address")
    return replace(address, text=address.text and at_field("address", parse_address, one_line(address.text)))


def _move_out_day(premises: Premises, *, request: Request, new_address: bool) -> date:
    end_on = premises.contract.end_on
    if request.effective_on is None:
        raise Refusal("missing_value", _("Give the first day without supply."), place=("effective_on",))
    if request.effective_on == end_on:
        # A termination may yet be withdrawn, and the customer is leaving all the same.
        endings = {one.kind for one in premises.changes if _ends(one, premises.contract)}
        if endings != {Kind.TERMINATION} and not new_address:
            raise Refusal("no_change", _("The supply already ends on that day. There is nothing more to do."))
        return premises.day_for(request)
    if end_on and end_on < request.effective_on and premises.own_changes(Kind.MOVE_OUT):
        _check_can_stay(premises, until=request.effective_on, end_on=end_on, request=request)
        return premises.day_for(request)
    return premises.supplied_day_for(request)


def _check_can_stay(premises: Premises, *, until: date, end_on: date, request: Request) -> None:
    """Putting a move-out off does not outlast another ending, and needs a correction once the supply is over."""
    contract = premises.contract
    limits = [one.effective_on for one in premises.own_changes(*Change.ENDINGS - {Kind.MOVE_OUT})]
    limits += [area.island_supply_on for area in DesignatedArea.objects.all() if area.covers_contract(contract)]
    if (limit := min(filter(None, limits), default=until)) < until:
        message = _("The supply cannot go on from %(day)s, for a reason other than the move. Choose an earlier day.")
        raise Refusal("not_supplied", message % {"day": format_day(limit)}, place=("effective_on",))
    billed = contract.start_on < end_on <= contract.mark.billed_until
    if (billed or end_on <= request.day_received) and not request.correction:
        message = _("The supply ended after %(last)s. If that day was wrong, make a correction.")
        code = "already_billed" if billed else "not_supplied"
        raise Refusal(code, message % {"last": format_day(end_on - DAY)}, place=("effective_on",))


def move_out_after(
    *, contract: Contract, last_day: date, new_address: str = "", new_postcode: str = "", request: Request
) -> Outcome:
    """A move-out as the customer gives it: their last day of use, and where to write to them after it."""
    if last_day < request.today:
        message = _("Choose today or a later day. If you have left already, please call us.")
        raise Refusal("before_request", message, place=("last_day",))
    request = replace(request, effective_on=min(last_day, date.max - DAY) + DAY)
    return move_out(contract=contract, request=request, forward_to=Address(text=new_address, postcode=new_postcode))


def _ends(change: Change, contract: Contract) -> bool:
    return change.kind in Change.ENDINGS and (change.contract_id, change.effective_on) == (contract.pk, contract.end_on)


def end_vacated(*, contract: Contract, found_on: date, request: Request) -> Outcome:
    """End the contract on the day it became clear that the customer had left without notice."""
    request.require_reason()
    if found_on > request.today:
        message = _("That day has not come yet. Give the day on which it became clear.")
        raise Refusal("invalid_dates", message, place=("found_on",))
    request = replace(request, received_on=found_on, effective_on=found_on)
    with locked(contract) as premises:
        return premises.add(premises.draft(Kind.VACATED, premises.supplied_day_for(request), request), request)


@transaction.atomic
def designate_area(area: DesignatedArea, *, request: Request) -> list[Outcome]:
    """End every contract in the area, or none: the last day of each is the day before island supply starts."""
    locks.BOOK.take(shared=True)
    locks.ACCEPTANCE.take()  # No contract is formed there meanwhile.
    check_area(area, request=request)
    save_valid(area)
    if places := {contract.premises for contract in contracts_in(area)}:
        lock_premises(*places)
    outcomes = []
    for contract in contracts_in(area):
        with naming(contract):
            outcomes.append(end_for_island_supply(contract=contract, area=area, request=request))
    return outcomes


def end_for_island_supply(*, contract: Contract, area: DesignatedArea, request: Request) -> Outcome:
    with locked(contract) as premises:
        return premises.add(draft_ending(premises, area=area, request=request), request, even_idle=True)


def keep_within_island_supply(premises: Premises, request: Request) -> list[Amendment]:
    """A designation skips contracts that end before island supply starts. End one whose own end is withdrawn."""
    contract = premises.contract
    for area in DesignatedArea.objects.order_by("island_supply_on"):
        if area.covers_contract(contract) and contract.is_supplied_on(max(area.island_supply_on, contract.start_on)):
            return premises.add(draft_ending(premises, area=area, request=request), request).amendments
    return []


def record_plan_end_notice(
    *, contract: Contract, plan: Plan, notified_on: date, catalog: Catalog | None = None
) -> Change:
    """The customer has been told that the plan ends: it does so on its date, or when their own notice has run.

    A rider's contract then returns to the base plan. A base plan's stays as it is, for staff to move.
    """
    with locked(contract, catalog) as premises:
        for known in premises.changes:
            if (known.contract_id, known.kind, known.value) == (contract.pk, Kind.PLAN_END, {"plan_id": plan.pk}):
                return known
        earliest = after_months_of_notice(notified_on, premises.catalog.policy.plan_end_notice_months)
        request = Request(today=notified_on)
        change = premises.draft(Kind.PLAN_END, max(plan.ends_on or earliest, earliest), request, plan_id=plan.pk)
        return premises.add(change, request, even_idle=True).change


def move_start(*, contract: Contract, request: Request) -> Outcome:
    """Move the first day of supply, as when the grid operator confirms another. Once billed, it needs a correction."""
    with locked(contract) as premises:
        contract, day = premises.contract, premises.day_for(request)
        billed = contract.mark.billed_until > contract.start_on
        if billed and not request.correction:
            message = _("Supply from %(day)s is already billed. Make a correction to move its start.")
            raise Refusal("already_billed", message % {"day": format_day(contract.start_on)}, place=("effective_on",))
        premises.check_runs_past(max(day, contract.start_on))
        check_supply_point_free(contract.supply_point.number, day, contract.end_on, besides=contract)
        question(doubts_about_start(day, start_on=contract.start_on), accept_unusual=request.accept_unusual)
        contract.bill_from = day if contract.bill_from == contract.start_on else max(contract.bill_from, day)
        contract.start_on, mark = day, contract.mark
        contract.save(update_fields=["start_on", "bill_from"])
        mark.unbilled_from, mark.billed_until = (
            max(was, day) if billed else day for was in (mark.unbilled_from, mark.billed_until)
        )
        outcome = premises.add(premises.draft(Kind.START_MOVED, day, request), request)
        mark.save()
        return outcome
