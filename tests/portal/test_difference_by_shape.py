"""Why it differs from the month before, for plans of every shape."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from random import Random

import pytest

from kenshin.portal.bills.difference import Inputs, causes
from kenshin.tariffs.rating import Factors, Prices, rate
from tests.billing.formats.random_bills import some_factors, some_supply, some_version
from tests.factories import add_contract, add_usage, bill_now, half_hour_rows, point
from tests.support.portal import client_of
from tests.support.shapes import load_shapes
from tests.support.spot import store_spot
from tests.tariffs.rating.supplies import RULES, supply

FACTORS = Factors(levy=Decimal(3), units={"fuel": Decimal(2)}, block_units={"fuel": Decimal(30)})
PLAIN = Prices(id=1, plan="plain", effective_on=date(2024, 4, 1), base={}, tiers=[], size_unit="none")
BANDS = [{"name": "昼", "hours": ["09:00-21:00"], "price": "40"}, {"name": "夜", "price": "30"}]
NIGHT = replace(PLAIN, size_unit="demand", figures={"base": {"per_unit": "500"}, "bands": BANDS})
SPOT = replace(PLAIN, figures={"spot": {"loss_percent": "0"}})
BLOCK = replace(
    PLAIN,
    figures={"block": {"kwh": 300, "amount": "9000"}},
    adjustments=["fuel"],
    discounts={"welcome": 1000},
    addons={"cover": 330},
)


def bill(prices, *, kwh=200, capacity=0, factors=FACTORS, options=(), **measures):
    whole = supply((prices, 0, 30, kwh), options=options)
    segment = whole.segments[0]._replace(capacity=capacity, measures={"kwh": str(kwh), **measures})
    return Inputs(whole._replace(segments=[segment]), factors, RULES)


def test_the_causes_add_up_for_any_two_shapes_and_rounding_hides_nothing():
    seen = set()
    for random in map(Random, range(250)):
        versions = [some_version(random, pk) for pk in range(random.randint(1, 3))]
        before, after = (Inputs(some_supply(random, versions), some_factors(random), RULES) for _ in range(2))

        found = causes(before, after)

        assert sum(found.values()) == rate(*after).total - rate(*before).total
        # Five causes in sen, each to the nearest yen, and the cut from each bill, which a negative one has upward.
        assert abs(found["rounding"]) <= 4
        assert set(causes(after, after).values()) == {0} or len(after.supply.segments) > 1
        seen |= {cause for cause, yen in found.items() if yen}
    assert seen >= {"usage", "days", "power", "bands", "spot", "prices", "adjustment", "discount", "addon"}


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        # 200 kWh × 5 yen × 1.1.
        (bill(SPOT, spot=[1000, 1]), bill(SPOT, spot=[1500, 1]), {"spot": 1100}),
        (bill(SPOT, spot=[1000, 1]), bill(SPOT, kwh=300, spot=[1001, 1]), {"usage": 1400, "spot": 3}),
        (
            bill(SPOT, spot=[1000, 1]),
            bill(replace(SPOT, figures={"spot": {"loss_percent": "20"}}), spot=[1000, 1]),
            {"prices": 550},
        ),
        (bill(NIGHT, capacity=4, bands=[1, 3]), bill(NIGHT, capacity=4, bands=[3, 1]), {"bands": 1000}),
        (bill(NIGHT, capacity=4, bands=[1, 3]), bill(NIGHT, capacity=6, bands=[2, 6]), {"power": 1000}),
        # Another plan is a change of prices, and not of the market.
        (bill(NIGHT, capacity=4, bands=[1, 3]), bill(SPOT, spot=[1000, 1]), {"prices": -6300}),
        (bill(BLOCK, options=["welcome"]), bill(BLOCK, options=["cover"]), {"discount": 1000, "addon": 330}),
        (bill(BLOCK), bill(BLOCK, kwh=10), {}),
        (bill(BLOCK), bill(BLOCK, factors=replace(FACTORS, block_units={"fuel": Decimal(33)})), {"adjustment": 3}),
        (bill(BLOCK), bill(replace(BLOCK, figures={"block": {"kwh": 300, "amount": "9002"}})), {"prices": 2}),
    ],
)
def test_one_change_is_put_down_to_its_own_cause(before, after, expected):
    assert {cause: yen for cause, yen in causes(before, after).items() if yen} == expected


def test_the_page_names_the_market_and_the_contract_power_with_their_figures(db, today):
    today("2024-08-22")
    load_shapes()
    row = {"plan": "spot", "amperes": "", "metering_day": 20, "start_on": "2024-06-20"}
    contract = add_contract(supply_point=point(1, "04"), **row)
    add_usage(half_hour_rows(point(1, "04"), [1] * 30 + [2] * 31, first="2024-06-20"))
    store_spot("chubu", date(2024, 6, 20), date(2024, 7, 20), sen=1000)
    store_spot("chubu", date(2024, 7, 20), date(2024, 8, 20), sen=2500)

    page = client_of(contract.customer).get(f"/my/bills/{bill_now()[-1]['number']}/").text

    assert "Market prices<small>mean ¥10.00 per kWh before tax → mean ¥25.00 per kWh before tax" in page
    assert "Contract power<small>2 kW → 4 kW" in page
    assert "were revised" not in page
