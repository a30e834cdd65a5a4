"""The plans as the public sees them. It is shown no draft, and no plan that is off sale."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from django.contrib.auth.models import AbstractBaseUser, AnonymousUser, User
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.common.text import in_language
from kenshin.contracts.models import Terms
from kenshin.contracts.plan_offers import PlanStage, first_day_in, first_day_out, stage_of
from kenshin.contracts.queries import is_on_sale
from kenshin.portal.frame.ownership import customers_of
from kenshin.tariffs.comparison import Item
from kenshin.tariffs.models import Adjustment, Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import Household, Quote, quote, warnings_of
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.sizes import Size

# The household by which Japanese retailers usually quote.
MODEL_AMPERES, MODEL_KWH = 30, 260
# By a plan's `size`, the size and the kWh of its example. A plan that takes no size has the household's kWh.
_MODELS = {"amperes": (MODEL_AMPERES, MODEL_KWH), "kva": (8, 600), "kw": (5, 400)}


class Offer(NamedTuple):
    """`prices` are those in force, or the first to come. `example` is the model household's month."""

    plan: Plan
    prices: Prices
    announced: list[Prices]
    is_open: bool
    example: Quote | None
    stage: PlanStage = PlanStage.OPEN
    starts_on: date | None = None
    adjustments: Sequence[Adjustment] = ()
    summary: Sequence[Item] = ()

    @property
    def last_day(self) -> date | None:
        ends_on = first_day_out(self.plan)
        return ends_on - DAY if ends_on else None

    @property
    def warnings(self) -> list[str]:
        return warnings_of([self.prices, *self.announced])

    @property
    def example_terms(self) -> str:
        """Such as "30 A and 260 kWh"."""
        size, kwh = _model(self.prices)
        if self.example:
            size = self.example.size
        if not size.value:
            return f"{kwh} kWh"
        return _("%(size)s and %(kwh)s kWh") % {"size": size.words.en, "kwh": kwh}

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
    stage = stage_of(plan, catalog=catalog, today=today)
    is_open = stage == PlanStage.OPEN
    prices = catalog.prices_on(plan.pk, today) or timeline[0]
    size, kwh = _model(prices)
    with suppress(Refusal):
        example = quote(plan, Household(size=size, kwh=[kwh]), today=today, catalog=catalog) if is_open else None
    return Offer(
        plan=plan,
        prices=prices,
        announced=[later for later in timeline if later.effective_on > max(today, prices.effective_on)],
        is_open=is_open,
        example=example,
        stage=stage,
        starts_on=first_day_in(plan, catalog=catalog),
        adjustments=[catalog.adjustments[code] for code in prices.adjustments],
        summary=list(_summary(prices, size=size, catalog=catalog)),
    )


def _model(prices: Prices) -> tuple[Size, int]:
    """The size on sale that is nearest to the usual one, and a month's kWh."""
    usual, kwh = _MODELS.get(prices.size_unit, (0, MODEL_KWH))
    return min(prices.sizes, key=lambda size: abs(size.units - Size(size.unit, usual).units)), kwh


def _summary(prices: Prices, *, size: Size, catalog: Catalog) -> Iterator[Item]:
    for row in (row for charge in prices.charges for row in charge.price_rows()):
        if row.adjustment:
            yield Item(row.key, str(catalog.adjustments[row.adjustment]), pgettext("adjustment", "Applies"))
        elif not row.is_detail and row.only_for in (None, size):
            yield Item(row.key, in_language(*row.label), in_language(*row.value))
    if not (prices.adjustments or warnings_of([prices])):
        yield Item("adjustment", _("Fuel cost adjustment"), pgettext("price item", "None"))


def plans_hidden_from(user: AbstractBaseUser | AnonymousUser, catalog: Catalog) -> set[int]:
    """The ids of those that are off sale, but for any that the login's contracts have, had or could have as a rider."""
    hidden = {plan.pk for plan in catalog.plans.values() if not is_on_sale(plan)}
    if hidden and isinstance(user, User):
        terms = Terms.objects.live().filter(contract__customer__in=customers_of(user))
        own = {pk for pair in terms.values_list("plan", "plan__rider_of") for pk in pair if pk}
        hidden -= own | {plan.pk for plan in catalog.plans.values() if plan.on_sale and plan.rider_of_id in own}
    return hidden


def offers(catalog: Catalog, today: date) -> list[Offer]:
    """The open ones first and the ended ones last, with each area's together."""
    plans = [plan for plan in catalog.plans.values() if is_on_sale(plan) and first_day_in(plan, catalog=catalog)]
    found = [offer_of(plan, catalog, today) for plan in plans]
    areas = [offer.plan.area for offer in found]
    return sorted(found, key=lambda offer: (list(PlanStage).index(offer.stage), areas.index(offer.plan.area)))


def footnotes(shown: list[Offer]) -> list[str]:
    return list(dict.fromkeys(note for offer in shown if offer.example for note in offer.example.notes))
