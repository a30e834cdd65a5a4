"""What the bill run records here, so that no change can reach into days that are billed."""

from collections.abc import Mapping, Sequence
from datetime import date

from kenshin.common import db
from kenshin.contracts.models import PendingItem


def record_billed(marks: Sequence[tuple[int, date, date]], items: Mapping[int, str]) -> None:
    """Move each contract's (id, unbilled_from, billed_until), and give pending items their bill's number.

    The caller holds the contracts' row locks.
    """
    if marks:
        ids, unbilled_from, billed_until = zip(*marks, strict=True)
        db.fetch(
            "UPDATE contracts_billingmark SET unbilled_from = moved.first, billed_until = moved.until "
            "FROM unnest(%(ids)s::bigint[], %(first)s::date[], %(until)s::date[]) moved(id, first, until) "
            "WHERE contract_id = moved.id AND contract_id = ANY(%(ids)s::bigint[])",
            {"ids": db.id_array(ids), "first": db.day_array(unbilled_from), "until": db.day_array(billed_until)},
        )
    if items:
        db.fetch(
            "UPDATE contracts_pendingitem item SET bill_number = billed.number "
            "FROM unnest(%s::bigint[], %s::text[]) billed(id, number) WHERE item.id = billed.id",
            [list(items), list(items.values())],
        )


def set_carried(item: PendingItem, *, total: int | None) -> None:
    """Make all that is carried for one cause add up to `total`; None drops only what is not billed yet.

    `item` is unsaved, and has everything but its amount. The caller holds the contract's lock.
    """
    same = PendingItem.objects.filter(contract=item.contract_id, kind=item.kind, change=item.change_id, code=item.code)
    rows = list(same)
    if total == sum(row.amount for row in rows):
        return
    same.filter(bill_number="").delete()
    billed = sum(row.amount for row in rows if row.bill_number)
    if total is not None and total != billed:
        item.amount = total - billed
        item.label += "の精算" if billed else ""
        item.save()


def replace_unbilled(items: Sequence[PendingItem]) -> None:
    """Put each item in place of what is not billed yet of its kind and code, which names one contract's bill.

    An item of 0 yen only drops that. The caller holds the contracts' locks.
    """
    for kind in {item.kind for item in items}:
        codes = [item.code for item in items if item.kind == kind]
        PendingItem.objects.filter(kind=kind, code__in=codes, bill_number="").delete()
    PendingItem.objects.bulk_create(item for item in items if item.amount)
