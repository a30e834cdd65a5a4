"""Bill runs, each a job whose chunks are customers.

The lock on the contract, and behind that the bill's primary key, keep two runs from billing a day twice.
"""

from collections import Counter
from datetime import date
from functools import partial

from django.conf import settings
from django.db import transaction
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from kenshin.billing.deposits.operations import settle_leavers
from kenshin.billing.models import Bill, Cause, Chunk, Recheck, Run, RunStop
from kenshin.billing.queries import PREVIEWED_HOLDS, waiting_stop
from kenshin.billing.receivables.carrying import post_taken
from kenshin.billing.receivables.paid_up import review_terminations
from kenshin.billing.run import price_check
from kenshin.billing.run.accounts import load_accounts, lock_contracts_of, store_peaks
from kenshin.billing.run.drafting import draft_bills
from kenshin.billing.run.issuing import issue, replace_holds
from kenshin.common import db, locks
from kenshin.common.jobs import ChunkedJob, chunks_sql, claim_chunk
from kenshin.common.refusal import Refusal, require_reason
from kenshin.contracts.operations.billing import record_billed
from kenshin.contracts.operations.plan_ends import finish_following
from kenshin.tariffs.queries import Catalog

CHUNK_SIZE: int = settings.CHUNK_SIZE
RUN_LOCK = locks.BILL_RUN.name  # The released name.


# The customers who may have something due. It takes the values of `_due_values`.
_DUE = """
    SELECT customer_id
    FROM contracts_contract contract
    JOIN contracts_billingmark ON contract_id = contract.id
    JOIN unnest(%(areas)s::text[], %(days)s::int[], %(read_on)s::date[]) district(area, metering_day, read_on)
        USING (area, metering_day)
    WHERE unbilled_from < CASE WHEN end_on <= %(today)s THEN end_on ELSE read_on END
        -- Its metering day has been moved, and an earlier day may still apply.
        OR unbilled_from < least(%(today)s, (earlier_metering_days -> -1 ->> 'until')::date + 62)
            AND earlier_metering_days IS NOT NULL
    UNION
    SELECT customer_id FROM contracts_contract contract
    JOIN contracts_pendingitem ON contract_id = contract.id
    WHERE bill_number = '' AND charge_from <= %(today)s AND end_on IS NOT NULL
    UNION
    SELECT customer_id FROM contracts_contract contract JOIN billing_hold ON contract_id = contract.id
"""


def _due_values(catalog: Catalog, today: date) -> dict[str, object]:
    districts = [(area, day) for area in {plan.area for plan in catalog.plans.values()} for day in range(1, 32)]
    return {
        "areas": [area for area, _day in districts],
        "days": [day for _area, day in districts],
        "read_on": [catalog.district(area, day).period_on(today).start_on for area, day in districts],
        "today": today,
    }


def count_due(*, today: date) -> int:
    """The customers whom a run would look at today. Some of them may be held."""
    return int(db.fetch(f"SELECT count(*) FROM ({_DUE}) due", _due_values(Catalog(), today))[0][0])


def start_run(*, today: date, preview: bool = False, started_by: str = "", checks_price: bool = False) -> Run:
    """One that `checks_price` stops before its first bill if its yen per kWh is far from last month's."""
    review_terminations(today=today)
    return Run.objects.create(billed_on=today, preview=preview, started_by=started_by, checks_price=checks_price)


@transaction.atomic
def plan_run(run: Run) -> None:
    """Divide the customers who may have something due into chunks, unless that is done already or the run stops."""
    if not Run.objects.select_for_update(no_key=True).filter(pk=run.pk, planned=False):
        return
    catalog = Catalog()
    if run.checks_price and _stops(run, catalog):
        return
    db.fetch(
        f"""
        WITH due AS ({_DUE})
        INSERT INTO billing_chunk (run_id, customer_ids, size)
        SELECT %(run)s, ids, size FROM {chunks_sql("TABLE due", size=CHUNK_SIZE)}
        """,
        _due_values(catalog, run.billed_on) | {"run": run.pk},
    )
    Run.objects.filter(pk=run.pk).update(planned=True)


def _stops(run: Run, catalog: Catalog) -> bool:
    if stop := RunStop.objects.filter(run=run).first():
        return stop.confirmed_on is None
    percent = catalog.policy.run_stop_percent
    found = _prices_of(run, catalog) if percent else []
    if moved := price_check.unusual(found, percent=percent, today=run.billed_on):
        RunStop.objects.create(run=run, **price_check.stop_figures(found[0], moved=moved))
    return bool(moved)


def _prices_of(run: Run, catalog: Catalog) -> list[price_check.PriceComparison]:
    if not Bill.objects.exists():
        return []
    # In the order of a hash, so that a sample is spread over the book and is the same each time.
    rows = db.fetch(
        f"""
        SELECT (array_agg(customer_id ORDER BY hashint8(customer_id)))[:{price_check.MOST_CUSTOMERS}]
        FROM ({_DUE}) due
        JOIN contracts_contract contract USING (customer_id)
        JOIN contracts_billingmark mark ON mark.contract_id = contract.id
        JOIN contracts_terms terms ON terms.contract_id = contract.id AND replaced_at IS NULL
            AND terms.start_on <= unbilled_from AND (terms.end_on IS NULL OR unbilled_from < terms.end_on)
        GROUP BY plan_id
        """,
        _due_values(catalog, run.billed_on),
    )
    return price_check.compare_prices([ids for (ids,) in rows], catalog=catalog, today=run.billed_on)


@transaction.atomic
def confirm_run(run: Run, *, reason: str, by: str, today: date) -> RunStop:
    """Let a stopped run go on. The figures are worked out again, since a slip may have been put right meanwhile."""
    require_reason(reason)
    stop = RunStop.objects.select_for_update().filter(run=run, confirmed_on=None).first()
    if stop is None:
        raise Refusal("already_decided", _("Nothing is left to decide here. Somebody may have done it just now."))
    if run.billed_on != today or stop != waiting_stop():
        raise Refusal("stale_run", _("This run is out of date. Preview today's run, and issue the bills from there."))
    catalog = Catalog()
    if found := _prices_of(run, catalog):
        moved = price_check.unusual(found, percent=catalog.policy.run_stop_percent, today=today)
        for name, value in price_check.stop_figures(found[0], moved=moved).items():
            setattr(stop, name, value)
    stop.confirmed_by, stop.confirmed_on, stop.reason = by, today, reason
    stop.save()
    return stop


@transaction.atomic
def bill_next_chunk(run: Run, *, wait: bool = False) -> bool:
    """Bill one chunk, if any is free. With `wait`, also wait for those that others hold, in case they die."""
    chunk = claim_chunk(run.chunks.filter(done=False), wait=wait)
    if chunk is None:
        return False
    locks.BOOK.take(shared=True)
    locks.BILL_RUN.take(shared=True)
    catalog, today = Catalog(), run.billed_on
    contract_ids = lock_contracts_of(chunk.customer_ids)
    accounts = load_accounts(contract_ids, catalog=catalog, today=today)
    drafts = draft_bills(accounts, catalog=catalog, today=today)
    if run.preview:
        first = [(id_, month, held.reason, held.detail) for id_, month, held in drafts.holds[:PREVIEWED_HOLDS]]
        counts = Counter(held.reason for _id, _month, held in drafts.holds)
        Chunk.objects.filter(pk=chunk.pk).update(hold_counts=counts, first_holds=first)
    else:
        issue(drafts.bills, catalog=catalog, today=today)
        store_peaks(accounts)
        replace_holds(contract_ids, drafts.holds, today=today)
        taken = {id_: draft.number for draft in drafts.bills for id_ in draft.item_ids}
        record_billed(drafts.marks, taken)
        post_taken(taken, today=today)
        Recheck.objects.bulk_create(
            Recheck(cause=Cause.CONTRACT, month=month, contract_ids=ids) for month, ids in drafts.outgrown.items()
        )
    Chunk.objects.filter(pk=chunk.pk).update(
        done=True,
        customer_ids=[],
        bills=len(drafts.bills),
        holds=len(drafts.holds),
        kwh=sum(draft.rating.kwh for draft in drafts.bills),
        total=sum(draft.rating.total for draft in drafts.bills),
    )
    return True


def finish_run(run: Run) -> None:
    """Mark the run finished if, and only if, all of its chunks are committed."""
    Run.objects.filter(pk=run.pk, planned=True, finished_at=None).exclude(chunks__done=False).update(finished_at=Now())
    run.refresh_from_db()


def _prepare(run: Run) -> None:
    if not run.preview:
        finish_following(today=run.billed_on)  # Nobody is billed by an end of their plan that no longer stands.
        settle_leavers(today=run.billed_on)
    plan_run(run)


def billing_job(run: Run) -> ChunkedJob:
    return ChunkedJob(
        waiting=run.chunks.filter(done=False),
        plan=partial(_prepare, run),
        step=partial(bill_next_chunk, run),
        finish=partial(finish_run, run),
    )


def run_billing(*, today: date, preview: bool = False, started_by: str = "") -> Run:
    """A whole run, in this process."""
    run = start_run(today=today, preview=preview, started_by=started_by)
    billing_job(run).run()
    return run
