"""The plans as the public sees them. A draft version, or a plan that has only drafts, is not shown."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from kenshin.common.refusal import Refusal
from kenshin.contracts.queries import open_plans
from kenshin.tariffs.models import Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import Household, Quote, quote
from kenshin.tariffs.rating import Prices

# The household by which Japanese retailers usually quote.
MODEL_AMPERES, MODEL_KWH = 30, 260


class Offer(NamedTuple):
    """`prices` are those in force, or the first to come. `example` is the model household's month."""

    plan: Plan
    prices: Prices
    announced: list[Prices]
    is_open: bool
    example: Quote | None

    @property
    def base(self) -> tuple[int, object]:
        amperes = MODEL_AMPERES if MODEL_AMPERES in self.prices.base else min(self.prices.base)
        return amperes, self.prices.base[amperes]

    @property
    def tiers(self) -> Iterator[tuple[int | None, int | None, object]]:
        """Each price, after the kWh above which and up to which it holds."""
        above = None
        for up_to, price in self.prices.tiers:
            yield above, up_to, price
            above = up_to


def offer_of(plan: Plan, catalog: Catalog, today: date) -> Offer:
    timeline, example = catalog.published[plan.pk], None
    is_open = plan in open_plans(catalog, on=today)
    with suppress(Refusal):
        household = Household(amperes=MODEL_AMPERES, kwh=[MODEL_KWH])
        example = quote(plan, household, today=today, catalog=catalog) if is_open else None
    announced = [prices for prices in timeline if prices.effective_on > today]
    return Offer(plan, catalog.prices_on(plan.pk, today) or timeline[0], announced, is_open, example)


def offers(catalog: Catalog, today: date) -> list[Offer]:
    """The open ones first, with each area's together."""
    found = [offer_of(plan, catalog, today) for plan in catalog.plans.values() if catalog.published[plan.pk]]
    areas = [offer.plan.area for offer in found]
    return sorted(found, key=lambda offer: (not offer.is_open, areas.index(offer.plan.area)))


def footnotes(shown: list[Offer]) -> list[str]:
    return list(dict.fromkeys(note for offer in shown if offer.example for note in offer.example.notes))
