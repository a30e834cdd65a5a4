"""Today's rating and postings are those of the newest formats, so that none changes without a new number."""

import json
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from random import Random

from kenshin.billing import formats, stored
from kenshin.billing.ledger import BILL_ACCOUNTS, bill_postings
from kenshin.tariffs.models import Plan, PlanVersion
from kenshin.tariffs.rating import Carried, Factors, Period, Rules, Segment, Supply, rate, rate_items
from kenshin.tariffs.rating.periods import due_date

NEEDS_A_FORMAT = "Today's code differs from the newest format. If that is meant, add a format: see docs/formats.md."
AMOUNTS = ("kwh", "charge", "levy", "fees", "other", "total", "tax")


def yen(random, low, high):
    return Decimal(random.randint(low * 100, high * 100)).scaleb(-2)


def some_version(random, pk):
    bounds = [{"up_to": bound} for bound in sorted(random.sample(range(1, 400), random.randint(0, 3)))]
    return PlanVersion(
        pk=pk,
        plan=Plan(code="plan"),
        effective_on=date(2020, 1, 1),
        base={str(amperes): str(yen(random, 0, 2000)) for amperes in (10, 30, 60)},
        tiers=[bound | {"price": str(yen(random, 0, 45))} for bound in [*bounds, {}]],
        tier_proration=random.choice(["cumulative", "width"]),
        minimum=random.choice([None, yen(random, 0, 3000)]),
        adjustments=random.sample(["fuel", "island"], random.randint(0, 2)),
        discounts={"gas": 102, "large": 5000},
        fees=dict(random.sample([("transfer", 220), ("sms", 0), ("paper", 110)], 2)),
    )


def some_supply(random, versions, carried):
    start_on = date(2024, 1, 1) + timedelta(random.randint(0, 1500))
    length = random.randint(20, 40)
    end_on = start_on + timedelta(length)
    cuts = [0, length] if random.random() < 0.3 else sorted(random.sample(range(length + 1), random.randint(2, 4)))
    segments, metered, most = [], Decimal(0), random.choice([0, 3, 4000])
    for first, end in pairwise(start_on + timedelta(cut) for cut in cuts):
        metered += Decimal(random.randint(0, most)) / 10
        prices = random.choice(versions).prices(names={})
        segments.append(Segment(first, end, prices, random.choice([10, 30, 60]), metered))
    options = random.sample(["gas", "large", "no-discount"], random.randint(0, 3))
    fee_for = random.sample(["debit", "transfer", "sms", "paper"], random.randint(0, 2))
    return Supply(Period(end_on.replace(day=1), start_on, end_on), segments, options, fee_for, carried)


def some_bills(count=3000):
    """Each as today's code makes it, and as the newest format rates it from what would be stored."""
    for random in map(Random, range(count)):
        versions = {pk: some_version(random, pk) for pk in (1, 2)}
        rules = Rules(random.randint(3, 6), due_days=random.randint(1, 45), tax_percent=random.choice([8, 10]))
        units = {"fuel": yen(random, -12, 5), "island": yen(random, -1, 1)}
        factors = Factors(yen(random, 0, 5), random.choice([Decimal(0), yen(random, 0, 7)]), units)
        carried = [
            Carried("correction", "訂正差額", random.randint(-20_000, 5000), random.random() < 0.5)
            for _ in range(random.randint(0, 2))
        ]
        supply = some_supply(random, list(versions.values()), carried) if random.random() < 0.9 else None
        rating = rate(supply, factors, rules) if supply else rate_items(carried, rules)
        due_from = date(2024, 12, 1) + timedelta(random.randint(0, 160))
        inputs = json.loads(json.dumps(stored.inputs_of(supply, carried, payment_method="debit", due_from=due_from)))
        basis = stored._figures_of(factors, rules)
        expected = formats.INPUTS.by_number[formats.INPUTS.newest](inputs, basis, versions)
        yield rating, due_date(due_from, rules), carried, inputs, expected


def test_todays_rating_and_postings_are_the_newest_formats():
    kinds, postings = set(), formats.POSTINGS.by_number[formats.POSTINGS.newest]
    for rating, due_on, carried, inputs, expected in some_bills():
        lines = [{key: value for key, value in line.items() if key != "label"} for line in rating.lines]
        assert lines == expected.lines, NEEDS_A_FORMAT
        assert all(getattr(rating, name) == expected.columns[name] for name in AMOUNTS), NEEDS_A_FORMAT
        assert due_on in expected.due_dates, NEEDS_A_FORMAT
        posted = dict(zip(BILL_ACCOUNTS, bill_postings(rating, carried), strict=True))
        assert posted == dict.fromkeys(BILL_ACCOUNTS, 0) | postings(expected, inputs), NEEDS_A_FORMAT
        kinds |= {line["kind"] for line in lines}
    assert kinds >= {"base", "energy", "adjustment", "subsidy", "minimum", "discount", "rounding", "levy", "fee"}
