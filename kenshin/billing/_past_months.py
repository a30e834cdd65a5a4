"""A contract's past months, from our own bills and the earlier system's. Charts, estimates and Best plan read these.

Where both have the same days, ours count. A month that each system billed a part of is the sum of the two.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import orjson
from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import DateField, Exists, ExpressionWrapper, F, OuterRef, Q, QuerySet
from django.db.models.expressions import RawSQL
from django.db.models.functions import Coalesce

from kenshin.billing.models import PastBill
from kenshin.billing.models.restatements import as_corrected_sql
from kenshin.common import db
from kenshin.common.calendar import add_months
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Contract
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Period

_CHARTED = 13
_OURS = f"""
    SELECT contract.id, month, {as_corrected_sql("kwh", bill="bill")}, total, start_on, end_on,
           {as_corrected_sql("basis_id", bill="bill")}, {as_corrected_sql("inputs", bill="bill")}::text
    FROM unnest(%(ids)s::bigint[]) contract(id), LATERAL (
        SELECT DISTINCT ON (month) number, month, kwh, total, start_on, end_on, basis_id, inputs FROM billing_bill
        WHERE contract_id = contract.id AND kind = 'period' AND month >= %(since)s AND billed_on <= %(billed_by)s
        ORDER BY month DESC, revision DESC
    ) bill
"""


class OurPart(NamedTuple):
    """Our bill for a month, after any carried correction."""

    kwh: int
    total: int
    start_on: date
    end_on: date
    basis_id: int
    inputs: dict[str, Any]


class EarlierPart(NamedTuple):
    """The earlier system's bills for a month. `period` is the whole of which their days may be a part."""

    kwh: int
    total: int
    start_on: date
    end_on: date
    period: Period
    peak_kw: Decimal | None


class PastMonth(NamedTuple):
    month: date
    ours: OurPart | None
    earlier: EarlierPart | None

    @property
    def _parts(self) -> list[OurPart | EarlierPart]:
        return [part for part in (self.earlier, self.ours) if part]

    @property
    def kwh(self) -> int:
        return sum(part.kwh for part in self._parts)

    @property
    def total(self) -> int:
        return sum(part.total for part in self._parts)

    @property
    def start_on(self) -> date:
        return self._parts[0].start_on

    @property
    def end_on(self) -> date:
        return self._parts[-1].end_on

    @property
    def is_whole(self) -> bool:
        """Every day of its period was billed."""
        if self.ours is None:
            return self.earlier is not None and (self.start_on, self.end_on) == self.earlier.period[1:]
        period = self.ours.inputs.get("period")
        return period is not None and str(self.start_on) <= period[0] and str(self.end_on) == period[1]


def own_past_bills() -> QuerySet[PastBill]:
    """Without an earlier occupant's: those that ended before the customer is known to have moved in.

    That is known if they applied here, or followed another customer. A debt was imported as the customer's.
    """
    read_on = ExpressionWrapper(F("month") + F("contract__metering_day") - 1, output_field=DateField())
    before = Contract.objects.filter(
        ~Q(customer=OuterRef("contract__customer")),
        supply_point=OuterRef("contract__supply_point"),
        end_on__gt=F("start_on"),
        end_on__lte=OuterRef("contract__start_on"),
    )
    moved_in = Q(contract__application__isnull=False) | Exists(before)
    bills = PastBill.objects.alias(read_on=read_on, ended_on=Coalesce("end_on", read_on))
    return bills.filter(Q(ended_on__gt=F("contract__start_on")) | Q(unpaid__gt=0) | ~moved_in)


def earlier_kwh_to_chart(contract_ids: Collection[int], *, since: date) -> dict[int, list[tuple[date, int]]]:
    """The month and kWh of each past bill that a bill for `since` or later may chart."""
    if not PastBill.objects.exists():
        return {}
    ids = RawSQL("SELECT unnest(%s::bigint[])", [db.id_array(contract_ids)])
    bills = own_past_bills().filter(contract__in=ids, month__gt=add_months(since, -_CHARTED))
    handed_over = F("contract__bill_from")
    bills = bills.filter(Q(end_on=None) | Q(end_on__lte=handed_over) | Q(read_on__lte=handed_over))
    rows = bills.values_list("contract").annotate(months=ArrayAgg("month"), figures=ArrayAgg("kwh"))
    return {id_: list(zip(months, kwh, strict=True)) for id_, months, kwh in rows}


def chart_of(bills: list[tuple[date, int]], *, until: date) -> list[int | None]:
    """Their kWh in each month of a bill's chart, oldest first. It is empty if they are in none."""
    chart: list[int | None] = [None] * _CHARTED
    first = until.year * 12 + until.month - _CHARTED + 1
    for month, kwh in bills:
        if 0 <= (place := month.year * 12 + month.month - first) < _CHARTED:
            chart[place] = (chart[place] or 0) + kwh
    return chart if chart.count(None) < _CHARTED else []


def past_months(
    contract_ids: Collection[int], *, catalog: Catalog, since: date = date.min, billed_by: date = date.max
) -> dict[int, dict[date, PastMonth]]:
    """For each contract, by bill month, the newest first. A few thousand contracts take three queries at most."""
    found: dict[int, dict[date, PastMonth]] = {id_: {} for id_ in contract_ids}
    values = {"ids": db.id_array(contract_ids), "since": since, "billed_by": billed_by}
    for id_, month, *figures, inputs in db.fetch(_OURS, values):
        found[id_][month] = PastMonth(month, OurPart._make([*figures, orjson.loads(inputs)]), None)
    for contract, month, bills in _earlier_bills(list(found), since=since):
        ours = known.ours if (known := found[contract.pk].get(month)) else None
        if earlier := _earlier_part(bills, contract=contract, month=month, ours=ours, catalog=catalog):
            found[contract.pk][month] = PastMonth(month, ours, earlier)
    return {id_: dict(sorted(months.items(), reverse=True)) for id_, months in found.items()}


def _earlier_bills(contract_ids: list[int], *, since: date) -> Iterator[tuple[Contract, date, list[Any]]]:
    rows = own_past_bills().filter(contract__in=contract_ids, month__gte=since)
    by_month = defaultdict(list)
    for row in rows.values_list("contract", "month", "kwh", "total", "start_on", "end_on", "peak_kw", named=True):
        by_month[row.contract, row.month].append(row)
    contracts = Contract.objects.in_bulk({id_ for id_, _month in by_month})
    for (id_, month), bills in by_month.items():
        yield contracts[id_], month, bills


def _earlier_part(
    bills: list[Any], *, contract: Contract, month: date, ours: OurPart | None, catalog: Catalog
) -> EarlierPart | None:
    """A bill with no days of its own has those of its month that were the earlier system's to bill."""
    district = district_of(contract, catalog)
    usual = district.period_of(month)
    moved_in = contract.start_on if contract.start_on < min(contract.bill_from, usual.end_on) else date.min
    handed_over = ours.start_on if ours else contract.bill_from if usual.start_on < contract.bill_from else date.max
    assumed = max(usual.start_on, moved_in), min(usual.end_on, handed_over, contract.end_on or date.max)
    dated = [(bill, *((bill.start_on, bill.end_on) if bill.start_on and bill.end_on else assumed)) for bill in bills]
    if ours and not (dated := [each for each in dated if each[1] < each[2] <= handed_over]):
        return None
    start_on, end_on = min(each[1] for each in dated), max(each[2] for each in dated)
    if start_on < end_on:
        usual = district.period_on(start_on + (end_on - start_on) / 2)
    # The earlier system may have read the meter on other days, and such a period is still a whole one.
    is_part = (
        usual.start_on < start_on == moved_in
        or (end_on < usual.end_on and end_on in (handed_over, contract.end_on))
        or (usual.end_on - usual.start_on - (end_on - start_on)).days > catalog.rules.irregular_period_days
    )
    days = (min(usual.start_on, start_on), max(usual.end_on, end_on)) if is_part else (start_on, end_on)
    counted = [each[0] for each in dated]
    return EarlierPart(
        kwh=max(sum(bill.kwh for bill in counted), 0),
        total=sum(bill.total for bill in counted),
        start_on=start_on,
        end_on=end_on,
        period=Period(month, *days),
        peak_kw=max((bill.peak_kw for bill in counted if bill.peak_kw is not None), default=None),
    )
