"""What the bill run records here, so that no change can reach into days that are billed."""

from collections.abc import Mapping, Sequence
from datetime import date

from kenshin.common import db


def record_billed(marks: Sequence[tuple[int, date, date]], items: Mapping[int, str]) -> None:
    """Move each contract's (id, unbilled_from, billed_until), and give pending items their bill's number.

    The caller holds the contracts' row locks.
    """
    by_days: dict[tuple[date, date], list[int]] = {}
    for contract_id, unbilled_from, billed_until in marks:
        by_days.setdefault((unbilled_from, billed_until), []).append(contract_id)
    for days, ids in by_days.items():
        db.fetch(
            "UPDATE contracts_billingmark SET unbilled_from = %s, billed_until = %s "
            "WHERE contract_id = ANY(%s::bigint[])",
            [*days, db.id_array(ids)],
        )
    if items:
        db.fetch(
            "UPDATE contracts_pendingitem item SET bill_number = billed.number "
            "FROM unnest(%s::bigint[], %s::text[]) billed(id, number) WHERE item.id = billed.id",
            [list(items), list(items.values())],
        )
