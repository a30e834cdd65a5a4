from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

from django.http import Http404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.common.refusal import Refusal
from kenshin.contracts import documents
from kenshin.contracts.queries import is_on_sale
from kenshin.portal.frame import Page, public_nav
from kenshin.portal.frame.bands import week_of
from kenshin.portal.public.news import announcements
from kenshin.portal.public.offers import Offer, footnotes, offer_of, offers, plans_hidden_from
from kenshin.portal.public.simulator import UsageForm
from kenshin.tariffs.comparison import changed_items, price_items
from kenshin.tariffs.models import Area, Plan, PowerMix
from kenshin.tariffs.power_mix import published_years

RECENT_NEWS = 3
FRONT_OFFERS = 6


def _areas(shown: list[Offer]) -> list[Area]:
    """Those to choose among; none if the plans are all in one."""
    areas = [area for area in Area if any(offer.plan.area == area for offer in shown)]
    return areas if len(areas) > 1 else []


class Front(Page):
    template_name = "portal/public/front.html"
    title = pgettext_lazy("portal", "Electricity for your home")

    def context(self) -> dict[str, Any]:
        shown = [offer for offer in offers(self.catalog, self.today) if offer.is_open]
        hidden = plans_hidden_from(self.request.user, self.catalog)
        return {
            "offers": shown[:FRONT_OFFERS],
            "areas": _areas(shown),
            "has_more": len(shown) > FRONT_OFFERS,
            "notes": footnotes(shown[:FRONT_OFFERS]),
            "news": announcements(self.catalog, self.today, hidden=hidden)[:RECENT_NEWS],
            "form": UsageForm(catalog=self.catalog, today=self.today),
        }


class Plans(Page):
    template_name = "portal/public/plans.html"
    title = pgettext_lazy("portal", "Plans")
    section = "plans"

    def context(self) -> dict[str, Any]:
        shown, area = offers(self.catalog, self.today), self.request.GET.get("area")
        if area not in (areas := _areas(shown)):
            area = None
        shown = [offer for offer in shown if area in (None, offer.plan.area)]
        return {"offers": shown, "notes": footnotes(shown), "areas": areas, "area": area}


class PlanDetail(Page):
    template_name = "portal/public/plan.html"
    section = "plans"

    @cached_property
    def plan(self) -> Plan:
        plan = self.catalog.plans_by_code.get(self.kwargs["plan"])
        if not (plan and self.catalog.published[plan.pk]):
            raise Http404
        if plan.pk in plans_hidden_from(self.request.user, self.catalog):
            raise Http404
        return plan

    def get_title(self) -> str:
        return str(self.plan)

    def back(self) -> tuple[StrOrPromise, str]:
        return Plans.title, reverse("portal:plans")

    def context(self) -> dict[str, Any]:
        catalog, offer, matters = self.catalog, offer_of(self.plan, self.catalog, self.today), ""
        versions = [catalog.versions[prices.id] for prices in catalog.published[self.plan.pk]]
        current = catalog.versions[offer.prices.id]
        at = versions.index(current)
        with suppress(Refusal):  # A rider has none until its base plan has prices.
            matters = documents.matters_html(documents.current_matters(self.plan, today=self.today, catalog=catalog))
        return {
            "offer": offer,
            "items": price_items(current, catalog),
            "announced": [
                (new, changed_items(old, new, catalog))
                for old, new in zip(versions[at:], versions[at + 1 :], strict=False)
            ],
            "past": [(version, price_items(version, catalog)) for version in reversed(versions[:at])],
            "matters": matters,
            "week": week_of(offer.prices) if offer.prices.needs.no_gaps else None,  # Seasons alone need no grid.
            "can_apply": offer.is_open and is_on_sale(self.plan),
            "notes": footnotes([offer]),
        }


class Mix(Page):
    template_name = "portal/public/power_mix.html"
    title = pgettext_lazy("portal", "Power mix")
    section = "power_mix"

    def context(self) -> dict[str, Any]:
        plans: dict[Plan, list[tuple[int, list[Any]]]] = {}
        hidden = plans_hidden_from(self.request.user, self.catalog)
        for year in (year for year in published_years() if year.plan.pk not in hidden):
            mixes = [(mix, list(_slices(mix))) for mix in (year.planned, year.actual) if mix]
            plans.setdefault(year.plan, []).append((year.fiscal_year, mixes))
        return {"plans": plans.items()}


def _slices(mix: PowerMix) -> Iterator[dict[str, Any]]:
    """Arcs of a ring whose length is 100."""
    before = Decimal(0)
    for source, share in mix.named_shares:
        if share:
            yield {
                "source": source,
                "share": share,
                "dashes": f"{share:.2f} {100 - share:.2f}",
                "offset": f"{-before:.2f}",
            }
            before += share


class Announcements(Page):
    template_name = "portal/public/announcements.html"
    title = pgettext_lazy("portal", "Announcements")
    section = "announcements"

    def context(self) -> dict[str, Any]:
        hidden = plans_hidden_from(self.request.user, self.catalog)
        return {"news": announcements(self.catalog, self.today, hidden=hidden)}


public_nav("plans", Plans.title, order=10)
public_nav("simulator", pgettext_lazy("portal menu", "Simulator"), order=20)
public_nav("power_mix", Mix.title, order=30)
public_nav("announcements", pgettext_lazy("portal menu", "News"), order=40)
