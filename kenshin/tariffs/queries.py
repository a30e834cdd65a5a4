"""Reads of the catalog. `Catalog` holds all of it in memory, so that rating a bill needs no query."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property

from kenshin.common.calendar import add_months, days_from, month_of
from kenshin.tariffs.models import (
    Adjustment,
    AdjustmentUnit,
    BlockUnit,
    FuelPrice,
    Levy,
    MeteringException,
    Option,
    Plan,
    PlanVersion,
    Policy,
    SpotDay,
    Subsidy,
)
from kenshin.tariffs.rating import Factors, Prices, Rules
from kenshin.tariffs.rating.adjustments import MarketFormula, mean_price
from kenshin.tariffs.rating.bill import LEVY
from kenshin.tariffs.rating.charges.block import BlockCharge
from kenshin.tariffs.rating.charges.spot import SpotCharge
from kenshin.tariffs.rating.periods import District
from kenshin.tariffs.spot.queries import SpotPrices


def levy_year(month: date) -> int:
    return month.year if month.month >= 5 else month.year - 1


class Catalog:
    """A short-lived view of the catalog: each part is read when first needed, and then never again."""

    def __init__(self) -> None:
        self._factors: dict[tuple[date, int | None], Factors] = {}
        self._spot: dict[tuple[str, date, date], SpotPrices] = {}
        self._spot_months: dict[tuple[str, date], dict[date, SpotDay]] = {}
        self._spot_totals: dict[str, dict[date, int]] = {}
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

    def factors(self, month: date, *, tax_percent: int | None = None) -> Factors:
        """A market unit includes tax. Give an issued bill's own `tax_percent`, so that a new rate leaves it alone."""
        if (month, tax_percent) not in self._factors:
            self._factors[month, tax_percent] = Factors(
                levy=self._levies.get(levy_year(month)),
                subsidy=self._subsidies.get(month, Decimal(0)),
                units=self.computed_units(month, tax_percent=tax_percent) | self._published_units[month],
                block_units=self.computed_block_units(month) | self._published_block_units[month],
            )
        return self._factors[month, tax_percent]

    def computed_units(self, month: date, *, tax_percent: int | None = None) -> dict[str, Decimal]:
        """The units that the formulas give, by code, where the prices that they need are known."""
        units, trade_prices = {}, self.trade_prices.get(month)
        for code, adjustment in self.adjustments.items():
            if market := adjustment.market:
                if (mean := self.market_mean(market, month)) is not None:
                    tax = self.policy.tax_percent if tax_percent is None else tax_percent
                    units[code] = market.unit(mean=mean, tax_percent=tax)
            elif trade_prices and (unit := adjustment.computed_unit(trade_prices)) is not None:
                units[code] = unit
        return units

    def computed_block_units(self, month: date) -> dict[str, Decimal | None]:
        """For each adjustment that has a block figure, what its formula gives, or None."""
        trade_prices = self.trade_prices.get(month)
        return {
            code: adjustment.computed_block_unit(trade_prices) if trade_prices else None
            for code, adjustment in self.adjustments.items()
            if adjustment.has_block_figure
        }

    def missing_factors(self, prices: Prices, month: date) -> list[str]:
        """The codes of the adjustments, or `LEVY`, that a bill of that month on those prices would wait for."""
        factors = self.factors(month)
        no_block_figure = self.missing_block_figures(prices, month) if factors.block_units else ()
        missing = [code for code in prices.adjustments if code not in factors.units or code in no_block_figure]
        return missing if factors.levy is not None else [LEVY, *missing]

    def missing_block_figures(self, prices: Prices, month: date) -> list[str]:
        """Those of `missing_factors` that lack their figure for the version's minimum-charge block, if it has one."""
        figures = self.factors(month).block_units
        unknown = [code for code in prices.adjustments if figures.get(code, 0) is None]
        return unknown if unknown and (block := prices.charge(BlockCharge)) and block.kind == "minimum" else []

    def spot(self, area: str, start_on: date, end_on: date) -> SpotPrices:
        """The prices in force for the days before `end_on`. Each month of an area costs one query."""
        key = (area, start_on, end_on)
        if key not in self._spot:
            days = days_from(start_on, end_on)
            self._spot[key] = SpotPrices.of([self._spot_month(area, month_of(day)).get(day) for day in days])
        return self._spot[key]

    def days_without_prices(self, area: str, start_on: date, end_on: date) -> list[date]:
        """The days before `end_on` on which any half-hour has no spot price."""
        totals = self._totals(area)
        return [day for day in days_from(start_on, end_on) if day not in totals]

    def market_mean(self, market: MarketFormula, month: date) -> Decimal | None:
        """The mean spot price for that bill month, before any cap; None while any half-hour is missing."""
        totals, days = self._totals(market.area), days_from(*market.window(month))
        if any(day not in totals for day in days):
            return None
        return mean_price(total_sen=sum(totals[day] for day in days), days=len(days))

    def invented_factors(self, month: date) -> list[str]:
        """The codes of the adjustments, `LEVY` or the spot line, whose figures for that bill month the demo made up."""
        computed = month in self.trade_prices and self.trade_prices[month].invented
        invented = {code: computed and self.adjustments[code].follows_fuel for code in self.factors(month).units}
        for code in invented:
            if market := self.adjustments[code].market:
                invented[code] = self.has_invented_prices(market.area, *market.window(month))
        areas = {prices.area for timeline in self.published.values() for prices in timeline if prices.needs.spot_prices}
        if any(self.has_invented_prices(area, add_months(month, -1), add_months(month, 1)) for area in areas):
            invented[SpotCharge.code] = True
        invented.update((code, flag) for of, code, flag in self._units_invented if of == month)
        invented[LEVY] = levy_year(month) in self._invented_levy_years
        return sorted(code for code in invented if invented[code])

    def has_invented_prices(self, area: str, start_on: date = date.min, end_on: date = date.max) -> bool:
        """Whether the spot prices of any day before `end_on` were made up for the demo."""
        return any(of == area and start_on <= day < end_on for of, day in self._invented_spot_days)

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
    def _invented_spot_days(self) -> list[tuple[str, date]]:
        return list(SpotDay.objects.invented().values_list("area", "day"))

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
    def _published_block_units(self) -> dict[date, dict[str, Decimal]]:
        units: dict[date, dict[str, Decimal]] = defaultdict(dict)
        if codes := {item.pk: code for code, item in self.adjustments.items() if item.has_block_figure}:
            for row in BlockUnit.objects.filter(adjustment__in=codes):
                units[row.month][codes[row.adjustment_id]] = row.unit
        return units

    def _spot_month(self, area: str, month: date) -> dict[date, SpotDay]:
        if (area, month) not in self._spot_months:
            rows = SpotDay.objects.filter(area=area, day__gte=month, day__lt=add_months(month, 1))
            self._spot_months[area, month] = {row.day: row for row in rows.order_by("revision")}
        return self._spot_months[area, month]

    def _totals(self, area: str) -> dict[date, int]:
        """The sum of the prices of each day that has them all. One query serves every month."""
        if area not in self._spot_totals:
            latest = dict(SpotDay.objects.filter(area=area).order_by("revision").values_list("day", "total"))
            self._spot_totals[area] = {day: total for day, total in latest.items() if total is not None}
        return self._spot_totals[area]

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
