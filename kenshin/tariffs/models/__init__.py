from kenshin.tariffs.models.factors import Adjustment, AdjustmentUnit, FuelPrice, Levy, MeteringException, Subsidy
from kenshin.tariffs.models.fields import AMPERES, AREA_PREFIXES, Area
from kenshin.tariffs.models.plans import Option, Plan, PlanVersion
from kenshin.tariffs.models.power_mix import PowerMix, Source
from kenshin.tariffs.models.retailer import Policy, Retailer

__all__ = [
    "AMPERES",
    "AREA_PREFIXES",
    "Adjustment",
    "AdjustmentUnit",
    "Area",
    "FuelPrice",
    "Levy",
    "MeteringException",
    "Option",
    "Plan",
    "PlanVersion",
    "Policy",
    "PowerMix",
    "Retailer",
    "Source",
    "Subsidy",
]
