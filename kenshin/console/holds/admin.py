"""Bills that a run could not issue, each with its cause and its cure."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.models import Hold
from kenshin.billing.queries import cure_of
from kenshin.console.base import Page, page_of
from kenshin.console.registry import Attention, Section, attention, nav, panel, route
from kenshin.contracts.models import Customer
from kenshin.tariffs.queries import Catalog

VIEW = "billing.view_hold"
# One missing factor can hold every bill of a month.
COUNTED = 10_000

nav(Section.BILLING, gettext_lazy("Held bills"), "admin:holds", icon="pause_circle", permission=VIEW, order=20)


def _explained(holds: Iterable[Hold]) -> list[tuple[Hold, str]]:
    catalog = Catalog()
    return [(hold, cure_of(hold, catalog)) for hold in holds]


@route("holds/", name="holds")
class Holds(Page):
    permission = VIEW
    title = gettext_lazy("Held bills")
    template_name = "console/holds/list.html"

    def context(self) -> dict[str, Any]:
        holds = Hold.objects.select_related("contract__customer", "contract__supply_point").order_by("pk")
        reason = self.request.GET.get("reason")
        page = page_of(self.request, holds.filter(reason=reason) if reason in Hold.Reason.values else holds)
        return {"page": page, "holds": _explained(page.rows), "reasons": Hold.Reason.choices, "reason": reason}


@attention(permission=VIEW)
def held_bills(today: date, catalog: Catalog) -> Iterator[Attention]:
    counts = Counter(Hold.objects.values_list("reason", flat=True)[:COUNTED])
    more = "+" if counts.total() == COUNTED else ""
    if counts:
        yield Attention(
            _("Held bills: %(count)s") % {"count": f"{counts.total():,}{more}"},
            " · ".join(f"{Hold.Reason(reason).label} ({count:,}{more})" for reason, count in counts.most_common()),
            reverse("admin:holds"),
            "danger",
        )


@panel(Customer, gettext_lazy("Held bills"), "console/holds/rows.html", permission=VIEW, order=0)
def customer_holds(request: HttpRequest, customer: Customer) -> dict[str, Any] | None:
    holds = Hold.objects.filter(contract__customer=customer).select_related("contract__supply_point")
    explained = _explained(holds.order_by("month", "pk")[:12])
    return {"holds": explained} if explained else None
