"""The first page: what needs attention, and how billing is going."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.queries import factor_name
from kenshin.common.calendar import add_months, month_of
from kenshin.common.text import format_month, listed
from kenshin.console.base import Page
from kenshin.console.dashboard._spot import days_wanted
from kenshin.console.registry import ANY_STAFF, Attention, Section, attention, attention_for, nav, route
from kenshin.console.runs.figures import billed_by_month
from kenshin.contracts.models import Contract, Terms
from kenshin.tariffs.models import Retailer
from kenshin.tariffs.queries import Catalog, outdated_plans
from kenshin.tariffs.spot.words import prices_in_words

nav(Section.TOP, gettext_lazy("Dashboard"), "admin:index", icon="space_dashboard", permission=ANY_STAFF, order=0)


@route("", name="index")
class Dashboard(Page):
    permission = ANY_STAFF
    title = gettext_lazy("Dashboard")
    template_name = "console/dashboard/index.html"

    def context(self) -> dict[str, Any]:
        context: dict[str, Any] = {"items": attention_for(self.request, today=self.today)}
        if self.request.user.has_perm("billing.view_run"):
            months = billed_by_month(today=self.today)
            context |= {"this_month": months[-1], "last_month": months[-2]}
        return context


@attention(permission="tariffs.view_adjustmentunit")
def missing_factors(today: date, catalog: Catalog) -> Iterator[Attention]:
    in_use = [plan for plan in catalog.plans if Terms.objects.supplied_from(today).filter(plan=plan).exists()]
    awaited: list[tuple[date, str]] = []
    months = [month_of(today), add_months(month_of(today), 1)]
    if (
        catalog.rules.first_counts_as_previous_month
        and Contract.objects.supplied_from(today).filter(metering_day=1).exists()
    ):
        months.insert(0, add_months(months[0], -1))  # This month's bills for the 1st take last month's factors.
    for month in months:
        codes = {
            code
            for plan in in_use
            for _start, _end, prices in catalog.prices_over(plan, add_months(month, -1), add_months(month, 1))
            if prices
            for code in catalog.missing_factors(prices, month)
        }
        # A market unit is not entered: it follows from prices, some of which may not be published yet.
        markets = {code for code, each in catalog.adjustments.items() if each.market} - set(
            catalog.factors(month).units
        )
        awaited += [(month, code) for code in codes & markets]
        if codes := codes - markets:
            names = listed(factor_name(code, month, catalog) for code in sorted(codes))
            yield Attention(
                _("Factors are missing for %(month)s") % {"month": format_month(month)},
                _("Bills will be held until you enter: %(factors)s") % {"factors": names},
                reverse("admin:factors"),
                "danger" if month <= today else "warning",
            )
    if wanted := days_wanted(awaited, today=today, catalog=catalog):
        prices = listed(prices_in_words(area, days) for area, days in sorted(wanted.items()))
        yield Attention(
            _("Spot prices are missing"),
            _("Bills will be held until you import: %(prices)s") % {"prices": prices},
            reverse("admin:spot_prices"),
        )


@attention(permission="tariffs.view_plan", order=90)
def outdated_prices(today: date, catalog: Catalog) -> Iterator[Attention]:
    for plan in outdated_plans(catalog, month_of(today)):
        if plan.known_through and (plan.ends_on is None or plan.ends_on > today):
            detail = _("They are known to hold only through %(month)s. Check them against the current price list.")
            yield Attention(
                _("The prices of %(plan)s may be out of date") % {"plan": plan},
                detail % {"month": format_month(plan.known_through)},
                reverse("admin:plan", args=[plan.pk]),
            )


@attention(permission="tariffs.change_retailer")
def missing_particulars(today: date, catalog: Catalog) -> Iterator[Attention]:
    retailer = Retailer.current()
    printed = ("name", "address", "registration", "invoice_number", "phone")
    empty = [f for f in Retailer._meta.fields if f.name in printed and not getattr(retailer, f.name)]
    if empty:
        detail = _("Bills keep the particulars they were issued with, so enter these first: %(fields)s")
        yield Attention(
            _("The retailer's particulars are incomplete")
            if retailer.invoice_number
            else _("Without an invoice registration number, bills are not qualified invoices"),
            detail % {"fields": listed(str(capfirst(field.verbose_name)) for field in empty)},
            reverse("admin:retailer"),
            "warning" if retailer.invoice_number else "danger",
        )
