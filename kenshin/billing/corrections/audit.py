"""Proving that each carried difference is charged once."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from kenshin.common import db


def carried_differences() -> Iterator[tuple[str, str]]:
    """A period's items are what was carried for its current bill, and what that bill deducts as settled before."""
    for (number,) in db.fetch(
        """
        WITH corrected AS (
            SELECT first.number AS code, bill.number, first.other - bill.other AS deducted FROM billing_bill bill
            JOIN billing_bill first USING (contract_id, month, kind)
            WHERE kind = 'period' AND first.revision = 1
                AND (contract_id, month) IN (SELECT contract_id, month FROM billing_correction)
                AND NOT EXISTS (SELECT FROM billing_bill next WHERE next.replaces_id = bill.number)
        )
        SELECT code FROM (
            SELECT code, deducted AS amount FROM corrected
            UNION ALL SELECT code, difference FROM corrected JOIN billing_correction ON bill_id = number
                WHERE status = 'carried'
            UNION ALL SELECT code, -amount FROM contracts_pendingitem WHERE kind = 'correction' AND code <> ''
        ) parts GROUP BY code HAVING sum(amount) <> 0
        """
    ):
        yield number, _("The differences carried for it are not those that were decided.")
