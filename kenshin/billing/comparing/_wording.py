"""Each cause in words: its name, what was found, and how to mend it."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.comparing import _causes as causes
from kenshin.billing.comparing._causes import Finding
from kenshin.billing.comparing._groups import CauseGroup
from kenshin.billing.comparing._rating import FUTURE_MONTH, NOT_SUPPLIED, UNKNOWN_SUPPLY_POINT
from kenshin.billing.models import Hold
from kenshin.billing.queries import cure_of
from kenshin.common.text import format_day, format_month, format_sen, in_language, listed
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import tiering
from kenshin.tariffs.rating.lines import LINE_KINDS
from kenshin.tariffs.rating.per_bill import FEES, PRORATIONS

TITLES: dict[str, StrOrPromise] = {
    causes.KWH: gettext_lazy("The usage differs"),
    causes.LEVY: gettext_lazy("The levy differs"),
    causes.UNIT: gettext_lazy("The same yen per kWh across a plan and month"),
    causes.PRICE: gettext_lazy("A price of the plan differs"),
    causes.DISCOUNT: gettext_lazy("A discount or an option differs"),
    causes.FEE: gettext_lazy("A fee differs"),
    causes.ITEMS: gettext_lazy("Only our bill has carried items"),
    causes.PRORATION: gettext_lazy("Part months differ"),
    causes.DAYS: gettext_lazy("The days billed differ"),
    causes.ROUNDING: gettext_lazy("One yen of rounding"),
    causes.UNEXPLAINED: gettext_lazy("No likely cause was found"),
    UNKNOWN_SUPPLY_POINT: gettext_lazy("The supply point has no contract"),
    NOT_SUPPLIED: gettext_lazy("No supply in that month"),
    FUTURE_MONTH: gettext_lazy("The month is still to come"),
    **dict(Hold.Reason.choices),
}
_ADVICE: dict[str, StrOrPromise] = {
    causes.KWH: gettext_lazy(
        "The earlier system billed other kWh than our usage. Check the readings, and correct them."
    ),
    causes.LEVY: gettext_lazy("Only the levy differs. Check whether these customers have a reduced levy."),
    causes.FEE: gettext_lazy("Another fee gives their total. Check each contract's payment method and paper slip."),
    causes.ITEMS: gettext_lazy(
        "The totals agree without the items carried onto our bill. Check that these are still to be charged."
    ),
    causes.DAYS: gettext_lazy(
        "Their bill may be for other days than ours. Check the contract's metering day, its start and end, "
        "and the first day that we bill."
    ),
    causes.ROUNDING: gettext_lazy(
        "We cut the charge and the levy down to whole yen, each on its own. "
        "Check how your supply terms round them. No setting changes this."
    ),
    causes.UNEXPLAINED: gettext_lazy(
        "Set our arithmetic beside their bill, and check the contract's plan, size and options."
    ),
    UNKNOWN_SUPPLY_POINT: gettext_lazy("Import the contract, or correct the supply point number in the file."),
    NOT_SUPPLIED: gettext_lazy("Check the contract's start, end and metering day, and the month in the file."),
    FUTURE_MONTH: gettext_lazy("Correct the month in the file."),
    Hold.Reason.MISSING_USAGE: gettext_lazy(
        "We have no usage for these days, and the file gives no kWh. Import the usage, or add the kWh to the file."
    ),
    Hold.Reason.MISSING_HALF_HOURS: gettext_lazy(
        "This plan is billed by the half-hour, so the month's kWh is not enough. Import the half-hourly usage."
    ),
}


def advice_for(group: CauseGroup, catalog: Catalog) -> str:
    finding = group.finding
    if group.example and finding.cause not in _ADVICE:
        _contract_id, month, detail = group.example
        return cure_of(Hold(month=date.fromisoformat(month), reason=finding.cause, detail=detail), catalog)
    values = _values(finding, catalog)
    kind, _colon, code = finding.figure.partition(":")
    if finding.cause == causes.LEVY and finding.yen:
        message = _("Their levy from %(month)s is %(yen)s yen per kWh %(way)s. Check the levy of that year.")
    elif finding.cause == causes.UNIT:
        message = _(
            "On %(plan)s in %(month)s, their bills are %(yen)s yen per kWh %(way)s. The likely figure is: %(figure)s."
        )
        named = catalog.adjustments.get(finding.figure)
        subsidy = in_language(*LINE_KINDS["subsidy"].name)
        values["figure"] = str(named or (subsidy if finding.figure else _("the plan's prices per kWh")))
    elif finding.cause == causes.PRORATION and finding.figure:
        message = _("On %(version)s, part months agree with this setting: %(setting)s. Correct the version.")
        settings = PRORATIONS | tiering.PRORATIONS
        values["setting"] = listed(in_language(*settings[name]) for name in finding.figure.split())
    elif finding.cause == causes.PRORATION:
        message = _(
            "On %(version)s, these part months differ under every setting. "
            "Check the days on which supply began, ended or changed."
        )
    elif kind == "missing":
        message = _(
            "They agree with %(figure)s, which these contracts lack. "
            "Correct each contract, or mend the file of contracts and import it again with the choice to replace them."
        )
        values["figure"] = str(catalog.options.get(code, code))
    elif kind == "extra":
        message = _("They agree without %(figure)s, which these contracts have. Check whether it had ended.")
        values["figure"] = str(catalog.options.get(code, code))
    elif kind == "discount" and finding.yen:
        message = _("On %(version)s, their %(figure)s is %(yen)s yen %(way)s. Correct the version.")
        values["figure"] = _price_name(kind, code, catalog)
        values["way"] = _("larger than ours") if Decimal(finding.yen) < 0 else _("smaller than ours")
    elif finding.figure and finding.yen:
        message = _("On %(version)s, their figure for %(figure)s is %(yen)s yen %(way)s. Correct the version.")
        values["figure"] = _price_name(kind, code, catalog)
    elif finding.figure:
        message = _("These contracts have %(figure)s, but %(version)s gives no discount for it. Correct the version.")
        values["figure"] = _price_name(kind, code, catalog)
    elif finding.cause == causes.DISCOUNT:
        message = _(
            "On %(version)s, each of their bills is %(yen)s yen lower. "
            "Add the discount to the version, and its option to these contracts."
        )
    else:
        return str(_ADVICE[finding.cause])
    return message % values


def _values(finding: Finding, catalog: Catalog) -> dict[str, str]:
    values = {"plan": str(catalog.plans_by_code.get(finding.plan, finding.plan))}
    if finding.month:
        values["month"] = format_month(date.fromisoformat(finding.month))
    if finding.yen:
        yen = Decimal(finding.yen)
        values |= {"yen": format_sen(abs(yen)), "way": _("higher than ours") if yen > 0 else _("lower than ours")}
    if version := catalog.versions.get(finding.version_id):
        day = format_day(version.effective_on)
        values["version"] = _("%(plan)s, prices from %(day)s") % {"plan": values["plan"], "day": day}
    return values


def _price_name(kind: str, name: str, catalog: Catalog) -> str:
    if kind == "fee":
        return in_language(*FEES[name])
    if kind in ("discount", "addon"):
        return str(catalog.options.get(name, name))
    own = in_language(*LINE_KINDS[kind].name)
    if kind == "base":
        return f"{own} {name} A" if name else own
    return in_language(name, f"{own} ({name})")
