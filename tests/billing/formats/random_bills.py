"""Random versions of every shape, and random supplies on them, with no database."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import numpy as np

from kenshin.tariffs.models import Plan, PlanVersion
from kenshin.tariffs.rating import Factors, Period, Segment, Supply
from kenshin.tariffs.rating.half_hours import SLOTS, measures_of, weights_of
from kenshin.tariffs.rating.sizes import contract_power

OPTIONS = ["gas", "large", "percent", "capped", "per-kwh", "cover", "no-discount"]
CONDITIONS = [
    {"season": "summer", "days": "workdays", "hours": ["13:00-16:00"]},
    {"hours": ["23:00-07:00"]},
    {"days": "holidays"},
    {"season": "summer"},
]


def yen(random, low, high):
    return Decimal(random.randint(low * 100, high * 100)).scaleb(-2)


def some_tiers(random, above=0):
    bounds = [{"up_to": bound} for bound in sorted(random.sample(range(above + 1, 400), random.randint(0, 3)))]
    return [bound | {"price": str(yen(random, 0, 45))} for bound in [*bounds, {}]]


def some_base(random, size):
    steps = [{"up_to": up_to, "amount": str(yen(random, 0, 4000))} for up_to in (3, 5)[: random.randint(1, 2)]]
    per_unit = {"per_unit": str(yen(random, 0, 1200))}
    forms = [{}, {"amount": str(yen(random, 0, 2000))}]
    if size != "none":
        forms += [per_unit, per_unit | {"steps": steps}]
    if size == "amperes":
        forms += [{str(amperes): str(yen(random, 0, 2000)) for amperes in (10, 15, 30, 60)}] * 4
    return random.choice(forms)


def some_energy(random):
    shape = random.choice(["tiers", "tiers", "minimum", "fixed", "bands", "spot", "bands and spot", "tiers and spot"])
    figures = {"tiers": some_tiers(random)} if "tiers" in shape else {}
    if shape in ("minimum", "fixed"):
        block = {"kind": shape, "kwh": random.choice([8, 15, 300]), "amount": str(yen(random, 300, 9000))}
        figures = {"block": block, "tiers": some_tiers(random, above=block["kwh"])}
    if "bands" in shape:
        conditions = [*(each for each in CONDITIONS if random.random() < 0.6), {}]
        forms = [[{"price": str(yen(random, 0, 45))}, {"tiers": some_tiers(random)}] for _ in conditions]
        figures = {
            "seasons": {"summer": ["07-01..09-30"]},
            "holidays": {"weekly": ["sun"], "national": True},
            "bands": [{"name": f"区分{n}", **each, **random.choice(forms[n])} for n, each in enumerate(conditions)],
        }
    if "spot" in shape:
        figures["spot"] = {"loss_percent": str(yen(random, 0, 9)), **random.choice([{}, {"cap": "20.50"}])}
    return figures


def some_version(random, pk):
    size = random.choice(["amperes", "amperes", "kva", "kw", "demand", "none"])
    version = PlanVersion(
        pk=pk,
        plan=Plan(code=f"plan-{pk}", size=size),
        effective_on=date(2020, 1, 1),
        adjustments=random.sample(["fuel", "island"], random.randint(0, 2)),
        discounts={
            "gas": 102,
            "large": 5000,
            "percent": {"percent": str(yen(random, 0, 9))},
            "capped": {"percent": "8", "cap": 300},
            "per-kwh": {"per_kwh": str(yen(random, 0, 2))},
        },
        addons={"cover": random.choice([0, 330])},
        fees=dict(random.sample([("transfer", 220), ("sms", 0), ("paper", 110), ("card", 55)], 2)),
        proration=random.choice(["period", "period", "calendar", "thirty"]),
    )
    pers = random.sample(["kwh", "month", "size"][: 2 if size == "none" else 3], random.randint(0, 2))
    version.charge_figures = some_energy(random) | {
        "base": some_base(random, size),
        "halve_unused": random.random() < 0.7,
        "tier_proration": random.choice(["cumulative", "width"]),
        "charges": [{"name": per, "per": per, "price": str(yen(random, 0, 30))} for per in pers],
        **random.choice([{}, {"minimum": str(yen(random, 0, 3000))}]),
    }
    return version


def some_factors(random):
    return Factors(
        levy=yen(random, 0, 5),
        subsidy=random.choice([Decimal(0), yen(random, 0, 7)]),
        units={"fuel": yen(random, -12, 5), "island": yen(random, -1, 1)},
        block_units=random.choice([{}, {"fuel": yen(random, -180, 70)}]),
    )


def some_segment(random, prices, *, start_on, end_on, before, kwh):
    size = {"amperes": 0, "capacity": 0}
    measures = {}
    if prices.needs.half_hours:
        numbers, count = np.random.default_rng(random.getrandbits(32)), SLOTS * (end_on - start_on).days
        wh, spot_sen = numbers.integers(0, random.choice([1, 900]), count), numbers.integers(1, 4000, count)
        weights = weights_of(prices, start_on=start_on, end_on=end_on, wh=wh, agreed=False, spot_sen=spot_sen)
        measures = measures_of(prices, weights, kwh=kwh)
    if prices.size_unit == "amperes":
        size["amperes"] = random.choice([10, 15, 30, 60])
    elif prices.size_unit == "demand":
        measures["peak"] = {"day": str(start_on), "slot": 37, "wh": random.choice([249, 250, 749, 750, 6100])}
        size["capacity"] = contract_power(measures["peak"]["wh"])
    elif prices.size_unit != "none":
        size["capacity"] = random.choice([3, 4, 12, Decimal("0.5") if prices.size_unit == "kw" else 1])
    metered = Decimal(int((before + kwh) * 1_000_000)) / 1_000_000
    return Segment(start_on=start_on, end_on=end_on, prices=prices, metered=metered, measures=measures, **size)


def some_supply(random, versions, carried=()):
    start_on = date(2024, 1, 1) + timedelta(random.randint(0, 1500))
    length = random.randint(20, 40)
    end_on = start_on + timedelta(length)
    cuts = [0, length] if random.random() < 0.3 else sorted(random.sample(range(length + 1), random.randint(2, 4)))
    segments, before, most = [], Fraction(0), random.choice([0, 3, 4000, 4000])
    for first, end in pairwise(start_on + timedelta(cut) for cut in cuts):
        kwh = Fraction(random.randint(0, most), random.choice([10, 7]))
        prices = random.choice(versions).prices(names={})
        segments.append(some_segment(random, prices, start_on=first, end_on=end, before=before, kwh=kwh))
        before += kwh
    options = random.sample(OPTIONS, random.randint(0, 3))
    fee_for = random.sample(["debit", "card", "transfer", "sms", "paper"], random.randint(0, 2))
    return Supply(Period(end_on.replace(day=1), start_on, end_on), segments, options, fee_for, carried)
