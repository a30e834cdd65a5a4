"""The arithmetic of one bill. Its lines add up to its total exactly: what is cut off has a line of its own."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from kenshin.tariffs.rating.charge import RatedPart
from kenshin.tariffs.rating.charges.tiers import TierCharge
from kenshin.tariffs.rating.per_bill import FEES, addon_line, discount_line
from kenshin.tariffs.rating.per_bill import LEVY as LEVY
from kenshin.tariffs.rating.periods import denominator_of
from kenshin.tariffs.rating.rounding import half_up, included_tax
from kenshin.tariffs.rating.values import Carried, Factors, Line, MissingFactor, Prices, Rating, Rules, Supply

FEE_LABELS = {code: name.ja for code, name in FEES.items()}


def rate(supply: Supply, factors: Factors, rules: Rules) -> Rating:
    if factors.levy is None:
        raise MissingFactor(LEVY)
    of_days = denominator_of(supply, rules)
    last = len(supply.segments) - 1
    prices = supply.segments[last].prices
    kwh = int(half_up(supply.segments[last].metered))
    lines: list[Line] = []

    exact = before = Decimal(0)
    counted = billed_kwh = 0
    for index, segment in enumerate(supply.segments):
        reached = kwh if index == last else int(half_up(segment.metered))
        part = RatedPart(
            index=index,
            segment=segment,
            metered_before=before,
            kwh=reached - counted,
            billed_kwh=reached - counted,
            days=(segment.end_on - segment.start_on).days,
            of_days=of_days,
            unused=kwh == 0,
            tax_percent=rules.tax_percent,
        )
        for each in segment.prices.charges:
            for line in each.lines(part, factors):
                lines.append(line)
                part.subtotal += Decimal(line["amount"])
        exact += part.subtotal
        counted, before, billed_kwh = reached, segment.metered, billed_kwh + part.billed_kwh

    for code in supply.options:
        if prices.discounts.get(code):
            lines.append(discount_line(code, prices, lines=lines, kwh=kwh, charge=exact, segment=last))
            exact += Decimal(lines[-1]["amount"])

    charge = int(exact)
    if charge != exact:
        lines.append(
            {"kind": "rounding", "label": "円未満切り捨て", "amount": str(charge - exact), "before": str(exact)}
        )

    levy, unit = int(billed_kwh * factors.levy), str(factors.levy)
    lines.append(
        {"kind": LEVY, "label": "再エネ賦課金", "amount": str(levy), "quantity": billed_kwh, "unit_price": unit}
    )

    fees = 0
    for code in supply.fee_for:
        if fees := prices.fees.get(code, 0):
            lines.append(Line(kind="fee", label=FEE_LABELS[code], amount=str(fees), segment=last, code=code))
            break

    addons = 0
    for code in supply.options:
        if prices.addons.get(code):
            lines.append(addon_line(code, prices, segment=last))
            addons += prices.addons[code]

    return _totalled(lines, supply.carried, rules, kwh=kwh, charge=charge, levy=levy, fees=fees, addons=addons)


def rate_items(items: Sequence[Carried], rules: Rules) -> Rating:
    """An invoice that has no period, and so nothing but carried items."""
    return _totalled([], items, rules, kwh=0, charge=0, levy=0, fees=0, addons=0)


def _totalled(
    lines: list[Line],
    items: Sequence[Carried],
    rules: Rules,
    *,
    kwh: int,
    charge: int,
    levy: int,
    fees: int,
    addons: int,
) -> Rating:
    other, untaxed = addons, 0
    for item in items:
        other += item.amount
        untaxed += 0 if item.taxable else item.amount
        lines.append(Line(kind=item.kind, label=item.label, amount=str(item.amount), taxable=item.taxable))
    total = charge + levy + fees + other
    return Rating(kwh, charge, levy, fees, other, total, included_tax(total - untaxed, rules.tax_percent), lines)


def fee_reasons(payment_method: str, *, paper: bool) -> tuple[str, ...]:
    """What a bill may bear a fee for. The first that the version charges applies, and never two."""
    return (payment_method, "paper") if paper else (payment_method,)


def tier_bounds(prices: Prices, days: int, of_days: int) -> Iterator[int | None]:
    """The upper bound of each tier over that share of a month; None for the open one."""
    tiers = prices.charge(TierCharge)
    return tiers.tiering.bounds(days, of_days) if tiers else iter(())
