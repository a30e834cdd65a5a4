"""For customers of a plan with named sources, such as Aqua Energy 100: their kWh, and the certificates behind them."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.billing import certificates
from kenshin.portal.frame import CustomerPage, panel
from kenshin.portal.home.views import Home
from kenshin.tariffs.models import Certificate
from kenshin.tariffs.power_mix import published_years


def _own_kwh(page: CustomerPage) -> dict[tuple[int, int], int]:
    billed = certificates.kwh_of_contract(page.contract.pk)
    return {key: kwh for key, kwh in billed.items() if page.catalog.plans[key[0]].sources}


def _is_hydro(page: CustomerPage, own: dict[tuple[int, int], int]) -> bool:
    return all(source.startswith("hydro") for plan_id, _year in own for source in page.catalog.plans[plan_id].sources)


class Hydro(CustomerPage):
    template_name = "portal/hydro/hydro.html"
    title = _("Where your electricity came from")
    section = "home"
    switch_to = "portal:hydro"

    def back(self) -> tuple[StrOrPromise, str]:
        return Home.title, self.url("home")

    def context(self) -> dict[str, Any]:
        own = _own_kwh(self)
        covers = {(cover.plan.pk, cover.fiscal_year): cover for cover in certificates.register()}
        mixes = {(year.plan.pk, year.fiscal_year): year.actual or year.planned for year in published_years()}
        bought = list(Certificate.objects.filter(plan__in={plan_id for plan_id, _year in own}))
        years = [
            {
                "plan": self.catalog.plans[key[0]],
                "year": key[1],
                "kwh": own[key],
                "mix": mixes.get(key),
                "cover": covers.get(key),
                "certificates": [one for one in bought if (one.plan_id, one.fiscal_year) == key],
            }
            for key in sorted(own, key=lambda key: (-key[1], key[0]))
        ]
        return {"years": years, "kwh": sum(own.values()), "is_hydro": _is_hydro(self, own)}


@panel("home", "portal/hydro/summary.html", order=30)
def summary(page: CustomerPage) -> dict[str, Any] | None:
    own = _own_kwh(page)
    return {"kwh": sum(own.values()), "is_hydro": _is_hydro(page, own)} if own else None
