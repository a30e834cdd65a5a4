"""Refunds that staff make from the console."""

import re
import threading

import pytest
from django.db import connection
from django.urls import reverse

from kenshin.billing.models import Payment, Refund
from kenshin.common import clock
from kenshin.payments import tasks
from kenshin.payments.cards import attempts, refunds
from kenshin.payments.models import CardRefund
from tests.cards.helpers import at_stripe, charged, owed
from tests.factories import command
from tests.support.contracts import refused
from tests.support.corrections import bill_january, revise
from tests.support.staff import client_for


@pytest.fixture
def charge(bill):
    return charged()


@pytest.fixture
def staff(db):
    return client_for("billing", username="sato")


def reviewed(staff, url, **data):
    """The review's text, and what its button posts."""
    data = {"reason": "お申し出による", "once": "first"} | data
    text = staff.post(url, data).text
    return text, data | dict(re.findall(r'name="(confirmed)" value="([^"]*)"', text))


def ask(charge, amount=500):
    return refunds.request_refund(charge, amount=amount, reason="Asked for", today=clock.today(), by="sato")


def test_staff_review_a_part_refund_and_a_double_click_sends_it_once(bill, charge, stripe, staff, today):
    today("2025-01-05")
    url = reverse("admin:card_refund", args=[charge.pk])
    review, confirmation = reviewed(staff, url, amount="500")
    assert f"Bill {bill.pk} will have ¥500 to pay" in review and "does not lower a bill" in review
    assert (stripe.refunded(), CardRefund.objects.count(), owed(bill)) == ([], 0, 0)

    pages = [staff.post(url, confirmation, follow=True).text for _click in range(2)]

    assert all("¥500 is refunded to the card" in page for page in pages)
    assert (stripe.refunded(), at_stripe()[1:], owed(bill)) == ([500], [("2025-01-05", -500)], 500)
    assert list(Refund.objects.values_list("by", "reason")) == [("sato", "お申し出による")]
    assert "changed while you were reading" in staff.post(url, confirmation | {"once": "colleague"}).text
    assert "from 1 yen to" in reviewed(staff, url, amount=bill.total)[0]
    command("charge_cards")
    assert (stripe.refunded(), len(stripe.taken()), owed(bill)) == ([500], 1, 500)


def test_reversing_a_card_payment_leads_to_its_refund(bill, charge, stripe, staff):
    payment = Payment.objects.get()
    reversal, url = (reverse(f"admin:{name}", args=[payment.pk]) for name in ("payment_reverse", "payment_card_refund"))
    account = staff.get(reverse("admin:customer", args=[payment.customer_id]), {"tab": "payments"}).text
    assert url in account and reversal not in account
    assert staff.get(reversal).url == staff.post(reversal, {"reason": "Wrong"}).url == url
    assert f'value="{bill.total}"' in staff.get(url).text

    staff.post(url, reviewed(staff, url, amount=bill.total)[1])

    assert (stripe.refunded(), owed(bill), Payment.objects.get().reversed_on) == ([bill.total], bill.total, None)
    assert client_for("support").get(url).status_code == 403


def test_without_keys_reversing_says_that_no_money_goes_back(charge, staff, settings):
    settings.STRIPE_SECRET_KEY = ""

    review, _data = reviewed(staff, reverse("admin:payment_reverse", args=[Payment.objects.get().pk]))

    assert "sends no money back to the card" in review


def test_credit_that_came_by_card_goes_back_to_it_unless_the_card_cannot_take_it(bill, charge, stripe, staff):
    revise(bill.contract, 100, "reissue")
    credit, customer = -owed(bill), bill.contract.customer_id
    url = reverse("admin:payment_card_refund", args=[Payment.objects.get().pk])
    from_bank = reverse("admin:refund", args=[customer])
    assert f'value="{credit}"' in staff.get(url).text and f'value="{credit}"' not in staff.get(from_bank).text
    assert "came by card" in reviewed(staff, from_bank, amount=credit)[0]

    review, confirmation = reviewed(staff, url, amount=credit)
    staff.post(url, confirmation)
    assert (stripe.refunded(), owed(bill), "does not lower a bill" in review) == ([credit], 0, False)

    stripe.notify(stripe.fail_refund(CardRefund.objects.get().stripe_id))
    assert (owed(bill), CardRefund.objects.get().status) == (-credit, "failed")
    assert "did not reach the card" in staff.get(reverse("admin:index")).text
    assert f'value="{credit}"' in staff.get(from_bank).text


def test_staff_choose_which_bill_of_a_charge_is_refunded(bill, stripe, staff, today):
    bill_january(bill.contract, today)
    stripe.authorise(attempts.start_paying_together(list(bill.contract.bills.all()), today=clock.today()).id)
    url, december = reverse("admin:card_refund", args=[charged().pk]), Payment.objects.get(bill=bill)

    staff.post(url, reviewed(staff, url, amount=700, payment=december.pk)[1])

    assert dict(bill.contract.customer.open_items.values_list("bill", "owed")) == {bill.pk: 700}


@pytest.mark.parametrize("forgets", [False, True], ids=["within a day", "after Stripe forgets the key"])
def test_a_lost_answer_or_a_crash_never_refunds_twice(bill, charge, stripe, forgets):
    request = ask(charge)
    stripe.fail(4, "after")  # The intent, its refunds and its disputes are read first.
    with refused("stripe_unavailable"):
        refunds.send_refund(request, today=clock.today())
    assert (stripe.refunded(), owed(bill)) == ([500], 0)
    with refused("refund_under_way"):
        ask(charge)
    if forgets:
        stripe.replies.clear()

    tasks.resume_card_charges(), tasks.resume_card_charges()

    assert (stripe.refunded(), owed(bill), CardRefund.objects.get().status) == ([500], 500, "done")


def test_a_refund_that_stripe_does_not_answer_is_kept_and_sent_later(bill, charge, stripe, staff):
    url = reverse("admin:card_refund", args=[charge.pk])
    stripe.fail(1, "before")

    page = staff.post(url, reviewed(staff, url, amount=500)[1], follow=True)

    assert "waiting for Stripe" in page.text and stripe.refunded() == []
    command("charge_cards")
    assert (stripe.refunded(), owed(bill)) == ([500], 500)


def test_a_waiting_refund_is_called_off_if_somebody_refunds_at_stripe_meanwhile(bill, charge, stripe):
    ask(charge)
    stripe.refund(charge, 500)

    tasks.resume_card_charges()

    assert (stripe.refunded(), owed(bill), CardRefund.objects.get().status) == ([500], 500, "cancelled")


def test_a_refund_that_stripe_rejects_changes_nothing_and_may_be_asked_for_again(bill, charge, stripe):
    stripe.answer(400, "/refunds", code="charge_disputed")

    outcomes = [refunds.send_refund(ask(charge), today=clock.today()).status for _try in range(2)]

    assert (outcomes, stripe.refunded(), owed(bill)) == (["failed", "done"], [500], 500)


@pytest.mark.django_db(transaction=True)
def test_two_processes_send_one_refund_even_without_the_idempotency_key(bill, charge, stripe):
    class Forgetful(dict):
        def __setitem__(self, key, value):
            pass

    request, barrier, stripe.replies = ask(charge), threading.Barrier(2), Forgetful()

    def send():
        barrier.wait()
        refunds.send_refund(request, today=clock.today())
        connection.close()

    threads = [threading.Thread(target=send) for _ in range(2)]
    [thread.start() for thread in threads], [thread.join() for thread in threads]

    assert (stripe.refunded(), owed(bill)) == ([500], 500)
