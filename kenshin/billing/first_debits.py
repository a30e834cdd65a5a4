"""Recording which bills went to the bank, and reading what came of the latest, for a discount earned by debit."""

from collections.abc import Collection, Mapping

from kenshin.common import db

_LATEST_DEBITS = """
    SELECT wanted.id,
        EXISTS (SELECT FROM billing_payment WHERE reference = latest.reference AND reversed_on IS NULL OFFSET 0),
        NOT EXISTS (
            SELECT FROM billing_bill later WHERE later.contract_id = wanted.id AND later.kind = 'period'
                AND later.revision = 1 AND later.billed_on > latest.billed_on
        )
    FROM unnest(%s::bigint[]) wanted(id), LATERAL (
        SELECT billed_on, reference FROM billing_bill JOIN billing_firstdebit ON bill_id = number
        WHERE contract_id = wanted.id AND kind <> 'earlier'
        ORDER BY billed_on DESC, number DESC LIMIT 1
    ) latest
"""
_PAID_BY_DEBIT_BEFORE = """
    SELECT past.contract_id
    FROM billing_pastbill past LEFT JOIN billing_bill debt ON debt.number = past.bill_id
    WHERE past.contract_id = ANY(%s::bigint[])
    GROUP BY past.contract_id
    HAVING bool_or(unpaid = 0) AND NOT bool_or(unpaid > 0 AND past.due_on < debt.billed_on) AND 'debit' = (
        SELECT payment_method FROM contracts_terms WHERE contract_id = past.contract_id AND replaced_at IS NULL
        ORDER BY start_on LIMIT 1
    )
"""


def record_debits(references: Mapping[str, str]) -> None:
    """These bills, by first revision, go to the bank under these payment references. A retry changes nothing."""
    db.fetch(
        "INSERT INTO billing_firstdebit (bill_id, reference) SELECT * FROM unnest(%s::text[], %s::text[]) "
        "ON CONFLICT (bill_id) DO NOTHING",
        [list(references), list(references.values())],
    )


def forget_debits(references: Mapping[str, str]) -> None:
    """These debits were cancelled, so a bill's next one may be its first."""
    db.fetch(
        "DELETE FROM billing_firstdebit USING unnest(%s::text[], %s::text[]) cancelled(number, under) "
        "WHERE bill_id = number AND reference = under",
        [list(references), list(references.values())],
    )


def collected_at_first_debit(contract_ids: Collection[int]) -> dict[int, bool]:
    """The contracts whose latest bill that went to the bank was, each with whether no period was billed after it.

    An old debt neither earns the discount nor loses it. Until Kenshin has sent a bill to the bank, a contract that came
    across paying by debit has earned it if it has a paid past bill, and none that was overdue.
    """
    latest = db.fetch(_LATEST_DEBITS, [db.id_array(contract_ids)])
    never_debited = set(contract_ids) - {id_ for id_, _collected, _is_last in latest}
    came_across = {id_: False for (id_,) in db.fetch(_PAID_BY_DEBIT_BEFORE, [db.id_array(never_debited)])}
    return came_across | {id_: is_last for id_, collected, is_last in latest if collected}
