"""Whether a contract's size has a price on every day of its course, under versions still to come too."""

from datetime import date

from kenshin.contracts.eligibility import unpriced_size
from kenshin.contracts.timeline.values import Course, Problem
from kenshin.tariffs.queries import Catalog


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
