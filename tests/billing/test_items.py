"""One-off credits and charges, through each door."""

import pghistory
import pytest
from django.urls import reverse

from kenshin.billing.items import operations
from kenshin.billing.models import OneOffItem
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.contracts.operations.supply import move_out
from tests.factories import add_contract, add_reading, as_csv, bill_now, command, point, with_file
from tests.support.api import Api
from tests.support.corrections import bill_january, correcting
from tests.support.staff import client_for, member


@pytest.fixture
def contract(catalog):
    contract = add_contract()
    add_reading(contract)
    yield contract
    command("audit")


def row(reference, amount, **more):
    return {"reference": reference, "supply_point": point(1), "label": "お詫び", "amount": amount} | more


def feed(*rows, status=0):
    return with_file("import_items", as_csv(rows), status=status)


def statuses():
    return list(OneOffItem.objects.order_by("pk").values_list("status", flat=True))


def test_imported_items_go_onto_the_next_bill_once_with_their_own_tax(contract):
    rows = row("A", "▲1,100"), row("B", 500, label="立替金", taxable="不課税")
    assert "2 added" in feed(*rows).out
    assert "0 added, 2 already there" in feed(*rows).out

    [bill] = bill_now()
    assert (bill["other"], bill["total"], bill["tax"]) == (-600, 8268, (8868 - 1100) * 10 // 110)
    assert [line["label"] for line in bill["lines"][-2:]] == ["お詫び", "立替金"]


def test_a_bad_row_is_reported_and_the_others_are_kept(contract):
    bad = row("A", 200), row("Z", 0), row("P", 1, supply_point=point(9)), row("C", 1, customer=7), row("L", 1, label="")
    problems = feed(row("A", 100), *bad, status=1).err.splitlines()
    codes = ["duplicate_reference", "invalid_amount", "unknown_supply_point", "unknown_supply_point", "missing_value"]
    assert [line.split(": ")[:2] for line in problems] == [[f"FILE:{n}", code] for n, code in enumerate(codes, 3)]
    assert statuses() == ["accepted"]


def test_over_the_limit_also_in_parts_an_item_waits_for_a_second_person(contract, today):
    uploader, other = member("billing"), member("billing")
    with pghistory.context(user=uploader.pk):
        assert "in the console: 1" in feed(row("A", -20_000), row("B", -10_001), row("C", 10_000)).out
    assert statuses() == ["accepted", "waiting", "accepted"]
    assert bill_now()[0]["other"] == -10_000

    item = OneOffItem.objects.get(reference="B")
    with pytest.raises(Refusal, match="own_item"):
        operations.approve_item(item, by=uploader, today=clock.today())
    operations.approve_item(item, by=other, today=clock.today())
    with pytest.raises(Refusal, match="already_decided"):
        operations.approve_item(item, by=other, today=clock.today())
    assert bill_january(contract, today)["other"] == -10_001


@pytest.mark.parametrize("billed", [False, True])
def test_a_withdrawn_item_costs_the_customer_nothing(contract, today, billed):
    api = Api("billing")
    body = {"reference": "A", "label": "再発行手数料", "amount": 330, "reason": "A copy was asked for"}
    item = api.post(f"contracts/{contract.pk}/items/", body, status=201)
    assert api.post(f"contracts/{contract.pk}/items/", body, status=201) == item
    if billed:
        bill_now()
    for _twice in range(2):
        assert api.post(f"items/{item['id']}/withdraw/", {"reason": "Wrong customer"})["status"] == "withdrawn"
    bill_now()
    bill_january(contract, today)
    assert [bill["other"] for bill in bill_now()] == [330 * billed, -330 * billed]
    assert [one["label"] for one in api.get("items/?customer=1001")["results"]] == ["再発行手数料"]


def test_a_former_tenant_is_named_by_the_customer_column_and_gets_an_invoice_of_their_own(contract):
    bill_now()
    move_out(contract=contract, request=correcting("2024-12-10"))
    add_contract(1, customer=2000, start_on="2024-12-10")
    feed(row("A", -500, customer=1001), row("B", 700))
    assert [(bill["customer"], bill["total"]) for bill in bill_now() if bill["kind"] == "separate"] == [("1001", -500)]
    assert OneOffItem.objects.get(reference="B").contract.customer.number == "2000"


def test_in_the_console_one_person_adds_a_large_credit_and_only_another_approves_it(contract):
    clerk, second = client_for("billing"), client_for("billing")
    address = reverse("admin:item_add", args=[contract.pk])
    answers = {
        "once": "a",
        "sign": -1,
        "amount": "５０，０００",
        "taxable": "on",
        "label": "お詫び",
        "reason": "Outage",
    }
    assert "Leave the sign out" in clerk.post(address, answers | {"amount": "-500"}).text
    review = clerk.post(address, answers)
    assert "50,000 lower" in review.text and "a second person must approve" in review.text and statuses() == []
    for _click in range(2):
        clerk.post(address, answers | {"confirmed": review.context["digest"]})
    assert statuses() == ["waiting"]
    assert "One-off items to approve: 1" in second.get("/console/").text

    approve = reverse("admin:item_approve", args=[OneOffItem.objects.get().pk])
    assert "You entered this item" in clerk.get(approve).text
    second.post(approve, {"confirmed": second.get(approve).context["digest"]})
    assert bill_now()[0]["other"] == -50_000
    assert contract.bills.get().number in second.get(reverse("admin:items")).text
