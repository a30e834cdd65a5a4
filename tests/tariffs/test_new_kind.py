"""The manual's example of a new kind of charge works everywhere, with nothing else edited."""

import re
import runpy
from pathlib import Path

import pytest
from django.urls import reverse
from django.utils import translation

from kenshin.billing.models import Bill
from kenshin.billing.pdf import render_bill
from kenshin.tariffs.comparison import changed_items
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.rating.charge import KINDS
from kenshin.tariffs.rating.lines import LINE_KINDS
from kenshin.tariffs.worsening import costs_more
from tests.contracts.test_documents import words
from tests.factories import add_contract, add_reading, bill_now, command, load_catalog, with_file
from tests.support.corrections import revise
from tests.support.pdf import text_of
from tests.support.portal import client_of

MANUAL = Path(__file__).parents[2] / "docs" / "charges.md"
PLAN = """
[plans.home]
name = "みほんホーム"
area = "tokyo"

[[plans.home.versions]]
effective_on = 2024-04-01
tiers = [{ price = "30.00" }]
busy_month = { over = 500, amount = "300.00" }

[[plans.home.versions]]
effective_on = 2025-04-01
tiers = [{ price = "30.00" }]
busy_month = { over = 400, amount = "300.00" }
"""


@pytest.fixture(autouse=True)
def busy_month(db, today, tmp_path):
    today("2024-12-28")
    load_catalog()
    assert "unknown_key" in with_file("load_catalog", PLAN, status=1).err
    kinds, module = list(KINDS), tmp_path / "busy_month.py"
    module.write_text(re.search(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1], "utf-8")
    runpy.run_path(str(module))
    try:
        with_file("load_catalog", PLAN)
        yield
    finally:
        KINDS[:] = kinds
        del LINE_KINDS["busy_month"]


def test_it_is_billed_printed_explained_and_audited():
    busy, quiet = add_contract(1, plan="home"), add_contract(2, plan="home")
    add_reading(busy, 501)
    add_reading(quiet, 500)

    assert [bill["charge"] for bill in bill_now()] == [501 * 30 + 300, 500 * 30]
    assert "Differences: 0" in command("audit").out
    bill = Bill.objects.get(contract=busy)
    assert "多使用加算300.00×1か月300.00" in text_of(render_bill(bill))
    page = client_of(busy.customer).get(reverse("portal:bill", args=[bill.pk]), HTTP_ACCEPT_LANGUAGE="en")
    assert "High-use charge" in page.text and "Due in a month of high use." in page.text


def test_it_is_disclosed_and_a_change_to_it_is_announced(client):
    old, new = PlanVersion.objects.filter(plan__code="home")

    with translation.override("ja"):
        assert "300.00円/月（500kWhを超える月）" in words("home")
        assert [(item.label, item.new) for item in changed_items(old, new)] == [
            ("多使用加算", "300.00円/月（400kWhを超える月）")
        ]
    assert (
        "in a month over 500 kWh" in client.get(reverse("portal:plan", args=["home"]), HTTP_ACCEPT_LANGUAGE="en").text
    )
    assert costs_more(new, than=old)


def test_a_carried_correction_of_it_is_audited():
    contract = add_contract(plan="home")
    add_reading(contract, 500)
    bill_now()

    assert revise(contract, 510, "carry").difference > 10 * 30 + 300
    assert "Differences: 0" in command("audit").out
