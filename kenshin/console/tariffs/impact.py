"""What a version does to customers: the preview on their last year, and the issued bills that a correction affects."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.impact import summary
from kenshin.billing.impact.operations import is_stale
from kenshin.billing.impact.tasks import start_in_background
from kenshin.billing.queries import bills_under, with_parties
from kenshin.common.refusal import Refusal
from kenshin.common.tables.download import download, wanted_format
from kenshin.common.text import format_yen
from kenshin.console.base import page_of
from kenshin.console.registry import route
from kenshin.console.tariffs.changes import AboutChange
from kenshin.contracts.models import Customer

SEE_CUSTOMERS = "contracts.view_customer"


def _percent(part: int, whole: int) -> str:
    return f"{part / whole:+.2%}" if whole > 0 else "—"


@route("versions/<int:pk>/impact/", name="plan_version_impact")
class ImpactPage(AboutChange):
    permission = "tariffs.view_planversion"
    title = gettext_lazy("Impact preview")
    template_name = "console/tariffs/impact.html"

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        if not any(self.user.has_perm(f"tariffs.{verb}_planversion") for verb in ("change", "approve")):
            raise PermissionDenied
        try:
            start_in_background(self.change, today=self.today)
        except Refusal as refusal:
            messages.error(request, refusal.message)
        return HttpResponseRedirect(request.path)

    def context(self) -> dict[str, Any]:
        impact = self.change.impacts.first()
        found = super().context() | {"impact": impact, "stale": impact and is_stale(impact)}
        if not impact or found["stale"]:
            return found
        if not (totals := impact.summary):
            return found | {"running": True, "done": summary.contracts_done(impact)}
        yen = totals["new"] - totals["old"]
        customers = Customer.objects.in_bulk([row[0] for row in totals["hardest_hit"]])
        return found | {
            "totals": totals,
            "revenue": ("+" if yen > 0 else "") + format_yen(yen),
            "percent": _percent(yen, totals["old"]),
            "bars": [(f"{lower:,}", count) for lower, count in totals["histogram"]],
            "hardest_hit": [
                (customers[id_], kwh, was, more, _percent(more, was)) for id_, kwh, was, more in totals["hardest_hit"]
            ],
        }


@route("versions/<int:pk>/impact/download/", name="plan_version_impact_csv")
class ImpactCsv(AboutChange):
    permission = "tariffs.view_planversion"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not self.user.has_perm(SEE_CUSTOMERS):
            raise PermissionDenied
        impact = self.change.impacts.filter(summary__isnull=False).first()
        if impact is None or is_stale(impact):
            raise Http404
        header = [
            *(
                _("supply point number"),
                _("customer number"),
                _("Customer name"),
                _("Bills rated"),
                _("Bills left out"),
            ),
            *("kWh", _("At the old prices"), _("At the new prices"), _("Difference")),
        ]
        name = f"impact-{self.change.plan.code}-{self.change.effective_on}"
        return download(name, header, summary.contract_rows(impact), format=wanted_format(request))


@route("versions/<int:pk>/bills/", name="plan_version_bills")
class AffectedBillsPage(AboutChange):
    permission = "billing.view_bill"
    title = gettext_lazy("Bills affected")
    template_name = "console/tariffs/affected_bills.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "format" not in request.GET:
            return super().get(request, *args, **kwargs)
        header = [_("bill number"), _("supply point number"), _("customer number"), _("billed on"), _("total")]
        rows = bills_under(self.change).values_list(
            "pk", "contract__supply_point__number", "contract__customer__number", "billed_on", "total"
        )
        name = f"bills-{self.change.plan.code}-{self.change.effective_on}"
        return download(name, header, rows.iterator(), format=wanted_format(request))

    def context(self) -> dict[str, Any]:
        return {"change": self.change, "bills": page_of(self.request, with_parties(bills_under(self.change)))}
