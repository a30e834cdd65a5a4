"""Today's rating and postings are those of the newest formats, so that none changes without a new number."""

import json
from datetime import date, timedelta
from random import Random

from kenshin.billing import formats, stored
from kenshin.billing.ledger import BILL_ACCOUNTS, bill_postings
from kenshin.tariffs.rating import Carried, Rules, rate, rate_items
from kenshin.tariffs.rating.lines import WORDING_KEYS
from kenshin.tariffs.rating.periods import due_date
from tests.billing.formats.random_bills import some_factors, some_supply, some_version

NEEDS_A_FORMAT = "Today's code differs from the newest format. If that is meant, add a format: see docs/formats.md."
AMOUNTS = ("kwh", "charge", "levy", "fees", "other", "total", "tax")


def some_bills(count=1200):
    """Each as today's code makes it, and as the newest format rates it from what would be stored."""
    for random in map(Random, range(count)):
        versions = {pk: some_version(random, pk) for pk in (1, 2)}
        rules = Rules(random.randint(3, 6), due_days=random.randint(1, 45), tax_percent=random.choice([8, 10]))
        rules = rules._replace(due_day_of_month=random.choice([None, 1, 27, 31]))
        factors = some_factors(random)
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
        lines = [{key: value for key, value in line.items() if key not in WORDING_KEYS} for line in rating.lines]
        assert lines == expected.lines, NEEDS_A_FORMAT
        assert all(getattr(rating, name) == expected.columns[name] for name in AMOUNTS), NEEDS_A_FORMAT
        assert due_on in expected.due_dates, NEEDS_A_FORMAT
        posted = dict(zip(BILL_ACCOUNTS, bill_postings(rating, carried), strict=True))
        assert posted == dict.fromkeys(BILL_ACCOUNTS, 0) | postings(expected, inputs), NEEDS_A_FORMAT
        kinds |= {line["kind"] for line in lines}
    assert kinds >= {"base", "block", "energy", "band", "spot", "further", "adjustment", "subsidy", "minimum"}
    assert kinds >= {"discount", "rounding", "levy", "fee", "addon"}
