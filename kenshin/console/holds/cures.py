"""What one member of staff can do about a held bill, and whom to ask for the rest."""

from collections.abc import Iterable
from typing import NamedTuple

from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from kenshin.billing.models import Hold
from kenshin.billing.queries import cure_of
from kenshin.common.text import in_language
from kenshin.console.access.roles import ADMINISTRATOR, ROLES, label_of
from kenshin.console.registry import Link, allowed
from kenshin.tariffs.queries import Catalog

ACCEPT = "billing.add_acceptedcharge"


class ExplainedHold(NamedTuple):
    hold: Hold
    cure: str
    links: list[Link]
    referrals: list[str]


def explain_holds(holds: Iterable[Hold], request: HttpRequest) -> list[ExplainedHold]:
    catalog, explained = Catalog(), []
    for hold in holds:
        steps = _steps(hold, catalog)
        links = [link for permission, link in steps if allowed(request, permission)]
        referrals = [_referral(permission, link) for permission, link in steps if not allowed(request, permission)]
        explained.append(ExplainedHold(hold=hold, cure=cure_of(hold, catalog), links=links, referrals=referrals))
    return explained


def _steps(hold: Hold, catalog: Catalog) -> list[tuple[str, Link]]:
    """The ways to cure it, each with the permission that it takes."""

    def page(name: str, *more: object) -> str:
        return reverse(f"admin:{name}", args=[hold.contract_id, *more])

    days = urlencode({name: hold.detail.get(name, "") for name in ("first", "last")})
    enter = ("metering.add_reading", Link(_("Enter a reading"), f"{page('reading_enter')}?{days}"))
    agree = ("metering.add_reading", Link(_("Record agreed usage"), page("agree_usage")))
    factors = ("tariffs.change_adjustmentunit", Link(_("Enter or correct the unit prices"), reverse("admin:factors")))
    match hold.reason:
        case Hold.Reason.MISSING_USAGE | Hold.Reason.IMPLAUSIBLE_USAGE:
            return [enter, agree]
        case Hold.Reason.MISSING_HALF_HOURS:
            return [("intake.import_usage", Link(_("Import a file"), reverse("admin:import_upload"))), agree]
        case Hold.Reason.MISALIGNED_USAGE:
            return [
                ("metering.delete_reading", Link(_("Withdraw the reading"), page("readings"))),
                ("contracts.add_change", Link(_("Change the metering day"), page("move_metering_day"))),
                ("contracts.correct", Link(_("Correct the metering day"), page("correct_metering_day"))),
            ]
        case Hold.Reason.MISSING_FACTOR:
            codes = catalog.adjustments.keys() & hold.detail["factors"]
            spot = "area" in hold.detail or any(catalog.adjustments[code].market for code in codes)
            prices = ("intake.import_prices", Link(_("Import spot prices"), reverse("admin:spot_prices")))
            return [*([prices] if spot else []), *([factors] if hold.detail["factors"] else [])]
        case Hold.Reason.NEGATIVE_CHARGE:
            url = page("accept_negative_charge", hold.month.year, hold.month.month)
            return [factors, (ACCEPT, Link(_("Accept the negative charge"), url))]
        case Hold.Reason.BILLED_EARLIER:
            past_bills = f"{reverse('admin:past_bills')}?{urlencode({'find': hold.detail['reference']})}"
            return [
                ("intake.import_contracts", Link(_("Import a file"), reverse("admin:import_upload"))),
                ("billing.change_pastbill", Link(_("Find the past bill"), past_bills)),
            ]
        case _missing_tariff:
            url = reverse("admin:plan", args=[catalog.plans_by_code[hold.detail["plan"]].pk])
            return [("tariffs.add_planversion", Link(_("Add the missing price"), url))]


def _referral(permission: str, link: Link) -> str:
    roles = [name for name, role in ROLES.items() if role.allows(permission)] or [ADMINISTRATOR]
    names = in_language("、", ", ").join(str(label_of(name)) for name in roles)
    return _("%(step)s: ask someone with one of these roles: %(roles)s.") % {"step": link.label, "roles": names}
