"""Bringing a contract's stored end, terms and fees into line with its course. The caller holds the premises."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from django.db.models.functions import Now

from kenshin.common.calendar import DAY
from kenshin.contracts.districts import district_of
from kenshin.contracts.eligibility import check_supply_point_free
from kenshin.contracts.models import Contract, PendingItem, Terms
from kenshin.contracts.operations.billing import set_carried
from kenshin.contracts.timeline.values import Course, State
from kenshin.tariffs.queries import Catalog


def final_bill_to_reopen(contract: Contract, course: Course, catalog: Catalog) -> date | None:
    """If supply now goes on past a final bill that stopped in mid-period, that bill's first day."""
    mark = contract.mark
    if contract.end_on != mark.billed_until or not contract.bill_from < mark.billed_until < (course.end_on or date.max):
        return None
    period = district_of(contract, catalog).period_on(mark.billed_until - DAY)
    return None if period.end_on == mark.billed_until else max(period.start_on, contract.bill_from)


def reopen_final_bill(contract: Contract, course: Course, catalog: Catalog) -> date | None:
    """Set the mark back to that day. The bill run then finds the month billed, and does not issue it a second time."""
    if first := final_bill_to_reopen(contract, course, catalog):
        contract.mark.unbilled_from = min(contract.mark.unbilled_from, first)
        contract.mark.save(update_fields=["unbilled_from"])
    return first


def check_end(contract: Contract, course: Course) -> None:
    if course.end_on != contract.end_on:
        check_supply_point_free(contract.supply_point.number, course.start_on, course.end_on, besides=contract)


def store_course(contract: Contract, course: Course, catalog: Catalog) -> None:
    store_end(contract, course)
    store_terms({contract: course}, catalog)


def store_end(contract: Contract, course: Course) -> None:
    check_end(contract, course)
    if course.end_on != contract.end_on:
        contract.end_on = course.end_on
        contract.save(update_fields=["end_on"])


def store_terms(courses: Mapping[Contract, Course], catalog: Catalog) -> None:
    """Terms and fees, in the same few queries for any number of contracts."""
    wanted = {}
    for contract, course in courses.items():
        ends = [*(day for day, _state in course.steps[1:]), None]
        wanted[contract.pk] = [(day, end_on, state) for (day, state), end_on in zip(course.steps, ends, strict=True)]
    stale = []
    for terms in Terms.objects.live().filter(contract__in=wanted):
        if (row := (terms.start_on, terms.end_on, State.of(terms))) in wanted[terms.contract_id]:
            wanted[terms.contract_id].remove(row)
        else:
            stale.append(terms.pk)
    Terms.objects.filter(pk__in=stale).update(replaced_at=Now())
    Terms.objects.bulk_create(
        Terms(contract_id=id_, start_on=start_on, end_on=end_on, **state._asdict())
        for id_, rows in wanted.items()
        for start_on, end_on, state in rows
    )
    fees = defaultdict[int, list[PendingItem]](list)
    for fee in PendingItem.objects.filter(contract__in=wanted, kind=PendingItem.Kind.MID_TERM_FEE).order_by("pk"):
        fees[fee.contract_id].append(fee)
    for contract, course in courses.items():
        _store_fees(contract, course, catalog, fees=fees[contract.pk])


def _store_fees(contract: Contract, course: Course, catalog: Catalog, *, fees: list[PendingItem]) -> None:
    """A fee keeps the amount that the customer was told, unless its size changes.

    One that a correction undoes after billing is given back.
    """
    stored: dict[tuple[int, str], list[PendingItem]] = {key: [] for key in course.fees}
    for fee in fees:
        stored.setdefault((fee.change_id or 0, fee.code), []).append(fee)
    for (change_id, code), rows in stored.items():
        owed, charged = course.fees.get((change_id, code)), sum(row.amount for row in rows)
        by_size = [step["yen"] for step in catalog.options[code].fee_steps] if owed else []
        if owed and charged and charged != owed.amount and charged in by_size:
            item = PendingItem(contract=contract, kind=PendingItem.Kind.MID_TERM_FEE, change_id=change_id, code=code)
            item.label, item.taxable, item.charge_from = rows[0].label, True, owed.charge_from
            set_carried(item, total=owed.amount)
            continue
        if bool(owed) == bool(charged):
            if owed and not rows[-1].bill_number and rows[-1].charge_from != owed.charge_from:
                rows[-1].charge_from = owed.charge_from
                rows[-1].save(update_fields=["charge_from"])
            continue
        if rows and not rows[-1].bill_number and (owed or rows[-1].amount == charged):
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
