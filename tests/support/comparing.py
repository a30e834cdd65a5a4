"""A seeded, mixed book, with the bills that an earlier system made of it."""

import random
from datetime import date

from django.db import transaction

from kenshin.common.calendar import DAY, add_months
from tests.factories import add_usage, as_csv, bill_now, contract_row, with_file

TODAY = "2024-12-10"
MONTHS = [date(2024, month, 1) for month in (10, 11, 12)]
STANDARD_S = {
    "base": '{ 10 = "311.75", 15 = "467.63", 20 = "623.50", 30 = "935.25", 40 = "1247.00", 50 = "1558.75", '
    '60 = "1870.50" }',
    "tiers": '[{ up_to = 120, price = "29.80" }, { up_to = 300, price = "36.40" }, { price = "40.49" }]',
    "tier_proration": '"width"',
    "minimum": '"328.08"',
    "adjustments": '["tokyo-fuel"]',
    "discounts": "{ gas-set = 102 }",
    "fees": "{ transfer = 220, sms = 220, paper = 110 }",
}


def standard_s(**changes):
    """A catalog file that corrects the bundled version."""
    keys = STANDARD_S | {"effective_on": "2024-04-01", "correction": '"入力誤り"'} | changes
    return "[[plans.standard-s.versions]]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())


def mixed_book(seed=1, size=40):
    """Two plans, some gas sets and fees, and every fifth contract starts in the middle of a period."""
    dice, contracts, usage = random.Random(seed), [], []
    for n in range(1, size + 1):
        start_on = date(2024, 9, 10) if n % 5 else date(2024, 10, dice.randint(18, 30))
        contracts.append(
            contract_row(
                n,
                plan="standard-s" if n % 3 else "aqua-energy-100",
                amperes=dice.choice([30, 40, 50]),
                start_on=start_on,
                options="" if n % 4 else "gas-set",
                payment_method=dice.choice(["debit", "card", "transfer"]),
            )
        )
        for month in MONTHS:
            first, end = max(add_months(month, -1).replace(day=10), start_on), month.replace(day=10)
            if first < end:
                days = {"from": first, "to": end - DAY}
                usage.append({"supply_point": contracts[-1]["supply_point"], **days, "kwh": dice.randint(90, 520)})
    return contracts, usage


def enter(contracts, usage=(), **changes):
    with_file("import_contracts", as_csv([row | changes for row in contracts]))
    if usage:
        add_usage(usage)


def earlier_bills(contracts, usage, catalog=""):
    """What a system with this catalog would have billed. Nothing of it stays."""
    with transaction.atomic():
        if catalog:
            with_file("load_catalog", catalog, "--accept-unusual")
        enter(contracts, usage)
        bills = bill_now()
        transaction.set_rollback(True)
    return bills


def their_file(bills, *columns):
    return as_csv([{name: bill[name] for name in ("supply_point", "month", "total", *columns)} for bill in bills])


def compare(bills, *columns, status=1):
    return with_file("compare_bills", their_file(bills, *columns), status=status)
