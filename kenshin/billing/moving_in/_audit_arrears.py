"""Proving each old debt against its past bill and the ledger."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from kenshin.billing.models import ACCOUNTS
from kenshin.billing.models.sql import replaced_sql
from kenshin.common import db

_DEBTS = f"(SELECT *, {replaced_sql('bill.number')} AS replaced FROM billing_bill bill WHERE kind = 'earlier')"
_OTHER_ACCOUNTS = " OR ".join(f"entry.{name} <> 0" for name in ACCOUNTS if name not in ("receivable", "opening"))


def old_debt_differences() -> Iterator[tuple[str, str]]:
    """Each with the earlier system's reference."""
    for (reference,) in db.fetch(
        f"""
        SELECT DISTINCT coalesce(past.reference, debt.inputs->>'reference')
        FROM (SELECT * FROM {_DEBTS} debts WHERE NOT replaced AND total <> 0) debt
        FULL JOIN (SELECT * FROM billing_pastbill WHERE unpaid <> 0 OR bill_id IS NOT NULL) past ON bill_id = number
        WHERE (past.contract_id, past.month, past.due_on, past.reference, past.unpaid, past.unpaid, 0, 0)
            IS DISTINCT FROM
            (debt.contract_id, debt.month, debt.due_on, debt.inputs->>'reference', debt.total, other, debt.kwh, tax)
        ORDER BY 1
        """
    ):
        yield reference, _("The old debt differs from what its past bill gives as unpaid.")
    for (reference,) in db.fetch(
        f"""
        SELECT DISTINCT inputs->>'reference' FROM {_DEBTS} debt
        JOIN contracts_contract contract ON contract.id = contract_id, LATERAL (
            SELECT coalesce(sum(receivable), 0), bool_or(entry.customer_id <> contract.customer_id OR {_OTHER_ACCOUNTS})
            FROM billing_entry entry WHERE bill_id = debt.number AND entry.kind <> 'settlement'
        ) posted(amount, astray)
        WHERE astray OR amount <> CASE WHEN replaced THEN 0 ELSE total END ORDER BY 1
        """
    ):
        yield reference, _("It is not posted to the ledger exactly once with these amounts.")
