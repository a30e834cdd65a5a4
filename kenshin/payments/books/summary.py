"""Adding new ledger entries to the stored totals.

The ledger only grows, so the totals need just the id of the last entry in them. But a lower id can commit after a
higher one. Whoever posts holds `locks.BOOK`, so the last id counts if nobody else holds that once it is read.
"""

from datetime import date

from django.db import transaction
from django.db.models import Max, QuerySet

from kenshin.billing.models import ACCOUNTS, Entry
from kenshin.billing.models.sql import segments_sql
from kenshin.common import db, locks
from kenshin.payments.models import Summary

CHUNK_SIZE = 50_000
# Up to so many entries are added while a page waits.
FEW_ENTRIES = 10_000
WRITE_OFF = "write_off"

_NEW = "entry.id > %(after)s AND entry.id <= %(last)s"
_DAYS = f"""
    INSERT INTO payments_daytotal AS total (posted_on, kind, account, amount)
    SELECT posted_on, kind, account, amount FROM (
        SELECT posted_on,
               CASE WHEN bad_debt <> 0 THEN '{WRITE_OFF}' WHEN unbilled <> 0 THEN 'correction'
                    WHEN opening <> 0 THEN 'opening' WHEN deposits <> 0 THEN 'deposit' ELSE kind END AS kind,
               ARRAY[{", ".join(f"sum({name})" for name in ACCOUNTS)}] AS amounts
        FROM billing_entry entry WHERE {_NEW} GROUP BY 1, 2
    ) days, unnest(%(accounts)s::text[], amounts) sums(account, amount) WHERE amount <> 0
    ON CONFLICT (posted_on, kind, account) DO UPDATE SET amount = total.amount + excluded.amount
"""
# Each bill is looked up by its key. A join would leave the planner free to read all bills, for every chunk.
_DUES = f"""
    INSERT INTO payments_duetotal AS total (month, due_on, amount)
    SELECT date_trunc('month', posted_on::timestamp)::date, (SELECT due_on FROM billing_bill WHERE number = bill_id),
           sum(receivable)
    FROM billing_entry entry WHERE {_NEW} AND receivable <> 0 GROUP BY 1, 2
    ON CONFLICT (month, due_on) DO UPDATE SET amount = total.amount + excluded.amount
"""
_FIGURES = "month, basis_id, kwh, charge, levy, lines, inputs"
_BILLED_KWH = """jsonb_path_query_first(lines, '$[*] ? (@.kind == "levy").quantity')::int"""
# A bill that spans two plans is shared by segment. `reached` is the whole yen of its lines up to the end of
# a segment, so the shares add up to its charge. The last segment takes the levy, unused kWh and count of bills.
# A reading on the 1st that counts as the month before is reported under that month, whose levy and subsidy it has.
_SALES = f"""
    INSERT INTO payments_salestotal AS total
        (month, bill_month, plan_id, bills, kwh, charge, levy, unused_kwh, subsidised_kwh, subsidy)
    SELECT month, coalesce(factor_month, bill_month), plan_id,
           sum(bills), sum(kwh), sum(charge), sum(levy), sum(unused_kwh),
           sum((kwh + unused_kwh) * sign(unit)), sum((kwh + unused_kwh) * unit)
    FROM (
        SELECT month, bill_month, version_id, basis_id, sum(sign * is_last::int) AS bills, sum(sign * kwh) AS kwh,
               sum(sign * charge) AS charge, sum(sign * is_last::int * levy) AS levy,
               sum(sign * is_last::int * unused_kwh) AS unused_kwh
        FROM (
            SELECT date_trunc('month', posted_on::timestamp)::date AS month, bill.month AS bill_month, basis_id,
                   sign, bill.levy, coalesce({_BILLED_KWH} - bill.kwh, 0) AS unused_kwh, part.*
            FROM billing_entry entry,
            LATERAL (
                (
                    SELECT CASE WHEN entry.kind = 'bill' THEN 1 ELSE -1 END AS sign, {_FIGURES}
                    FROM billing_bill WHERE number = entry.bill_id AND entry.kind <> 'correction' LIMIT 1
                )
                UNION ALL
                SELECT sign, {_FIGURES} FROM billing_restatement WHERE entry_id = entry.id AND entry.kind = 'correction'
            ) bill,
            LATERAL (
                SELECT version_id, is_last, kwh, reached - lag(reached, 1, 0) OVER (ORDER BY n) AS charge
                FROM (
                    SELECT segment.*, CASE WHEN is_last THEN bill.charge ELSE (
                        SELECT trunc(sum((line->>'amount')::numeric)) FROM jsonb_array_elements(lines) line
                        WHERE (line->>'segment')::int < n
                    ) END AS reached
                    FROM {segments_sql("inputs")} segment
                ) running
            ) part
            WHERE {_NEW} AND entry.kind IN ('bill', 'cancellation', 'correction')
        ) parts GROUP BY 1, 2, 3, 4
    ) sums
    JOIN tariffs_planversion version ON version.id = version_id,
    LATERAL (
        SELECT (data->>'subsidy')::numeric, (data->>'factor_month')::date FROM billing_basis WHERE id = basis_id
    ) basis(unit, factor_month)
    GROUP BY 1, 2, 3
    ON CONFLICT (month, bill_month, plan_id) DO UPDATE SET
        bills = total.bills + excluded.bills, kwh = total.kwh + excluded.kwh, charge = total.charge + excluded.charge,
        levy = total.levy + excluded.levy, subsidised_kwh = total.subsidised_kwh + excluded.subsidised_kwh,
        subsidy = total.subsidy + excluded.subsidy, unused_kwh = total.unused_kwh + excluded.unused_kwh
"""


def unsummed() -> QuerySet[Entry]:
    return Entry.objects.filter(pk__gt=Summary.current().last_entry)


def summarise(*, wait: bool = True) -> None:
    """Bring the totals up to date. Without `wait`, give up if anybody is posting or summing just now."""
    with transaction.atomic():
        if wait:
            locks.BOOK.take()
        last = Entry.objects.aggregate(last=Max("pk", default=0))["last"]
        if locks.BOOK.is_held_by_others():
            return
    while _add_chunk(last, wait=wait):
        pass


def summarise_if_quick(*, before: date) -> bool:
    """For a page. Returns whether the totals now hold all that is posted before that day."""
    if new := unsummed().order_by("pk").values("pk")[: FEW_ENTRIES + 1].count():
        if new <= FEW_ENTRIES:
            summarise(wait=False)
        return not unsummed().filter(posted_on__lt=before).order_by("pk").values("pk")[:1]
    return True


def _lock(lock: locks.Lock, *, wait: bool) -> bool:
    if wait:
        lock.take()
    return wait or lock.take_if_free()


@transaction.atomic
def _add_chunk(last: int, *, wait: bool) -> bool:
    if not _lock(locks.LEDGER_TOTALS, wait=wait):
        return False
    summary = Summary.current()
    first = Entry.objects.filter(pk__gt=summary.last_entry, pk__lte=last).order_by("pk").values_list("pk").first()
    if first is None:
        return False
    reached = min(first[0] + CHUNK_SIZE - 1, last)
    span = {"after": summary.last_entry, "last": reached, "accounts": list(ACCOUNTS)}
    # The planner takes every JSON array for a hundred rows, which is enough to make it compile the query.
    db.fetch("SET LOCAL jit = off")
    for statement in (_DAYS, _DUES, _SALES):
        db.fetch(statement, span)
    summary.last_entry = reached
    summary.save()
    return True
