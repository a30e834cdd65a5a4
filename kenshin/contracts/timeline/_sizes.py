"""Whether a contract's size has a price on every day of its course, under versions still to come too."""

from datetime import date

from django.utils.translation import gettext as _

from kenshin.common.text import format_day
from kenshin.contracts.eligibility import unpriced_size
from kenshin.contracts.own_prices import PlanStay, has_own_days, own_prices_over
from kenshin.contracts.sizes import size_refusal
from kenshin.contracts.timeline.values import Course, Problem
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.periods import District


def size_problems(contract_id: int, course: Course, catalog: Catalog) -> dict[tuple[object, ...], Problem]:
    """A rider's size must be sold on its base plan too, since the contract can return to that."""
    problems: dict[tuple[object, ...], Problem] = {}
    ends = [*(day for day, _state in course.steps[1:]), date.max]
    for (from_on, state), end_on in zip(course.steps, ends, strict=False):
        if not course.is_supplied_on(from_on):
            continue
        plan, until = catalog.plans[state.plan_id], min(end_on, course.end_on or date.max)
        size = state.size_in(plan.size)
        for each in filter(None, [plan, plan.rider_of]):
            found = unpriced_size(each, size=size, from_on=from_on, until=until, catalog=catalog)
            for version_id, refusal in found:
                problems[refusal.code, contract_id, version_id, size] = Problem(refusal, changes=())
    return problems


def early_size_problems(
    contract_id: int, course: Course, *, district: District | None, catalog: Catalog
) -> dict[tuple[object, ...], Problem]:
    """A size that a version adds cannot be had while the contract still waits for that version."""
    problems: dict[tuple[object, ...], Problem] = {}
    if district is None or not any(has_own_days(state.plan_id, catalog) for _day, state in course.steps):
        return problems
    ends = [*(day for day, _state in course.steps[1:]), course.end_on or date.max]
    history = [PlanStay(state.plan_id, day, end_on) for (day, state), end_on in zip(course.steps, ends, strict=True)]
    for stay, (_day, state) in zip(history, course.steps, strict=True):
        plan = catalog.plans[stay.plan_id]
        size = state.size_in(plan.size)
        for first, end_on, prices in own_prices_over(*stay, history=history, district=district, catalog=catalog):
            newest = catalog.prices_on(plan.pk, first)
            if prices and newest and size not in prices.sizes and size in newest.sizes and course.is_supplied_on(first):
                message = _("This contract can have %(size)s only from %(day)s, when its new prices start.")
                refusal = size_refusal(message % {"size": size.words.en, "day": format_day(end_on)}, unit=plan.size)
                problems[refusal.code, contract_id, prices.id, size] = Problem(refusal, changes=())
    return problems
