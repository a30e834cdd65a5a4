from datetime import date

from django.urls import reverse

from kenshin.billing.models import PastBill, Payment
from kenshin.billing.moving_in.arrears import open_arrears
from kenshin.payments.dunning.disputes import open_dispute
from kenshin.payments.models import CollectionSettings
from kenshin.payments.proofs.printing import render_certificate, render_receipt
from kenshin.payments.stores.slips import issue_slip, render_slip
from tests.dunning.steps import pay, request_debits
from tests.factories import bill_now, command, set_terms
from tests.old_debts.conftest import TODAY
from tests.support import pdf, portal
from tests.support.api import Api
from tests.support.reading import text_of
from tests.support.staff import ADMINISTRATOR, client_for


def words(page):
    return " ".join(text_of(page.text))


def test_pages_give_the_old_reference_and_never_our_number(owe):
    past, debited = owe(), owe(2)
    pay(past.bill, 345)
    first, customer = past.bill_id, past.contract.customer
    PastBill.objects.filter(pk=past.pk).update(unpaid=12000)
    open_arrears([past], today=TODAY)
    open_dispute(customer=customer, bill=past.bill, reason="Paid", today=TODAY, by="clerk")
    made = request_debits()
    staff, own = client_for(ADMINISTRATOR), portal.client_of(customer)
    named = [staff.get(reverse(f"admin:{name}")) for name in ("overdue", "old_debts", "disputes")]
    named += [staff.get(reverse(f"admin:{name}", args=[past.bill_id])) for name in ("bill", "write_off", "pay_link")]
    named += [
        staff.get(reverse("admin:bill", args=[first])),
        staff.get(reverse("admin:search"), {"q": past.reference.lower()}, follow=True),
        staff.get(reverse("admin:customer", args=[customer.pk]), {"tab": "ledger"}),
        own.get(reverse("portal:bill", args=[past.bill_id])),
        own.get(reverse("portal:bill_pdf", args=[past.bill_id]), follow=True),
    ]
    others = [own.get(reverse(f"portal:{name}", args=[past.contract_id])) for name in ("home", "bills", "payments")]
    others.append(staff.get(reverse("admin:debit_request", args=[made.pk])))

    assert [page.request["PATH_INFO"] for page in named if past.reference not in words(page)] == []
    assert debited.reference in others[-1].text
    numbers = (first, past.bill_id, debited.bill_id)
    for page in (*named, *others):
        text = words(page).replace(f"/pay/{past.bill_id}", "")
        assert page.status_code == 200 and not any(number in text for number in numbers), page.request["PATH_INFO"]


def test_slips_and_receipts_give_the_old_reference_and_month(owe):
    past = owe(reference="INV-202408-000012345675")
    CollectionSettings.objects.update_or_create(defaults={"store_issuer": "912345", "store_company": "12345"})
    slip = render_slip(issue_slip(past.bill, today=TODAY))
    payment = pay(past.bill, 12345)
    proofs = render_receipt(payment, today=TODAY), render_certificate(payment.customer, year=2024, today=TODAY)

    for text in map(pdf.text_of, (slip, *(one.content for one in proofs))):
        assert not pdf.missing(text, past.reference, "2024年8月分 電気料金") and past.bill_id not in text


def test_a_slip_speaks_of_late_interest_only_if_a_bill_on_it_can_bear_any(owe):
    past = owe()
    CollectionSettings.objects.update_or_create(defaults={"store_issuer": "912345", "store_company": "12345"})
    bill_now()

    slips = (issue_slip(bill, today=TODAY) for bill in (past.bill, past.contract.bills.periodic().get()))

    assert ["延滞利息" in pdf.text_of(render_slip(slip)) for slip in slips] == [False, True]


def test_a_command_gives_the_reference_beside_our_number(owe, tmp_path):
    past = owe(2)
    set_terms(past.contract, TODAY, bank_account=None)

    left_out = command("export_debits", tmp_path / "out", "--on", "2025-01-27", status=1).err

    assert left_out.startswith(f"{past.bill_id} ({past.reference}): missing_account")


def test_the_api_lists_it_as_open_but_not_as_a_bill_and_takes_its_reference(owe, settings):
    settings.SITE_URL = "http://testserver"
    owe(month="2024-07", due_on=date(2024, 8, 9))
    past, api = owe(), Api()
    CollectionSettings.objects.update_or_create(defaults={"store_issuer": "912345", "store_company": "12345"})

    assert api.get("bills/")["results"] == []
    assert {item["reference"] for item in api.get("open-items/")["results"]} == {"Old-1-2024-07", past.reference}
    assert api.get(f"bills/{past.bill_id}/")["reference"] == past.reference
    transfer = {"reference": "T", "customer": "1001", "paid_on": "2024-12-28", "amount": 12345, "bill": past.reference}
    assert api.get(f"bills/{past.bill_id}/pay-link/")["bill_reference"] == past.reference
    api.call("POST", "payments/", transfer, status=201)
    assert [(one["bill"], one["bill_reference"]) for one in api.get("payments/")["results"]] == [
        (past.bill_id, past.reference)
    ]
    assert Payment.objects.get().bill_id == past.bill_id
