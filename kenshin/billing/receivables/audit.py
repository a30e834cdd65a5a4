"""Proving that the ledger, the open items and the payments tell one story."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from kenshin.billing.models.sql import replaced_sql
from kenshin.billing.old_debts import with_reference
from kenshin.common import db


def account_differences() -> Iterator[tuple[str, str]]:
    for number, posted, owed in db.fetch(
        """
        SELECT bill_id, coalesce(posted, 0), coalesce(owed, 0)
        FROM (SELECT bill_id, sum(receivable) AS posted FROM billing_entry WHERE bill_id IS NOT NULL GROUP BY 1) ledger
        FULL JOIN billing_openitem USING (bill_id) WHERE coalesce(posted, 0) <> coalesce(owed, 0)
        """
    ):
        message = _("The ledger has %(posted)s receivable, but %(owed)s is listed as open.")
        yield with_reference(number), message % {"posted": posted, "owed": owed}
    for (reference,) in db.fetch(
        """
        SELECT reference FROM billing_payment payment LEFT JOIN (
            SELECT payment_id, -sum(advances) AS credit,
                   -sum(advances) FILTER (WHERE kind IN ('payment', 'reversal')) AS received
            FROM billing_entry WHERE payment_id IS NOT NULL GROUP BY 1
        ) ledger ON payment_id = payment.id
        WHERE (credit, received) IS DISTINCT FROM (unapplied, CASE WHEN reversed_on IS NULL THEN amount ELSE 0 END)
        """
    ):
        yield reference, _("The payment, or the credit left from it, differs from the ledger.")
    for (number,) in db.fetch(
        f"""
        SELECT number FROM (
            SELECT customer_id, sum(receivable + advances) AS balance FROM billing_entry GROUP BY 1
            UNION ALL SELECT customer_id, -total FROM billing_bill bill
                JOIN contracts_contract contract ON contract.id = contract_id
                WHERE NOT {replaced_sql("bill.number")}
            UNION ALL SELECT customer_id, amount FROM billing_payment
                WHERE reversed_on IS NULL AND kind <> 'negative_bill'
            UNION ALL SELECT customer_id, -amount FROM billing_refund
                WHERE id NOT IN (SELECT refund_id FROM billing_undonerefund)
            UNION ALL SELECT customer_id, -amount FROM billing_depositmove
                WHERE undone_on IS NULL AND kind IN ('taken', 'put_back')
        ) sums JOIN contracts_customer ON id = customer_id GROUP BY number HAVING sum(balance) <> 0
        """
    ):
        yield f"customer {number}", _("The balance in the ledger is not what was billed less what was paid.")
    yield from _deposit_differences()


def _deposit_differences() -> Iterator[tuple[str, str]]:
    for number, deposit_differs in db.fetch(
        """
        SELECT number, sum(deposits) <> 0 OR sum(held) < 0 FROM (
            SELECT customer_id, deposits, 0 AS held, opening
                FROM billing_entry WHERE deposits <> 0 OR (opening <> 0 AND receivable = 0)
            UNION ALL SELECT customer_id, amount, amount, CASE WHEN kind = 'brought' THEN -amount ELSE 0 END
                FROM billing_depositmove WHERE undone_on IS NULL
            UNION ALL SELECT customer_id, 0, 0, -amount FROM billing_payment
                WHERE kind = 'opening' AND reversed_on IS NULL
        ) sums JOIN contracts_customer ON id = customer_id
        GROUP BY number HAVING sum(deposits) <> 0 OR sum(held) < 0 OR sum(opening) <> 0
        """
    ):
        if deposit_differs:
            yield f"customer {number}", _("The deposit in the ledger is not what was taken less what was used.")
        else:
            yield f"customer {number}", _("The credit and deposit brought over differ from the ledger.")
