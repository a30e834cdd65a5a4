"""Stripe is slow, busy or at fault, or the bank says to try later."""

import pytest

from kenshin.billing.models import Payment
from kenshin.contracts.models import PendingItem
from kenshin.payments import tasks
from kenshin.payments.models import CardAttempt
from tests.cards.helpers import charged, owed, statuses
from tests.factories import command
from tests.support.notices import told

LATER = {"code": "card_declined", "decline_code": "insufficient_funds", "advice_code": "try_again_later"}


@pytest.fixture
def five_bills(add_bill, stripe):
    for n in range(1, 6):
        stripe.save_card(add_bill(n).contract.customer)


def test_a_dropped_connection_is_retried_at_once(bill, stripe):
    stripe.fail(1, "after", tries=2)

    charged()

    assert (stripe.taken(), stripe.intents("requires_capture")) == ([bill.total], [])


def test_429s_slow_the_charging_and_do_not_end_it(five_bills, stripe):
    stripe.answer(429, times=4 * 6 + 3, code="rate_limit")  # Four bills wait in vain, and the fifth gets through.

    command("charge_cards", status=1)
    assert statuses() == ["pending"] * 4 + ["paid"]

    tasks.resume_card_charges()
    assert (statuses(), len(stripe.taken())) == (["paid"] * 5, 5)


def test_the_worker_goes_on_after_an_outage_but_not_into_the_next_day(five_bills, stripe, monkeypatch, today):
    queued = []
    monkeypatch.setattr(tasks.charge_cards, "apply_async", lambda kwargs, countdown: queued.append(kwargs))
    stripe.fail(1, "before", tries=9)
    tasks.charge_cards()
    [later] = queued

    today("2024-12-29")
    tasks.charge_cards(**later)
    assert statuses() == ["pending"] * 3

    today("2024-12-28")
    tasks.charge_cards(**later)
    assert statuses() == ["pending"] * 3 + ["paid"] * 2


@pytest.mark.parametrize("done", [False, True], ids=["not done", "done all the same"])
@pytest.mark.parametrize("path", ["/payment_intents", "/capture"])
def test_a_500_is_not_replayed_and_the_card_is_charged_once(bill, stripe, path, done):
    stripe.answer(500, path, after=done)
    command("charge_cards", status=1)

    tasks.resume_card_charges()

    keys = [key for _method, _path, key in stripe.calls if key]
    assert (stripe.taken(), owed(bill), len(keys)) == ([bill.total], 0, len(set(keys)))


def test_a_bank_that_says_to_try_later_gets_three_more_tries_and_the_customer_two_mails(bill, stripe, smtp, today):
    told(smtp)
    stripe.answer(402, "/payment_intents", times=9, **LATER)

    for day in ["2024-12-28", "2024-12-28", "2024-12-29", "2024-12-30", "2024-12-31", "2025-01-03", "2025-01-04"]:
        today(day)
        command("charge_cards")
    today("2025-01-20")
    command("charge_cards")

    days = CardAttempt.objects.order_by("pk").values_list("started_on__day", flat=True)
    assert (list(days), len(told(smtp))) == ([28, 29, 31, 4], 2)


@pytest.mark.parametrize(("advice", "outcome"), [("try_again_later", ["paid"]), ("do_not_try_again", [])])
def test_a_declined_card_is_tried_the_next_day_only_on_its_bank_s_advice(bill, stripe, today, advice, outcome):
    stripe.answer(402, "/payment_intents", **LATER | {"advice_code": advice})
    command("charge_cards")
    today("2024-12-29")

    command("charge_cards")

    assert statuses() == ["declined", *outcome]
    assert not Payment.objects.filter(first_attempt=True).exists()


def test_a_first_charge_bears_no_interest_however_late_the_retailer_made_it(bill, today):
    today("2025-04-01")

    charged()

    assert (owed(bill), PendingItem.objects.filter(kind="late_interest").count()) == (0, 0)
