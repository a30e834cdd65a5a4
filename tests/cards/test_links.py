import logging
import re

import pytest
from django.urls import reverse

from kenshin.billing.queries import balance_of
from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.contracts.operations.payment import change_payment_method
from kenshin.payments.links.operations import link_for
from kenshin.payments.models import CollectionSettings, Slip
from kenshin.runtime.monitoring.logs import Formatter
from kenshin.runtime.sample.bank_files import debit_result
from tests.support import pdf
from tests.support.api import Api
from tests.support.corrections import revise
from tests.support.notices import request, told
from tests.support.payments import export, feed
from tests.support.portal import check_page, client_of, sign_in
from tests.support.staff import client_for
from tests.support.stripe import FAILS_TO_CHARGE, GOOD, NEEDS_3DS

ACCOUNT = {"bank": "0001", "branch": "001", "account_type": "1", "account_number": "1234567", "account_holder": "ﾐﾎﾝ"}


@pytest.fixture
def unpaid(add_bill):
    return add_bill(1, "transfer", address="東京都見本区秘密町7-7")


def path_of(bill):
    return link_for(bill, today=clock.today()).path


def link_in(mail):
    found = re.search(r"http://testserver(/pay/\S+)", mail.text)
    return found and found[1]


def start(client, path, owed):
    return client.post(f"{path}card/", {"start": 1, "owed": owed}).json()


def test_the_bill_s_mail_has_a_link_unless_the_bill_is_collected_anyway(add_bill, stripe, smtp):
    for n, method in enumerate(["transfer", "sms", "card"], 1):
        add_bill(n, method)
    stripe.save_card(add_bill(4).contract.customer), add_bill(5, "debit", **ACCOUNT)

    mails = told(smtp)

    assert [bool(link_in(mail)) for mail in mails] == [True, True, True, False, False]
    assert ["/card/" in mail.text for mail in mails] == [False, False, True, False, False]


def test_no_link_is_mailed_when_it_would_offer_no_way_to_pay(unpaid, smtp):
    CollectionSettings.objects.update(store_issuer="")

    assert [link_in(mail) for mail in told(smtp)] == [None]


def test_the_page_and_its_slip_show_the_amount_and_nothing_of_the_customer(unpaid, client, caplog):
    path, customer = path_of(unpaid), unpaid.contract.customer
    caplog.set_level(logging.INFO, "kenshin")
    caplog.handler.setFormatter(Formatter())

    page, slip = client.get(path), pdf.text_of(client.post(f"{path}slip/").getvalue())

    for text in (page.text, slip):
        assert f"{unpaid.total:,}" in text
        private = ("花子", unpaid.contract.address, customer.email, unpaid.contract.supply_point.number)
        assert [one for one in private if one in text] == []
    assert "Pay by card" not in page.text and "no-store" in page["Cache-Control"]
    assert Slip.objects.get().amount == unpaid.total
    assert "/pay/<str:token>/" in caplog.text and path.split(".")[-1][:-1] not in caplog.text


def test_a_link_with_anything_changed_does_not_work(unpaid, add_bill, client):
    path, other = path_of(unpaid), add_bill(2, "transfer")

    for changed in (path.replace(unpaid.pk, other.pk), path.replace(".2025", ".2026"), path[:-2] + "/", "/pay/あ/"):
        assert client.get(changed).status_code == client.post(f"{changed}slip/").status_code == 404


def test_an_expired_link_shows_nothing_and_mails_a_new_one_once_a_day(unpaid, client, smtp, today):
    path = link_in(told(smtp)[0])
    today("2025-02-26")
    assert "Get the slip" in client.get(path).text
    today("2025-02-27")

    page = client.post(f"{path}slip/", follow=True)
    client.post(path), client.post(path)

    assert "has expired" in page.text and f"{unpaid.total:,}" not in page.text and not Slip.objects.exists()
    [mail] = told(smtp)
    assert "Get the slip" in client.get(link_in(mail)).text


def test_the_link_of_a_replaced_bill_says_so_and_leads_to_the_new_one(unpaid, client, smtp):
    path = path_of(unpaid)
    revise(unpaid.contract, 100, "reissue")
    told(smtp)

    assert "has been corrected" in client.post(path, follow=True).text
    assert unpaid.successors.get().pk in link_in(told(smtp)[0])


def test_a_bill_at_the_bank_cannot_be_paid_until_the_debit_fails(add_bill, stripe, client, smtp, today):
    bill = add_bill(1, "debit", **ACCOUNT)
    path = path_of(bill)
    told(smtp)
    typed = start(client, path, bill.total)["id"]
    sent = export()
    stripe.authorise(typed)

    assert "Your card was not charged" in client.post(f"{path}card/", {"id": typed}, follow=True).text
    assert "direct debit" in start(client, path, bill.total)["error"]
    assert client.post(f"{path}slip/").status_code == 302 and stripe.taken() == []
    today("2025-01-29")
    feed(debit_result(sent, {1001: "1"}))
    assert "Pay by card" in client.get(link_in(told(smtp)[0])).text


def test_a_card_pays_the_bill_once_from_two_tabs(unpaid, stripe, client):
    path = path_of(unpaid)
    assert "has changed" in start(client, path, 1)["error"]
    first, second = start(client, path, unpaid.total)["id"], start(client, path, unpaid.total)["id"]
    stripe.authorise(second)

    pages = [client.post(f"{path}card/", {"id": id_}, follow=True).text for id_ in (second, first, second)]

    assert all("This bill is settled" in page for page in pages)
    assert (stripe.taken(), balance_of(unpaid.contract.customer_id)) == ([unpaid.total], 0)
    assert [intent.id for intent in stripe.intents("canceled")] == [first]


def test_the_browser_s_word_is_not_taken_and_tries_are_limited(unpaid, stripe, client):
    path = path_of(unpaid)
    answers = [start(client, path, unpaid.total) for _ in range(11)]

    page = client.post(f"{path}card/", {"id": answers[9]["id"]}, follow=True)

    assert "too many times" in answers[10]["error"] and "was not charged" in page.text
    assert balance_of(unpaid.contract.customer_id) == unpaid.total


def test_under_50_yen_is_not_offered_to_a_card(unpaid, stripe, client):
    paid = NewPayment(unpaid.contract.customer_id, "transfer", "T", unpaid.total - 49, clock.today())
    record_payment(paid, today=clock.today())

    assert "Pay by card" not in client.get(path_of(unpaid)).text
    assert "less than 50 yen" in start(client, path_of(unpaid), 49)["error"]


def test_only_the_card_page_may_load_stripe_s_script(bill, client, settings):
    settings.STRIPE_STAND_IN = ""  # Nothing below calls Stripe.
    me, path, own = client_of(bill.contract.customer), path_of(bill), f"/my/{bill.contract_id}/"
    urls = [path, f"{path}card/", own, f"{own}payments/", f"{own}card/", f"/my/bills/{bill.pk}/"]

    pages = {url: me.get(url) for url in urls}

    allowed = [url for url, page in pages.items() if "stripe" in page["Content-Security-Policy"]]
    loading = [url for url, page in pages.items() if '<script src="https://js.stripe.com/v3/"' in page.text]
    assert allowed == loading == [f"{path}card/", f"{own}card/"]
    assert not any("sk_test" in page.text or "unsafe" in page["Content-Security-Policy"] for page in pages.values())


def test_staff_and_the_api_get_the_link_and_mail_it(unpaid, smtp):
    told(smtp)
    staff, api, url = client_for("support"), Api(), reverse("admin:pay_link", args=[unpaid.pk])

    assert url in staff.get(reverse("admin:bill", args=[unpaid.pk])).text
    assert path_of(unpaid) in staff.get(url).text
    assert api.get(f"bills/{unpaid.pk}/pay-link/")["url"].endswith(path_of(unpaid))
    staff.post(url), api.post(f"bills/{unpaid.pk}/pay-link/", status=202)

    assert [link_in(mail) for mail in told(smtp)] == [path_of(unpaid)] * 2


def test_a_saved_card_can_serve_a_further_contract_or_be_removed(unpaid, stripe):
    contract, me = unpaid.contract, client_of(unpaid.contract.customer)
    url = reverse("portal:payments", args=[contract.pk])
    stripe.save_card(contract.customer)
    assert "4242" not in me.post(url, {"remove": ""}, follow=True).text
    stripe.save_card(contract.customer)
    change_payment_method(contract=contract, method="card", request=request())
    assert "confirm which card" in me.get(reverse("portal:home", args=[contract.pk])).text

    me.post(url, {"use": ""})

    assert contract.terms.live().get(end_on=None).payment_method == "card"


def test_choosing_to_pay_by_card_leads_on_to_the_card_page(unpaid, stripe):
    me, url = client_of(unpaid.contract.customer), reverse("portal:change_payment", args=[unpaid.contract_id])
    review = me.post(url, {"payment_method": "card"}).text
    shown = dict(re.findall(r'name="(confirmed)" value="([^"]*)"', review))

    done = me.post(url, shown | {"payment_method": "card"})

    assert done.url == reverse("portal:card", args=[unpaid.contract_id])


def test_a_customer_cannot_finish_another_s_card(bill, add_bill):
    other = add_bill(2).contract
    theirs = bill.contract.customer.cards.get().setup_intent

    assert client_of(other.customer).post(f"/my/{other.pk}/card/", {"id": theirs}).status_code == 404


@pytest.mark.parametrize("number", [GOOD, NEEDS_3DS], ids=["at once", "after the bank's check"])
def test_a_customer_saves_a_card_and_pays_in_a_browser(page, live_server, add_bill, stripe, number):
    bill, posted = add_bill(), []
    page.on("request", lambda sent: posted.append(sent.post_data or "") if live_server.url in sent.url else None)

    def type_card(button, number=GOOD):
        for name, value in {"number": number, "exp_month": "12", "exp_year": "30", "cvc": "123"}.items():
            page.get_by_placeholder(name).fill(value)
        page.get_by_role("button", name=button).click()

    sign_in(page, live_server.url, bill.contract.customer)
    page.goto(f"{live_server.url}/my/")
    page.get_by_role("link", name="Save a card").click()
    type_card("Save this card")
    page.get_by_text("Visa •••• 4242").wait_for()
    check_page(page)
    page.get_by_role("link", name="Pay now").click()
    page.get_by_role("link", name="Pay by card").click()
    type_card("Pay ", FAILS_TO_CHARGE)
    page.get_by_text("The card was not accepted").wait_for()
    type_card("Pay ", number)
    if number == NEEDS_3DS:
        page.get_by_text("Complete authentication").click()
    page.get_by_text("This bill is settled").wait_for()

    assert stripe.taken() == [bill.total]
    assert any(posted) and not any(number in body for body in posted)
