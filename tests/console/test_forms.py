"""What every form does, whichever operation it leads to."""

import html
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from django import forms
from django.contrib.messages.storage.cookie import CookieStorage
from django.db import connection
from django.urls import reverse

from kenshin.api.models import Token
from kenshin.billing.models import Payment
from kenshin.console.access.roles import ADMINISTRATOR
from kenshin.console.base import OperationPage
from kenshin.payments.models import Dispute
from tests import factories
from tests.support.staff import client_for, client_of

PAYMENT = {"amount": "500", "paid_on": "2024-12-28", "kind": "other"}


@pytest.fixture
def staff(db):
    return client_for(ADMINISTRATOR)


def url(name, *args):
    return reverse(f"admin:{name}", args=args)


def hidden(response):
    """What a browser would post from the page's own form, besides what is typed."""
    form = re.search(r'<form method="post" class="k-(?:form|review)".*?</form>', response.text, re.DOTALL)[0]
    found = re.findall(r'(?:type="hidden"|<button[^>]*) name="(?!edit)(\w+)" value="([^"]*)"', form)
    return {name: html.unescape(value) for name, value in found}


def reviewed(client, address, answers):
    return hidden(client.post(address, hidden(client.get(address)) | answers))


def test_a_form_that_saves_at_once_acts_once_for_each_time_that_it_is_opened(staff, billed):
    address = url("add_note", billed.customer_id)
    for notes in (1, 2):
        posted = hidden(staff.get(address)) | {"text": "Called"}
        assert len({staff.post(address, posted).url for _click in range(2)}) == 1
        assert billed.customer.notes.count() == notes


def test_two_clicks_at_the_same_moment_act_once(transactional_db, today):
    today("2024-12-28")
    factories.load_catalog()
    customer, staff = factories.add_contract(1).customer, client_for(ADMINISTRATOR)
    address = url("add_note", customer.pk)
    posted = hidden(staff.get(address)) | {"text": "Called"}

    def click(client):
        try:
            return client.post(address, posted).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        assert list(pool.map(click, [staff, client_of(staff.user)])) == [302, 302]
    assert customer.notes.count() == 1


def test_a_refused_form_can_be_sent_again_once_the_cause_is_gone(staff, billed):
    address = url("refund", billed.customer_id)
    posted = hidden(staff.get(address)) | {"amount": "100"}
    assert staff.post(address, posted).context["form"].errors

    paying = url("payment_record", billed.customer_id)
    staff.post(paying, reviewed(staff, paying, PAYMENT | {"amount": billed.bills.get().total + 100}))

    assert staff.post(address, hidden(staff.post(address, posted))).status_code == 302
    assert billed.customer.refunds.get().amount == 100


def test_a_payment_counts_once_after_a_double_click_or_going_back_and_twice_if_entered_twice(staff, billed):
    address = url("payment_record", billed.customer_id)
    typed = hidden(staff.get(address)) | PAYMENT
    for _review in range(2):
        confirmed = hidden(staff.post(address, typed))
        assert [staff.post(address, confirmed).status_code for _click in range(2)] == [302, 302]
    assert Payment.objects.count() == 1

    staff.post(address, reviewed(staff, address, PAYMENT))
    assert Payment.objects.count() == 2


def test_reloading_a_new_token_s_page_issues_no_other(staff):
    address = url("issue_token")
    posted = hidden(staff.get(address)) | {"name": "CRM", "user": staff.user.pk, "scopes": ["bills:read"]}

    assert "Copy it now" in staff.post(address, posted, headers={"accept-language": "en"}).text
    assert "issued already" in staff.post(address, posted, follow=True, headers={"accept-language": "en"}).text
    assert Token.objects.count() == 1


def test_a_dispute_is_not_questioned_while_no_termination_is_notified(staff, billed):
    assert staff.post(url("dispute_open", billed.customer_id), {"reason": "Too high"}).status_code == 302
    assert Dispute.objects.get().reason == "Too high"


def test_a_review_reads_back_a_month_as_a_month_and_a_zero_as_a_zero(staff, billed):
    staff.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    reading = {"first": "2024-12-10", "last": "2024-12-20", "kwh": "0"}
    assert ("Usage (kWh)", "0") in staff.post(url("reading_enter", billed.pk), reading).context["entered"]

    factories.add_reading(billed, 400)
    theft = {"first_month": "2024-12", "last_month": "2024-12", "reason": "Meter bypassed"}
    assert ("first bill month", "December 2024") in staff.post(url("charge_penalty", billed.pk), theft).context[
        "entered"
    ]


def test_a_page_with_consequences_and_perform_performs_only_what_was_confirmed(staff, rf):
    performed = []

    class Ring(OperationPage):
        permission = "contracts.view_customer"
        form_class = type("RingForm", (forms.Form,), {"times": forms.IntegerField()})

        def consequences(self, form):
            return ["It will be loud."] if form.cleaned_data["times"] > 1 else []

        def perform(self, form):
            performed.append(form.cleaned_data["times"])

    def post(**data):
        request = rf.post("/ring/", data)
        request.user, request._messages = staff.user, CookieStorage(request)
        return Ring.as_view()(request)

    digest = post(times=2).context_data["digest"]
    answers = [post(times=3, confirmed=digest), post(times=2, confirmed=digest), post(times=1)]

    assert ([answer.status_code for answer in answers], performed) == ([200, 302, 302], [2, 1])
