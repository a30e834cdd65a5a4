"""The public pages, the simulator and Best plan, with plans of every shape in several areas."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from kenshin.contracts.queries import plan_risks
from kenshin.tariffs.models import Plan
from kenshin.tariffs.queries import Catalog
from tests import factories
from tests.support.portal import client_of
from tests.support.shapes import load_shapes
from tests.support.spot import store_spot
from tests.support.usage_files import tepco

RIVALS = """
[plans.noon]
name = "ひる得"
area = "tokyo"
size = "demand"
[[plans.noon.versions]]
effective_on = 2024-04-01
base = { per_unit = "100.00" }
bands = [{ name = "昼", hours = ["11:00-14:00"], price = "10.00" }, { name = "ほか", price = "50.00" }]

[plans.floating]
name = "東京市場連動"
area = "tokyo"
size = "none"
[[plans.floating.versions]]
effective_on = 2024-04-01
spot = { loss_percent = "0" }

[plans.motor]
name = "東京動力"
area = "tokyo"
size = "kw"
service = "power"
[[plans.motor.versions]]
effective_on = 2024-04-01
tiers = [{ price = "12.00" }]
"""


@pytest.fixture(autouse=True)
def _shapes(db, today):
    today("2024-07-22")
    load_shapes()
    factories.with_file("load_catalog", RIVALS, "--accept-unusual")
    store_spot("tokyo", date(2024, 6, 1), date(2024, 7, 22), [2000] * 24 + [500] + [2000] * 23)


def charges(quotes):
    return {quote.plan.code: quote.months[0].rating.charge for quote in quotes}


def simulated(response):
    return charges(quote for quote, _more in response.context["quotes"])


def test_each_shape_has_its_card_and_its_page(client):
    plans = client.get("/plans/").text

    assert "at 8 kVA and 600 kWh" in plans and "The price has no cap." in plans and "for the first 15 kWh" in plans
    assert [offer.plan.code for offer in client.get("/plans/?area=kansai").context["offers"]] == ["west-home", "power"]
    night = client.get("/plans/night/").text
    assert "When デイタイム（夏季） applies" in night and "The week by band" in night
    assert "Past prices" in client.get("/plans/shop/").text
    assert "The price has no cap." in client.get("/plans/spot/").text.split("Important matters")[0]


def test_a_plan_that_is_off_sale_is_shown_only_to_its_customers(client):
    own, other = factories.add_contract(1, plan="shop", amperes=8), factories.add_contract(2, plan="bundle")
    Plan.objects.filter(code="shop").update(on_sale=False)

    for url in ("/", "/plans/", "/terms/", "/announcements/", "/simulator/?area=tokyo&amperes=30&kwh=1"):
        assert "みほんショップC" not in client.get(url).text
    assert [each.get("/plans/shop/").status_code for each in (client, client_of(other.customer))] == [404, 404]
    page = client_of(own.customer).get("/plans/shop/").text
    assert "311.75" in page and "Apply for this plan" not in page


def test_the_simulator_takes_any_size_and_keeps_power_apart(client):
    def ask(area, size):
        return client.get("/simulator/", {"area": area, "amperes": size, "kwh": 300})

    shop = ask("tokyo", "8kVA")

    assert set(simulated(shop)) == {"shop", "noon", "floating"} and "size=8kVA" in shop.text
    assert "not survey data" in shop.text and "The price has no cap." in shop.text
    assert [list(simulated(ask("kansai", size))) for size in ("none", "5kW")] == [["west-home"], ["power"]]
    assert "no plan for that kind of supply" in ask("chubu", "5kW").text


def test_an_upload_is_priced_on_its_own_half_hours(client):
    at_noon = tepco("2024/07/01", ["0"] * 24 + ["3.0"] + ["0"] * 23)
    files = [SimpleUploadedFile("usage.csv", at_noon.encode("cp932"))]
    response = client.post("/simulator/upload/", {"area": "tokyo", "amperes": 30, "files": files})

    assert simulated(response)["noon"] == 6 * 100 + 93 * 10
    assert "your own half-hours" in response.text and "Whole days read: 1" in response.text


def test_best_plan_rates_the_customers_own_half_hours_and_shows_a_market_plans_risk():
    contract = factories.add_contract(plan="bundle", start_on="2024-06-20", metering_day=20)
    factories.add_half_hours(contract, [2] * 30, first="2024-06-20")
    factories.bill_now()
    page = client_of(contract.customer).get(f"/my/{contract.pk}/best-plan/")
    found = charges(choice.quote for choice in page.context["advice"].choices)

    assert set(found) == {"bundle", "shop", "noon", "floating"}
    assert (found["noon"], found["floating"]) == (4 * 100 + 60 * 10, 330)
    assert "The price has no cap." in page.text.split("Change your plan")[0] and "typical" not in page.text

    link = f"/my/{contract.pk}/contract/plan/shop/?size=3kVA"
    assert link in page.text
    assert '<option value="3" selected>' in client_of(contract.customer).get(link).text


def test_signing_up_warns_of_an_announced_version_that_follows_the_market():
    version = '[[plans.noon.versions]]\neffective_on = 2024-10-01\nspot = { loss_percent = "0" }'
    factories.with_file("load_catalog", version, "--accept-unusual")

    risks = plan_risks(Plan.objects.get(code="noon"), Catalog(), on=date(2024, 7, 22))

    assert risks and all(risk.startswith("With the prices from 1 October 2024") for risk in risks)
