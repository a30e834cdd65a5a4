"""Checking that each carried difference is charged once, and is in the ledger as the right figures give it."""

from collections.abc import Iterator, Mapping

from django.utils.translation import gettext as _

from kenshin.billing import formats, stored
from kenshin.billing.formats.inputs_2 import UnknownCharge
from kenshin.billing.models import Restatement
from kenshin.billing.models.sql import first_revision_sql, replaced_sql
from kenshin.common import db
from kenshin.common.refusal import Refusal
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import MissingFactor


def carried_differences() -> Iterator[tuple[str, str]]:
    """A period's correction items add up to what was carried for its current bill, plus what that bill deducts."""
    for (number,) in db.fetch(
        f"""
        WITH corrected AS (
            SELECT first.number AS code, bill.number,
                {_carried_sql("first")} - {_carried_sql("bill")} AS deducted FROM billing_bill bill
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
            UNION ALL SELECT {first_revision_sql("bill_id")}, amount FROM billing_payment
                WHERE kind = 'correction' AND reversed_on IS NULL
        ) parts GROUP BY code HAVING sum(amount) <> 0
        """
    ):
        yield number, _("The differences carried for it are not those that were decided.")
    for (number,) in db.fetch(
        f"""
        SELECT bill_id FROM billing_entry entry, LATERAL (
            SELECT coalesce(-sum(sign * charge), 0), coalesce(-sum(sign * levy), 0), coalesce(-sum(sign * fees), 0)
            FROM billing_restatement WHERE entry_id = entry.id
        ) restated(sales, levy, fees)
        WHERE kind = 'correction'
            AND (entry.sales, entry.levy, entry.fees) <> (restated.sales, restated.levy, restated.fees)
        UNION
        SELECT code FROM (
            SELECT bill_id AS code, unbilled, true AS is_posted FROM billing_entry WHERE kind = 'correction'
            UNION ALL SELECT code, -amount, false FROM contracts_pendingitem
                WHERE kind = 'correction' AND bill_number = ''
            UNION ALL SELECT {first_revision_sql("bill_id")}, amount, false FROM billing_payment
                WHERE kind = 'correction' AND reversed_on IS NULL
        ) parts GROUP BY code HAVING sum(unbilled) <> 0 AND bool_or(is_posted)
        """
    ):
        yield number, _("Its carried correction is not posted to the ledger with the right amounts.")
    yield from _restated_figures()


def _carried_sql(bill: str) -> str:
    return f"(SELECT coalesce(sum((item->>2)::int), 0) FROM jsonb_array_elements({bill}.inputs->'carried') item)"


def _restated_figures() -> Iterator[tuple[str, str]]:
    catalog = Catalog()
    for row in Restatement.objects.select_related("basis").defer("lines").iterator():
        try:
            expected = _expected_columns(row, catalog)
        except (Refusal, MissingFactor, LookupError, TypeError, ValueError, ArithmeticError):
            expected = {}
        if any(getattr(row, name) != expected.get(name) for name in ("kwh", "charge", "levy", "fees")):
            yield row.bill_id, _("Its corrected figures differ from those that their inputs give.")


def _expected_columns(row: Restatement, catalog: Catalog) -> Mapping[str, object]:
    try:
        return formats.INPUTS.of(row.basis)(row.inputs, row.basis.data, catalog.versions).columns
    except UnknownCharge:  # A kind of charge that a retailer added has no frozen copy.
        return stored.rerate(row, row.basis, catalog)._asdict()
