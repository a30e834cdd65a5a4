"""Proving that each carried difference is charged once."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from kenshin.billing.models.sql import first_revision_sql, replaced_sql
from kenshin.common import db


def carried_differences() -> Iterator[tuple[str, str]]:
    """A period's correction items add up to what was carried for its current bill, plus what that bill deducts."""
    for (number,) in db.fetch(
        f"""
        WITH corrected AS (
            SELECT first.number AS code, bill.number, first.other - bill.other AS deducted FROM billing_bill bill
            JOIN billing_bill first ON first.number = {first_revision_sql("bill.number")}
            WHERE bill.kind = 'period'
                AND (bill.contract_id, bill.month) IN (SELECT contract_id, month FROM billing_correction)
                AND NOT {replaced_sql("bill.number")}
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
