from datetime import date

import pytest

from kenshin.common.refusal import Refusal
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import Household, compare, quote
from tests import factories


@pytest.fixture
def catalog(db):
    factories.load_catalog()
    return Catalog()


def test_a_quote_has_the_lines_of_the_real_bill(catalog, today):
    today("2024-12-28")
    factories.add_reading(factories.add_contract(payment_method="transfer"), 260)
    (bill,) = factories.bill_now()
    household = Household(amperes=30, kwh=[260], payment_method="transfer")
    quoted = quote(catalog.plans_by_code["standard-s"], household, today=date(2024, 12, 28), catalog=catalog)

    assert [str(line.amount) for line in quoted.months[0].lines] == [line["amount"] for line in bill["lines"]]
    assert (quoted.total, quoted.notes) == (bill["total"], [])


def test_unknown_factors_are_borrowed_and_said_to_be_but_a_subsidy_is_not(catalog):
    household = Household(amperes=30, kwh=[100] * 12)
    quoted = quote(catalog.plans_by_code["standard-s"], household, today=date(2026, 10, 1), catalog=catalog)
    first, last = quoted.months[0], quoted.months[-1]

    assert first.borrowed == {} and "subsidy" in [line.kind for line in first.lines]
    assert last.borrowed == {"levy": date(2027, 4, 1), "tokyo-fuel": date(2026, 10, 1)}
    amounts = {line.kind: line.amount for line in last.lines}
    assert (amounts["adjustment"], amounts["levy"], amounts.get("subsidy")) == (-580, 418, None)
    assert "The figure for October 2026 is used" in quoted.notes[0]
    assert "may have been revised" in quoted.notes[-1]


def test_a_plan_that_cannot_be_quoted_is_left_out_with_its_reason(catalog):
    household = Household(amperes=30, kwh=[300], first_month=date(2024, 11, 1), options=["long-term"])
    found = compare(catalog.plans.values(), household, today=date(2024, 12, 1), catalog=catalog)

    assert [(plan.code, why.code) for plan, why in found.left_out] == [("air-water-b", "missing_factor")]
    assert [(each.plan.code, len(each.notes)) for each in found.quotes] == [("aqua-energy-100", 1), ("standard-s", 0)]
    with pytest.raises(Refusal, match="invalid_number"):
        compare([], Household(amperes=30, kwh=[1] * 13), today=date(2024, 12, 1), catalog=catalog)
