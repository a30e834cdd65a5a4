import csv
import io

import pytest

from kenshin.billing.models import Bill
from kenshin.portal.usage import _prices
from kenshin.tariffs.models import SpotFile
from kenshin.tariffs.spot.operations import store_prices
from tests import factories
from tests.portal.test_changes import at, make
from tests.support.measuring import contract_on, day, load_plans, meter
from tests.support.portal import client_of
from tests.support.spot import store_spot

MORE_PLANS = """
[options.support]
name = "見本サポート"
[adjustments.fuel]
name = "見本調整額"
units = { 2024-07 = "1.00" }
block_units = { 2024-07 = "40.00" }
[plans.block]
name = "block"
area = "tokyo"
size = "none"
[[plans.block.versions]]
effective_on = 2023-01-01
block = { kwh = 15, amount = "500.00" }
tiers = [{ up_to = 120, price = "20.00" }, { price = "25.00" }]
adjustments = ["fuel"]
addons = { support = 330 }
[plans.capped]
name = "capped"
area = "tokyo"
size = "none"
[[plans.capped.versions]]
effective_on = 2023-01-01
spot = { loss_percent = "12", cap = "40.00" }
charges = [{ name = "託送料金相当額", per = "kwh", price = "9.50" }]
adjustments = ["fuel"]
[plans.revised]
name = "revised"
area = "tokyo"
size = "demand"
[[plans.revised.versions]]
effective_on = 2023-01-01
tiers = [{ price = "30.00" }]
[[plans.revised.versions]]
effective_on = 2024-06-11
bands = [{ name = "昼", hours = ["08:00-20:00"], price = "40.00" }, { name = "夜", price = "20.00" }]
[[plans.revised.versions]]
effective_on = 2024-06-13
bands = [{ name = "夜", hours = ["20:00-08:00"], price = "20.00" }, { name = "昼", price = "45.00" }]
"""


@pytest.fixture(autouse=True)
def _plans(db, today, monkeypatch):
    today("2024-06-15")
    monkeypatch.setattr(_prices, "_slot_now", lambda: 20)
    load_plans()
    factories.with_file("load_catalog", MORE_PLANS, "--accept-unusual")


def get(contract, path=""):
    return client_of(contract.customer).get(f"/my/{contract.pk}/{path}")


def key_of(response):
    return [(band.number, band.name, band.price, float(kwh)) for band, kwh in response.context["series"].shares]


def downloaded(contract, path):
    return list(csv.reader(io.StringIO(get(contract, f"{path}?format=csv").getvalue().decode("utf-8-sig"))))


def test_the_forecast_of_a_steady_customer_is_the_bill_that_follows_on_every_shape(today):
    sizes = {"peak": "", "night": "", "season": "5", "shop": "8", "block": "", "capped": "", "revised": ""}
    contracts = [
        contract_on(plan, n, size, options="support" if plan == "block" else "")
        for n, (plan, size) in enumerate(sizes.items(), 1)
    ]
    usage, prices = {"wh": 200, "at": {38: 1800}}, [1000] * 30 + [6000] * 18
    store_spot("tokyo", day("2024-06-10"), day("2024-06-16"), prices)
    for contract in contracts:
        meter(contract, "2024-06-10", "2024-06-14", **usage, standing="provisional")
    forecasts = [get(contract).context["forecast"] for contract in contracts]

    today("2024-07-20")
    store_spot("tokyo", day("2024-06-16"), day("2024-07-10"), prices)
    for contract in contracts:
        meter(contract, "2024-06-10", "2024-07-10", **usage)
    factories.bill_now()

    assert forecasts == list(Bill.objects.order_by("contract").values_list("kwh", "total"))
    assert key_of(get(contracts[1], "usage/")) == [(1, "昼", "¥40.00 per kWh", 192), (2, "夜", "¥20.00 per kWh", 144)]
    assert sum(share[3] for share in key_of(get(contracts[-1], "usage/"))) == 336
    assert [bool(get(one, "usage/").context["series"].bounds) for one in contracts] == [p == "block" for p in sizes]


def test_without_market_prices_the_forecast_gives_no_yen_and_says_why():
    meter(contract := contract_on("spot"), "2024-06-10", "2024-06-14")

    home = get(contract)

    assert home.context["forecast"] == (144, None) and "cannot forecast the bill yet" in home.text


def test_days_are_split_by_band_across_versions_and_a_name_keeps_its_number():
    meter(contract := contract_on("revised"), "2024-06-10", "2024-06-13")
    meter(contract, "2024-06-13", standing="provisional")
    meter(contract, "2024-06-14", at={3: None})

    assert key_of(get(contract, "usage/days/")) == [
        (0, "Not priced by band", "", 4.8),
        (1, "夜", "¥20.00 per kWh", 7.2),
        (2, "昼", "¥40.00 per kWh", 4.8),
        (2, "昼", "¥45.00 per kWh", 2.4),
    ]
    rows = downloaded(contract, "usage/days/")
    assert rows[0][4:] == ["Not priced by band (kWh)", "夜 (kWh)", "昼 (kWh)"]
    assert rows[4][3:] == ["Provisional", "0", "2.4", "2.4"] and rows[5][4:] == ["", "", ""]
    assert [row[4] for row in downloaded(contract, "usage/half-hours/")[16:18]] == ["夜", "昼"]
    assert "k-part k-band-1" in get(contract, "usage/half-hours/").text
    assert "k-part" not in get(contract, "usage/half-hours/?day=2024-06-10").text


def test_the_contract_power_names_its_half_hour_and_rises_with_a_provisional_one():
    meter(contract := contract_on("peak", start_on="2024-04-10"), "2024-04-20", at={37: 2100})
    home = get(contract).text
    assert "Contract power: 4 kW" in home and "2.100 kWh" in home and "18:30–19:00" in home

    meter(contract, "2024-06-12", at={0: 3000}, standing="provisional")
    power = get(contract, "usage/days/").context["power"]
    assert (power.kw, power.day, power.provisional) == (6, day("2024-06-12"), True)


def test_a_market_customer_sees_prices_with_cap_loss_and_tax_and_nobody_else_does():
    contract, other = contract_on("capped"), contract_on("night", 2)
    store_spot("tokyo", day("2024-06-15"), day("2024-06-16"), [None] + [800] * 19 + [1200] * 24 + [4000] + [9000] * 3)

    page = get(contract, "usage/prices/")
    first = page.context["days"][0]
    assert (first.cheapest, first.dearest, first.now.yen) == (("00:30–10:00", 10), ("22:00–24:00", 50), 15)
    assert "Tomorrow's prices are not in yet" in page.text and "¥9.50 per kWh" in page.text
    assert page.text.count("At the cap") == 3 and "¥15.00/kWh" in get(contract).text
    assert page.context["on_top"] == "託送料金相当額, 見本調整額, Renewable energy levy"

    store_spot("tokyo", day("2024-06-16"), day("2024-06-17"), 1600)
    assert "¥20.00/kWh" in get(contract).text
    assert "invented for the demo" not in get(contract, "usage/prices/").text
    assert get(other, "usage/prices/").status_code == 404
    assert "usage/prices/" not in get(other).text + get(other, "usage/").text


def test_the_demo_s_prices_are_marked_as_invented():
    contract = contract_on("capped")
    store_prices({("tokyo", day("2024-06-15")): [1000] * 48}, name="demo.csv", digest=SpotFile.INVENTED)

    assert all("not the exchange's" in get(contract, path).text for path in ("", "usage/prices/"))


def test_a_customer_starts_an_add_on_and_ends_it():
    contract = contract_on("block")
    client = client_of(contract.customer)
    assert "options/end/" not in client.get(at(contract)).text
    assert "Costs ¥330 a month" in client.get(at(contract, "options/start/")).text

    make(client, at(contract, "options/start/"), {"option": "support", "effective_on": "2024-07-10"})
    make(client, at(contract, "options/end/"), {"option": "support", "effective_on": "2024-09-10"})

    terms = contract.terms.live().order_by("start_on").values_list("start_on", "options")
    assert list(terms)[1:] == [(day("2024-07-10"), ["support"]), (day("2024-09-10"), [])]
