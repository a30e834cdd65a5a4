"""The check before a bill run allows for what moves by itself on other shapes, and still stops a slip."""

from datetime import date

import pytest

from tests import factories as f
from tests.support.spot import store_spot
from tests.support.terms import load_toml

SPOT = (
    'size = "none"',
    'spot = { loss_percent = "7.0" }\ncharges = [{ name = "託送", per = "kwh", price = "9.00" }]',
    "",
)
POWER = 'size = "kw"', 'base = { per_unit = "1100.00" }\ntiers = [{ price = "15.00" }]', 5


@pytest.mark.parametrize(("plan", "daily_kwh"), [(SPOT, 10), (POWER, 3)])
def test_a_dear_market_or_a_quiet_season_stops_no_run_but_a_mistyped_subsidy_does(catalog, today, plan, daily_kwh):
    unit, figures, size = plan
    head = f'[plans.own]\nname = "みほん"\narea = "tokyo"\n{unit}\n'
    load_toml(f"{head}[[plans.own.versions]]\neffective_on = 2024-04-01\n{figures}")
    f.with_file("import_contracts", f.as_csv([f.contract_row(n, plan="own", amperes=size) for n in range(10)]))
    store_spot("tokyo", date(2024, 11, 10), date(2024, 12, 10), sen=1000)
    f.add_usage([row for n in range(10) for row in f.half_hour_rows(f.point(n), [10] * 30)])
    assert len(f.bill_now()) == 10

    today("2025-01-10")
    store_spot("tokyo", date(2024, 12, 10), date(2025, 1, 10), sen=4000)
    f.add_usage([row for n in range(10) for row in f.half_hour_rows(f.point(n), [daily_kwh] * 31, "2024-12-10")])
    load_toml('[subsidy]\n"2025-01" = "25.00"', "--accept-unusual")
    assert "run_stopped" in f.command("run_billing", "--check-price", status=1).err
    load_toml('[subsidy]\n"2025-01" = "2.50"', "--accept-unusual")
    f.command("run_billing", "--check-price")
    assert len(f.command("export_bills").records) == 20
