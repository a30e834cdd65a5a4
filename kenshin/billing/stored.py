"""Writing a bill's inputs and basis, and reading them back as the values that today's rating takes."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from kenshin.billing import formats
from kenshin.billing.formats.inputs_1 import read_items, read_segments
from kenshin.billing.models import Basis, Bill, Restatement
from kenshin.common.calendar import iso_day
from kenshin.tariffs.models import Logo, Retailer
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Carried, Factors, Period, Prices, Rating, Rules, Segment, Supply, rate, rate_items

ISSUER = ("name", "address", "registration", "invoice_number", "phone", "hours", "email", "url")


def inputs_of(
    supply: Supply | None, carried: Sequence[Carried], *, payment_method: str, due_from: date
) -> dict[str, Any]:
    inputs: dict[str, Any] = {"payment_method": payment_method, "due_from": iso_day(due_from)}
    if carried:
        inputs["carried"] = [(item.kind, item.label, item.amount, item.taxable) for item in carried]
    if supply:
        inputs["period"] = (iso_day(supply.period.start_on), iso_day(supply.period.end_on))
        inputs["segments"] = [
            (iso_day(each.start_on), iso_day(each.end_on), each.prices.id, each.amperes, str(each.metered))
            for each in supply.segments
        ]
        inputs["options"], inputs["fee_for"] = supply.options, supply.fee_for
        for each in supply.segments:
            if each.capacity or each.measures:
                inputs["measured"] = [{"capacity": str(one.capacity), **one.measures} for one in supply.segments]
                break
    return inputs


def carried_of(inputs: Mapping[str, Any]) -> list[Carried]:
    return [
        Carried(kind=item.kind, label=item.label, amount=item.amount, taxable=item.taxable)
        for item in read_items(inputs)
    ]


def carried_total(inputs: Mapping[str, Any]) -> int:
    """The part of a bill's `other` that is from outside its period. The rest of it is add-ons."""
    return sum(item.amount for item in read_items(inputs))


def supply_of(month: date, inputs: Mapping[str, Any], prices: Mapping[int, Prices]) -> Supply | None:
    """What a bill was rated from; None for an invoice that has no period."""
    if "period" not in inputs:
        return None
    stored = read_segments(inputs)
    segments = [
        Segment(
            start_on=each.start_on,
            end_on=each.end_on,
            prices=prices[each.version_id],
            amperes=each.amperes,
            metered=each.metered,
            capacity=Decimal(measured.get("capacity", 0)),
            measures={key: value for key, value in measured.items() if key != "capacity"},
        )
        for each, measured in zip(stored, inputs.get("measured", [{}] * len(stored)), strict=True)
    ]
    start_on, end_on = map(date.fromisoformat, inputs["period"])
    return Supply(
        period=Period(month=month, start_on=start_on, end_on=end_on),
        segments=segments,
        options=inputs["options"],
        fee_for=inputs["fee_for"],
        carried=carried_of(inputs),
    )


def basis_ids(months: set[date], catalog: Catalog) -> dict[date, int]:
    """The basis for bills of each month that are issued now."""
    return {month: id_ for (month, _own), id_ in bases_for({(month, None) for month in months}, catalog).items()}


def bases_for(months: set[tuple[date, date | None]], catalog: Catalog) -> dict[tuple[date, date | None], int]:
    """The id of the basis for each pair of a bill month and the month whose factors it takes, by default its own."""
    retailer, logo = Retailer.current(), Logo.current()
    ids = {}
    # In a fixed order, because two workers that add the same new basis wait for each other.
    for month, given in sorted(months, key=lambda pair: (pair[0], pair[1] or pair[0])):
        factor_month = given or month
        data = {
            "month": month.isoformat(),
            **({"factor_month": factor_month.isoformat()} if factor_month != month else {}),
            **_figures_of(catalog.factors(factor_month, tax_percent=catalog.rules.tax_percent), catalog.rules),
            "invented": catalog.invented_factors(factor_month),
            "issuer": {name: getattr(retailer, name) for name in ISSUER},
            "transfer": retailer.transfer,
            "plans": {plan.code: plan.name for plan in catalog.plans.values()},
            **({"logo": logo.digest} if logo else {}),
            **formats.for_new_bills(),
        }
        ids[month, given] = Basis.objects.get_or_create(digest=digest_of(data), defaults={"data": data})[0].pk
    return ids


def _figures_of(factors: Factors, rules: Rules) -> dict[str, Any]:
    """The part of a basis that a bill is rated with."""
    blocks = {code: None if figure is None else str(figure) for code, figure in factors.block_units.items()}
    return {
        **({"block_units": blocks} if blocks else {}),
        "levy": None if factors.levy is None else str(factors.levy),
        "subsidy": str(factors.subsidy),
        "units": {code: str(unit) for code, unit in factors.units.items()},
        "rules": {name: value for name, value in rules._asdict().items() if value or name not in Rules._field_defaults},
    }


def digest_of(data: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def factors_of(basis: Basis) -> Factors:
    data = basis.data
    return Factors(
        levy=None if data["levy"] is None else Decimal(data["levy"]),
        subsidy=Decimal(data["subsidy"]),
        units={code: Decimal(unit) for code, unit in data["units"].items()},
        block_units={code: figure and Decimal(figure) for code, figure in data.get("block_units", {}).items()},
    )


def factor_month_in(basis: Basis) -> date:
    """The month whose levy, subsidy and units it holds."""
    return date.fromisoformat(basis.data.get("factor_month", basis.data["month"]))


def rules_of(basis: Basis) -> Rules:
    return Rules(**basis.data["rules"])


def rerate(bill: Bill | Restatement, basis: Basis, catalog: Catalog) -> Rating:
    """What today's rating makes of a bill's stored inputs. `audit` uses the bill's own format instead."""
    if supply := supply_of(bill.month, bill.inputs, catalog.prices):
        return rate(supply, factors_of(basis), rules_of(basis))
    return rate_items(carried_of(bill.inputs), rules_of(basis))
