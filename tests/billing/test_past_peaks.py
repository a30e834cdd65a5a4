"""The `peak_kw` of the earlier system's bills, in measured contract power."""

from decimal import Decimal

import pgtrigger
import pytest
from django.urls import reverse

from kenshin.billing.models import Bill, PastBill
from kenshin.billing.pdf import render_bill
from tests.factories import bill_now, command
from tests.support.measuring import contract_on, load_plans, meter, powers, supplies
from tests.support.past_bills import add_past_bill
from tests.support.pdf import missing, text_of
from tests.support.staff import client_for


@pytest.fixture
def contract(db, today):
    today("2024-07-10")
    load_plans()
    contract = contract_on("peak", start_on="2023-01-10", bill_from="2024-06-10")
    meter(contract, "2024-06-10", "2024-09-10")
    return contract


def test_a_past_peak_sets_the_power_for_eleven_more_months_and_is_named_on_the_bill(contract, today):
    for month, kw in {"2023-07": "9", "2023-08": "6.5", "2023-09": "4.499", "2024-06": None}.items():
        add_past_bill(contract, month, peak_kw=kw)
    meter(contract, "2024-06-20", at={3: 1500})
    bill_now()
    today("2024-09-10")
    bill_now()

    assert powers(contract) == {"2024-07": 7, "2024-08": 4, "2024-09": 3}
    assert supplies(contract)["2024-07"].segments[0].measures["peak"] == {"month": "2023-08-01", "kw": "6.5"}
    july = Bill.objects.order_by("month").first()
    assert not missing(text_of(render_bill(july)), "実量制 7kW", "2023年8月分の最大需要電力 6.5kW")
    page = client_for("billing").get(reverse("admin:bill", args=[july.pk])).text
    assert "comes from the peak of 6.5 kW on the bill for August 2023" in page
    command("audit")


@pytest.mark.parametrize(
    ("kw", "wh", "power"), [("0.5", 100, "0.5"), ("0.5", 250, 1), ("0.51", 100, 1), ("0", 0, "0.5")]
)
def test_half_a_kilowatt_on_a_past_bill_is_not_rounded_again(contract, kw, wh, power):
    add_past_bill(contract, "2024-06", peak_kw=kw)
    meter(contract, "2024-06-20", wh=wh)
    bill_now()

    assert powers(contract) == {"2024-07": Decimal(power)}
    command("audit")


def test_audit_finds_a_peak_that_no_past_bill_ever_had(contract):
    add_past_bill(contract, "2024-06", peak_kw="6")
    bill_now()
    with pgtrigger.ignore("billing.PastBill:before_update", "billing.PastBill:update_update"):
        PastBill.objects.update(peak_kw=5)

    result = command("audit", status=1)
    assert "No past bill ever had the peak" in result.out + result.err
