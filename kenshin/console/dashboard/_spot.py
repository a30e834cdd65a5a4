"""The past days whose spot prices are missing, and that bills still to come will need."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from django.db.models import F, Min, Q
from django.db.models.functions import Greatest

from kenshin.contracts.models import Terms
from kenshin.tariffs.queries import Catalog


def days_wanted(units: Iterable[tuple[date, str]], *, today: date, catalog: Catalog) -> dict[str, set[date]]:
    """By area. `units` has the bill month and the code of each market adjustment whose unit is awaited."""
    ranges = [
        (market.area, *market.window(month)) for month, code in units if (market := catalog.adjustments[code].market)
    ]
    for plan in catalog.plans.values():
        if any(prices.needs.spot_prices for prices in catalog.published[plan.pk]) and (
            first := _unbilled_from(plan.pk)
        ):
            spans = catalog.prices_over(plan.pk, first, today)
            ranges += [(plan.area, start, end) for start, end, prices in spans if prices and prices.needs.spot_prices]
    wanted = defaultdict(set)
    for area, start_on, end_on in ranges:
        wanted[area].update(catalog.days_without_prices(area, start_on, min(end_on, today)))
    return {area: days for area, days in wanted.items() if days}


def _unbilled_from(plan_id: int) -> date | None:
    """The first day on the plan that some contract has not been billed for."""
    terms = Terms.objects.filter(plan=plan_id).annotate(first=Greatest("start_on", "contract__mark__unbilled_from"))
    unbilled = terms.filter(Q(end_on=None) | Q(end_on__gt=F("first")))
    unbilled = unbilled.filter(Q(contract__end_on=None) | Q(contract__end_on__gt=F("first")))
    first: date | None = unbilled.aggregate(day=Min("first"))["day"]
    return first
