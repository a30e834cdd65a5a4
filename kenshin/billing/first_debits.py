"""Recording which bills went to the bank, and reading what came of the latest, for a discount earned by debit."""

from collections.abc import Collection, Mapping

from kenshin.common import db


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

    An old debt neither earns the discount nor loses it.
    """
    return dict(
        db.fetch(
            """
            SELECT wanted.id, NOT EXISTS (
                SELECT FROM billing_bill later WHERE later.contract_id = wanted.id AND later.kind = 'period'
                    AND later.revision = 1 AND later.billed_on > latest.billed_on
            )
            FROM unnest(%s::bigint[]) wanted(id), LATERAL (
                SELECT billed_on, reference FROM billing_bill JOIN billing_firstdebit ON bill_id = number
                WHERE contract_id = wanted.id AND kind <> 'earlier'
                ORDER BY billed_on DESC, number DESC LIMIT 1
            ) latest
            WHERE EXISTS (SELECT FROM billing_payment WHERE reference = latest.reference AND reversed_on IS NULL)
            """,
            [db.id_array(contract_ids)],
        )
    )
