"""What must hold of bands and spot prices, on seeded random plans and households."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from kenshin.tariffs.rating import Period
from kenshin.tariffs.rating.usage import Reading, Span, metered_exactly
from tests.tariffs.rating.shapes import bill, prices_of
from tests.tariffs.rating.supplies import values

TIERS = '[{ up_to = 120, price = "29.80" }, { up_to = 300, price = "36.40" }, { price = "40.49" }]'


@pytest.fixture(params=range(3))
def randoms(request):
    return [Random(request.param * 1000 + seed) for seed in range(60)]


def some_bands(random):
    """Each has an hour of its own, so that all can be reached."""
    bands = []
    for hour in random.sample(range(23), random.randint(1, 6)):
        when = random.choice(["", 'days = "holidays", ', 'days = "workdays", ', 'season = "winter", '])
        hours = f'hours = ["{hour:02}:00-{hour + 1:02}:00"]'
        bands.append(f'{{ name = "{hour}時", {when}{hours}, price = "{random.randint(10, 50)}.25" }}')
    return prices_of(f"""
        seasons = {{ winter = ["11-15..02-29"] }}
        holidays = {{ weekly = ["sun"], national = true }}
        bands = [{", ".join(bands)}, {{ name = "残り", tiers = {TIERS} }}]
    """)


def some_household(random):
    most = random.choice([0, 1, 900])
    return {
        "first": date(2024, 1, 1) + timedelta(random.randrange(700)),
        "days": random.randint(1, 30),
        "wh": [random.randint(0, most) * random.randint(0, 1) for _slot in range(random.choice([7, 48, 500]))],
    }


def some_kwh(random):
    return Fraction(random.randint(0, random.choice([30, 9000])), 10)


def test_the_bands_kwh_add_up_to_the_bill_s(randoms):
    for random in randoms:
        rating = bill(some_bands(random), some_kwh(random), **some_household(random))
        quantities = values(rating, "band", "quantity")
        assert sum(quantities) == rating.kwh and all(kwh > 0 for kwh in quantities)
        assert sum(Decimal(line["amount"]) for line in rating.lines) == rating.total


def test_one_band_costs_what_the_same_tiers_do(randoms):
    for random in randoms:
        tiers = random.choice([TIERS, '[{ price = "31.07" }]'])
        rest = f'\ntier_proration = "{random.choice(["width", "cumulative"])}"'
        kwh, household = some_kwh(random), some_household(random)
        banded = bill(prices_of(f'bands = [{{ name = "終日", tiers = {tiers} }}]' + rest), kwh, **household)
        tiered = bill(prices_of(f"tiers = {tiers}" + rest), kwh, **household)
        assert (values(banded, "band"), banded.total) == (values(tiered, "energy"), tiered.total)


def test_a_constant_spot_price_costs_what_a_flat_price_does(randoms):
    spot = prices_of('spot = { loss_percent = "12" }')  # With tax, the price is multiplied by 1.1 / 0.88 = 1.25.
    for random in randoms:
        sen, kwh, household = 4 * random.randint(1, 2000), random.randint(0, 900), some_household(random)
        flat = prices_of(f'tiers = [{{ price = "{Decimal(sen * 5 // 4) / 100}" }}]')
        assert bill(spot, kwh, spot=[sen], **household)[:7] == bill(flat, kwh, **household)[:7]


def test_a_reading_split_in_two_changes_nothing(randoms):
    for random in randoms:
        prices, household = some_bands(random), some_household(random) | {"days": 30}
        first, middle, end_on = (household["first"] + timedelta(days) for days in (0, random.randint(1, 29), 30))
        one, other = (Decimal(random.randint(0, 4000)) / 10 for _part in range(2))
        period, spans = Period(end_on, first, end_on), [Span(first, end_on, 0, unit="none")]
        whole, split = (
            bill(prices, metered_exactly(period, spans, readings, {})[0], **household)
            for readings in (
                [Reading(first, end_on, one + other)],
                [Reading(first, middle, one), Reading(middle, end_on, other)],
            )
        )
        assert whole == split


@pytest.mark.parametrize(
    ("sizes", "first_share"),
    [
        ([(0, 8, "kva"), (0, 12, "kva")], Fraction(8, 32)),
        ([(0, Decimal("0.5"), "kw"), (0, 1, "kw")], Fraction(1, 5)),
        ([(60, 0, "amperes"), (0, 12, "kva")], Fraction(1, 3)),
        ([(0, 0, "none"), (0, 0, "none")], Fraction(1, 3)),
    ],
)
def test_a_reading_is_shared_by_size_only_within_one_unit(sizes, first_share):
    days = [date(2024, 6, 1), date(2024, 6, 11), date(2024, 7, 1)]
    spans = [Span(days[n], days[n + 1], *size) for n, size in enumerate(sizes)]
    reading = Reading(days[0], days[2], Decimal(100))
    assert metered_exactly(Period(days[2], days[0], days[2]), spans, [reading], {}) == [100 * first_share, 100]
