"""Random bills against a second implementation, in fractions, that shares no code with the product."""

from calendar import monthrange
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from math import floor

from hypothesis import given, settings
from hypothesis import strategies as st

from kenshin.tariffs.rating import Carried, Factors, Period, Prices, Segment, Supply, Tier, rate
from kenshin.tariffs.rating.bill import fee_reasons
from kenshin.tariffs.rating.usage import Reading, Span, metered
from tests.tariffs.rating.supplies import FEES, RULES

AMPERES = (10, 15, 20, 30, 40, 50, 60)


def half_up(value):
    return floor(value + Fraction(1, 2))


def to_sen(value):
    return Fraction(floor(value * 100), 100)


def energy(prices, kwh, ratio):
    bounds = [tier.up_to for tier in prices.tiers[:-1]]
    if prices.tier_proration == "width":
        bounds = list(accumulate(half_up((high - low) * ratio) for low, high in pairwise([0, *bounds])))
    else:
        bounds = [half_up(bound * ratio) for bound in bounds]
    edges = pairwise([0, *(min(bound, kwh) for bound in bounds), kwh])
    return sum((high - low) * Fraction(tier.price) for (low, high), tier in zip(edges, prices.tiers, strict=True))


def oracle(period, parts, read, factors, options, method, paper, carried):
    period_days, month_days = (period.end_on - period.start_on).days, monthrange(*period.start_on.timetuple()[:2])[1]
    denominator = period_days if abs(period_days - month_days) <= 5 else month_days
    weights = list(accumulate((days * amperes for _, amperes, days in parts), initial=0))
    reached = [half_up(Fraction(read) * weight / weights[-1]) for weight in weights]
    charge = 0
    for (prices, amperes, days), (before, after) in zip(parts, pairwise(reached), strict=True):
        ratio, kwh = Fraction(days, denominator), after - before
        amount = to_sen(Fraction(prices.base[amperes]) * ratio / (1 if reached[-1] else 2)) + energy(prices, kwh, ratio)
        amount += kwh * (sum(Fraction(factors.units[code]) for code in prices.adjustments) - Fraction(factors.subsidy))
        charge += amount if prices.minimum is None else max(amount, to_sen(Fraction(prices.minimum) * ratio))
    last = parts[-1][0]
    charge = floor(max(0, charge - sum(last.discounts.get(option, 0) for option in options)))
    levy = floor(reached[-1] * Fraction(factors.levy))
    fees = 0 if not last.fees else 220 if method in ("transfer", "sms") else 110 if paper else 0
    other = sum(item.amount for item in carried)
    tax = floor((charge + levy + fees + sum(item.amount for item in carried if item.taxable)) * Fraction(10, 110))
    return reached[-1], charge, levy, fees, other, charge + levy + fees + other, tax


def yen(random, low, high):
    return Decimal(random.randint(low * 100, high * 100)).scaleb(-2)


def some_prices(random):
    bounds = sorted(random.sample(range(1, 500), random.randint(0, 3)))
    return Prices(
        id=0,
        plan="plan",
        effective_on=date.min,
        base={amperes: yen(random, 0, 3000) for amperes in AMPERES},
        tiers=[Tier(bound, yen(random, 25, 50)) for bound in [*bounds, None]],
        tier_proration=random.choice(["width", "cumulative"]),
        minimum=random.choice([None, yen(random, 0, 2000)]),
        adjustments=random.sample(["fuel", "island"], random.randint(0, 2)),
        discounts={"gas": 102, "large": random.randint(0, 2000)},
        fees=random.choice([{}, FEES]),
    )


def some_bill(random):
    first, period_days = date(2023, 1, 1) + timedelta(random.randrange(1500)), random.randint(20, 42)
    period = Period(date.min, first, first + timedelta(period_days))
    cuts = sorted(random.sample(range(period_days + 1), random.randint(2, 5)))
    if random.random() < 0.5:
        cuts[0], cuts[-1] = 0, period_days
    spans = [Span(first + timedelta(a), first + timedelta(b), random.choice(AMPERES)) for a, b in pairwise(cuts)]
    parts = [(some_prices(random), span.amperes, (span.end_on - span.start_on).days) for span in spans]
    read = Decimal(random.randint(0, random.choice([10, 100, 15000]))) / 10
    units = {"fuel": yen(random, -12, 5), "island": yen(random, -1, 1)}
    factors = Factors(yen(random, 0, 5), random.choice([Decimal(0), yen(random, 0, 7)]), units)
    options = random.sample(["gas", "large", "no-discount"], random.randint(0, 3))
    method, paper = random.choice(["debit", "card", "transfer", "sms"]), random.random() < 0.5
    carried = [Carried("x", "x", random.randint(0, 5000), random.random() < 0.5) for _ in range(random.randint(0, 2))]

    kwh = metered(period, spans, [Reading(spans[0].start_on, spans[-1].end_on, read)], {})
    segments = [Segment(*span[:2], *part[:2], upto) for span, part, upto in zip(spans, parts, kwh, strict=True)]
    supply = Supply(period, segments, options, fee_reasons(method, paper=paper), carried)
    return supply, rate(supply, factors, RULES), oracle(period, parts, read, factors, options, method, paper, carried)


bills = st.randoms(use_true_random=True).map(some_bill)


@settings(max_examples=1000)
@given(bills)
def test_every_figure_agrees_with_the_oracle(bill):
    _supply, rating, expected = bill
    assert rating[:7] == expected


@settings(max_examples=300)
@given(bills)
def test_lines_add_up_to_the_total_and_segments_to_the_days_and_kwh(bill):
    supply, rating, _expected = bill
    assert sum(Decimal(line["amount"]) for line in rating.lines) == rating.total
    assert sum(line["quantity"] for line in rating.lines if line["kind"] == "energy") == rating.kwh
    supplied = supply.segments[-1].end_on - supply.segments[0].start_on
    assert sum(line["days"] for line in rating.lines if line["kind"] == "base") == supplied.days
