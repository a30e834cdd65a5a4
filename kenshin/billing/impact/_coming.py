"""The terms on which an estimate rests: those that a contract will have, whatever its past bills had."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from kenshin.common.calendar import add_months
from kenshin.contracts.models import Terms
from kenshin.tariffs.rating import NO_SIZE, Size


class ComingTerms(NamedTuple):
    amperes: int
    options: list[str]
    payment_method: str
    paper: bool
    together: bool
    capacity: Decimal | int = 0

    def size(self, unit: str) -> Size:
        """On a plan that goes by this unit."""
        return Size(unit, self.amperes or self.capacity) if self.amperes or self.capacity else NO_SIZE


def coming_terms(contract_ids: Collection[int], *, plan_id: int | None, from_on: date) -> dict[int, ComingTerms]:
    """For each contract, the terms that cover most of the year from that day. Those on the plan come first."""
    until = add_months(from_on, 12)
    rows = Terms.objects.live().filter(contract__in=contract_ids).exclude(end_on__lte=from_on).order_by("start_on")
    found = defaultdict[int, list[tuple[bool, int, ComingTerms]]](list)
    columns = ("contract", "plan", "start_on", "end_on", "contract__end_on", *ComingTerms._fields)
    for id_, plan, start_on, end_on, supply_end_on, *values in rows.values_list(*columns):
        span = min(end_on or until, supply_end_on or until, until) - max(start_on, from_on)
        found[id_].append((plan == plan_id, span.days, ComingTerms._make(values)))
    return {id_: max(candidates, key=lambda each: each[:2])[2] for id_, candidates in found.items()}
