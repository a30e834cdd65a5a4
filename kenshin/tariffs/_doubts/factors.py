"""Doubts about monthly factors, formulas, options and the general terms."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _

from kenshin.common.calendar import add_months
from kenshin.common.refusal import Refusal
from kenshin.tariffs._doubts.common import doubt, far_from, far_year, outside
from kenshin.tariffs.models import Adjustment, AdjustmentUnit, BlockUnit, FuelPrice, Levy, Option, Policy
from kenshin.tariffs.models.factors import FUELS, Factor
from kenshin.tariffs.queries import Catalog

# A large move: a unit by this many yen, or a trade price, levy or subsidy by this factor either way.
UNIT_MOVE, TRADE_PRICE_MOVE, LEVY_MOVE = 3, Decimal("1.5"), 4
LEAST_TRADE_PRICE = 1_000
# A minimum charge covers 8 to 15 kWh, so its figure is about that many units.
BLOCK_KWH = 15
USUAL_TERMS = {
    "irregular_period_days": (0, 15),
    "due_days": (7, 120),
    "tax_percent": (5, 20),
    "tariff_notice_days": (7, 180),
    "plan_end_notice_months": (3, 24),
    "termination_notice_days": (7, 90),
    "warning_days": (3, 60),
    "acknowledgement_days": (0, 9),
    "prompt_notice_days": (0, 14),
    "cooling_off_days": (8, 31),
    "interest_percent": (0, 15),
    "interest_grace_days": (0, 60),
    "penalty_months": (1, 36),
}


def about_factor(factor: Factor, *, today: date, compare: bool) -> Iterator[Refusal]:
    """With `compare`, also a large move from the figure before it."""
    row: Any = factor
    policy, earlier = Policy.current(), figures_before(factor) if compare else None
    if not factor.pk and isinstance(factor, Levy):
        yield from far_year(factor.year, today=today, place=("year",))
    elif not factor.pk:
        yield from far_year(row.month.year, today=today, place=("month",))
    for name in _changed(factor, *(FUELS if isinstance(factor, FuelPrice) else ["unit"])):
        figure, was = getattr(factor, name), getattr(earlier, name, None)
        if isinstance(factor, AdjustmentUnit | BlockUnit):
            kwh = BLOCK_KWH if isinstance(factor, BlockUnit) else 1
            least, most = -policy.usual_unit_yen * kwh, policy.usual_unit_yen * kwh
            moved = was is not None and abs(figure - was) > UNIT_MOVE * kwh
        else:
            trade = isinstance(factor, FuelPrice)
            least = LEAST_TRADE_PRICE if trade and figure else 0
            most = policy.usual_trade_price_yen if trade else policy.usual_levy_yen
            low, high = sorted([figure, was or figure])
            moved = high > low * (TRADE_PRICE_MOVE if trade else LEVY_MOVE)
        if beyond := list(outside(figure, least=least, most=most, place=(name,))):
            yield from beyond
        elif moved and was is not None:
            yield far_from(figure, was, place=(name,))
        elif compare and isinstance(factor, BlockUnit):
            yield from _unlike_its_unit(factor)


def _unlike_its_unit(figure: BlockUnit) -> Iterator[Refusal]:
    """The unit typed in its place, or a lost sign. Near zero the two are rounded too coarsely to compare."""
    unit = Catalog().factors(figure.month).units.get(figure.adjustment.code, Decimal(0))
    if abs(unit) >= 1 and not 4 <= figure.unit / unit <= 4 * BLOCK_KWH:
        message = _(
            "%(figure)s does not go with this month's unit of %(unit)s per kWh. "
            "Enter the figure for the whole minimum charge, and check its digits and its sign."
        )
        yield doubt(message % {"figure": f"{figure.unit:,}", "unit": unit}, place=("unit",))


def figures_before(factor: Factor) -> Any:
    """The last row before its month or year. For a unit, that may be last month's as the formula computes it."""
    row: Any = factor
    if isinstance(factor, Levy):
        return Levy.objects.filter(year__lt=factor.year).first()
    earlier = type(row).objects.filter(month__lt=row.month)
    if not isinstance(factor, AdjustmentUnit | BlockUnit):
        return earlier.first()
    month = add_months(factor.month, -1)
    factors = Catalog().factors(month)
    unit = (factors.block_units if isinstance(factor, BlockUnit) else factors.units).get(factor.adjustment.code)
    if unit is None:
        return earlier.filter(adjustment=factor.adjustment).first()
    return type(factor)(adjustment=factor.adjustment, month=month, unit=unit)


def about_adjustment(adjustment: Adjustment) -> Iterator[Refusal]:
    most_price = Policy.current().usual_trade_price_yen
    usual = dict.fromkeys(FUELS, (0, 2)) | {
        "per_1000": (0, 1),
        "block_per_1000": (0, BLOCK_KWH),
        "market_months_before": (0, 6),
        **dict.fromkeys(("market_lower", "market_upper"), (0, 100)),
        "market_loss_percent": (0, 20),
        "base_price": (10_000, most_price),
        "cap": (adjustment.base_price or 0, most_price),
    }
    yield from _changed_outside(adjustment, usual)


def about_option(option: Option) -> Iterator[Refusal]:
    yield from _changed_outside(
        option, {"mid_term_fee": (0, 30_000), "term_months": (0, 60), "ends_after_bills": (0, 24)}
    )
    if _changed(option, "mid_term_fee", "larger_fees"):
        for smaller, larger in pairwise(step["yen"] for step in option.fee_steps):
            yield from outside(larger, least=smaller, most=max(smaller, 100_000), place=("larger_fees",))
    never_due = option.has_fee and option.term_months and option.free_last_months >= option.term_months
    if never_due and _changed(option, "free_last_months", "term_months"):
        message = _("The months with no fee cover the whole term, so the fee would never be due. Check both figures.")
        yield doubt(message, place=("free_last_months",))


def about_terms(policy: Policy) -> Iterator[Refusal]:
    return _changed_outside(policy, USUAL_TERMS)


def _changed_outside(row: Model, usual: dict[str, tuple[int, int]]) -> Iterator[Refusal]:
    for name in _changed(row, *usual):
        least, most = usual[name]
        yield from outside(getattr(row, name), least=least, most=most, place=(name,))


def _changed(row: Model, *names: str) -> list[str]:
    stored = type(row)._default_manager.filter(pk=row.pk).first()
    return [name for name in names if stored is None or getattr(stored, name) != getattr(row, name)]
