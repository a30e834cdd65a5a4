"""Doubts about a version's prices and adjustments, and about the date of any change."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from kenshin.common.refusal import Place, Refusal
from kenshin.tariffs import comparison
from kenshin.tariffs._doubts.common import FIRST_YEAR, doubt, far_from, far_year, outside
from kenshin.tariffs.models import Adjustment, Area, Plan, PlanVersion, Policy, WordingChange
from kenshin.tariffs.rating.charge import charge_keys
from kenshin.tariffs.rating.keys import ByNameKey, ChoiceKey, Key, ListKey, NumberKey, TableKey
from kenshin.tariffs.rating.per_bill import DISCOUNT_KEY
from kenshin.tariffs.rating.words import named

MOST_FEE, MOST_DISCOUNT, MOST_ADDON = 2_000, 5_000, 5_000


class _Figure(NamedTuple):
    """Figures of one `series`, such as the prices of the tiers, are expected to be alike."""

    place: Place
    value: Decimal
    most: int
    series: Place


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
    odd = _out_of_line(figures.values())
    for name, (place, value, most, _series) in figures.items():
        was = earlier.get(name)
        if any(name in each and each[name].value == value for each in known):
            continue
        if value > most:
            yield from outside(value, most=most, place=place)
        elif was and was.value <= was.most and _digit_slipped(value, was.value):
            yield far_from(value, was.value, place=place)
        elif not was and place in odd:
            message = _("%(figure)s is far from the figure next to it, %(other)s. Check the digits of both.")
            yield doubt(message % {"figure": f"{value:,}", "other": f"{odd[place]:,}"}, place=place)


def _figures(version: PlanVersion, policy: Policy) -> dict[Place, _Figure]:
    """By a name that is the same in every version, even if its row has moved."""
    stored = version.charge_figures
    found = [each for name, key in charge_keys().items() for each in _numbers(stored.get(name), key, (name,), (name,))]
    for group, most in (("discounts", MOST_DISCOUNT), ("addons", MOST_ADDON), ("fees", MOST_FEE)):
        for code, value in getattr(version, group).items():
            key = DISCOUNT_KEY if isinstance(value, Mapping) else NumberKey(label=named(code), usual=most)
            found += _numbers(value, key, (group, code), (group, code))
    settings = {"price": policy.usual_price_yen, "monthly": policy.usual_monthly_yen}
    figures = {}
    for name, place, value, key, table in found:
        usual = key.usual(table) if callable(key.usual) else key.usual
        if usual is not None:
            # Where the limit depends on the row, the rows are different things, and not steps of one price.
            is_step = key.is_price and not callable(key.usual)
            series = (place[0], "" if str(place[-1]).isdigit() else place[-1]) if is_step else place
            most = settings[usual] if isinstance(usual, str) else usual
            figures[name] = _Figure(place=place, value=Decimal(str(value)), most=most, series=series)
    return figures


def _numbers(
    value: Any, key: Key, name: Place, place: Place, table: Mapping[str, Any] | None = None
) -> Iterator[tuple[Place, Place, Any, NumberKey, Mapping[str, Any]]]:
    """Each number under a key, with its name, its place, its own key and the table that it is in."""
    match key:
        case _ if value is None:
            return
        case NumberKey():
            yield name, place, value, key, table or {}
        case TableKey():
            chosen = (value.get(part, "") for part, each in key.keys.items() if isinstance(each, ChoiceKey))
            name = (*name, *chosen)
            for part, each in key.keys.items():
                yield from _numbers(value.get(part), each, (*name, part), (*place, part), value)
        case ListKey():
            for index, row in enumerate(value):
                own = row.get("name", index) if isinstance(row, Mapping) else index
                yield from _numbers(row, key.each, (*name, own), (*place, index), table)
        case ByNameKey():
            for part, row in value.items():
                yield from _numbers(row, key.each, (*name, part), (*place, part), table)


def _digit_slipped(figure: Decimal, was: Decimal) -> bool:
    """About ten times as much or more, or about a tenth or a hundredth."""
    return bool(figure and was) and (figure >= 7 * was or any(7 * n <= was / figure <= 14 * n for n in (1, 10)))


def _out_of_line(figures: Iterable[_Figure]) -> dict[Place, Decimal]:
    """Prices that differ over fivefold from the one before them in their series, with that one."""
    odd: dict[Place, Decimal] = {}
    last: dict[Place, Decimal] = {}
    for place, value, most, series in figures:
        if 0 < value <= most:
            before = last.get(series, value)
            if max(before, value) > 5 * min(before, value):
                odd[place] = before
            last[series] = value
    return odd


def _about_adjustments(version: PlanVersion, *, accepted: list[PlanVersion]) -> Iterator[Refusal]:
    """One that names no area is taken to be of the areas whose plans use it, or else of the area in its code."""
    added = set(version.adjustments).difference(*(each.adjustments for each in accepted))
    for adjustment in Adjustment.objects.filter(code__in=added, area=""):
        areas = areas_using(adjustment) or {area for area in Area.values if area in adjustment.code.lower()}
        if areas and version.plan.area not in areas:
            place = ("adjustments", version.adjustments.index(adjustment.code))
            yield doubt(other_area(adjustment, areas=areas, plan=version.plan), place=place)
