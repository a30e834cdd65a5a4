import pytest
from django.utils.html import escape

from kenshin.common import clock
from kenshin.contracts.models import Application, Consent
from kenshin.contracts.queries import plan_risks
from kenshin.tariffs.queries import Catalog
from tests import factories
from tests.portal.test_changes import JANUARY, at, days_offered, make
from tests.portal.test_signup import ANSWERS, ask_for_code, fill
from tests.support.contracts import plan
from tests.support.portal import client_of, deliver
from tests.support.sizes import course, load_sized_plans, sized_contract


@pytest.fixture(autouse=True)
def _plans(catalog, settings):
    settings.EMAIL_CONFIGURED = True
    load_sized_plans()


def market_risk():
    return plan_risks(plan("market"), Catalog(), on=clock.today())[0]


def test_signing_up_asks_for_the_chosen_plans_size_and_warns_of_a_market_plan(client, mailoutbox):
    review = fill(client, plan="market").text
    assert escape(market_risk()) in review and "Measured" in review and "40 A" not in review

    step = client.get("/apply/plan/").text
    assert escape(market_risk()) in step and "見本旧プラン" not in step
    assert client.post("/apply/plan/", {"plan": "power", "kva": 8}).context["form"].errors.keys() == {"kw"}
    client.post("/apply/plan/", ANSWERS["/apply/plan/"] | {"plan": "power", "kw": "0.5"})
    digest = client.get("/apply/matters/").context["form"].matters.digest
    client.post("/apply/matters/", {"consents_to_matters": digest})
    client.post("/apply/code/", {"code": ask_for_code(client, mailoutbox)})

    one = Application.objects.get()
    assert (str(one.size), one.amperes, one.wiring) == ("0.5kW", 0, "3p3w-200")


def test_a_customer_changes_to_a_plan_of_another_unit_and_then_its_size(me, billed):
    offered = me.get(at(billed)).text
    assert "見本ショップ" in offered and "見本動力" not in offered and "見本旧プラン" not in offered
    assert me.post(at(billed, "plan/shop/"), JANUARY).context["form"].errors.keys() == {"kva"}

    make(me, at(billed, "plan/shop/"), {"effective_on": "2025-02-10", "kva": 8})
    assert days_offered(me, at(billed, "amperes/"))[0] == "2025-02-10"
    larger = {"effective_on": "2025-03-10", "kva": 12}
    review = me.post(at(billed, "amperes/"), larger).text
    make(me, at(billed, "amperes/"), larger)

    assert "Change the contract capacity" in review and "¥3,600.00 a month" in review
    assert course(billed) == ["standard-s 30A", "shop 8kVA", "shop 12kVA"]


def test_a_change_to_a_market_plan_shows_its_risk_first_and_keeps_it_with_the_consent(me, billed, smtp):
    assert escape(market_risk()) in me.get(at(billed, "plan/market/")).text

    make(me, at(billed, "plan/market/"), JANUARY)
    deliver()

    assert market_risk() in Consent.objects.get().warnings
    mails = [mail.get_body(["plain"]).get_content() for mail in smtp.messages]
    assert any("30 A" in text and "実量制" in text and "卸電力市場" in text for text in mails)
    assert course(billed)[-1] == "market"
    assert me.get(at(billed, "amperes/")).status_code == 302


def test_a_measured_contract_shows_its_latest_bills_figure():
    contract = sized_contract("measured")
    me = client_of(contract.customer)
    assert "<dd>Measured</dd>" in me.get(at(contract)).text

    factories.add_half_hours(contract, [2] * 30)
    factories.bill_now()

    assert "Measured (4 kW on the bill for December 2024)" in me.get(at(contract)).text
