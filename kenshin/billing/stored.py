"""The form in which a bill keeps its inputs, and the way back from it to what the rating function takes."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from kenshin.billing.models import Basis, Bill
from kenshin.common.calendar import iso_day
from kenshin.tariffs.models import Retailer
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Carried, Factors, Period, Prices, Rating, Rules, Segment, Supply, rate, rate_items

ISSUER = ("name", "address", "registration", "invoice_number", "phone", "hours", "email", "url")


def inputs_of(
    supply: Supply | None, carried: Sequence[Carried], *, payment_method: str, due_from: date
) -> dict[str, Any]:
    inputs: dict[str, Any] = {"payment_method": payment_method, "due_from": iso_day(due_from)}
    if carried:
        inputs["carried"] = carried
    if supply:
        inputs["period"] = (iso_day(supply.period.start_on), iso_day(supply.period.end_on))
        inputs["segments"] = [
            (iso_day(start_on), iso_day(end_on), prices.id, amperes, str(metered))
            for start_on, end_on, prices, amperes, metered in supply.segments
        ]
        inputs["options"], inputs["fee_for"] = supply.options, supply.fee_for
    return inputs


def carried_of(inputs: Mapping[str, Any]) -> list[Carried]:
    return [Carried(*item) for item in inputs.get("carried", ())]


def supply_of(month: date, inputs: Mapping[str, Any], prices: Mapping[int, Prices]) -> Supply | None:
    """What a bill was rated from; None for an invoice that has no period."""
    if "period" not in inputs:
        return None
    day = date.fromisoformat
    segments = [
        Segment(day(start_on), day(end_on), prices[version], amperes, Decimal(metered))
        for start_on, end_on, version, amperes, metered in inputs["segments"]
    ]
    period = Period(month, *map(day, inputs["period"]))
    return Supply(period, segments, inputs["options"], inputs["fee_for"], carried_of(inputs))


def basis_ids(months: set[date], catalog: Catalog) -> dict[date, int]:
    """The basis for bills of each month that are issued now."""
    retailer = Retailer.current()
    ids = {}
    # In a fixed order, because two workers that add the same new basis wait for each other.
    for month in sorted(months):
        factors = catalog.factors(month)
        data = {
            "month": month.isoformat(),
            "levy": None if factors.levy is None else str(factors.levy),
            "subsidy": str(factors.subsidy),
            "units": {code: str(unit) for code, unit in factors.units.items()},
            "invented": catalog.invented_factors(month),
            "rules": catalog.rules._asdict(),
            "issuer": {name: getattr(retailer, name) for name in ISSUER},
            "plans": {plan.code: plan.name for plan in catalog.plans.values()},
        }
        ids[month] = Basis.objects.get_or_create(digest=digest_of(data), defaults={"data": data})[0].pk
    return ids


def digest_of(data: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def factors_of(basis: Basis) -> Factors:
    data = basis.data
    return Factors(
        levy=None if data["levy"] is None else Decimal(data["levy"]),
        subsidy=Decimal(data["subsidy"]),
        units={code: Decimal(unit) for code, unit in data["units"].items()},
    )


def rules_of(basis: Basis) -> Rules:
    return Rules(**basis.data["rules"])


def rerate(bill: Bill, basis: Basis, catalog: Catalog) -> Rating:
    """Rate a bill again from nothing but what it stored and the immutable versions that it names."""
    if supply := supply_of(bill.month, bill.inputs, catalog.prices):
        return rate(supply, factors_of(basis), rules_of(basis))
    return rate_items(carried_of(bill.inputs), rules_of(basis))
