"""Seeded time-of-use tariffs that PySAM can express, each with a household's year of half-hours.

PySAM has seasons of whole months, whole hours, and weekends but no other holidays. It does not round usage, so each
band's use is whole kWh in each month.
"""

from datetime import date
from itertools import pairwise
from random import Random

from tests.billing.oracle.days import DAY, days, months_on
from tests.billing.oracle.lines import bands_of_day
from tests.factories import FIXTURES

RECORDED = FIXTURES / "pysam.json"
SEEDS = range(20)
# PySAM's year begins on a Monday and has 365 days, as 2018 did.
MONTHS = [days(*ends) for ends in pairwise(months_on(date(2018, 1, 1), n) for n in range(13))]


def tariff(seed):
    """A version's keys."""
    random = Random(seed)

    def hours(starts, ends):
        return [f"{random.randint(*starts):02}:00-{random.randint(*ends):02}:00"]

    def season(starts, ends):
        return [f"{random.randint(*starts):02}-01..{date(2018, random.randint(*ends) + 1, 1) - DAY:%m-%d}"]

    conditions = [
        {"season": "summer", "days": "workdays", "hours": hours((11, 14), (15, 17))},
        {"season": "winter", "hours": hours((15, 18), (19, 21))},
        {"days": "holidays", "hours": hours((7, 10), (17, 21))},
        {"hours": hours((21, 23), (1, 7))},
    ]
    random.shuffle(conditions)
    bands = [
        {"name": f"時間帯{n}", **each, "price": f"{random.randint(10, 49)}.{random.randrange(100):02}"}
        for n, each in enumerate([*conditions, {}])
    ]
    seasons = {"summer": season((6, 7), (8, 10)), "winter": season((11, 12), (1, 3))}
    return {"seasons": seasons, "holidays": {"weekly": ["sat", "sun"]}, "bands": bands}


def household(seed):
    """For each month, the Wh of each half-hour."""
    random, version = Random(f"household {seed}"), tariff(seed)
    for month in MONTHS:
        bands = [band for day in month for band in bands_of_day(version, day, set())]
        used = random.choices(range(random.randint(100, 1500)), k=len(bands))
        for band in set(bands):
            used[bands.index(band)] += -sum(wh for wh, own in zip(used, bands, strict=True) if own == band) % 1000
        yield used
