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
from kenshin.portal.frame import Page, public_nav
from kenshin.portal.public.news import announcements
from kenshin.portal.public.offers import footnotes, offer_of, offers
from kenshin.portal.public.simulator import UsageForm
from kenshin.tariffs.comparison import changed_items, price_items
from kenshin.tariffs.models import Plan, PowerMix
from kenshin.tariffs.power_mix import published_years

RECENT_NEWS = 3


class Front(Page):
    template_name = "portal/public/front.html"
    title = pgettext_lazy("portal", "Electricity for your home")

    def context(self) -> dict[str, Any]:
        shown = [offer for offer in offers(self.catalog, self.today) if offer.is_open]
        return {
            "offers": shown,
            "notes": footnotes(shown),
            "news": announcements(self.catalog, self.today)[:RECENT_NEWS],
            "form": UsageForm(catalog=self.catalog, today=self.today),
        }


class Plans(Page):
    template_name = "portal/public/plans.html"
    title = pgettext_lazy("portal", "Plans")
    section = "plans"

    def context(self) -> dict[str, Any]:
        shown = offers(self.catalog, self.today)
        return {"offers": shown, "notes": footnotes(shown)}


class PlanDetail(Page):
    template_name = "portal/public/plan.html"
    section = "plans"

    @cached_property
    def plan(self) -> Plan:
        plan = self.catalog.plans_by_code.get(self.kwargs["plan"])
        if not (plan and self.catalog.published[plan.pk]):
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
            "notes": footnotes([offer]),
        }


class Mix(Page):
    template_name = "portal/public/power_mix.html"
    title = pgettext_lazy("portal", "Power mix")
    section = "power_mix"

    def context(self) -> dict[str, Any]:
        plans: dict[Plan, list[tuple[int, list[Any]]]] = {}
        for year in published_years():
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
        return {"news": announcements(self.catalog, self.today)}


public_nav("plans", Plans.title, order=10)
public_nav("simulator", pgettext_lazy("portal menu", "Simulator"), order=20)
public_nav("power_mix", Mix.title, order=30)
public_nav("announcements", pgettext_lazy("portal menu", "News"), order=40)
