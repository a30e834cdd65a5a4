"""Correcting a contract's supply point number. Issued bills keep the old one, and are rated again from the new."""

from dataclasses import replace
from datetime import date

import pgtrigger
from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.models import Cause, KnownPeaks, Recheck
from kenshin.common import locks
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.eligibility import check_supply_point_free
from kenshin.contracts.models import Change, Contract, DesignatedArea, SupplyPoint
from kenshin.contracts.operations.premises import Outcome, Request, locked
from kenshin.contracts.operations.supply_points import register_supply_points
from kenshin.contracts.parsing import parse_supply_point
from kenshin.contracts.timeline.items import item
from kenshin.metering.moving import list_unclaimed, move_usage
from kenshin.metering.operations import dismiss_unclaimed
from kenshin.tariffs.models import Area

_PLACE = ("supply_point",)


@transaction.atomic
def correct_supply_point(
    *, contract: Contract, supply_point: str, request: Request, with_usage: bool = False, swap: bool = False
) -> Outcome:
    """`with_usage` says that what is stored under the old number is this customer's, and not another meter's.

    With `swap`, the contract that has the right number gets this one's, as when two flats were mixed up.
    """
    request.require_reason()
    request, number = replace(request, correction=True), parse_supply_point(supply_point)
    locks.BOOK.take()  # Alone, since contracts at two premises may be locked, in no fixed order.
    locks.SUPPLY_POINTS.take()
    contract.refresh_from_db()
    old, new = contract.supply_point, SupplyPoint.objects.get(pk=register_supply_points([number])[number])
    if new == old:
        raise Refusal("no_change", _("The contract has this supply point number already."), place=_PLACE)
    if other := _contract_in_the_way(contract, new, swap=swap):
        if with_usage:
            message = _("When two contracts exchange numbers, each meter's usage stays with its number.")
            raise Refusal("invalid_value", message, place=("with_usage",))
        outcome = _swap(contract, other, request)
    else:
        outcome = _renumber(contract, new, request)
        _follow_premises(contract, old=old, new=new)
        dismiss_unclaimed(supply_point=new)
        if with_usage:
            days = {"start_on": contract.start_on, "end_on": contract.end_on or date.max}
            move_usage(old=old, new=new, **days, by=request.by, reason=request.reason)
        else:
            list_unclaimed(old)
    contract.refresh_from_db()
    return outcome


def _contract_in_the_way(contract: Contract, point: SupplyPoint, *, swap: bool) -> Contract | None:
    """The one to swap with. Any other is refused."""
    others = point.contracts.supplied_from(contract.start_on).filter(start_on__lt=contract.end_on or date.max)
    found = [] if contract.end_on == contract.start_on else list(others)
    if found and not (swap and len(found) == 1):
        message = _(
            "Customer %(customer)s has this number on some of the same days. Check the number. If the two were mixed "
            "up, exchange them. Otherwise put that contract right first."
        )
        raise Refusal("overlapping_contract", message % {"customer": found[0].customer.number}, place=_PLACE)
    return found[0] if found else None


def _swap(contract: Contract, other: Contract, request: Request) -> Outcome:
    """No two contracts may share a day at one point even for a moment, so one has no days meanwhile."""
    mine, theirs = contract.supply_point, other.supply_point
    check_supply_point_free(mine.number, other.start_on, other.end_on, besides=contract)
    rows, history = (
        Contract.objects.filter(pk=other.pk),
        ("contracts.Contract:before_update", "contracts.Contract:update_update"),
    )
    with pgtrigger.ignore(*history):
        rows.update(end_on=other.start_on)
    own = _renumber(contract, theirs, request)
    with pgtrigger.ignore(*history):
        rows.update(supply_point=mine, end_on=other.end_on)
    return Outcome(own.change, own.amendments + _renumber(other, mine, request).amendments)


def _renumber(contract: Contract, new: SupplyPoint, request: Request) -> Outcome:
    old = contract.supply_point
    _check_fits(contract, new)
    contract.former_points.create(supply_point=old, bill_numbers=list(contract.bills.values_list("pk", flat=True)))
    Contract.objects.filter(pk=contract.pk).update(supply_point=new)
    with locked(contract) as premises:
        change = premises.draft(Change.Kind.SUPPLY_POINT, request.today, request)
        outcome = premises.add(change, request, items=[item("supply_point", contract.start_on, old.number, new.number)])
    KnownPeaks.objects.filter(contract=contract).delete()  # They may be another home's.
    Recheck.objects.create(cause=Cause.CONTRACT, contract_ids=[contract.pk])
    return outcome


def _check_fits(contract: Contract, point: SupplyPoint) -> None:
    if point.area != contract.area:
        message = _(
            "This number is in %(new)s, and the contract's plan is for %(old)s. Check its first two digits. "
            "If they are right, call this contract off and take a new application."
        )
        values = {"new": Area(point.area).label, "old": contract.get_area_display()}
        raise Refusal("not_eligible", message % values, place=_PLACE)
    for area in DesignatedArea.objects.filter(supply_points__contains=[point.number], withdrawn_on=None):
        if area.island_supply_on < (contract.end_on or date.max):
            message = _("This place has the grid operator's island supply from %(day)s. End the contract by then.")
            raise Refusal("not_eligible", message % {"day": format_day(area.island_supply_on)}, place=_PLACE)


def _follow_premises(contract: Contract, *, old: SupplyPoint, new: SupplyPoint) -> None:
    """Premises that were named after the wrong number would be shared with whoever really has it."""
    if contract.premises == old.number:
        known = new.contracts.exclude(pk=contract.pk).last()
        there = Contract.objects.filter(premises=old.number)
        moving = (
            there.filter(customer=contract.customer_id).exclude(supply_point=old) if old.contracts.exists() else there
        )
        moving.update(premises=known.premises if known else new.number)
