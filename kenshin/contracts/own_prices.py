"""Which version of its plan a contract has on a day.

A version that starts with the next period reaches each contract on a day of its own, so the catalog alone cannot say.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from copy import copy
from dataclasses import replace
from datetime import date
from typing import NamedTuple, Protocol

from kenshin.common.calendar import DAY
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Contract, Terms
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.periods import District

NEXT_PERIOD = PlanVersion.Starts.NEXT_PERIOD.value


class DatedTerms(Protocol):
    @property
    def start_on(self) -> date: ...
    @property
    def end_on(self) -> date | None: ...
    @property
    def plan_id(self) -> int: ...


class PlanStay(NamedTuple):
    """Unbroken days on one plan, whatever else changed in them. A rider is a plan of its own."""

    plan_id: int
    start_on: date
    end_on: date


def stays_of(history: Sequence[DatedTerms]) -> list[PlanStay]:
    """`history` is all of one contract's live terms, oldest first."""
    stays: list[PlanStay] = []
    for terms in history:
        goes_on = stays and stays[-1].plan_id == terms.plan_id
        start_on = stays.pop().start_on if goes_on else terms.start_on
        stays.append(PlanStay(plan_id=terms.plan_id, start_on=start_on, end_on=terms.end_on or date.max))
    return stays


def has_own_days(plan_id: int, catalog: Catalog) -> bool:
    """Whether some version reaches the plan's contracts on different days. The first has no earlier one to wait on."""
    return NEXT_PERIOD in [prices.starts for prices in catalog.published[plan_id][1:]]


def own_start(version: Prices | PlanVersion, *, joined_on: date, district: District) -> date:
    """The day on which a version reaches a contract that has been on its plan since `joined_on`."""
    if joined_on >= version.effective_on:
        return joined_on
    return district.first_metering_day(version.effective_on) if version.starts == NEXT_PERIOD else version.effective_on


def own_prices_over(
    plan_id: int, start_on: date, end_on: date, *, history: Sequence[DatedTerms], district: District, catalog: Catalog
) -> Iterator[tuple[date, date, Prices | None]]:
    """`Catalog.prices_over` for one contract, over days of one stay on the plan.

    It has the newest version that has reached it, so one that is overtaken while it waits never applies.
    """
    joined = (stay.start_on for stay in stays_of(history) if stay.plan_id == plan_id and stay.start_on <= start_on)
    joined_on, timeline = max(joined, default=start_on), catalog.published[plan_id]
    cuts: list[tuple[date, date, Prices | None]] = []
    for prices in reversed(timeline):
        own_day = own_start(prices, joined_on=joined_on, district=district)
        first = max(start_on, prices.effective_on if prices is timeline[0] else own_day)
        if first < end_on:
            cuts.append((first, end_on, prices))
            end_on = first
    if start_on < end_on:
        cuts.append((start_on, end_on, None))
    return reversed(cuts)


class OwnPrices:
    """Some contracts' versions, read in two queries. A day before a contract's start counts as its first."""

    def __init__(self, contract_ids: Collection[int], catalog: Catalog) -> None:
        self.catalog = catalog
        contracts = Contract.objects.filter(pk__in=contract_ids).only("area", "metering_day", "earlier_metering_days")
        self.districts = {contract.pk: district_of(contract, catalog) for contract in contracts}
        rows = Terms.objects.live().filter(contract__in=contract_ids).order_by("start_on")
        histories = defaultdict(list)
        for row in rows.values_list("contract_id", "plan_id", "start_on", "end_on", named=True):
            histories[row.contract_id].append(row)
        self.stays = {id_: stays_of(histories[id_]) for id_ in self.districts}

    def stay_on(self, contract_id: int, day: date) -> PlanStay:
        stays = self.stays[contract_id]
        return next((stay for stay in reversed(stays) if stay.start_on <= day), stays[0])

    def on(self, contract_id: int, day: date) -> Prices | None:
        stay = self.stay_on(contract_id, day)
        day = max(day, stay.start_on)
        return next(self._over(contract_id, stay._replace(end_on=day + DAY), from_on=day))[2]

    def timeline(self, contract_id: int, *, from_on: date = date.min) -> Iterator[tuple[date, date, Prices | None]]:
        """Its days from then on, cut wherever its plan or version changes."""
        for stay in self.stays[contract_id]:
            yield from self._over(contract_id, stay, from_on=max(from_on, stay.start_on))

    def start_of(self, contract_id: int, version: PlanVersion) -> date | None:
        """The day on which a version, even a draft, would reach it. None if it leaves the plan before then."""
        for stay in self.stays[contract_id]:
            day = own_start(version, joined_on=stay.start_on, district=self.districts[contract_id])
            if stay.plan_id == version.plan_id and day < stay.end_on:
                return day
        return None

    def _over(self, contract_id: int, stay: PlanStay, *, from_on: date) -> Iterator[tuple[date, date, Prices | None]]:
        district = self.districts[contract_id]
        return own_prices_over(
            stay.plan_id, from_on, stay.end_on, history=[stay], district=district, catalog=self.catalog
        )


def own_prices_on(contract: Contract, day: date, catalog: Catalog, *, plan_id: int | None = None) -> Prices | None:
    """The prices that this contract has on that day; on another `plan_id`, those of one who joins it then."""
    if plan_id and not has_own_days(plan_id, catalog):
        return catalog.prices_on(plan_id, day)
    prices = OwnPrices([contract.pk], catalog).on(contract.pk, day)
    is_on_it = plan_id is None or (prices and prices.plan == catalog.plans[plan_id].code)
    return catalog.prices_on(plan_id, day) if plan_id and not is_on_it else prices


def own_catalog(contract: Contract, day: date, catalog: Catalog) -> Catalog:
    """The catalog as this contract sees it: each version of that day's plan is dated by the day when it reaches it."""
    if not any(has_own_days(plan_id, catalog) for plan_id in list(catalog.published)):
        return catalog
    own = OwnPrices([contract.pk], catalog)
    stay = own.stay_on(contract.pk, day)
    timeline = [prices for prices in catalog.published[stay.plan_id] if prices.effective_on <= stay.start_on]
    spans = own_prices_over(
        stay.plan_id, stay.start_on, date.max, history=[stay], district=own.districts[contract.pk], catalog=catalog
    )
    timeline += [
        replace(prices, effective_on=first, starts=PlanVersion.Starts.ON_DATE)
        for first, _end, prices in spans
        if prices and prices.effective_on > stay.start_on
    ]
    seen = copy(catalog)
    seen.published = copy(catalog.published)
    seen.published[stay.plan_id] = timeline
    return seen
