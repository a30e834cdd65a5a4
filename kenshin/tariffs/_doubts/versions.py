"""Doubts about a version's prices and adjustments, and about the date of any change."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.common.refusal import Place, Refusal
from kenshin.tariffs import comparison
from kenshin.tariffs._doubts.common import FIRST_YEAR, doubt, far_from, far_year, outside
from kenshin.tariffs.models import Adjustment, Area, Plan, PlanVersion, Policy, WordingChange

MOST_KWH, MOST_FEE, MOST_DISCOUNT = 5_000, 2_000, 5_000


class _Figure(NamedTuple):
    value: Decimal
    most: int


def about_change(change: PlanVersion | WordingChange, *, today: date) -> Iterator[Refusal]:
    stored = type(change).objects.filter(pk=change.pk).first()
    before = comparison.baseline(change) if isinstance(change, PlanVersion) else None
    day = change.effective_on
    # A plan's first version may be of any age, and a correction keeps the date of what it corrects.
    old_plan = isinstance(change, PlanVersion) and day.year < FIRST_YEAR and not change.plan.versions.exists()
    if not (old_plan or (stored and stored.effective_on == day) or comparison.published_for_same_day(change)):
        yield from far_year(day.year, today=today, place=("effective_on",))
    if isinstance(change, PlanVersion):
        accepted = [each for each in (before, stored) if isinstance(each, PlanVersion)]
        yield from _about_prices(change, before=before, accepted=accepted)
        yield from _about_adjustments(change, accepted=accepted)


def areas_using(adjustment: Adjustment) -> set[str]:
    used = {"versions__status": PlanVersion.Status.PUBLISHED, "versions__adjustments__contains": [adjustment.code]}
    return set(Plan.objects.filter(**used).values_list("area", flat=True))


def other_area(adjustment: Adjustment, *, areas: set[str], plan: Plan) -> str:
    message = _("%(adjustment)s belongs to %(areas)s, and %(plan)s is sold in %(area)s. Check the adjustment.")
    names = " / ".join(str(area.label) for area in Area if area in areas)
    return message % {"adjustment": adjustment, "areas": names, "plan": plan, "area": plan.get_area_display()}


def _about_prices(
    version: PlanVersion, *, before: PlanVersion | None, accepted: list[PlanVersion]
) -> Iterator[Refusal]:
    """A figure is set against its limit, then against the version before, and failing one against its neighbours."""
    policy = Policy.current()
    figures, earlier = _figures(version, policy), _figures(before, policy) if before else {}
    known = [_figures(each, policy) for each in accepted]
    odd = _out_of_line(figures)
    for place, figure in figures.items():
        was = earlier.get(place)
        if any(each.get(place) == figure for each in known):
            continue
        if figure.value > figure.most:
            yield from outside(figure.value, most=figure.most, place=place)
        elif was and was.value <= was.most and _digit_slipped(figure.value, was.value):
            yield far_from(figure.value, was.value, place=place)
        elif not was and place in odd:
            message = _("%(figure)s is far from the figure next to it, %(other)s. Check the digits of both.")
            yield doubt(message % {"figure": f"{figure.value:,}", "other": f"{odd[place]:,}"}, place=place)


def _figures(version: PlanVersion, policy: Policy) -> dict[Place, _Figure]:
    found: list[tuple[Place, object, int]] = [
        (("base", size), version.base[size], policy.usual_monthly_yen)
        for size in sorted(filter(str.isdigit, version.base), key=int)
    ]
    for index, tier in enumerate(version.tiers):
        found.append((("tiers", index, "price"), tier["price"], policy.usual_price_yen))
        found.append((("tiers", index, "up_to"), tier.get("up_to"), MOST_KWH))
    found.append((("minimum",), version.minimum, policy.usual_monthly_yen))
    found += [
        (("discounts", code), yen, MOST_DISCOUNT) for code, yen in version.discounts.items() if isinstance(yen, int)
    ]
    found += [(("fees", code), yen, MOST_FEE) for code, yen in version.fees.items()]
    return {place: _Figure(Decimal(str(value)), most) for place, value, most in found if value is not None}


def _digit_slipped(figure: Decimal, was: Decimal) -> bool:
    """About ten times as much or more, or about a tenth or a hundredth."""
    return bool(figure and was) and (figure >= 7 * was or any(7 * n <= was / figure <= 14 * n for n in (1, 10)))


def _out_of_line(figures: dict[Place, _Figure]) -> dict[Place, Decimal]:
    """Base charges and prices per kWh that differ over fivefold from the one before them, with that one."""
    odd = {}
    for kind in ("base", "price"):
        row = [(place, one.value) for place, one in figures.items() if kind in place and 0 < one.value <= one.most]
        for (_place, one), (place, other) in pairwise(row):
            if max(one, other) > 5 * min(one, other):
                odd[place] = one
    return odd


def _about_adjustments(version: PlanVersion, *, accepted: list[PlanVersion]) -> Iterator[Refusal]:
    """One that names no area is taken to be of the areas whose plans use it, or else of the area in its code."""
    added = set(version.adjustments).difference(*(each.adjustments for each in accepted))
    for adjustment in Adjustment.objects.filter(code__in=added, area=""):
        areas = areas_using(adjustment) or {area for area in Area.values if area in adjustment.code.lower()}
        if areas and version.plan.area not in areas:
            place = ("adjustments", version.adjustments.index(adjustment.code))
            yield doubt(other_area(adjustment, areas=areas, plan=version.plan), place=place)
