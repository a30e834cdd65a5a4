from kenshin.tariffs.models.brand import Brand, Logo
from kenshin.tariffs.models.changes import Change
from kenshin.tariffs.models.factors import (
    Adjustment,
    AdjustmentUnit,
    BlockUnit,
    FuelPrice,
    Levy,
    MeteringException,
    Subsidy,
)
from kenshin.tariffs.models.fields import AMPERES, AREA_PREFIXES, Area
from kenshin.tariffs.models.plan_ends import PlanEndRevision
from kenshin.tariffs.models.plans import Option, Plan, PlanVersion
from kenshin.tariffs.models.power_mix import Certificate, PowerMix, Source
from kenshin.tariffs.models.retailer import Policy, Retailer
from kenshin.tariffs.models.spot import SPOT_AREAS, SpotDay, SpotFile
from kenshin.tariffs.models.wording import LegalPages, WordingChange

__all__ = [
    "AMPERES",
    "AREA_PREFIXES",
    "SPOT_AREAS",
    "Adjustment",
    "AdjustmentUnit",
    "Area",
    "BlockUnit",
    "Brand",
    "Certificate",
    "Change",
    "FuelPrice",
    "LegalPages",
    "Levy",
    "Logo",
    "MeteringException",
    "Option",
    "Plan",
    "PlanEndRevision",
    "PlanVersion",
    "Policy",
    "PowerMix",
    "Retailer",
    "Source",
    "SpotDay",
    "SpotFile",
    "Subsidy",
    "WordingChange",
]
