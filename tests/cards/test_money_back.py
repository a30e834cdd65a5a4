"""Refunds and disputes that begin at Stripe."""

from datetime import date

import pytest
from django.urls import reverse

from kenshin.billing.models import OpenItem, Payment
from kenshin.billing.receivables.operations import record_payment, refund, reverse_payment
from kenshin.common import clock
from kenshin.contracts.models import PendingItem
from kenshin.payments import tasks
from kenshin.payments.cards import attempts
from kenshin.payments.models import CardAttempt
from tests.cards.helpers import at_stripe, charged, owed, statuses, total_of, transfer
from tests.factories import add_reading, bill_now, command
from tests.support.corrections import JANUARY, bill_january, revise
from tests.support.staff import client_for


def test_a_refund_in_april_leaves_march_as_it_was(bill, stripe, today):
    transfer(bill, bill.total - 6355)
    today("2025-03-20")
    charge = charged()
    today("2025-04-05")
    about = stripe.refund(charge, 500)
    today("2025-04-07")

    assert [stripe.notify(about), stripe.notify(about)] == [204, 204]

    assert at_stripe() == [("2025-03-20", 6355), ("2025-04-05", -500)]
    assert (owed(bill), list(Payment.objects.filter(kind="card").values_list("reversed_on"))) == (500, [(None,)])


@pytest.mark.parametrize("at_stripe_it_is", [date(2020, 1, 1), date(2030, 1, 1)])
def test_a_rehearsal_books_on_its_own_dates(bill, stripe, today, at_stripe_it_is):
    stripe.day = at_stripe_it_is
    charge = charged()
    today("2025-01-05")

    stripe.notify(stripe.refund(charge, 500))

    assert at_stripe() == [("2024-12-28", bill.total), ("2025-01-05", -500)]


@pytest.mark.parametrize(("when", "captured_on"), [("before", "2025-01-02"), ("after", "2024-12-28")])
def test_a_charge_is_posted_on_the_day_of_its_capture(bill, stripe, today, when, captured_on):
    stripe.fail(3, when)
    command("charge_cards", status=1)
    today("2025-01-02")

    charged()

    assert at_stripe() == [(captured_on, bill.total)]


def test_refunds_reopen_the_bill_in_any_order_and_it_is_not_charged_again(bill, stripe):
    charge = charged()
    first, second = stripe.refund(charge, 1000), stripe.refund(charge, bill.total - 1000)

    stripe.notify(second), stripe.notify(first)

    assert (owed(bill), [yen for _day, yen in at_stripe()]) == (bill.total, [bill.total, -1000, 1000 - bill.total])
    revise(bill.contract, 300, "reissue")
    command("charge_cards")
    assert statuses() == ["paid"]


def test_refunding_the_credit_from_a_correction_leaves_nothing_owed(bill, stripe):
    charge = charged()
    revise(bill.contract, 100, "reissue")

    stripe.notify(stripe.refund(charge, -owed(bill)))

    assert (owed(bill), bill.contract.customer.open_items.count()) == (0, 0)


def test_a_dispute_goes_by_its_balance_transactions_and_winning_it_costs_no_interest(bill, stripe, today):
    charge = charged()
    for day, status, moved, left in [
        ("2025-01-05", "warning_needs_response", 0, 0),
        ("2025-01-20", "needs_response", -bill.total, bill.total),
        ("2025-02-20", "lost", 0, bill.total),
        ("2025-03-01", "appeal_needs_response", 0, bill.total),
        ("2025-03-10", "appeal_under_review", 0, bill.total),
        ("2025-05-01", "won", bill.total, 0),
    ]:
        today(day)
        stripe.notify(stripe.dispute(charge, status, moved))
        command("charge_cards")
        assert (owed(bill), len(stripe.taken())) == (left, 1), status

    assert at_stripe() == [("2024-12-28", bill.total), ("2025-01-20", -bill.total), ("2025-05-01", bill.total)]
    assert not PendingItem.objects.filter(kind="late_interest").exists()


def test_the_sweep_books_what_no_webhook_brought_on_the_days_that_it_happened(bill, stripe, today):
    charge = charged()
    today("2025-01-05")
    first = stripe.refund(charge, 500)
    today("2025-01-09")
    stripe.fail_refund(first["id"])
    today("2025-01-20")
    stripe.dispute(charge, "needs_response", -400)
    today("2025-01-25")

    tasks.sweep_card_refunds()

    assert at_stripe()[1:] == [("2025-01-05", -500), ("2025-01-09", 500), ("2025-01-20", -400)]
    stripe.dispute(charge, "won", 400)
    assert bill.pk in command("charge_cards").err and owed(bill) == 0
    calls = len(stripe.calls)
    tasks.sweep_card_refunds()
    assert not [call for call in stripe.calls[calls:] if "payment_intents" in call[1]]


def test_thin_events_are_read_under_a_secret_of_their_own(bill, stripe, settings):
    settings.STRIPE_WEBHOOK_SECRET = "whsec_1,whsec_thin"
    stripe.fail(3, "after")
    command("charge_cards", status=1)
    charge = CardAttempt.objects.get()

    def left_after(about):
        assert stripe.notify(about, thin=True, secret="whsec_thin") == 204
        return owed(bill)

    assert left_after({"object": "payment_intent", "id": charge.intent}) == 0
    assert left_after(stripe.refund(charge, 100)) == 100
    assert left_after({"object": "charge", "id": stripe.refund(charge, 200)["charge"]}) == 300
    assert left_after(stripe.dispute(charge, "needs_response", -400)) == 700
    assert left_after({"object": "refund", "id": "re_of_another_account"}) == 700
    assert left_after({"object": "payout", "id": "po_1"}) == 700


def test_a_charge_for_several_bills_gives_each_back_its_own_and_none_is_charged_again(bill, stripe, today):
    bill_january(bill.contract, today)
    december, january = bills = list(bill.contract.bills.order_by("pk"))
    stripe.authorise(attempts.start_paying_together(bills, today=clock.today()).id)
    charge, items = charged(), bill.contract.customer.open_items.values_list("bill", "owed")
    assert dict(Payment.objects.values_list("bill", "amount")) == {one.pk: one.total for one in bills}

    about = stripe.refund(charge, january.total + 100)
    command("charge_cards"), command("charge_cards")
    assert (dict(items.all()), statuses()) == ({december.pk: 100, january.pk: january.total}, ["paid"])

    stripe.notify(stripe.fail_refund(about["id"]))
    returned = Payment.objects.filter(by="Stripe").values_list("bill", "amount")
    assert (dict(items.all()), dict(returned)) == ({}, {december.pk: 100, january.pk: january.total})


def test_what_release_1_booked_as_reversed_and_recorded_again_is_not_booked_twice(bill, stripe, today):
    charge = charged()
    today("2025-01-05")
    stripe.refund(charge, 500)
    reverse_payment(Payment.objects.get(), today=clock.today(), by="Stripe", reason="Stripeで返金")
    rest = attempts.payments_for(charge)[0]._replace(reference=f"card:{charge.intent}:1", amount=bill.total - 500)
    record_payment(rest._replace(by="Stripe"), today=clock.today())
    CardAttempt.objects.update(refunded=500, booked=bill.total - 500)
    before = at_stripe()
    today("2025-02-01")
    stripe.refund(charge, 500)

    command("charge_cards"), command("charge_cards")

    assert (at_stripe(), owed(bill)) == ([*before, ("2025-02-01", -500)], 1000)


def test_a_payment_that_staff_reversed_and_then_refunded_at_stripe_leaves_once(bill, stripe):
    charge = charged()
    reverse_payment(Payment.objects.get(), today=clock.today(), by="staff", reason="Wrong card")

    stripe.notify(stripe.refund(charge))

    assert (total_of("agents"), total_of("bad_debt"), owed(bill)) == (0, 0, bill.total)


def test_a_dispute_for_more_than_is_left_is_a_bad_debt_until_it_is_won(bill, stripe):
    charge, staff = charged(), client_for("billing")
    revise(bill.contract, 100, "reissue")
    credit = -owed(bill)
    refund(customer=bill.contract.customer, amount=credit, reference="R", today=clock.today(), by="staff")
    stripe.dispute(charge, "needs_response", -bill.total)

    staff.post(reverse("admin:card_check", args=[charge.pk]))

    assert (total_of("agents"), total_of("bad_debt"), owed(bill)) == (0, credit, bill.total - credit)
    assert "More went back to a card" in staff.get(reverse("admin:index")).text
    assert "is a bad debt" in staff.get(reverse("admin:card_charges"), {"show": "back"}).text
    stripe.notify(stripe.dispute(charge, "won", bill.total))
    assert (total_of("agents"), total_of("bad_debt"), owed(bill)) == (bill.total, 0, 0)


def test_a_bill_that_a_charges_credit_paid_is_not_charged_after_that_is_refunded(bill, stripe, today):
    charge = charged()
    revise(bill.contract, 0, "reissue")
    add_reading(bill.contract, 100, **JANUARY)
    today("2025-01-10")
    bill_now()
    assert not OpenItem.objects.exists()

    stripe.notify(stripe.refund(charge))
    command("charge_cards")

    assert (OpenItem.objects.count(), stripe.taken()) == (2, [bill.total])
