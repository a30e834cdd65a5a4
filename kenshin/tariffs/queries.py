"""Reads of the catalog. `Catalog` holds all of it in memory, so that rating a bill needs no query."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property

from kenshin.tariffs.models import (
    Adjustment,
    AdjustmentUnit,
    FuelPrice,
    Levy,
    MeteringException,
    Option,
    Plan,
    PlanVersion,
    Policy,
    Subsidy,
)
from kenshin.tariffs.rating import Factors, Prices, Rules
from kenshin.tariffs.rating.bill import LEVY
from kenshin.tariffs.rating.periods import District


def levy_year(month: date) -> int:
    return month.year if month.month >= 5 else month.year - 1


class Catalog:
    """A short-lived view of the catalog: each part is read when first needed, and then never again."""

    def __init__(self) -> None:
        self._factors: dict[date, Factors] = {}
        self._districts: dict[tuple[str, int], District] = {}

    @cached_property
    def policy(self) -> Policy:
        return Policy.current()

    @cached_property
    def rules(self) -> Rules:
        return self.policy.rules

    @cached_property
    def plans(self) -> dict[int, Plan]:
        return {plan.pk: plan for plan in Plan.objects.select_related("rider_of")}

    @cached_property
    def plans_by_code(self) -> dict[str, Plan]:
        return {plan.code: plan for plan in self.plans.values()}

    @cached_property
    def options(self) -> dict[str, Option]:
        return Option.objects.in_bulk(field_name="code")

    @cached_property
    def adjustments(self) -> dict[str, Adjustment]:
        return Adjustment.objects.in_bulk(field_name="code")

    @cached_property
    def english_names(self) -> dict[str, str]:
        """Those of options and adjustments, by code."""
        return {code: item.name_en for code, item in [*self.options.items(), *self.adjustments.items()]}

    @cached_property
    def versions(self) -> dict[int, PlanVersion]:
        """Every version by id, whatever its status: an old bill may rest on one that was later replaced."""
        return {version.pk: version for version in PlanVersion.objects.select_related("plan")}

    @cached_property
    def prices(self) -> dict[int, Prices]:
        names = {code: item.name for code, item in [*self.options.items(), *self.adjustments.items()]}
        return {id_: version.prices(names) for id_, version in self.versions.items()}

    @cached_property
    def published(self) -> dict[int, list[Prices]]:
        """Each plan's published versions, by plan id, oldest first."""
        timelines = defaultdict(list)
        for id_, version in self.versions.items():
            if version.status == PlanVersion.Status.PUBLISHED:
                timelines[version.plan_id].append(self.prices[id_])
        return timelines

    def prices_on(self, plan_id: int, day: date) -> Prices | None:
        return next(self.prices_over(plan_id, day, date.max))[2]

    def prices_over(self, plan_id: int, start_on: date, end_on: date) -> Iterator[tuple[date, date, Prices | None]]:
        """The range, cut where the plan's version changes. Days before its first version have no prices."""
        timeline = self.published[plan_id]
        index = bisect_right(timeline, start_on, key=lambda prices: prices.effective_on)
        current = timeline[index - 1] if index else None
        for following in timeline[index:]:
            if following.effective_on >= end_on:
                break
            yield start_on, following.effective_on, current
            start_on, current = following.effective_on, following
        yield start_on, end_on, current

    def factors(self, month: date) -> Factors:
        if month not in self._factors:
            units = {}
            if trade_prices := self.trade_prices.get(month):
                computed = {code: item.computed_unit(trade_prices) for code, item in self.adjustments.items()}
                units = {code: unit for code, unit in computed.items() if unit is not None}
            self._factors[month] = Factors(
                levy=self._levies.get(levy_year(month)),
                subsidy=self._subsidies.get(month, Decimal(0)),
                units=units | self._published_units[month],
            )
        return self._factors[month]

    def missing_factors(self, prices: Prices, month: date) -> list[str]:
        """The codes of the adjustments, or `LEVY`, that a bill of that month on those prices would wait for."""
        factors = self.factors(month)
        return ([LEVY] if factors.levy is None else []) + [c for c in prices.adjustments if c not in factors.units]

    def invented_factors(self, month: date) -> list[str]:
        """The codes of the adjustments, or `LEVY`, whose figure for that bill month was made up for the demo."""
        computed = month in self.trade_prices and self.trade_prices[month].invented
        invented = dict.fromkeys(self.factors(month).units, computed)
        invented.update((code, flag) for of, code, flag in self._units_invented if of == month)
        invented[LEVY] = levy_year(month) in self._invented_levy_years
        return sorted(code for code in invented if invented[code])

    def district(self, area: str, metering_day: int) -> District:
        key = (area, metering_day)
        if key not in self._districts:
            self._districts[key] = District(metering_day, self._moved[key])
        return self._districts[key]

    @cached_property
    def trade_prices(self) -> dict[date, FuelPrice]:
        return {prices.month: prices for prices in FuelPrice.objects.all()}

    @cached_property
    def _levies(self) -> dict[int, Decimal]:
        return dict(Levy.objects.values_list("year", "unit"))

    @cached_property
    def _units_invented(self) -> list[tuple[date, str, bool]]:
        return list(AdjustmentUnit.objects.values_list("month", "adjustment__code", "invented"))

    @cached_property
    def _invented_levy_years(self) -> set[int]:
        return set(Levy.objects.filter(invented=True).values_list("year", flat=True))

    @cached_property
    def _subsidies(self) -> dict[date, Decimal]:
        return dict(Subsidy.objects.values_list("month", "unit"))

    @cached_property
    def _published_units(self) -> dict[date, dict[str, Decimal]]:
        units: dict[date, dict[str, Decimal]] = defaultdict(dict)
        for month, code, unit in AdjustmentUnit.objects.values_list("month", "adjustment__code", "unit"):
            units[month][code] = unit
        return units

    @cached_property
    def _moved(self) -> dict[tuple[str, int], dict[date, date]]:
        moved: dict[tuple[str, int], dict[date, date]] = defaultdict(dict)
        for exception in MeteringException.objects.all():
            moved[exception.area, exception.metering_day][exception.month] = exception.read_on
        return moved


def outdated_plans(catalog: Catalog, month: date) -> list[Plan]:
    """Plans whose prices are not known to hold in that bill month, and that have been given no newer version."""
    return [
        plan
        for plan in catalog.plans.values()
        if plan.known_through
        and plan.known_through < month
        and all(prices.effective_on <= plan.known_through for prices in catalog.published[plan.pk])
    ]
