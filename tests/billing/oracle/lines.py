"""The oracle's lines for one segment. `cases` collects the names of the rules that were used."""

from dataclasses import dataclass
from fractions import Fraction

from tests.billing.oracle.days import NATIONAL_HOLIDAYS, cut_at_sen, days, half_up, months_on

WEEK = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
TIMES = [f"{slot // 2:02}:{slot % 2 * 30:02}" for slot in range(48)]


class Held(Exception):
    """Its argument is the reason."""


@dataclass
class Stretch:
    """A segment. `size` is in its plan's `unit`."""

    days: list
    unit: str
    size: Fraction
    version: dict
    exact: Fraction = None
    kwh: Fraction = None
    ratio: Fraction = None
    weights: dict = None

    @property
    def kilo(self):
        return self.size / 10 if self.unit == "amperes" else self.size


def base_line(segment, unused, cases):
    base = segment.version.get("base")
    if not base:
        return 0
    if "amount" in base:
        form, monthly = "one amount", Fraction(base["amount"])
    elif "steps" in base:
        covering = [step for step in base["steps"] if segment.kilo <= step["up_to"]]
        form, step = ("in a step", covering[0]) if covering else ("past the steps", base["steps"][-1])
        monthly = Fraction(step["amount"]) + max(0, segment.kilo - step["up_to"]) * Fraction(base["per_unit"])
    elif "per_unit" in base:
        form, monthly = "per unit", Fraction(base["per_unit"]) * segment.kilo
    else:
        form, monthly = "by amperes", Fraction(base[int(segment.size)])
    halved = unused and segment.version.get("halve_unused", True)
    cases.add(f"base {form}")
    if unused:
        cases.add("base halved" if halved else "base not halved")
    return cut_at_sen(monthly * segment.ratio / (2 if halved else 1))


def through_tiers(tiers, kwh, segment, block_kwh=0):
    yen, listed, lower = 0, block_kwh, half_up(block_kwh * segment.ratio)
    for tier in tiers:
        if "up_to" not in tier:
            upper = kwh
        elif segment.version.get("tier_proration") == "width":
            upper, listed = lower + half_up((tier["up_to"] - listed) * segment.ratio), tier["up_to"]
        else:
            upper = half_up(tier["up_to"] * segment.ratio)
        yen += max(0, min(kwh, upper) - lower) * Fraction(tier["price"])
        lower = upper
    return yen


def bands_of_day(version, day, cases):
    """The index of each half-hour's band."""
    off, month_day = version.get("holidays", {}), f"{day:%m-%d}"
    holiday = WEEK[day.weekday()] in off.get("weekly", ()) or month_day in off.get("dates", ())
    if not holiday and off.get("national") and day in NATIONAL_HOLIDAYS:
        holiday = True
        cases.add("national holiday")

    def in_season(name):
        for first, last in (span.split("..") for span in version["seasons"][name]):
            if first <= month_day <= last:
                return True
            if first > last and not last < month_day < first:
                cases.add("season over New Year")
                return True
        return False

    def in_hours(spans, time):
        ends = (span.split("-") for span in spans)
        return any(start <= time < end if start < end else not end <= time < start for start, end in ends)

    possible = [
        (index, band.get("hours"))
        for index, band in enumerate(version["bands"])
        if ("season" not in band or in_season(band["season"]))
        and ("days" not in band or (band["days"] == "holidays") == holiday)
    ]
    return [next(index for index, hours in possible if not hours or in_hours(hours, time)) for time in TIMES]


def band_lines(segment, cases):
    bands = segment.version["bands"]
    shares = [0] * len(bands)
    for day in segment.days:
        for index, weight in zip(bands_of_day(segment.version, day, cases), segment.weights[day], strict=True):
            shares[index] += weight
    used = [(band, share) for band, share in zip(bands, shares, strict=True) if share]
    yen, left = 0, segment.kwh
    for band, share in used:
        kwh = left if band is used[-1][0] else min(left, half_up(segment.exact * share / sum(shares)))
        left -= kwh
        yen += through_tiers(band.get("tiers") or [band], kwh, segment)
        cases.add("band with tiers" if "tiers" in band else "band with a price")
    return yen


def spot_prices(book, area, these_days):
    """In sen."""
    prices = [sen for day in these_days for sen in book["prices"][area].get(day, [None])]
    if None in prices:
        raise Held("missing_factor")
    return prices


def with_loss_and_tax(book, yen, rule):
    tax = Fraction(book["catalog"]["terms"]["tax_percent"], 100)
    return yen / (1 - Fraction(rule["loss_percent"]) / 100) * (1 + tax)


def spot_line(book, area, segment, cases):
    spot = segment.version["spot"]
    prices = spot_prices(book, area, segment.days)
    if "cap" in spot and max(prices) > (cap := int(Fraction(spot["cap"]) * 100)):
        prices = [min(sen, cap) for sen in prices]
        cases.add("spot capped")
    cases.add("spot beside " + next((key for key in ("tiers", "bands") if key in segment.version), "neither"))
    weights = [weight for day in segment.days for weight in segment.weights[day]]
    mean = Fraction(sum(sen * weight for sen, weight in zip(prices, weights, strict=True)), 100 * sum(weights))
    return cut_at_sen(with_loss_and_tax(book, segment.exact * mean, spot))


def published_or_from_fuel(book, adjustment, month, cases, *, published, slope):
    if figure := adjustment.get(published, {}).get(f"{month:%Y-%m}"):
        cases.add(f"published {published}")
        return Fraction(figure)
    trade = book["catalog"]["fuel_prices"].get(f"{month:%Y-%m}")
    if not trade or slope not in adjustment:
        raise Held("missing_factor")
    cases.add(f"formula with {slope}")
    average = half_up(sum(Fraction(weight) * trade[fuel] for fuel, weight in adjustment["weights"].items()) / 100) * 100
    average = min(average, adjustment.get("cap", average))
    return half_up(Fraction(average - adjustment["base_price"], 1000) * Fraction(adjustment[slope]), 2)


def unit_of(book, adjustment, month, cases):
    market = adjustment.get("market")
    if not market or f"{month:%Y-%m}" in adjustment.get("units", {}):
        return published_or_from_fuel(book, adjustment, month, cases, published="units", slope="per_1000")
    start = months_on(month, -market["months_before"], on=market["from_day"])
    prices = spot_prices(book, market["area"], days(start, months_on(start, 1)))
    mean = cut_at_sen(Fraction(sum(prices), 100 * len(prices)))
    if "cap" in market and mean > Fraction(market["cap"]):
        mean = Fraction(market["cap"])
        cases.add("market capped")
    distance = max(0, mean - Fraction(market["upper"])) + min(0, mean - Fraction(market["lower"]))
    cases.add("market " + ("above" if distance > 0 else "below" if distance else "between"))
    return half_up(with_loss_and_tax(book, distance, market), 2)


def rate_segment(book, segment, *, area, month, unused, cases):
    """The sum of its lines, the part of that which a percentage discount goes by, and its billed kWh."""
    version, ratio, catalog = segment.version, segment.ratio, book["catalog"]
    block = version.get("block", {"kwh": 0, "amount": 0, "kind": "none"})
    minimum_block, included = block.get("kind", "minimum") == "minimum", half_up(block["kwh"] * ratio)
    billed = max(segment.kwh, included) if minimum_block else segment.kwh
    if "block" in version:
        cases.add(f"{block.get('kind', 'minimum')} block {'not used up' if segment.kwh < included else 'used up'}")
    if "tiers" in version and ratio != 1:
        cases.add(f"tiers prorated by {version.get('tier_proration', 'cumulative')}")

    priced = base_line(segment, unused, cases) + cut_at_sen(Fraction(block["amount"]) * ratio)
    priced += through_tiers(version.get("tiers", []), segment.kwh, segment, block["kwh"])
    priced += band_lines(segment, cases) if "bands" in version else 0
    yen = priced + (spot_line(book, area, segment, cases) if "spot" in version else 0)
    for charge in version.get("charges", []):
        price, count = Fraction(charge["price"]), segment.kilo if charge["per"] == "size" else 1
        yen += price * billed if charge["per"] == "kwh" else cut_at_sen(price * count * ratio)
        cases.add(f"charge per {charge['per']}")
    for adjustment in (catalog["adjustments"][code] for code in version.get("adjustments", [])):
        unit = unit_of(book, adjustment, month, cases)
        if minimum_block and adjustment.keys() & {"block_units", "block_per_1000"}:
            own = published_or_from_fuel(
                book, adjustment, month, cases, published="block_units", slope="block_per_1000"
            )
            yen += cut_at_sen(own * ratio) + unit * (billed - included)
        else:
            yen += unit * billed
    if subsidy := catalog["subsidy"].get(f"{month:%Y-%m}"):
        yen -= Fraction(subsidy) * billed
        cases.add("subsidy")
    if "minimum" in version and yen < (least := cut_at_sen(Fraction(version["minimum"]) * ratio)):
        yen = least
        cases.add("minimum")
    return yen, priced, billed
