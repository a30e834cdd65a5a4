"""`items.csv`: one-off charges and credits."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing.items.operations import MAX_LABEL, MAX_REFERENCE, add_items, respell
from kenshin.billing.models import OneOffItem
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common import locks
from kenshin.common._import_steps import CUSTOMERS_AT_ONCE, checked_table, step, steps_of
from kenshin.common.imports import Report, in_steps
from kenshin.common.references import reference_key
from kenshin.common.refusal import MAX_REASON, Refusal
from kenshin.common.tables import Column, Row
from kenshin.common.text import narrow
from kenshin.common.values import parse_yen, parse_yes
from kenshin.contracts import parsing
from kenshin.contracts.models import Contract

LAYOUT = (
    Column("reference", ("照会番号", "参照番号", "整理番号", "管理番号")),
    parsing.SUPPLY_POINT,
    Column("label", ("項目名", "項目", "名目", "摘要", "品目")),
    Column("amount", ("金額", "調整額", "調整金額")),
    Column("taxable", ("課税", "課税対象", "課税区分"), required=False),
    Column("reason", ("理由",), required=False),
    Column(parsing.CUSTOMER.name, parsing.CUSTOMER.aliases, required=False),
)
_TAX_WORDS = {"課税": True, "不課税": False, "非課税": False, "対象外": False}


class _Listed(NamedTuple):
    line: int
    supply_point: str
    customer: str | None
    item: OneOffItem


@in_steps
def import_items(path: Path, *, report: Report, today: date) -> None:
    name, waiting = Path(report.name).name[-150:], 0
    with checked_table(path, LAYOUT, report=report) as table:
        batches = report.batches(table.rows, lambda row: _parse(row, file=name))
        for batch in steps_of(batches, report=report, size=CUSTOMERS_AT_ONCE, subjects=_subjects):
            with step(report, lock=partial(_lock, batch)):
                waiting += sum(item.status == OneOffItem.Status.WAITING for item in _add(batch, report, today))
    if waiting:
        message = _("Items over the limit, which wait for a second person to approve them in the console: %(count)s")
        report.notes.append(message % {"count": waiting})


def _subjects(one: _Listed) -> tuple[str, str]:
    return one.supply_point, f"reference {reference_key(one.item.reference)}"


def _lock(batch: Sequence[_Listed]) -> None:
    locks.BOOK.take(shared=True)
    locks.MONEY_IMPORT.take()
    contracts = Contract.objects.filter(supply_point__number__in={one.supply_point for one in batch})
    lock_customers(set(contracts.values_list("customer", flat=True)))


def parse_taxable(text: str) -> bool:
    return _TAX_WORDS[text] if text in _TAX_WORDS else parse_yes(text)


def _parse(row: Row, *, file: str) -> _Listed:
    taxable = row.optional("taxable", parse_taxable)
    item = OneOffItem(
        reference=narrow(row.text("reference", limit=MAX_REFERENCE, intact=True))[:MAX_REFERENCE],
        label=row.text("label", limit=MAX_LABEL, intact=True),
        amount=row.get("amount", parse_yen),
        taxable=taxable is not False,
        reason=row.text("reason", limit=MAX_REASON, required=False) or f"{file}:{row.line}",
        by=file,
    )
    return _Listed(
        line=row.line,
        supply_point=row.get("supply_point", parsing.parse_supply_point),
        customer=row.optional("customer", parsing.parse_customer_number),
        item=item,
    )


def _add(batch: Sequence[_Listed], report: Report, today: date) -> list[OneOffItem]:
    at_point: dict[str, list[Contract]] = defaultdict(list)
    contracts = Contract.objects.filter(supply_point__number__in={one.supply_point for one in batch})
    for contract in contracts.select_related("supply_point", "customer").order_by("start_on", "pk"):
        at_point[contract.supply_point.number].append(contract)
    respell([one.item for one in batch])
    stored = OneOffItem.objects.filter(reference__in=[one.item.reference for one in batch])
    known = dict(stored.values_list("reference", "contract"))
    found, refused = [], report.refused
    for one in batch:
        with report.row(one.line):
            own = [each for each in at_point[one.supply_point] if one.customer in (None, each.customer.number)]
            # A row that is imported again keeps its contract, although the tenant may have changed since.
            earlier = [each for each in own if each.pk == known.get(one.item.reference)]
            one.item.contract = _contract_among(earlier or own, today)
            found.append(one)
    items = [one.item for one in found]
    added = add_items(items, today=today, on_refusal=lambda index, why: report.refuse(found[index].line, why))
    report.added += len(added)
    report.skipped += len(batch) - len(added) - (report.refused - refused)
    return added


def _contract_among(contracts: Sequence[Contract], today: date) -> Contract:
    """The one supplied today; failing that the next, or else the last."""
    if not contracts:
        message = _("No contract has this supply point, or it is not this customer's. Check the numbers.")
        raise Refusal("unknown_supply_point", message, place=("supply_point",))
    return next((each for each in contracts if each.end_on is None or each.end_on > today), contracts[-1])
