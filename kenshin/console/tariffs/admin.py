from collections.abc import Iterator
from datetime import date

from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from kenshin.billing.certificates import register
from kenshin.common.calendar import fiscal_year_of
from kenshin.console.registry import Attention, Section, attention, nav
from kenshin.console.tariffs import changes, drafts, entries, factors, impact, plans, power_mix, spot  # noqa: F401
from kenshin.console.tariffs.standing import url_of
from kenshin.tariffs.models import Change, PlanVersion, WordingChange
from kenshin.tariffs.queries import Catalog

# The pages that belong to an entry and are not under its URL.
_ALSO = {
    "plans": ("versions/", "ending-plans/"),
    "tariff_changes": ("wording/",),
    "factors": ("levy/",),
    "options": ("adjustments/",),
    "power_mix": ("published-mixes/",),
}

for _order, (_section, _page, _name, _icon) in enumerate(
    [
        (Section.TARIFFS, plans.PlansPage, "plans", "sell"),
        (Section.TARIFFS, changes.ChangesPage, "tariff_changes", "published_with_changes"),
        (Section.TARIFFS, factors.FactorsPage, "factors", "calendar_month"),
        (Section.TARIFFS, spot.SpotPricesPage, "spot_prices", "show_chart"),
        (Section.TARIFFS, entries.OptionsPage, "options", "tune"),
        (Section.TARIFFS, power_mix.MixesPage, "power_mix", "eco"),
        (Section.TARIFFS, power_mix.RegisterPage, "certificates", "verified"),
        (Section.SETTINGS, entries.RetailerPage, "retailer", "domain"),
        (Section.SETTINGS, entries.GeneralTermsPage, "general_terms", "gavel"),
        (Section.SETTINGS, entries.ReadingsPage, "moved_readings", "edit_calendar"),
    ]
):
    nav(
        _section,
        capfirst(_page.title),
        f"admin:{_name}",
        icon=_icon,
        permission=_page.permission,
        order=_order,
        also=_ALSO.get(_name, ()),
    )


def _awaiting(model: type[PlanVersion] | type[WordingChange]) -> Iterator[Attention]:
    for change in model.objects.filter(status=Change.Status.SUBMITTED).select_related("plan"):
        yield Attention(_("A change awaits approval"), str(change), url_of(change))


attention(permission="tariffs.approve_planversion")(lambda today, catalog: _awaiting(PlanVersion))
attention(permission="tariffs.approve_wordingchange")(lambda today, catalog: _awaiting(WordingChange))


@attention(permission="tariffs.view_certificate")
def certificates_short(today: date, catalog: Catalog) -> Iterator[Attention]:
    """Certificates are bought through the year, so only a year that is over counts as short."""
    for cover in register():
        if cover.shortfall and cover.fiscal_year < fiscal_year_of(today):
            values = {"plan": cover.plan, "year": cover.fiscal_year, "kwh": f"{cover.shortfall:,}"}
            detail = _("%(plan)s needs certificates for %(kwh)s kWh more in fiscal %(year)s.") % values
            yield Attention(_("Certificates fall short"), detail, reverse("admin:certificates"))
