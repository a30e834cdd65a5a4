"""A template for each shape of plan. It has names, bounds, hours and seasons, and never a price."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.tariffs.models import Plan


class PlanTemplate(NamedTuple):
    """It fits plans with one of `sizes`, and suggests the first. An empty table is a section for staff to fill in."""

    code: str
    name: StrOrPromise
    summary: StrOrPromise
    sizes: tuple[str, ...]
    figures: Mapping[str, Any]
    service: str = "lighting"


_THREE_TIERS = [{"up_to": 120}, {"up_to": 300}, {}]
_SUMMER = {"夏季": ["07-01..09-30"]}
_DAYTIME = {"days": "workdays", "hours": ["09:00-21:00"]}

TEMPLATES = (
    PlanTemplate(
        code="amperes",
        name=_("Amperes and tiers"),
        summary=_("A base charge for each current, and three tiers."),
        sizes=("amperes",),
        figures={"base": {}, "tiers": _THREE_TIERS},
    ),
    PlanTemplate(
        code="minimum-block",
        name=_("Minimum charge and tiers"),
        summary=_("One amount for the first 15 kWh, as in western Japan."),
        sizes=("none", "amperes"),
        figures={"block": {"kwh": 15}, "tiers": _THREE_TIERS, "tier_proration": "width"},
    ),
    PlanTemplate(
        code="fixed-block",
        name=_("Fixed price for the first kWh"),
        summary=_("A flat amount up to 300 kWh, and one price above."),
        sizes=("amperes", "kva", "kw", "demand", "none"),
        figures={"base": {}, "block": {"kind": "fixed", "kwh": 300}, "tiers": [{}]},
    ),
    PlanTemplate(
        code="shop",
        name=_("Shops and offices"),
        summary=_("A base charge for each kVA, and three tiers."),
        sizes=("kva",),
        figures={"base": {}, "tiers": _THREE_TIERS},
    ),
    PlanTemplate(
        code="power",
        name=_("Low-voltage power"),
        summary=_("A base charge for each kW, and a higher price in summer."),
        sizes=("kw", "demand"),
        service="power",
        figures={
            "base": {},
            "seasons": _SUMMER,
            "bands": [
                {"name": "夏季", "name_en": "Summer", "season": "夏季"},
                {"name": "その他季", "name_en": "Other seasons"},
            ],
        },
    ),
    PlanTemplate(
        code="time-of-use",
        name=_("All-electric, by time of day"),
        summary=_("Measured contract power, and cheaper nights and holidays."),
        sizes=("demand", "kva", "kw", "amperes"),
        figures={
            "base": {"steps": [{"up_to": 10}]},
            "seasons": _SUMMER,
            "holidays": {
                "weekly": ["sat", "sun"],
                "national": True,
                "dates": ["01-02", "01-03", "05-01", "05-02", "12-30", "12-31"],
            },
            "bands": [
                {"name": "昼間（夏季）", "name_en": "Summer daytime", "season": "夏季", **_DAYTIME},
                {"name": "昼間（その他季）", "name_en": "Other daytime", **_DAYTIME},
                {"name": "夜間・休日", "name_en": "Nights and holidays"},
            ],
        },
    ),
    PlanTemplate(
        code="market",
        name=_("Market-linked"),
        summary=_("The exchange's price for each half-hour, with wheeling and service charges."),
        sizes=("demand", "amperes", "kva", "kw"),
        figures={
            "spot": {},
            "charges": [
                {"name": "サービス料", "name_en": "Service charge", "per": "kwh"},
                {"name": "託送従量料金", "name_en": "Wheeling energy charge", "per": "kwh"},
                {"name": "託送基本料金", "name_en": "Wheeling base charge", "per": "size"},
                {"name": "容量拠出金相当額", "name_en": "Capacity contribution", "per": "size"},
            ],
        },
    ),
)


def templates_for(plan: Plan) -> dict[str, PlanTemplate]:
    """By code. All of them fit a plan that is not saved yet."""
    return {each.code: each for each in TEMPLATES if not plan.pk or plan.size in each.sizes}
