"""Whether a plan can serve a supply point."""

from datetime import date

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.tariffs.models import Area, Plan
from kenshin.tariffs.queries import Catalog


def check_plan_fits(plan: Plan, *, area: str, amperes: int, on: date, catalog: Catalog) -> None:
    if plan.area != area:
        message = _("%(plan)s is sold in %(sold)s, and this supply point is in %(area)s. Choose a plan of its area.")
        values = {"plan": plan, "sold": plan.get_area_display(), "area": Area(area).label}
        raise Refusal("not_eligible", message % values, place=("plan",))
    prices = catalog.prices_on(plan.pk, on)
    if prices and amperes not in prices.base:
        message = _("%(plan)s is not sold at %(amperes)s A. Choose one of %(sizes)s A.")
        values = {"plan": plan, "amperes": amperes, "sizes": ", ".join(map(str, sorted(prices.base)))}
        raise Refusal("invalid_amperes", message % values, place=("amperes",))
