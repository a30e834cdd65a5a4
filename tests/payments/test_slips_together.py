from datetime import date

import pytest

from kenshin.billing.invoices import issue_invoice
from kenshin.common.refusal import Refusal
from kenshin.payments.models import CollectionSettings
from kenshin.payments.stores.slips import render_slip, slip_for
from kenshin.tariffs.rating import Carried
from tests.support.payments import export, feed
from tests.support.pdf import missing, pages_of, text_of

DAY = date(2024, 12, 28)


@pytest.fixture(autouse=True)
def stores(bills):
    CollectionSettings.objects.create(store_issuer="912345", store_company="00007")


def invoice(bill, yen):
    return issue_invoice(contract=bill.contract, items=[Carried("other", "x", yen, True)], today=DAY)


def test_one_slip_covers_several_bills_and_leaves_out_one_that_is_paid(bills):
    own = [bills[1008], invoice(bills[1008], 1000), invoice(bills[1008], 2000)]
    slip = slip_for(own, today=DAY)
    assert (slip.amount, slip.bill_numbers) == (28_841, [bill.pk for bill in own])
    assert slip_for(own[::-1], today=DAY) == slip
    pdf = render_slip(slip)
    assert len(pages_of(pdf)) == 1
    assert not missing(text_of(pdf), "28,841", "ほか2件", "電気料金、電気のご契約に伴うご請求")
    assert slip_for(own, today=DAY, up_to=26_000).bill_numbers == [own[0].pk, own[1].pk]
    feed(f"reference,customer,paid_on,amount,bill\nT,1008,2024-12-28,1000,{own[1].pk}\n")
    assert slip_for(own, today=DAY).bill_numbers == [own[0].pk, own[2].pk]


def test_a_slip_leaves_out_a_bill_at_the_bank_and_stops_at_the_stores_limit(bills):
    export()
    with pytest.raises(Refusal, match="being_debited"):
        slip_for([bills[1001]], today=DAY)
    own = [bills[1001], invoice(bills[1001], 299_000), invoice(bills[1001], 1000)]
    assert slip_for(own, today=DAY).amount == 300_000
    with pytest.raises(Refusal, match="too_much_for_a_store"):
        slip_for([*own, invoice(bills[1001], 1)], today=DAY)
