"""The arithmetic of one bill. Its lines add up to its total exactly: what is cut off has a line of its own."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from kenshin.tariffs.rating.periods import denominator
from kenshin.tariffs.rating.rounding import half_up, included_tax, prorate_kwh, prorate_yen
from kenshin.tariffs.rating.values import Carried, Factors, Line, MissingFactor, Prices, Rating, Rules, Segment, Supply

LEVY = "levy"
FEE_LABELS = {
    "transfer": "振込票発行手数料",
    "sms": "SMS決済手数料",
    "store": "コンビニ払込票発行手数料",
    "paper": "検針票郵送手数料",
}


def rate(supply: Supply, factors: Factors, rules: Rules) -> Rating:
    if factors.levy is None:
        raise MissingFactor(LEVY)
    of_days = denominator(supply.period, rules)
    last = len(supply.segments) - 1
    prices = supply.segments[last].prices
    kwh = int(half_up(supply.segments[last].metered))
    lines: list[Line] = []

    exact, counted = Decimal(0), 0
    for index, segment in enumerate(supply.segments):
        reached = kwh if index == last else int(half_up(segment.metered))
        exact += _rate_segment(lines, index, segment, reached - counted, of_days, factors, unused=kwh == 0)
        counted = reached

    for code in supply.options:
        if full := prices.discounts.get(code):
            discount = min(Decimal(full), max(exact, Decimal(0)))
            exact -= discount
            label = prices.names.get(code, code)
            lines.append(
                Line(kind="discount", label=label, amount=str(-discount), segment=last, code=code, unit_price=str(full))
            )

    charge = int(exact)
    if charge != exact:
        lines.append(
            {"kind": "rounding", "label": "円未満切り捨て", "amount": str(charge - exact), "before": str(exact)}
        )

    levy = int(kwh * factors.levy)
    lines.append(
        {"kind": LEVY, "label": "再エネ賦課金", "amount": str(levy), "quantity": kwh, "unit_price": str(factors.levy)}
    )

    fees = 0
    for code in supply.fee_for:
        if fees := prices.fees.get(code, 0):
            lines.append(Line(kind="fee", label=FEE_LABELS[code], amount=str(fees), segment=last, code=code))
            break

    return _totalled(lines, supply.carried, rules, kwh=kwh, charge=charge, levy=levy, fees=fees)


def rate_items(items: Sequence[Carried], rules: Rules) -> Rating:
    """An invoice that has no period, and so nothing but carried items."""
    return _totalled([], items, rules, kwh=0, charge=0, levy=0, fees=0)


def _totalled(
    lines: list[Line], items: Sequence[Carried], rules: Rules, *, kwh: int, charge: int, levy: int, fees: int
) -> Rating:
    other = untaxed = 0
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
    previous = bound = 0
    for up_to, _price in prices.tiers:
        if up_to is None:
            yield None
        else:
            if prices.tier_proration == "width":
                bound += prorate_kwh(up_to - previous, days, of_days)
            else:
                bound = prorate_kwh(up_to, days, of_days)
            previous = up_to
            yield bound


def _rate_segment(
    lines: list[Line], index: int, segment: Segment, kwh: int, of_days: int, factors: Factors, *, unused: bool
) -> Decimal:
    """Add a segment's lines, and return their sum."""
    prices = segment.prices
    days = (segment.end_on - segment.start_on).days

    monthly = prices.base[segment.amperes]
    subtotal = prorate_yen(monthly, days, of_days * 2 if unused else of_days)
    lines.append(_prorated("base", "基本料金", index, subtotal, monthly, days, of_days))
    if unused:
        lines[-1]["halved"] = True

    above = 0
    for number, bound in enumerate(tier_bounds(prices, days, of_days)):
        reached = kwh if bound is None or kwh < bound else bound
        if reached > above:
            label = f"電力量料金 第{number + 1}段階" if len(prices.tiers) > 1 else "電力量料金"
            subtotal += _per_kwh(lines, "energy", label, index, reached - above, prices.tiers[number].price)
            lines[-1]["above"], lines[-1]["up_to"] = above, bound
            above = reached

    for code in prices.adjustments:
        if code not in factors.units:
            raise MissingFactor(code)
        subtotal += _per_kwh(lines, "adjustment", prices.names.get(code, code), index, kwh, factors.units[code])
        lines[-1]["code"] = code

    if factors.subsidy:
        subtotal += _per_kwh(lines, "subsidy", "国の支援による値引き", index, kwh, -factors.subsidy)

    if prices.minimum is not None and subtotal < (minimum := prorate_yen(prices.minimum, days, of_days)):
        lines.append(
            _prorated("minimum", "最低月額料金との差額", index, minimum - subtotal, prices.minimum, days, of_days)
        )
        lines[-1]["before"] = str(subtotal)
        subtotal = minimum
    return subtotal


def _per_kwh(lines: list[Line], kind: str, label: str, segment: int, quantity: int, unit: Decimal) -> Decimal:
    amount = quantity * unit + 0
    lines.append(
        {
            "kind": kind,
            "label": label,
            "amount": str(amount),
            "segment": segment,
            "quantity": quantity,
            "unit_price": str(unit),
        }
    )
    return amount


def _prorated(kind: str, label: str, segment: int, amount: Decimal, monthly: Decimal, days: int, of_days: int) -> Line:
    return {
        "kind": kind,
        "label": label,
        "amount": str(amount),
        "segment": segment,
        "unit_price": str(monthly),
        "days": days,
        "of_days": of_days,
    }
