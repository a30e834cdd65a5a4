import json
from datetime import date

from tests.factories import bill_now, command, holds
from tests.support.shapes import BILLING_DAY, SHAPES, load_shape_book
from tests.support.spot import store_spot

PRICED_BY_THE_EXCHANGE = {4, 5, 9, 10, 11}


def test_a_plan_of_each_shape_bills_to_the_yen_and_those_on_the_market_wait_for_its_prices(db, today):
    today(BILLING_DAY)
    load_shape_book()
    expected = [json.loads(line) for line in (SHAPES / "expected-bills.jsonl").read_text().splitlines()]

    bills = {bill["supply_point"]: bill for bill in bill_now()}

    assert holds() == [(n, "2024-07", "missing_factor") for n in sorted(PRICED_BY_THE_EXCHANGE)]
    for right in expected:
        if int(right["supply_point"][2:]) not in PRICED_BY_THE_EXCHANGE:
            assert {key: bills[right["supply_point"]][key] for key in right} == right

    for area in ("tokyo", "chubu"):
        store_spot(area, date(2024, 6, 1), date(2024, 7, 22))

    assert {bill["supply_point"]: bill["kwh"] for bill in bill_now()} == {
        right["supply_point"]: right["kwh"] for right in expected
    }
    command("audit")
