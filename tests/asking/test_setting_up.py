"""The retailer's account, the store method, and offering only what is set up."""

import re

import pytest
from django.urls import reverse

from kenshin.payments import ways
from kenshin.payments.models import CollectionSettings
from kenshin.tariffs.models import Retailer
from tests.asking.steps import billed
from tests.factories import add_reading, command, with_file
from tests.support import portal
from tests.support.staff import ADMINISTRATOR, client_for

NONE = {f"transfer_{key}": "" for key in Retailer.TRANSFER_KEYS}


@pytest.mark.parametrize(
    ("kind", "number", "stored"),
    [
        ('"ordinary"', '"１２３-４５６７"', ("1", "1234567")),
        ("2", "42", ("2", "0000042")),
        ('"貯蓄"', '"0000001"', ("4", "0000001")),
    ],
)
def test_the_catalog_takes_an_account_as_people_write_it(contracts, kind, number, stored):
    with_file("load_catalog", f"[retailer.transfer]\naccount_type = {kind}\naccount_number = {number}")
    account = Retailer.current().transfer
    assert (account["account_type"], account["account_number"], account["bank_name"]) == (*stored, "みほん銀行")


@pytest.mark.parametrize(
    "line", ['account_type = "定期"', "account_number = 12345678", "account_number = true", 'bank_name = ""']
)
def test_a_wrong_or_partial_account_is_refused_at_its_line(contracts, line):
    before = Retailer.current().transfer
    error = with_file("load_catalog", f"[retailer.transfer]\n{line}", status=1).err
    assert error.startswith("FILE:2:") and line.split()[0] in error and Retailer.current().transfer == before


def test_the_dashboard_and_the_bill_run_warn_until_staff_enter_the_account(contracts):
    Retailer.objects.update(**NONE)
    client, url = client_for(ADMINISTRATOR), reverse("admin:transfer_account")
    add_reading(contracts["transfer"])
    assert "no account for transfers" in command("run_billing").err
    assert "no account for transfers" in client.get(reverse("admin:index")).text

    form = dict(zip(NONE, ["みほん銀行", "西支店", "1", "１２３４５", "ミホン"], strict=True))
    assert "digest" not in client.post(url, form | {"transfer_branch_name": ""}).context
    review = client.post(url, form)
    assert "0012345" in review.text and not ways.transfer_account()
    client.post(url, form | {"confirmed": review.context["digest"]})

    assert ways.transfer_account().account_number == "0012345"
    assert "no account for transfers" not in client.get(reverse("admin:index")).text
    add_reading(contracts["store"])
    assert not command("run_billing").err


def test_a_store_customer_pays_a_fee_only_if_the_version_has_one(contracts, today):
    assert billed(contracts["store"]).fees == 0
    version = '[[plans.standard-s.versions]]\neffective_on = 2024-12-10\ncorrection = "late"\nfees = { store = 165 }\n'
    with_file("load_catalog", version + 'base = { 30 = "935.25" }\ntiers = [{ price = "30.00" }]')
    today("2025-01-10")
    bill = billed(contracts["store"], first="2024-12-10", last="2025-01-09")
    assert (bill.fees, bill.lines[-1]["label"]) == (165, "コンビニ払込票発行手数料")
    command("audit")


def offered(client, url):
    return re.findall(r'name="payment_method" value="(\w+)"', client.get(url).text)


def test_forms_offer_what_is_set_up_and_the_present_method_and_never_nothing(contracts):
    staff, contract = client_for(ADMINISTRATOR), contracts["store"]
    apply, customer = reverse("admin:apply"), portal.client_of(contract.customer)
    changes = [
        (staff, reverse("admin:change_payment", args=[contract.pk])),
        (customer, reverse("portal:change_payment", args=[contract.pk])),
    ]
    assert offered(staff, apply) == ["debit", "transfer", "sms", "store"]

    CollectionSettings.objects.update(store_issuer="")
    assert offered(staff, apply) == ["debit", "transfer"]
    assert [offered(*page) for page in changes] == [["debit", "transfer", "store"]] * 2

    Retailer.objects.update(debit_bank="", **NONE)
    assert offered(staff, apply) == ["transfer"]
