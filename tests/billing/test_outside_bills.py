"""Retailers' own figures for plans outside Tokyo, through the real commands.

Kansai Electric publishes its example. Chugoku Electric's are a second-hand transcription of its tables.
"""

from tests.factories import FIXTURES, add_contract, add_half_hours, add_reading, bill_now, command, point, with_file

CATALOG = """
levy = { 2025 = "3.98" }
options.discount = { name = "割引" }
adjustments.fuel = { name = "燃料費等調整額", units = { 2025-12 = "-11.39" }, block_units = { 2025-12 = "-171.12" } }

[plans.kansai-a]
name = "関西 従量電灯A"
area = "kansai"
size = "none"
[[plans.kansai-a.versions]]
effective_on = 2025-04-01
block = { kwh = 15, amount = "522.58" }
tiers = [{ up_to = 120, price = "20.21" }, { up_to = 300, price = "25.61" }, { price = "28.59" }]
discounts = { discount = 55 }

[plans.chugoku-a]
name = "中国 従量電灯A"
area = "chugoku"
size = "none"
[[plans.chugoku-a.versions]]
effective_on = 2025-04-01
block = { kwh = 15, amount = "759.68" }
tiers = [{ up_to = 120, price = "32.75" }, { up_to = 300, price = "39.43" }, { price = "41.55" }]
adjustments = ["fuel"]

[plans.chugoku-b]
name = "中国 従量電灯B"
area = "chugoku"
size = "kva"
versions = [{ effective_on = 2025-04-01, base = { per_unit = "447.97" } }]

[plans.chugoku-electric]
name = "中国 電化Style"
area = "chugoku"
size = "demand"
versions = [{ effective_on = 2025-04-01, base = { steps = [{ up_to = 10, amount = "2018.72" }], per_unit = "480.37" } }]
"""


def test_kansai_s_and_chugoku_s_bills_come_out_to_the_yen(db, today):
    today("2025-12-10")
    command("load_catalog", FIXTURES / "retailer.toml")
    with_file("load_catalog", CATALOG)

    def contract(n, area, plan, size="", **more):
        return add_contract(n, supply_point=point(n, area), plan=plan, amperes=size, start_on="2025-11-10", **more)

    period = {"first": "2025-11-10", "last": "2025-12-09"}
    add_reading(contract(1, "06", "kansai-a", options="discount"), 260, **period)
    add_reading(contract(2, "07", "chugoku-a"), 348, **period)
    add_reading(contract(3, "07", "chugoku-b", 6), 0, **period)
    add_half_hours(contract(4, "07", "chugoku-electric"), [0] * 30, first=period["first"])

    kansai, *chugoku = sorted(bill_now(), key=lambda bill: bill["supply_point"])

    assert kansai["charge"] == 6175
    assert [bill["total"] for bill in chugoku] == [10_711, 1343, 1009]
    command("audit")
