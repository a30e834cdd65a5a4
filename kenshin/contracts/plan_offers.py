"""What a plan offers: its options, and whether it is on sale."""

from collections.abc import Iterable
from datetime import date

from django.db import models
from django.utils.translation import pgettext_lazy

from kenshin.tariffs.models import Option, Plan
from kenshin.tariffs.queries import Catalog


class PlanStage(models.TextChoices):
    OPEN = "open", pgettext_lazy("plan", "On sale")
    COMING = "coming", pgettext_lazy("plan", "Not started yet")
    CLOSED = "closed", pgettext_lazy("plan", "Closed to new customers")
    ENDED = "ended", pgettext_lazy("plan", "Ended")
    UNPRICED = "unpriced", pgettext_lazy("plan", "No prices yet")


def first_day_in(plan: Plan, *, catalog: Catalog) -> date | None:
    """The first day on which it has prices, and a rider's base plan too."""
    timelines = [catalog.published[pk] for pk in (plan.pk, plan.rider_of_id) if pk]
    return max(timeline[0].effective_on for timeline in timelines) if all(timelines) else None


def first_day_out(plan: Plan) -> date | None:
    """A rider ends with its base plan, if not before."""
    return min((each.ends_on for each in (plan, plan.rider_of) if each and each.ends_on), default=None)


def stage_of(plan: Plan, *, catalog: Catalog, today: date) -> PlanStage:
    if ends_on := first_day_out(plan):
        return PlanStage.ENDED if ends_on <= today else PlanStage.CLOSED
    if starts_on := first_day_in(plan, catalog=catalog):
        return PlanStage.OPEN if starts_on <= today else PlanStage.COMING
    return PlanStage.UNPRICED


def options_of(plan: Plan, *, catalog: Catalog, on: date) -> list[Option]:
    """Those that its prices from that day name as a discount or an add-on, and those that joining a rider on it ends.

    A rider has its base plan's too, but for those that it excludes or ends. Earned discounts are among them.
    """
    base_id = plan.rider_of_id or plan.pk
    spans = [span for pk in {plan.pk, base_id} for span in catalog.prices_over(pk, on, date.max)]
    codes = {code for _start, _end, prices in spans if prices for code in (*prices.discounts, *prices.addons)}
    for rider in catalog.plans.values():
        if rider.rider_of_id and rider.rider_of_id == base_id:
            codes |= {*rider.excludes, *rider.drops}
    return [catalog.options[code] for code in sorted(codes - {*plan.excludes, *plan.drops})]


def holdable(options: Iterable[Option]) -> list[Option]:
    """Those that a customer can ask for. An earned discount comes by itself."""
    return [option for option in options if not option.earned_by]
