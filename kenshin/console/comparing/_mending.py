"""Where each cause of a difference is mended, for one member of staff."""

from datetime import date
from typing import NamedTuple

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from kenshin.billing.comparing import _causes as causes
from kenshin.billing.comparing._causes import Finding
from kenshin.billing.comparing._groups import CauseGroup
from kenshin.billing.comparing._rating import UNKNOWN_SUPPLY_POINT
from kenshin.billing.comparing._wording import TITLES, advice_for
from kenshin.billing.models import Hold
from kenshin.console.holds.cures import _referral, _steps
from kenshin.console.registry import Link, allowed
from kenshin.tariffs.queries import Catalog

_Step = tuple[str, Link]  # With the permission that it takes.
_IMPORTED = {
    UNKNOWN_SUPPLY_POINT: "contracts",
    Hold.Reason.MISSING_USAGE: "usage",
    Hold.Reason.MISSING_HALF_HOURS: "usage",
    Hold.Reason.MISALIGNED_USAGE: "usage",
    Hold.Reason.IMPLAUSIBLE_USAGE: "usage",
    causes.KWH: "usage",
}


class ShownGroup(NamedTuple):
    group: CauseGroup
    title: str
    advice: str
    links: list[Link]
    referrals: list[str]

    @property
    def size(self) -> int:
        return self.group.bills + self.group.also


def shown(group: CauseGroup, request: HttpRequest, catalog: Catalog, *, contract_id: int | None = None) -> ShownGroup:
    """With a `contract_id`, it also has the ways to mend that one contract."""
    steps = [*(_for_contract(group.finding, contract_id) if contract_id else []), *_for_all(group, catalog)]
    return ShownGroup(
        group=group,
        title=str(TITLES[group.finding.cause]),
        advice=advice_for(group, catalog),
        links=[link for permission, link in steps if allowed(request, permission)],
        referrals=[_referral(permission, link) for permission, link in steps if not allowed(request, permission)],
    )


def _for_all(group: CauseGroup, catalog: Catalog) -> list[_Step]:
    finding, factors = group.finding, "tariffs.change_adjustmentunit"
    lacks_option = finding.figure.startswith("missing:")
    if kind := "contracts" if lacks_option else _IMPORTED.get(finding.cause):
        return [(f"intake.import_{kind}", Link(_("Import a file"), reverse("admin:import_upload")))]
    if group.example and finding.cause in Hold.Reason.values:
        id_, month, detail = group.example
        hold = Hold(contract_id=id_ or 0, month=date.fromisoformat(month), reason=finding.cause, detail=detail)
        return _steps(hold, catalog)
    if (finding.cause == causes.LEVY and finding.yen) or (finding.cause == causes.UNIT and finding.figure):
        url = reverse("admin:month_factors", args=[finding.month[:7]])
        return [(factors, Link(_("Enter or correct the unit prices"), url))]
    if finding.version_id and (finding.figure or finding.yen):
        url = reverse("admin:plan_version_correct", args=[finding.version_id])
        if catalog.versions[finding.version_id].retired_on is None:
            return [("tariffs.add_planversion", Link(_("Draft a correction"), url))]
    if finding.cause != causes.UNEXPLAINED and (plan := catalog.plans_by_code.get(finding.plan)):
        return [("tariffs.view_planversion", Link(str(plan), reverse("admin:plan", args=[plan.pk])))]
    if finding.cause == causes.ITEMS:
        return [("billing.view_oneoffitem", Link(_("One-off items"), reverse("admin:items")))]
    return []


def _for_contract(finding: Finding, contract_id: int) -> list[_Step]:
    if _IMPORTED.get(finding.cause) == "usage":
        return [("metering.add_reading", Link(_("Readings"), reverse("admin:readings", args=[contract_id])))]
    if finding.cause in (causes.LEVY, causes.UNIT, causes.PRICE, causes.ROUNDING, causes.ITEMS):
        return []
    if finding.cause in Hold.Reason.values:
        return []
    return [("contracts.correct", Link(_("Correct the past"), reverse("admin:correct_contract", args=[contract_id])))]
