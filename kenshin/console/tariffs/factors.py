"""The figures that go by bill month: a year at a glance, and one form for all of a month's."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.db import transaction
from django.http import Http404
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from kenshin.billing.book import BOOK
from kenshin.common.calendar import add_months, days_from
from kenshin.common.refusal import Refusal
from kenshin.common.text import bracketed, format_month, format_sen
from kenshin.common.unusual import Unusual, question
from kenshin.common.values import parse_month
from kenshin.console.base import OperationPage, Page
from kenshin.console.registry import Link, route
from kenshin.console.tariffs.base import EntryPage, FigureField, entry_routes, form_field, link
from kenshin.tariffs._doubts.factors import figures_before
from kenshin.tariffs.catalog.rows import merged
from kenshin.tariffs.comparison import plain
from kenshin.tariffs.models import Adjustment, AdjustmentUnit, BlockUnit, FuelPrice, Levy, Subsidy
from kenshin.tariffs.models.factors import FUELS
from kenshin.tariffs.operations import entries
from kenshin.tariffs.queries import Catalog, levy_year
from kenshin.tariffs.spot.words import days_in_words, prices_in_words

FACTORS = gettext_lazy("Monthly factors")
_YEARS = {str(year): year for year in range(2000, 2199)}


class Working(NamedTuple):
    """How a fuel formula comes to its unit, and to its figure for a minimum charge if it has one."""

    adjustment: Adjustment
    average: str
    unit: str
    block: str = ""

    @property
    def steps(self) -> list[tuple[str, str]]:
        steps = [(_("Average price"), self.average), (pgettext("adjustment", "Unit"), self.unit)]
        return [*steps, (_("For a minimum charge"), self.block)] if self.block else steps


class _MarketWorking(NamedTuple):
    adjustment: Adjustment
    steps: list[tuple[str, str]]


class Cell(NamedTuple):
    unit: Decimal | None
    computed: bool = False
    invented: bool = False
    awaits_prices: bool = False


def workings(prices: FuelPrice) -> Iterator[Working]:
    """How each fuel formula comes to its unit."""
    for each in Adjustment.objects.all():
        if each.follows_fuel:
            terms = [(getattr(prices, fuel), weight) for fuel, weight in each.weights.items()]
            exact, average = sum((price * weight for price, weight in terms), Decimal(0)), each.average(prices)
            weighted = " + ".join(f"{price:,} × {plain(weight)}" for price, weight in terms)
            capped = f" ({_('the cap')})" if average == each.cap else ""
            figures = [
                (each.per_1000, each.computed_unit(prices)),
                (each.block_per_1000, each.computed_block_unit(prices)),
            ]
            yield Working(
                each,
                f"{weighted} = {plain(exact)} → {average:,}{capped}",
                *(
                    f"({average:,} − {each.base_price:,}) ÷ 1,000 × {plain(per_1000)} → {format_sen(figure)}"
                    for per_1000, figure in figures
                    if per_1000 is not None and figure is not None
                ),
            )


def _market_workings(month: date, catalog: Catalog) -> Iterator[_MarketWorking]:
    """How each market formula comes to its unit, or which prices it waits for."""
    for each in catalog.adjustments.values():
        if not (market := each.market):
            continue
        window = market.window(month)
        steps = [(_("Mean of"), prices_in_words(market.area, days_from(*window)))]
        if (mean := catalog.market_mean(market, month)) is None:
            steps.append((_("Gaps"), days_in_words(catalog.days_without_prices(market.area, *window))))
        else:
            price, distance = market.limited(mean), market.distance(mean)
            unit = _("Between the thresholds, so %(unit)s") % {"unit": format_sen(distance)}
            if distance:
                unit = (
                    f"({price} − {price - distance}) ÷ (1 − {plain(market.loss_percent)}%) "
                    f"× (1 + {catalog.policy.tax_percent}%) → {format_sen(catalog.computed_units(month)[each.code])}"
                )
            capped = f" → {price} ({_('the cap')})" if price != mean else ""
            steps += [(_("Mean, cut at the sen"), f"{mean}{capped}"), (pgettext("adjustment", "Unit"), unit)]
        yield _MarketWorking(each, steps)


def _published_kinds(adjustment: Adjustment) -> list[type[AdjustmentUnit | BlockUnit]]:
    return [AdjustmentUnit, BlockUnit] if adjustment.has_block_figure else [AdjustmentUnit]


@route("factors/", name="factors")
class FactorsPage(Page):
    permission = "tariffs.view_adjustmentunit"
    title = FACTORS
    template_name = "console/tariffs/factors.html"

    def context(self) -> dict[str, Any]:
        year = _YEARS.get(self.request.GET.get("year", ""), levy_year(self.today))
        months = [add_months(date(year, 5, 1), number) for number in range(12)]
        catalog = Catalog()
        adjustments = list(catalog.adjustments.values())
        prices, subsidies = (model.objects.in_bulk(months, field_name="month") for model in (FuelPrice, Subsidy))
        published: dict[tuple[type, int, date], Any] = {
            (model, row.adjustment_id, row.month): row
            for model in (AdjustmentUnit, BlockUnit)
            for row in model.objects.filter(month__in=months)
        }
        columns = [(each, model) for each in adjustments for model in _published_kinds(each)]

        def cell(adjustment: Adjustment, model: type, month: date) -> Cell:
            if row := published.get((model, adjustment.pk, month)):
                return Cell(row.unit, invented=row.invented)
            factors = catalog.factors(month)
            return Cell(
                unit=(factors.block_units if model is BlockUnit else factors.units).get(adjustment.code),
                computed=True,
                invented=adjustment.code in catalog.invented_factors(month)
                if adjustment.market
                else adjustment.follows_fuel and month in catalog.trade_prices and catalog.trade_prices[month].invented,
                awaits_prices=bool(adjustment.market) and model is AdjustmentUnit,
            )

        return {
            "year": year,
            "this_month": self.today.replace(day=1),
            "levy": Levy.objects.filter(year=year).first(),
            "columns": [(each, model is BlockUnit) for each, model in columns],
            "rows": [(month, [cell(*each, month) for each in columns], subsidies.get(month)) for month in months],
            "markets": [
                (month, list(_market_workings(month, catalog)))
                for month in months
                if any(catalog.adjustments[code].market for code in catalog.computed_units(month))
            ],
            "trade": [
                (each, list(workings(each))) for month in months if isinstance(each := prices.get(month), FuelPrice)
            ],
        }


def _crumbs(year: int) -> list[Link]:
    return [Link(FACTORS, f"{link('', 'factors').url}?year={year}")]


@entry_routes("levy")
class LevyPage(EntryPage):
    model = Levy
    fields = ("year", "unit")
    fixed = ("year",)
    title = gettext_lazy("renewable energy levy")
    intro = gettext_lazy("A fiscal year's levy runs from the May bill to the April bill.")

    def crumbs(self) -> list[Link]:
        return _crumbs(self.entry.year or levy_year(self.today))

    def get_initial(self) -> dict[str, Any]:
        return {} if self.entry.pk else {"year": self.request.GET.get("year")}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        year = self.entry.year or _YEARS.get(str(form["year"].value()), levy_year(self.today) + 1)
        if before := figures_before(Levy(year=year)):
            values = {"year": before.year, "figure": before.unit}
            form.fields["unit"].help_text = _("Fiscal %(year)s: %(figure)s") % values
        return form

    def perform(self, form: Any) -> str:
        entries.save_factor(form.instance, today=self.today, compare=True, accept_unusual=self.accept_unusual)
        return _crumbs(form.instance.year)[0].url


@route("factors/<str:month>/", name="month_factors")
class MonthPage(OperationPage):
    permission = "tariffs.change_adjustmentunit"
    template_name = "console/tariffs/month.html"
    intro = gettext_lazy("Empty a field to remove its figure. Bills already issued keep the figures that they used.")

    @cached_property
    def month(self) -> date:
        try:
            return parse_month(self.kwargs["month"])
        except Refusal:
            raise Http404 from None

    @cached_property
    def rows(self) -> list[tuple[Any, dict[str, str]]]:
        """Each row of the month, stored or not, with its model's field for each of the form's."""
        key = {"month": self.month}
        adjustments = Adjustment.objects.all()
        # The units first, since a figure for a minimum charge is compared with its unit.
        units = [merged(AdjustmentUnit, key | {"adjustment": each}, {}) for each in adjustments]
        blocks = [merged(BlockUnit, key | {"adjustment": each}, {}) for each in adjustments if each.has_block_figure]
        return [
            (merged(FuelPrice, key, {}), {fuel: fuel for fuel in FUELS}),
            *((unit, {f"unit_{unit.adjustment.code}": "unit"}) for unit in units),
            *((block, {f"block_{block.adjustment.code}": "unit"}) for block in blocks),
            (merged(Subsidy, key, {}), {"subsidy": "unit"}),
        ]

    def get_title(self) -> str:
        return _("Factors for the bills of %(month)s") % {"month": format_month(self.month)}

    def crumbs(self) -> list[Link]:
        return _crumbs(levy_year(self.month))

    def get_form(self, form_class: Any = None) -> Any:
        form = forms.Form(**self.get_form_kwargs())
        for row, names in self.rows:
            before = figures_before(row)
            for name, column in names.items():
                if isinstance(row, AdjustmentUnit | BlockUnit):
                    field = FigureField(label=f"{row.adjustment}{bracketed(row.adjustment.code)}", signed=True)
                else:
                    field = form_field(row._meta.get_field(column))
                field.required, field.initial = False, getattr(row, column)
                field.disabled = not self.request.user.has_perm(f"tariffs.change_{row._meta.model_name}")
                hints = [self._earlier(before, column), _("invented for the demo") if row.invented else ""]
                field.help_text = " · ".join(filter(None, hints))
                form.fields[name] = field
        return form

    def _earlier(self, before: Any, column: str) -> str:
        if before is None:
            return ""
        values = {"month": format_month(before.month), "figure": f"{getattr(before, column):,}"}
        if before.month == add_months(self.month, -1):
            return _("Last month: %(figure)s") % values
        return _("Last entered, for %(month)s: %(figure)s") % values

    def context(self) -> dict[str, Any]:
        prices = FuelPrice.objects.filter(month=self.month).first()
        return {
            "workings": list(workings(prices)) if prices else [],
            "market_workings": list(_market_workings(self.month, Catalog())),
            "has_blocks": any(isinstance(row, BlockUnit) for row, _names in self.rows),
            "first": add_months(self.month, -5),
            "last": add_months(self.month, -3),
        }

    @transaction.atomic
    def perform(self, form: Any) -> None:
        doubts: list[Refusal] = []
        for row, names in self.rows:
            if not names.keys() & set(form.changed_data):
                continue
            empty = [name for name in names if form.cleaned_data[name] is None]
            if len(empty) == len(names):
                entries.delete_entry(row, book=BOOK)
                continue
            if empty:
                raise Refusal("missing_key", _("Give all three trade prices, or none."), place=(empty[0],))
            for name, column in names.items():
                setattr(row, column, form.cleaned_data[name])
            try:
                entries.save_factor(row, today=self.today, compare=True, accept_unusual=self.accept_unusual)
            except Refusal as refusal:
                for each in refusal.doubts if isinstance(refusal, Unusual) else [refusal]:
                    each.place = tuple(name for name, column in names.items() if column in each.place)
                if not isinstance(refusal, Unusual):
                    raise
                doubts += refusal.doubts
        question(doubts, accept_unusual=False)  # All the month's doubts at once, so that one answer covers them.
