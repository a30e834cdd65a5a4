"""Whose a past bill is, among the contracts that a supply point has had."""

from bisect import insort
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

import orjson
from django.utils.translation import gettext as _

from kenshin.billing.moving_in._history_rows import PastFigures
from kenshin.common import db
from kenshin.common.calendar import add_months
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, listed
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import ERASED, Customer, FormerSupplyPoint
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.periods import District

_period_of = lru_cache(maxsize=4096)(District.period_of)
_START = attrgetter("start_on", "id")
_Days = tuple[date, date]


class Holder(NamedTuple):
    """A contract. The earlier system billed it from `start_on` up to `bill_from`, and Kenshin from then on.

    `ours_from` is `bill_from` too, unless the book gave none. Then it is the first day that Kenshin has billed, if any.
    """

    id: int
    customer_id: int
    start_on: date
    bill_from: date
    end_on: date
    area: str
    metering_day: int
    earlier_metering_days: Any
    applied_here: bool
    ours_from: date

    def customer_number(self) -> str:
        return Customer.objects.get(pk=self.customer_id).number

    @property
    def earlier_days(self) -> _Days:
        """Those that the earlier system may have billed. An ended contract is often listed only for its debts."""
        return self.start_on, min(self.end_on, self.bill_from if self.end_on == date.max else self.ours_from)

    def was_billed_earlier(self, days: _Days) -> bool:
        """On every one of these days."""
        return self.start_on <= days[0] and days[1] <= self.bill_from and days[1] <= self.end_on


def holders_at(supply_points: Collection[str]) -> dict[str, list[Holder]]:
    """By number, oldest first. The earlier system may know a contract by a number that has since been corrected."""
    select = """
        SELECT number, contract.id, customer_id, start_on, bill_from, coalesce(end_on, '9999-12-31'), area,
               metering_day, earlier_metering_days, applied_here,
               CASE WHEN start_on < bill_from OR applied_here THEN bill_from ELSE (
                   SELECT coalesce(min(bill.start_on), '9999-12-31') FROM billing_bill bill
                   WHERE contract_id = contract.id AND kind = 'period'
               ) END
        FROM contracts_supplypoint point {join}, LATERAL (
            SELECT row_digest IS NULL AND EXISTS (SELECT FROM contracts_application WHERE contract_id = contract.id)
        ) origin(applied_here)
        WHERE number = ANY(string_to_array(%s, ',')) AND contract.address <> %s
    """
    joins = ["JOIN contracts_contract contract ON supply_point_id = point.id"]
    if FormerSupplyPoint.objects.exists():
        joins.append(
            "JOIN contracts_formersupplypoint former ON former.supply_point_id = point.id "
            "JOIN contracts_contract contract ON contract.id = former.contract_id"
        )
    found: dict[str, list[Holder]] = defaultdict(list)
    for join in joins:
        for row in db.fetch(select.format(join=join), [",".join(supply_points), ERASED]):
            holder, there = Holder._make(row[1:]), found[row[0]]
            if holder.earlier_metering_days:
                holder = holder._replace(earlier_metering_days=orjson.loads(holder.earlier_metering_days))
            if holder not in there:
                insort(there, holder, key=_START)
    return found


def days_of(figures: PastFigures, holder: Holder, catalog: Catalog) -> _Days:
    """The bill's own period, or else that of its month."""
    if figures.start_on and figures.end_on:
        return figures.start_on, figures.end_on
    period = _period_of(district_of(holder, catalog), figures.month)
    return period.start_on, period.end_on


def holder_of(figures: PastFigures, holders: Sequence[Holder], catalog: Catalog) -> Holder:
    """The contract that the earlier system billed on those days; failing that, the nearest."""
    if len(holders) == 1:
        return holders[0]
    if not holders:
        message = _(
            "No contract has this supply point. Check the number, or import the contract first, even if it has ended."
        )
        raise Refusal("unknown_supply_point", message, place=("supply_point",))
    ran = [one for one in holders if one.start_on < one.end_on] or holders
    days = {one.id: days_of(figures, one, catalog) for one in ran}
    shared = {one.id: _shared(days[one.id], one.earlier_days) for one in ran}
    if billed := [one for one in ran if shared[one.id] > 0]:
        most = max(billed, key=lambda one: shared[one.id])
        # Systems differ on whose the day of a move is, so one day of a bill's own period decides nothing.
        slack = 1 if figures.start_on and shared[most.id] > 1 else 0
        if len(rivals := {one.customer_id: one for one in billed if shared[one.id] > slack}) > 1:
            customers = [one.customer_number() for one in rivals.values()]
            message = _(
                "Customers %(customers)s each had this supply point in this period. "
                "Say whose the bill is, with its first and last day or with a column for the customer number."
            )
            raise Refusal("ambiguous_contract", message % {"customers": listed(customers)}, place=("supply_point",))
        return most
    # A final bill may carry the month after the supply ended.
    ended = [one for one in ran if add_months(days[one.id][0], -1) < one.end_on <= days[one.id][0]]
    if ended and not figures.start_on and ended[-1].end_on <= ended[-1].ours_from:
        return ended[-1]
    return next((one for one in ran if days[one.id][0] < one.end_on), ran[-1])


def is_billed_from(day: date, figures: PastFigures, holder: Holder, catalog: Catalog) -> bool:
    """Whether it has days of supply from that day on. One with no period of its own may be for the days before."""
    days = days_of(figures, holder, catalog)
    return _shared(days, (day, holder.end_on)) > 0 and (figures.start_on is not None or days[0] >= day)


def check_not_ours(figures: PastFigures, holder: Holder, catalog: Catalog) -> None:
    if is_billed_from(holder.ours_from, figures, holder, catalog):
        message = _(
            "Kenshin bills this contract from %(day)s, so these days would be billed twice. "
            "Check the bill's month and days, and the day from which the contract is billed."
        )
        place = ("to" if figures.start_on else "month",)
        raise Refusal("already_billed", message % {"day": format_day(holder.ours_from)}, place=place)


def is_before_start(figures: PastFigures, holder: Holder, catalog: Catalog) -> bool:
    return days_of(figures, holder, catalog)[1] <= holder.start_on


def holder_doubts(
    figures: PastFigures, holder: Holder, catalog: Catalog, *, among: Sequence[Holder]
) -> Iterator[Refusal]:
    """A bill that may be another tenant's. A start alone proves no move, since a book may give a renewal's day."""
    others = (one for one in among if one.customer_id != holder.customer_id)
    moved_in = holder.applied_here or any(one.start_on < one.end_on <= holder.start_on for one in others)
    if (figures.unpaid or figures.peak_kw) and moved_in and is_before_start(figures, holder, catalog):
        message = _(
            "Customer %(customer)s is supplied only from %(day)s, and would pay for what may be an earlier "
            "tenant's. Import that tenant's contract first, or add a column for the customer number."
        )
        values = {"customer": holder.customer_number(), "day": format_day(holder.start_on)}
        yield Refusal("not_supplied", message % values, place=("month",))
    if holder.end_on < add_months(days_of(figures, holder, catalog)[0], -2):
        message = _(
            "The supply to customer %(customer)s ended on %(day)s, so this may be a later tenant's bill. "
            "Import that tenant's contract first, or add a column for the customer number."
        )
        values = {"customer": holder.customer_number(), "day": format_day(holder.end_on)}
        yield Refusal("not_supplied", message % values, place=("month",))


def _shared(one: _Days, other: _Days) -> int:
    return (min(one[1], other[1]) - max(one[0], other[0])).days
