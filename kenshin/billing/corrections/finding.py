"""Finding the bills that a changed fact may have made wrong. If nothing has changed, no bill is read.

Triggers note new usage and corrected contracts. The catalog is small, so it is compared with how it last stood.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import nullcontext
from datetime import date
from functools import partial

from django.db import transaction
from django.db.models import Q

from kenshin.billing import stored
from kenshin.billing.corrections._measured import (
    Watched,
    on_demand,
    revised_prices,
    spot_prices_stored,
    with_timed_options,
)
from kenshin.billing.corrections.checking import check_bills
from kenshin.billing.corrections.restating import restate_if_missing
from kenshin.billing.models import Basis, Bill, Cause, Correction, Noticed, Recheck
from kenshin.billing.models.corrections import RECHECK_SIZE, on_demand_sql
from kenshin.billing.queries import bills_near
from kenshin.billing.receivables.operations import lock_customers
from kenshin.billing.run._contract_power import EARLIER_PERIODS
from kenshin.common import db, locks
from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.common.commands import OnProgress, no_progress
from kenshin.common.jobs import ChunkedJob, chunks_sql, claim_chunk
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Contract, Terms
from kenshin.contracts.operations.billing import record_billed
from kenshin.tariffs.models import MeteringException, PlanVersion
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Factors

NOTES_AT_ONCE = 20


def find_corrections(*, today: date, on_progress: OnProgress = no_progress) -> None:
    """Bring all corrections up to date, in this process."""
    recheck_job(today=today).run(progress=nullcontext(on_progress))


def recheck_job(*, today: date) -> ChunkedJob:
    return ChunkedJob(
        waiting=Recheck.objects.exclude(contract_ids=None),
        plan=partial(plan_rechecks, today=today),
        step=partial(recheck_next, today=today),
    )


def plan_rechecks(*, today: date) -> None:
    _notice_catalog(today)
    while _place_usage():
        pass


@transaction.atomic
def _notice_catalog(today: date) -> None:
    locks.CATALOG_WATCH.take()
    noticed = dict(Noticed.objects.values_list("key", "state"))
    for key, state, contracts, recheck in _watched(Catalog(), today):
        if noticed.get(key, "") != state:
            Noticed.objects.update_or_create(key=key, defaults={"state": state})
            sql, params = contracts.order_by().distinct().query.sql_with_params()
            db.fetch(
                f"""
                INSERT INTO billing_recheck (cause, month, start_on, end_on, contract_ids)
                SELECT %s, %s::date, %s::date, %s::date, ids FROM {chunks_sql(sql, size=RECHECK_SIZE)}
                """,
                [str(recheck.cause), recheck.month, recheck.start_on, recheck.end_on, *params],
            )


def _watched(catalog: Catalog, today: date) -> Iterator[Watched]:
    """Each part of the catalog that can reach back into bills: its key and state, and what to rate again."""
    outdated: dict[tuple[date, date], list[int]] = defaultdict(list)
    for basis in Basis.objects.order_by("pk"):
        month, factor_month = date.fromisoformat(basis.data["month"]), stored.factor_month_in(basis)
        now = catalog.factors(factor_month, tax_percent=stored.rules_of(basis).tax_percent)
        differs = _differ(stored.factors_of(basis), now)
        outdated[month, factor_month] += [basis.pk] if differs else []
    for (month, factor_month), bases in outdated.items():
        key = f"factors {month}" if factor_month == month else f"factors {factor_month} in {month}"
        state = _state(catalog.factors(factor_month), bases)
        bills = Bill.objects.filter(pk__gte=f"{month:%Y%m}", pk__lt=f"{add_months(month, 1):%Y%m}")
        recheck = Recheck(cause=Cause.FACTOR, month=month)
        yield key, state if bases else "", bills.values("contract_id"), recheck

    versions = PlanVersion.objects.exclude(correction="").exclude(status__in=PlanVersion.UNPUBLISHED)
    for version in versions.select_related("plan"):
        recheck = Recheck(cause=Cause.TARIFF, start_on=version.effective_on)
        yield f"version {version.pk}", version.status, bills_near(version).values("contract_id"), recheck

    for code, option in catalog.options.items():
        holders = Terms.objects.live().filter(options__contains=[code]).values("contract_id")
        yield f"option {option.pk}", str(option.ends_after_bills or ""), holders, Recheck(cause=Cause.TARIFF)

    for moved in MeteringException.objects.exclude(correction=""):
        district = Contract.objects.in_district(area=moved.area, metering_day=moved.metering_day)
        recheck = Recheck(cause=Cause.READING_DAY, start_on=moved.read_on - DAY, end_on=moved.read_on + DAY)
        yield f"reading {moved.pk}", str(moved.read_on), district.values("id"), recheck

    yield from revised_prices(catalog)

    # Like a held bill, a held correction is tried again daily, since its cure may be anywhere in the catalog.
    held = Correction.objects.open().exclude(held="")
    for month in held.values_list("month", flat=True).distinct():
        state = _state(
            catalog.factors(month), _state(catalog.factors(add_months(month, -1)), (today, spot_prices_stored()))
        )
        yield f"held {month}", state, held.filter(month=month).values("contract_id"), Recheck(month=month)


def _state(factors: Factors, more: object) -> str:
    figures = (factors.levy, factors.subsidy, sorted(factors.units.items()), *sorted(factors.block_units.items()))
    return stored.digest_of({"state": repr((*figures, more))})


def _differ(used: Factors, now: Factors) -> bool:
    """A figure that was missing then is on no bill, so entering it changes none."""
    levy = used.levy is not None and used.levy != now.levy
    units = any(now.units.get(code) != unit for code, unit in used.units.items())
    # An adjustment that had no figure for a block at all was billed by its unit, so gaining one is a change.
    awaited = {code for code, figure in used.block_units.items() if figure is None}
    blocks = any(now.block_units.get(code) != used.block_units.get(code) for code in used.units.keys() - awaited)
    return levy or used.subsidy != now.subsidy or units or blocks


@transaction.atomic
def _place_usage() -> bool:
    """Turn some notes of new usage into the contracts that have those days billed. Most have none, and are dropped."""
    notes = Recheck.objects.filter(contract_ids=None).order_by("pk").select_for_update(skip_locked=True)
    if ids := list(notes.values_list("pk", flat=True)[:NOTES_AT_ONCE]):
        # A bill run that read the usage before it changed must first commit the bills that it made from it.
        locks.BILL_RUN.take()
        db.fetch(
            f"""
            WITH note AS (DELETE FROM billing_recheck WHERE id = ANY(%s::bigint[]) RETURNING *)
            INSERT INTO billing_recheck (cause, start_on, end_on, contract_ids)
            SELECT cause, start_on, end_on, ids FROM note, LATERAL (
                SELECT array_agg(contract.id) AS ids FROM contracts_contract contract
                WHERE supply_point_id = ANY(point_ids) AND contract.start_on < note.end_on AND note.start_on < (
                    SELECT billed_until FROM contracts_billingmark WHERE contract_id = contract.id
                ) AND (bill_from < note.end_on OR {on_demand_sql("contract.id")})
            ) billed WHERE ids IS NOT NULL
            """,
            [db.id_array(ids)],
        )
    return bool(ids)


@transaction.atomic
def recheck_next(*, today: date, wait: bool = False) -> bool:
    """Rate one chunk of bills again, if any is free. With `wait`, also wait for those that others hold."""
    recheck = claim_chunk(Recheck.objects.exclude(contract_ids=None), wait=wait)
    if recheck is None:
        return False
    chosen = Contract.objects.filter(pk__in=recheck.contract_ids)
    lock_customers(set(chosen.values_list("customer", flat=True)))
    catalog, contracts = Catalog(), chosen.select_related("mark").in_bulk()
    bills = Bill.objects.current().periodic().filter(contract__in=contracts).defer("lines")
    start_on, end_on = recheck.start_on or date.min, recheck.end_on or date.max
    if recheck.month:
        bills = bills.filter(month=recheck.month)
    if recheck.start_on:
        bills = bills.filter(month__gte=add_months(month_of(start_on), -1))
    # A day counts for the measured contract power of later bills too, though its price does not.
    looks_back = set() if recheck.cause == Cause.SPOT_PRICE else on_demand(contracts, catalog)
    # A moved reading can add a bill or take one away, and with it move the end of a timed option.
    counts_bills = with_timed_options(contracts, catalog) if recheck.cause == Cause.READING_DAY else set()
    if recheck.end_on:
        last = add_months(month_of(end_on), 2)
        bills = bills.filter(
            Q(month__lte=last)
            | Q(month__lte=add_months(last, EARLIER_PERIODS), contract__in=looks_back)
            | Q(contract__in=counts_bills)
        )

    def concerned(bill: Bill) -> bool:
        district = district_of(contracts[bill.contract_id], catalog)
        first = add_months(bill.month, -EARLIER_PERIODS if bill.contract_id in looks_back else 0)
        reaches = bill.contract_id in counts_bills or district.period_of(first).start_on < end_on
        return reaches and start_on < district.read_on(bill.month)

    results = check_bills(list(filter(concerned, bills)), cause=recheck.cause, catalog=catalog, today=today)
    restate_if_missing(results, catalog=catalog, today=today)
    if recheck.cause in (Cause.CONTRACT, Cause.READING_DAY):
        hand_back_unbilled(contracts, catalog)
    recheck.delete()
    return True


def hand_back_unbilled(contracts: dict[int, Contract], catalog: Catalog) -> None:
    """Days that now fall in a month with no bill, as when a start moves earlier, are the bill run's to bill."""
    billed = set(Bill.objects.periodic().filter(contract__in=contracts).values_list("contract", "month"))
    marks = []
    for contract in contracts.values():
        end_on = min(contract.mark.unbilled_from, contract.end_on or date.max)
        for period in district_of(contract, catalog).periods(contract.bill_from, end_on):
            if (contract.pk, period.month) not in billed:
                marks.append((contract.pk, max(period.start_on, contract.bill_from), contract.mark.billed_until))
                break
    record_billed(marks, {})
