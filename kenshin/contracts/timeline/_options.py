"""What a replay must know to end options: whether one has run out, and who ended the supply."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from kenshin.contracts.models import Change
from kenshin.contracts.timed_options import TimedOptions
from kenshin.contracts.timeline.values import Course
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.periods import District


class _HeldOptions(NamedTuple):
    start_on: date
    end_on: date | None
    plan_id: int
    options: list[str]


def timed_options_of(course: Course, *, district: District, catalog: Catalog) -> TimedOptions:
    ends = [*(day for day, _state in course.steps[1:]), None]
    history = [
        _HeldOptions(start_on=day, end_on=end_on, plan_id=state.plan_id, options=state.options)
        for (day, state), end_on in zip(course.steps, ends, strict=False)
    ]
    return TimedOptions(history, district=district, catalog=catalog)


def has_run_out(code: str, *, course: Course, district: District | None, on: date, catalog: Catalog) -> bool:
    """The course need only have been played up to that day."""
    if not (district and catalog.options[code].ends_after_bills):
        return False
    return timed_options_of(course, district=district, catalog=catalog).has_run_out(code, on=on)


def days_timed_anew(
    before: Course, after: Course, *, since: date, district: District, catalog: Catalog
) -> Iterator[date]:
    """For each timed option that now runs out on another day, the first day from `since` on which that matters."""
    held = {code for _day, state in after.steps for code in state.options}
    for code in [code for code in held if catalog.options[code].ends_after_bills]:
        ends = [timed_options_of(one, district=district, catalog=catalog).ends_on(code) for one in (before, after)]
        first, until = sorted(max(day or date.max, since) for day in ends)
        days = [first, *(day for day, _state in after.steps if day > first)]
        yield from [day for day in days if day < until and code in after.state_on(day).options][:1]


def leaving_of(contract_id: int, changes: Iterable[Change]) -> Change | None:
    """The move-out that ends the supply, unless it ends for another reason on that day or before."""
    endings = [one for one in changes if one.contract_id == contract_id and one.kind in Change.ENDINGS]
    first = min(endings, key=lambda one: (one.effective_on or date.max, one.kind == Change.Kind.MOVE_OUT))
    return first if first.kind == Change.Kind.MOVE_OUT else None
