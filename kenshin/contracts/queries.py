"""Reads of contracts, and of what can be asked for on them."""

from collections.abc import Sequence
from datetime import date
from itertools import islice

from django.db.models import Q, QuerySet

from kenshin.common.address_matching import Likeness
from kenshin.contracts._area_contracts import likenesses
from kenshin.contracts.districts import district_of
from kenshin.contracts.eligibility import is_closed
from kenshin.contracts.models import Change, Contract, DesignatedArea, Terms
from kenshin.tariffs.models import Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import warnings_of
from kenshin.tariffs.rating.sizes import CHOICES, Size


def terms_on(contract: Contract, day: date) -> Terms:
    """The terms of that day; before supply starts, those that it will start on."""
    return contract.terms.on(max(day, contract.start_on)).select_related("plan__rider_of", "bank_account").get()


def contract_at(supply_point: str, day: date) -> Contract | None:
    """The supply point's contract on that day; failing that its next, or else its last."""
    contracts = Contract.objects.filter(supply_point__number=supply_point).order_by("start_on", "pk")
    return contracts.supplied_from(day).first() or contracts.last()


def scheduled_changes(contract: Contract, today: date) -> QuerySet[Change]:
    return contract.changes.scheduled(today).exclude(kind=Change.Kind.START_MOVED).order_by("effective_on", "pk")


def metering_days(contract: Contract, *, today: date, catalog: Catalog, count: int = 6) -> list[date]:
    """The next days on which a rider can start or end."""
    district = district_of(contract, catalog)
    first = district.first_metering_day(max(today, contract.mark.billed_until))
    return [period.start_on for period in islice(district.periods(first, contract.end_on or date.max), count)]


def open_plans(catalog: Catalog, *, on: date, area: str | None = None) -> list[Plan]:
    """The plans and riders that take new customers, which are those that public pages show."""
    return [plan for plan in running_plans(catalog, on=on, area=area) if is_on_sale(plan)]


def running_plans(catalog: Catalog, *, on: date, area: str | None = None) -> list[Plan]:
    """Those that have prices and no announced end, whether on sale or not."""
    plans = [plan for plan in catalog.plans.values() if area in (None, plan.area)]
    return [plan for plan in plans if not is_closed(plan) and catalog.prices_on(plan.pk, on)]


def is_on_sale(plan: Plan) -> bool:
    """A new customer of a rider is one of its base plan too."""
    return plan.on_sale and (plan.rider_of is None or plan.rider_of.on_sale)


def riders_open_to(terms: Terms, catalog: Catalog, *, on: date) -> list[Plan]:
    """Also where the base plan itself is no longer on sale."""
    return [plan for plan in running_plans(catalog, on=on) if plan.rider_of_id == terms.plan_id and plan.on_sale]


def other_plans_open_to(terms: Terms, catalog: Catalog, *, on: date) -> list[Plan]:
    """Base plans to change to. Going back to a rider's own base plan is leaving the rider.

    Lighting and power need different wiring, so neither is offered to a contract of the other.
    """
    own = (terms.plan_id, terms.plan.rider_of_id)
    plans = [one for one in open_plans(catalog, on=on, area=terms.plan.area) if one.service == terms.plan.service]
    return [one for one in plans if not one.rider_of_id and one.pk not in own]


def sizes_on_sale(plan: Plan, catalog: Catalog, *, on: date) -> list[Size]:
    """Those that it, and a rider's base plan, have prices for from that day on. None if it takes no size."""
    spans = [span for pk in (plan.pk, plan.rider_of_id) if pk for span in catalog.prices_over(pk, on, date.max)]
    sizes = [Size(plan.size, value) for value in CHOICES.get(plan.size, ())]
    return [size for size in sizes if all(size in prices.sizes for _start, _end, prices in spans if prices)]


def plan_risks(plan: Plan, catalog: Catalog, *, on: date) -> list[str]:
    """What a customer must be warned of before choosing it, in the active language. Announced versions count."""
    return warnings_of(prices for _start, _end, prices in catalog.prices_over(plan.pk, on, date.max) if prices)


def rider_since(terms: Sequence[Terms], *, day: date, catalog: Catalog) -> date | None:
    """Since when a contract, given by its live terms in order, has had that day's rider, if not from its start."""
    *earlier, now = [each for each in terms if each.start_on <= day] or terms[:1]
    if not catalog.plans[now.plan_id].rider_of_id:
        return None
    return next((each.end_on for each in reversed(earlier) if each.plan_id != now.plan_id), None)


def held_since(terms: Sequence[Terms], code: str, day: date) -> date | None:
    """Since when a contract, given by its live terms, has had the option that it has on that day."""
    since = None
    for each in sorted(terms, key=lambda each: each.start_on):
        if each.start_on <= day:
            since = (since or each.start_on) if code in each.options else None
    return since


def contracts_in(area: DesignatedArea) -> QuerySet[Contract]:
    """The contracts there that would run into island supply."""
    inside = [contract.pk for contract, likeness in likenesses(area) if likeness == Likeness.SAME]
    return Contract.objects.filter(pk__in=inside).select_related("supply_point", "customer").order_by("pk")


def still_on(plan: Plan, *, today: date) -> QuerySet[Contract]:
    """The contracts that will be on an ending plan, or on a rider of it, on its end day unless something is done."""
    day = max(plan.ends_on or today, today)
    terms = Terms.objects.supplied_from(day).filter(Q(plan=plan) | Q(plan__rider_of=plan))
    return Contract.objects.filter(pk__in=terms.values("contract"))
