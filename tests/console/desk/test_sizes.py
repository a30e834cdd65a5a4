import pytest

from kenshin.contracts.models import Application, Contract
from kenshin.tariffs.models import Plan
from tests import factories
from tests.console.desk.test_applications import ACCEPT, APPLICATION, apply
from tests.support.api import Api
from tests.support.sizes import course, load_sized_plans, sized_contract


@pytest.fixture(autouse=True)
def _plans(catalog):
    load_sized_plans()


def test_an_application_takes_the_size_of_its_plan_and_can_be_corrected_to_another_unit(desk):
    assert desk.refused("apply", **APPLICATION | {"plan": "shop"}).keys() == {"kva"}
    assert "1 kVA to 10 kVA" in desk.refused("apply", **APPLICATION | {"plan": "small-shop", "kva": 12})["kva"]
    assert desk.refused("apply", **APPLICATION | {"plan": "retired", "kva": 8}).keys() == {"plan"}
    application = apply(desk, plan="shop", kva=8)
    assert "Contract capacity 8 kVA" in desk.read("application", application.pk)

    corrected = APPLICATION | {"plan": "power", "kva": 8, "kw": "0.5", "frequency": 50, "reason": "誤記"}
    review = desk.do("correct_application", application.pk, **corrected)
    Plan.objects.filter(code="power").update(on_sale=False)
    desk.do("accept_application", application.pk, **ACCEPT)

    assert "8 kVA" in review and "0.5 kW" in review
    contract = Contract.objects.get()
    assert (course(contract), contract.wiring) == (["power 0.5kW"], "3p3w-200")


def test_a_contract_is_offered_the_change_of_its_own_unit_and_a_new_plan_asks_for_its_size(desk):
    contract = sized_contract("shop", 8)
    sizing = {"change-amperes", "change-kva", "change-kw"}
    assert desk.offered(contract) & sizing == {"change-kva"}
    assert not desk.offered(sized_contract("simple", n=2)) & sizing

    desk.do("change_kva", contract.pk, kva=12)
    assert desk.refused("change_plan", contract.pk, plan="power").keys() == {"kw"}
    assert "separate meters" in desk.do("change_plan", contract.pk, plan="power", kw=5, effective_on="2025-02-10")

    assert course(contract) == ["shop 8kVA", "shop 12kVA", "power 5kW"]
    page = desk.read("customer", contract.customer_id)
    assert "Contract capacity: 8 kVA → 12 kVA" in page and "Contract size: 12 kVA → 5 kW" in page


def test_the_api_takes_and_gives_a_size_in_any_unit():
    api, contract = Api(), factories.add_contract(1)
    body = {name: value for name, value in api.application(plan="power").items() if name != "amperes"}
    for wrong in [{}, {"amperes": 30}, {"size": "5kVA"}, {"size": "5", "amperes": 30}]:
        assert api.refused("applications/", body | wrong) == ("invalid_size", "size")
    made = api.post("applications/", body | {"size": "5"}, status=201)
    assert [made[name] for name in ("size", "size_unit", "amperes", "wiring")] == ["5kW", "kw", 0, "3p3w-200"]

    correction = {"plan": "shop", "reason": "誤記", "consents_to_matters": True}
    correction["matters"] = api.get("plans/shop/important-matters/")["digest"]
    assert api.refused(f"applications/{made['id']}/correct/", correction) == ("invalid_size", "size")
    api.post(f"applications/{made['id']}/correct/", correction | {"size": "5kVA"})
    assert Application.objects.get().documents.last().corrected_rows[-1][1:] == ("5 kW", "5 kVA")

    base = f"contracts/{contract.pk}"
    api.post(f"{base}/change-plan/", {"plan": "shop", "size": "8"})
    api.post(f"{base}/change-size/", {"size": "12kVA", "effective_on": "2025-03-10"})
    assert api.refused(f"{base}/change-amperes/", {"amperes": 30})[0] == "invalid_size"
    assert [terms["size"] for terms in api.get(f"{base}/")["terms"]] == ["30A", "8kVA", "12kVA"]
