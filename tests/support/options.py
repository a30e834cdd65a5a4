"""Plans with each kind of option. At 100 kWh a month, the electricity charge is 2,000 yen before discounts."""

from datetime import date, timedelta

from kenshin.common.calendar import add_months
from tests.factories import add_contract, add_reading, bill_now, load_catalog, with_file

PRICES = """
effective_on = 2024-04-01
base = { amount = "1000.00" }
tiers = [{ price = "10.00" }]
discounts = { welcome = 500, by-debit = 55, term = 0, tenth = { percent = "10" } }
addons = { cover = 330 }
fees = { card = 110 }
"""
CATALOG = f"""
[subsidy]
2025-02 = "0"
2025-03 = "0"

[options]
welcome = {{ name = "はじめて割", name_en = "Welcome", ends_after_bills = 2 }}
by-debit = {{ name = "口座振替割引", name_en = "Debit discount", earned_by = "debit" }}
cover = {{ name = "安心サポート", name_en = "Repair cover" }}
tenth = {{ name = "電化割", name_en = "All-electric" }}
[options.term]
name = "2年割"
name_en = "Two years"
term_months = 24
free_last_months = 2
fee_on_leaving = true
mid_term_fee = [{{ up_to = 4, yen = 5000 }}, {{ yen = 10000 }}]

[plans.home]
name = "見本ホーム"
area = "tokyo"
[[plans.home.versions]]
{PRICES}
[plans.shop]
name = "見本ショップ"
area = "tokyo"
size = "kva"
[[plans.shop.versions]]
{PRICES}
"""
FIRST_DAY = date(2024, 11, 10)
ACCOUNT = {"bank": 1, "branch": 1, "account_type": 1, "account_number": 1, "account_holder": "ミホン ハナコ"}


def load_options():
    load_catalog()
    with_file("load_catalog", CATALOG)


def holder(options="", n=1, **changes):
    return add_contract(n, **{"plan": "home", "start_on": FIRST_DAY, "options": options, **ACCOUNT, **changes})


def read(contract, *periods, kwh=100):
    """Period 0 starts on `FIRST_DAY`."""
    for period in periods:
        first = add_months(FIRST_DAY, period)
        add_reading(contract, kwh, first=first, last=add_months(first, 1) - timedelta(days=1))


def figures(name="charge"):
    """Run billing, and give one figure of each current bill, by month."""
    return [bill[name] for bill in sorted(bill_now(), key=lambda bill: bill["month"])]
