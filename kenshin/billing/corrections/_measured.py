"""The changes that reach only bills which go by spot prices, measured contract power or a timed option."""

from collections.abc import Collection, Iterator
from typing import Any

from django.db.models import Count, Max, Min, QuerySet
from django.db.models.functions import TruncMonth

from kenshin.billing.models import Cause, Recheck
from kenshin.common.calendar import DAY
from kenshin.contracts.models import Terms
from kenshin.tariffs.models import Plan, SpotDay
from kenshin.tariffs.queries import Catalog

# A part of the catalog: its key, its state, and when that changes the contracts and bills to rate again.
Watched = tuple[str, str, QuerySet[Any, Any], Recheck]


def revised_prices(catalog: Catalog) -> Iterator[Watched]:
    """By area and month. A day's first prices change no bill, since none is issued without them."""
    plans = [id_ for id_, versions in catalog.published.items() if any(one.needs.spot_prices for one in versions)]
    revised = SpotDay.objects.filter(revision__gt=0, area__in={catalog.plans[id_].area for id_ in plans})
    by_month = revised.values_list("area", TruncMonth("day")).annotate(Count("pk"), Min("day"), Max("day"))
    for area, month, revisions, first, last in by_month.order_by():
        terms = Terms.objects.live().filter(plan__in=plans, plan__area=area, start_on__lte=last)
        billed = terms.exclude(end_on__lte=first).filter(contract__mark__billed_until__gt=first)
        recheck = Recheck(cause=Cause.SPOT_PRICE, start_on=first, end_on=last + DAY)
        yield f"prices {area} {month}", str(revisions), billed.values("contract_id"), recheck


def spot_prices_stored() -> int | None:
    """A number that changes whenever a spot price arrives."""
    last: int | None = SpotDay.objects.aggregate(last=Max("pk"))["last"]
    return last


def on_demand(contract_ids: Collection[int], catalog: Catalog) -> set[int]:
    """Those that are, or ever were, on a plan whose contract power is measured."""
    plans = [plan for plan in catalog.plans.values() if plan.size == Plan.SizeUnit.DEMAND]
    terms = Terms.objects.live().filter(plan__in=plans, contract__in=list(contract_ids))
    return set(terms.values_list("contract_id", flat=True))


def with_timed_options(contract_ids: Collection[int], catalog: Catalog) -> set[int]:
    """Those that have, or ever had, an option that ends after a number of bills."""
    codes = [code for code, option in catalog.options.items() if option.ends_after_bills]
    terms = Terms.objects.live().filter(options__overlap=codes, contract__in=list(contract_ids))
    return set(terms.values_list("contract_id", flat=True)) if codes else set()
