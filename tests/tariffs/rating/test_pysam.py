"""NREL's PySAM rated the same tariffs and households. `python -m benchmarks.record_pysam` records its figures."""

import json
from decimal import Decimal

from tests.billing.oracle.entering import as_catalog
from tests.tariffs.rating.shapes import bill, prices_of
from tests.tariffs.rating.supplies import values
from tests.tariffs.rating.time_of_use import MONTHS, RECORDED, SEEDS, household, tariff


def energy_charges(seed):
    prices = prices_of(as_catalog(tariff(seed)))
    for month, wh in zip(MONTHS, household(seed), strict=True):
        rating = bill(prices, sum(wh) // 1000, first=month[0], days=len(month), period_days=len(month), wh=wh)
        yield f"{sum(map(Decimal, values(rating, 'band'))):.2f}"


def test_time_of_use_energy_charges_are_pysam_s_to_the_sen():
    assert [" ".join(energy_charges(seed)) for seed in SEEDS] == json.loads(RECORDED.read_text())["yen_by_month"]
