"""Mistakes planted in a seeded book are found from the totals alone, and mending them makes every bill agree."""

from collections import Counter

import pytest

from kenshin.notifications.models import Notice
from tests.factories import as_csv, command, load_catalog, point, with_file
from tests.support.comparing import TODAY, compare, earlier_bills, enter, mixed_book, standard_s

LEVY = '[levy]\n2024 = "3.94"\n'
UNIT = '[adjustments.tokyo-fuel.units]\n2024-11 = "-6.71"\n'
SUBSIDY = '[subsidy]\n2024-12 = "1.50"\n'
TIERS = '[{ up_to = 120, price = "29.80" }, { up_to = 300, price = "36.04" }, { price = "40.49" }]'


@pytest.fixture
def book(db, today):
    today(TODAY)
    load_catalog()
    return mixed_book()


def causes(result):
    return Counter(record["cause"] for record in result.records)


@pytest.mark.parametrize(
    ("catalog", "cause", "words"),
    [
        (LEVY, "levy", "0.45 yen per kWh higher"),
        (UNIT, "unit", "0.54 yen per kWh lower than ours. The likely figure is: Fuel cost adjustment"),
        (SUBSIDY, "unit", "1.50 yen per kWh lower than ours. The likely figure is: Government subsidy"),
        (standard_s(tiers=TIERS), "price", "0.36 yen lower"),
        (standard_s(discounts="{ gas-set = 150 }"), "discount", "Gas set discount is 48.00 yen larger"),
        (standard_s(fees="{ transfer = 330 }"), "fee", "110.00 yen higher"),
        (standard_s(proration='"thirty"'), "proration", "setting: By 30 days. Correct"),
    ],
    ids=["levy", "unit", "subsidy", "tier", "discount", "fee", "proration"],
)
def test_one_wrong_figure_is_named_and_mending_it_mails_nobody(book, catalog, cause, words):
    bills = earlier_bills(*book, catalog)
    enter(*book, bill_from=TODAY)

    result = compare(bills)
    assert set(causes(result)) - {"rounding"} == {cause}, result.err
    assert causes(result)["rounding"] <= 1
    assert words in result.err

    with_file("load_catalog", catalog, "--accept-unusual")
    assert compare(bills, "kwh", "charge", "levy", status=0).out == ""
    command("send_notices")
    assert not Notice.objects.exists()


def test_a_missing_option_is_mended_by_importing_the_contracts_again(book):
    contracts, usage = book
    bills = earlier_bills(contracts, usage)
    enter(contracts, usage, bill_from=TODAY, options="")
    result = compare(bills)
    assert set(causes(result)) == {"discount"} and "They agree with Gas set discount" in result.err

    with_file("import_contracts", as_csv([row | {"bill_from": TODAY} for row in contracts]), "--replace")

    compare(bills, status=0)
    command("send_notices")
    assert not Notice.objects.exists()


@pytest.mark.parametrize(("seed", "columns"), [(1, ()), (2, ()), (3, ("kwh", "levy"))])
def test_several_mistakes_at_once_are_told_apart(book, seed, columns):
    contracts, usage = mixed_book(seed, size=60)
    bills = earlier_bills(contracts, usage, LEVY + UNIT + standard_s(proration='"thirty"'))
    contracts[3]["options"] = contracts[7]["options"] = ""
    misread = next(row for row in usage if row["supply_point"] == point(1))
    misread["kwh"] += 27
    enter(contracts, usage, bill_from=TODAY)

    result = compare(bills, *columns)

    for record in result.records:
        n, month = int(record["supply_point"][2:]), record["month"]
        if n in (4, 8):
            right = {"discount"}
        elif (n, month) == (1, "2024-10"):
            right = {"kwh"}
        elif n % 3 and month == "2024-11":
            right = {"unit"} if n % 5 else {"proration"}
        else:
            right = {"levy"}
        assert record["cause"] in right, (record, result.err)
    assert {record["yen_per_kwh"] for record in result.records if "yen_per_kwh" in record} == {"0.45", "-0.54"}


def test_one_yen_is_rounding_and_a_stray_amount_is_unexplained(book):
    bills = earlier_bills(*book)
    enter(book[0], bill_from=TODAY)
    whole = [bill for bill in bills if bill["from"].endswith("-10")]
    for bill in whole[:30]:
        bill["total"] += 1
    whole[40]["total"] += 777

    assert causes(compare(bills, "kwh")) == {"rounding": 30, "unexplained": 1}


def test_a_discount_that_the_catalog_lacks_is_still_a_discount(book):
    bills = earlier_bills(*book)
    enter(*book, bill_from=TODAY)
    for bill in bills:
        if bill["supply_point"] in (point(1), point(2), point(7)):
            bill["total"] -= 300

    assert causes(compare(bills)) == {"discount": 9}
