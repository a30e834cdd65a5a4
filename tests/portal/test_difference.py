from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.portal.bills.difference import Inputs, causes
from kenshin.tariffs.rating import Carried, Factors, rate
from tests.tariffs.rating.supplies import AQUA, FACTORS, RULES, STANDARD, supply


def bill(*parts, factors=FACTORS, **rest):
    return Inputs(supply(*parts or [(STANDARD, 30, 30, 260)], **rest), factors, RULES)


def units(least, most):
    return st.decimals(least, most, places=2)


@st.composite
def bills(draw):
    parts, metered = [], Decimal(0)
    for _ in range(draw(st.integers(1, 3))):
        metered += draw(units(0, 400))
        prices, amperes = draw(st.sampled_from([STANDARD, AQUA])), draw(st.sampled_from([10, 15, 30]))
        parts.append((prices, amperes, draw(st.integers(1, 13)), metered))
    return bill(
        *parts,
        factors=Factors(draw(units(0, 5)), draw(units(0, 7)), {"fuel": draw(units(-12, 12))}),
        period_days=sum(part[2] for part in parts) + draw(st.integers(0, 20)),
        options=draw(st.sampled_from([(), ("gas-set",)])),
        fee_for=draw(st.sampled_from([(), ("transfer",), ("debit", "paper")])),
        carried=[Carried("correction", "", yen, True) for yen in draw(st.lists(st.integers(-5000, 5000), max_size=2))],
    )


@given(bills(), bills())
def test_the_causes_add_up_to_the_difference_and_rounding_hides_nothing(before, after):
    found = causes(before, after)

    assert sum(found.values()) == rate(*after).total - rate(*before).total
    assert abs(found["rounding"]) <= 3  # Five causes in sen, each to the nearest yen, and the cut from each bill.


@given(bills())
def test_equal_bills_differ_by_nothing(one):
    assert set(causes(one, one).values()) == {0}


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        # 40 kWh at 36.40 and 10 at 40.49, less 50 at 6.33, is 1,544.40; the levy goes from 907 to 1,081.
        (bill((STANDARD, 30, 30, 310)), {"usage": 1718}),
        (bill((STANDARD, 30, 31, 260), period_days=31), {}),
        (bill(factors=replace(FACTORS, units={"fuel": Decimal("-5.33")})), {"adjustment": 260}),
        (bill(factors=replace(FACTORS, subsidy=Decimal("2.50"))), {"subsidy": -650}),
        (bill(factors=replace(FACTORS, levy=Decimal("3.98"))), {"levy": 127}),
        (bill((STANDARD, 50, 30, 260)), {"prices": 624, "rounding": -1}),
        # Half the base charge, and tiers half as wide: 60, 90 and 110 kWh.
        (bill((STANDARD, 30, 15, 260)), {"days": 378}),
        (bill(options=["gas-set"], fee_for=["transfer"]), {"discount": -102, "fee": 220}),
        (bill(carried=[Carried("mid_term_fee", "", 5000, False)]), {"other": 5000}),
    ],
)
def test_one_change_is_put_down_to_its_own_cause(after, expected):
    assert {cause: yen for cause, yen in causes(bill(), after).items() if yen} == expected
