"""Random books of every plan shape, billed by the real commands and by an oracle. `ORACLE_BOOKS=50` tries more."""

import os
from functools import cache

import pytest

from tests.billing.oracle.bills import outcomes
from tests.billing.oracle.books import RandomBook
from tests.billing.oracle.entering import billed
from tests.factories import command

SEEDS = sorted({0, 4, *range(int(os.environ.get("ORACLE_BOOKS", "0")))})
CASES = """
sized by amperes, sized by kva, sized by kw, sized by demand, sized by none,
change of size, change of unit, change of prices, moved in, moved out, waits for a version, joins on the new version,
shared by size, shared by days, shared by half-hours, agreed usage,
contract power from this period, contract power from an earlier period, contract power of 0.5,
contract power from its first day,
base by amperes, base one amount, base per unit, base in a step, base past the steps, base halved, base not halved,
minimum block used up, minimum block not used up, fixed block used up, fixed block not used up,
tiers prorated by cumulative, tiers prorated by width,
band with a price, band with tiers, season over New Year, national holiday,
equal weights for no use, equal weights for agreed usage, equal weights for seasons,
spot capped, spot beside tiers, spot beside bands, spot beside neither,
charge per kwh, charge per size, charge per month, subsidy, minimum,
published units, published block_units, formula with per_1000, formula with block_per_1000,
market above, market between, market below, market capped,
discount in yen, discount in per cent, discount capped, discount per kWh, discount down to 0,
earned discount, timed option over, add-on, fee on leaving, fee for the method, fee for paper,
period proration by its own days, period proration by the month,
calendar proration by its own days, calendar proration by the month,
thirty proration by its own days, thirty proration by the month,
due on a day of the month, factors of the month before,
missing_usage, missing_half_hours, missing_factor, implausible_usage
"""


@cache
def book_and_outcomes(seed):
    book = RandomBook(seed).book(contracts=40)
    return book, *outcomes(book)


def agrees(found, right):
    """Where several reasons hold a bill, any of them will do."""
    return str(found) in right if isinstance(right, set) else found == right


def test_the_books_reach_every_case():
    reached = {case for seed in SEEDS for case in book_and_outcomes(seed)[2]}
    assert {case.strip() for case in CASES.split(",")} - reached == set()


@pytest.mark.parametrize("seed", SEEDS)
def test_every_bill_and_hold_of_a_random_book_is_as_the_oracle_says(db, today, tmp_path, seed):
    book, expected, _ = book_and_outcomes(seed)

    found = billed(book, today=today, folder=tmp_path)

    assert found.keys() == expected.keys()
    assert {key: (found[key], right) for key, right in expected.items() if not agrees(found[key], right)} == {}
    command("audit")
