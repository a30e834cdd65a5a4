"""Comparing a run's yen per kWh with last month's, before it issues anything: for each plan, and for all together.

A sample of each plan's bills is drafted, and each is set beside the same contract's bill of the month before. So the
mix of plans does not matter, and the cost does not grow with the book.

Market prices move by themselves, and a base charge by the kVA or kW weighs on each kWh as usage comes and goes with the
seasons. So such a bill is held against what last month's prices would give at this month's market and usage.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from kenshin.billing.models import Bill, Hold, RunStop
from kenshin.billing.models.restatements import as_corrected
from kenshin.billing.run.accounts import load_accounts
from kenshin.billing.run.drafting import Draft, draft_bills
from kenshin.common.calendar import DAY, add_months
from kenshin.contracts.models import Contract, Terms
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Line

# A plan's customers are drafted a batch at a time, until there are enough bills.
MOST_CUSTOMERS, _BATCH, _ENOUGH_BILLS = 2000, 200, 100
# Among fewer bills, one change of usage could move the price. Then only the steady ones count.
_LEAST_BILLS = 10
_STEADY_KWH, _STEADY_PERCENT = 100, 20


class PriceComparison(NamedTuple):
    """`plan_id` is None for all plans together. `expected_yen_per_kwh` is by default last month's."""

    plan_id: int | None
    bills: int
    yen_per_kwh: Decimal
    last_yen_per_kwh: Decimal
    expected_yen_per_kwh: Decimal | None = None


class _Priced(NamedTuple):
    """`yen` is the charge and the levy. Fees and carried items have nothing to do with usage."""

    yen: int
    kwh: int


class _Pair(NamedTuple):
    bill: tuple[int, date]
    plan_id: int
    same_terms: bool
    now: _Priced
    last: _Priced
    expected: _Priced

    @property
    def is_steady(self) -> bool:
        least, most = sorted([self.now.kwh, self.last.kwh])
        return self.same_terms and least >= _STEADY_KWH and (most - least) * 100 <= least * _STEADY_PERCENT


def compare_prices(samples: Sequence[Sequence[int]], *, catalog: Catalog, today: date) -> list[PriceComparison]:
    """`samples` has customer ids for each plan. All plans together come first, unless nothing can be compared."""
    by_plan = defaultdict[int, set[_Pair]](set)
    for customer_ids in samples:
        count = 0
        for start in range(0, len(customer_ids), _BATCH):
            for pair in _pairs(customer_ids[start : start + _BATCH], catalog=catalog, today=today):
                by_plan[pair.plan_id].add(pair)
                count += 1
            if count >= _ENOUGH_BILLS:
                break
    found = []
    for plan_id, pairs in [(None, set[_Pair]().union(*by_plan.values())), *sorted(by_plan.items())]:
        if judged := [pair for pair in pairs if len(pairs) >= _LEAST_BILLS or pair.is_steady]:
            now, last = _per_kwh([pair.now for pair in judged]), _per_kwh([pair.last for pair in judged])
            expected = _per_kwh([pair.expected for pair in judged])
            found.append(
                PriceComparison(
                    plan_id=plan_id,
                    bills=len(judged),
                    yen_per_kwh=now,
                    last_yen_per_kwh=last,
                    expected_yen_per_kwh=expected,
                )
            )
    return found


def unusual(found: Sequence[PriceComparison], *, percent: int, today: date) -> list[PriceComparison]:
    """A real rise reaches another district each night, so a price that staff confirmed lately counts as usual too."""
    confirmed = defaultdict[int | None, list[Decimal]](list)
    for stop in RunStop.objects.filter(confirmed_on__gte=add_months(today, -1)):
        confirmed[None].append(stop.yen_per_kwh)
        for plan in stop.plans:
            confirmed[plan["id"]].append(Decimal(plan["now"]))
    return [
        one
        for one in found
        if all(
            abs(one.yen_per_kwh - price) * 100 > abs(price) * percent
            for price in [one.expected_yen_per_kwh or one.last_yen_per_kwh, *confirmed[one.plan_id]]
        )
    ]


def stop_figures(whole: PriceComparison, *, moved: Sequence[PriceComparison]) -> Mapping[str, Any]:
    """The fields of a `RunStop`."""
    plans = [
        {"id": one.plan_id, "now": str(one.yen_per_kwh), "last": str(one.last_yen_per_kwh)}
        for one in moved
        if one.plan_id
    ]
    return {name: getattr(whole, name) for name in ("bills", "yen_per_kwh", "last_yen_per_kwh")} | {"plans": plans}


def _pairs(customer_ids: Sequence[int], *, catalog: Catalog, today: date) -> Iterator[_Pair]:
    ids = list(Contract.objects.filter(customer__in=customer_ids).values_list("pk", flat=True))
    drafts = draft_bills(load_accounts(ids, catalog=catalog, today=today), catalog=catalog, today=today)
    now = {
        (draft.contract_id, draft.month): _Priced(draft.rating.charge + draft.rating.levy, draft.rating.kwh)
        for draft in drafts.bills
        if draft.supply
    }
    # These are held anyway, but the slip that made them negative is in the other bills too.
    for id_, month, held in drafts.holds:
        if held.reason == Hold.Reason.NEGATIVE_CHARGE:
            charge, levy, kwh = (int(str(held.detail[name])) for name in ("charge", "levy", "kwh"))
            now[id_, month] = _Priced(charge + levy, kwh)
    months = {add_months(month, -1) for _id, month in now}
    bills = Bill.objects.current().periodic().filter(contract__in=ids, month__in=months)
    terms = defaultdict[int, list[Terms]](list)
    for row in Terms.objects.live().filter(contract__in=ids).order_by("-start_on"):
        terms[row.contract_id].append(row)
    moving = {(draft.contract_id, draft.month): draft for draft in drafts.bills if _moves_by_itself(draft)}
    with_lines = bills.filter(contract__in={id_ for id_, _month in moving})
    lines = {row[:2]: row[2] for row in with_lines.values_list("contract", "month", as_corrected("lines"))}
    figures = map(as_corrected, ("charge", "levy", "kwh"))
    for id_, month, start_on, end_on, charge, levy, kwh in bills.values_list(
        "contract", "month", "start_on", "end_on", *figures
    ):
        bill = (id_, add_months(month, 1))
        priced = now.get(bill)
        if kwh and end_on and priced and priced.kwh:
            row = next((one for one in terms[id_] if one.start_on <= end_on), terms[id_][-1])
            same_terms = row.start_on <= start_on and min(end_on + 31 * DAY, today) <= (row.end_on or date.max)
            expected = last = _Priced(charge + levy, kwh)
            if bill in moving:
                expected = _expected(moving[bill], last=last, lines=lines[id_, month], days=(end_on - start_on).days)
            yield _Pair(bill=bill, plan_id=row.plan_id, same_terms=same_terms, now=priced, last=last, expected=expected)


def _moves_by_itself(draft: Draft) -> bool:
    segments = draft.supply.segments if draft.supply else ()
    return any(one.prices.needs.spot_prices or one.capacity for one in segments)


def _expected(draft: Draft, *, last: _Priced, lines: Sequence[Line], days: int) -> _Priced:
    """Last month's bill, which had these `lines` and `days`, at the draft's kWh, days and market."""
    assert draft.supply
    segments, kwh = draft.supply.segments, draft.rating.kwh
    monthly = sum((Decimal(line["amount"]) for line in lines if "of_days" in line), Decimal(0))
    kinds = {charge.code for one in segments for charge in one.prices.charges if charge.needs().spot_prices}
    at_market, now_at_market = (_sum_of(each, kinds) for each in (lines, draft.rating.lines))
    by_usage = (last.yen - monthly - at_market) * kwh / last.kwh
    by_days = monthly * (segments[-1].end_on - segments[0].start_on).days / days
    return _Priced(int(by_usage + by_days + now_at_market), kwh)


def _sum_of(lines: Sequence[Line], kinds: set[str]) -> Decimal:
    return sum((Decimal(line["amount"]) for line in lines if line["kind"] in kinds), Decimal(0))


def _per_kwh(bills: Sequence[_Priced]) -> Decimal:
    return round(Decimal(sum(bill.yen for bill in bills)) / sum(bill.kwh for bill in bills), 2)
