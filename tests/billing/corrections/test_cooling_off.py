"""A cooling-off notice that was sent in time, but reaches the retailer after a bill."""

import pytest

from kenshin.billing.models import Bill, Payment
from kenshin.billing.queries import balance_of
from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.contracts.operations import applications
from tests.factories import add_reading, bill_now, command
from tests.support.contracts import day
from tests.support.corrections import decide_on, found
from tests.support.notices import apply, request


@pytest.mark.parametrize("action", ["reissue", "carry"])
def test_cooling_off_voids_the_bill_with_its_fee_and_interest_and_what_was_paid_is_owed_back(catalog, today, action):
    today("2024-12-01")
    application = apply(1, channel="door")
    contract = applications.accept_application(application, request=request())
    add_reading(contract, 200, "2024-12-04", "2024-12-09")
    add_reading(contract, 260, "2024-12-10", "2025-01-09")
    today("2024-12-10")
    [bill] = bill_now()
    today("2025-03-01")
    record_payment(NewPayment(contract.customer_id, "transfer", "P", bill["total"], clock.today()), today=clock.today())
    assert bill["fees"] == 220 and bill_now()[-1]["other"] > 0, "late interest is on the second bill"

    applications.cool_off(application, request=request(received_on=day("2024-12-02")))
    corrections = found()
    assert [(one.start_on, one.amount) for one in corrections] == [(None, 0)] * 2
    for correction in corrections:
        decide_on(correction, action)
    bill_now()

    given_at_once = sum(Payment.objects.filter(kind="correction").values_list("amount", flat=True))
    assert sum(Bill.objects.current().values_list("total", flat=True)) == given_at_once
    assert balance_of(contract.customer_id) == -bill["total"]
    assert command("export_holds").out == ""
    command("audit")
