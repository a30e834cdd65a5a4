import re
import time
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy

import pytest
from django.contrib.sessions.models import Session
from django.db import connection
from django.test import Client
from django.utils import timezone

from kenshin.contracts.models import Application
from kenshin.portal import tasks
from kenshin.tariffs.models import Retailer
from tests import factories
from tests.support.portal import client_of, code_in

ANSWERS = {
    "/apply/": {"supply_point": "０３－００００ 0000-0000-0000-0077", "address": "見本町7-7", "start_on": "2025-01-10"},
    "/apply/plan/": {"plan": "aqua-energy-100", "amperes": "40"},
    "/apply/payment/": {
        "payment_method": "debit",
        "bank": "１",
        "branch": "123",
        "account_type": "1",
        "account_number": "１２３-４５６７",
        "account_holder": "みほん たろう",
    },
    "/apply/you/": {"name": "<b>髙﨑</b> 𠮷男", "phone": "０９０ー1234ー5678", "email": "ｎｅｗ@example.com"},
}


@pytest.fixture(autouse=True)
def _mail(settings):
    settings.EMAIL_CONFIGURED = True


def fill(client, **other):
    """Answer every step, and return the review."""
    for url, answers in ANSWERS.items():
        response = client.post(url, {name: other.get(name, value) for name, value in answers.items()})
        assert response.status_code == 302, response.context["form"].errors
    digest = re.search(r'value="([0-9a-f]{64})"', client.get("/apply/matters/").text)[1]
    return client.post("/apply/matters/", {"consents_to_matters": digest, "electronic_consent": "on"}, follow=True)


def ask_for_code(client, outbox):
    client.post("/apply/review/")
    return code_in(outbox[-1].body)


def test_an_application_is_stored_only_once_its_mailbox_is_proved(client, catalog, mailoutbox):
    review = fill(client)
    code = ask_for_code(client, mailoutbox)

    assert "&lt;b&gt;髙﨑" in review.text and "髙﨑" not in mailoutbox[0].body
    assert "That is not the code" in client.post("/apply/code/", {"code": "x"}).text
    assert not Application.objects.exists()

    receipt = client.post("/apply/code/", {"code": f"{code[:3]} {code[3:]}"}, follow=True)

    one = Application.objects.get()
    assert one.number in receipt.text
    assert (one.supply_point, one.phone, one.email) == (factories.point(77), "090-1234-5678", "new@example.com")
    assert (one.plan.code, one.amperes, one.channel, one.language) == ("aqua-energy-100", 40, "web", "en")
    assert (str(one.bank_account), one.bank_account.account_holder) == ("0001-123 ****567", "ミホン タロウ")
    assert one.consents_to_matters and one.electronic_consent and one.documents.get().matters == one.matters
    assert one.number in client.post("/apply/code/", {"code": code}, follow=True).text
    assert Application.objects.count() == 1


def test_two_clicks_at_once_make_one_application(client, transactional_db, catalog, mailoutbox):
    fill(client)
    code = ask_for_code(client, mailoutbox)

    def click(_):
        twin = Client()
        twin.cookies = deepcopy(client.cookies)
        try:
            return twin.post("/apply/code/", {"code": code}).url
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(click, range(2))

    assert first == second and first.startswith("/apply/received/")
    assert Application.objects.count() == 1


def test_going_back_keeps_even_a_half_typed_answer(client, catalog):
    fill(client)

    assert client.post("/apply/you/", {"name": "Half", "email": "half@", "back": ""}).url == "/apply/payment/"

    assert 'value="１２３-４５６７"' in client.get("/apply/payment/").text
    again = client.get("/apply/you/").text
    assert 'value="half@"' in again and "errorlist" not in again
    assert client.post("/apply/review/").url == "/apply/you/?check"


def test_no_step_can_be_skipped(client, catalog):
    assert {client.post(f"/apply/{step}/").url for step in ("plan", "matters", "review", "code")} == {"/apply/"}


@pytest.mark.parametrize(
    "wrong",
    [{"supply_point": "03123"}, {"supply_point": factories.point(1, "06")}, {"start_on": "2024-12-01"}],
    ids=["short", "unserved area", "past"],
)
def test_the_first_step_refuses_what_no_plan_could_take(client, catalog, wrong):
    assert list(client.post("/apply/", ANSWERS["/apply/"] | wrong).context["form"].errors) == list(wrong)


def test_consent_lapses_when_the_plan_or_its_matters_change(client, catalog):
    fill(client)
    client.post("/apply/plan/", {"plan": "standard-s", "amperes": 30})
    assert client.get("/apply/review/").url == "/apply/matters/?check"

    fill(client)
    Retailer.objects.update(phone="0120-000-999")
    assert "as they now stand" in client.post("/apply/review/", follow=True).text


def test_a_code_proves_only_the_address_that_it_went_to_and_only_for_a_while(client, catalog, mailoutbox, monkeypatch):
    fill(client)
    code = ask_for_code(client, mailoutbox)
    fill(client, email="other@example.com")
    assert client.post("/apply/code/", {"code": code}).url == "/apply/review/"

    code, later = ask_for_code(client, mailoutbox), time.time() + 31 * 60
    monkeypatch.setattr(time, "time", lambda: later)
    assert "has expired" in client.post("/apply/code/", {"code": code}).text
    assert not Application.objects.exists()


def test_guesses_and_mails_are_throttled(client, catalog, mailoutbox):
    fill(client)
    for _ in range(6):
        code = ask_for_code(client, mailoutbox)
        client.post("/apply/code/", {"code": "wrong"})

    assert len(mailoutbox) == 5
    assert "too many attempts" in client.post("/apply/code/", {"code": code}).text
    assert not Application.objects.exists()


def test_a_customer_s_address_and_supply_point_get_the_same_answers_as_any_other(billed, mailoutbox):
    def seen(point, email):
        client = Client()
        pages = [fill(client, supply_point=point, email=email), client.post("/apply/review/", follow=True)]
        code = code_in(mailoutbox[-1].body)
        pages.append(client.post("/apply/code/", {"code": code}, follow=True))
        text = "".join([mailoutbox[-1].body, *(page.text for page in pages)])
        return re.sub(rf'value="[^"]*"|A\d{{7}}|{point}|{email}|{code}', "", text)

    assert seen(billed.supply_point.number, billed.customer.email) == seen(factories.point(9), "nobody@example.com")
    assert [one.customer for one in Application.objects.all()] == [None, None]


def test_a_signed_in_customer_needs_no_code_and_stays_one_customer(billed, mailoutbox):
    customer, client = billed.customer, client_of(billed.customer)
    fill(client, name=customer.name, email=customer.email)

    assert client.post("/apply/review/").url.startswith("/apply/received/")
    assert (Application.objects.get().customer, mailoutbox) == (customer, [])


def test_a_mail_that_the_server_refuses_is_said_so_and_loses_nothing(client, catalog, smtp, settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    smtp.at_recipient = lambda address: "550 No such mailbox"
    fill(client)

    text = client.post("/apply/review/").text

    assert "could not send the mail" in text and factories.point(77) in text


def test_applications_are_closed_while_no_mail_can_be_sent(client, catalog, settings):
    settings.EMAIL_CONFIGURED = False

    assert "cannot take applications online" in client.get("/apply/", follow=True).text


def test_an_abandoned_application_is_forgotten_with_its_session(client, catalog):
    fill(client)
    tasks.forget_expired_sessions()
    assert Session.objects.update(expire_date=timezone.now()) == 1

    tasks.forget_expired_sessions()

    assert not Session.objects.exists()
