import pytest
from django.urls import reverse

from kenshin.billing import debts
from kenshin.billing.models import Payment
from kenshin.billing.receivables.operations import reverse_payment
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.payments.dunning import sharing, uncollected
from kenshin.payments.models import CardAttempt, Ladder, Proposal
from kenshin.tariffs.models import Retailer
from tests.dunning.steps import answer, interest, request_debits, save_card, switch
from tests.factories import set_terms
from tests.support.notices import request
from tests.support.staff import client_for

TO_A_PROPOSAL = ("2025-01-14", "2025-01-22", "2025-01-30")


def debit(bill, today, on, code="0"):
    today(on)
    answer(request_debits(), bill, code)


def test_a_bill_due_on_9_january_and_first_debited_on_the_27th_gets_no_reminder_and_no_interest(bills, chase, today):
    bill = bills["debit"]
    assert (str(bill.due_on), chase(bill, "2025-01-14", "2025-01-22")) == ("2025-01-09", [])

    debit(bill, today, "2025-01-27")

    assert (chase(bill, "2025-01-30"), interest(bill)) == ([], 0)
    assert not bill.contract.customer.open_items.exists()


@pytest.mark.parametrize("kind", ["debit", "card"])
def test_a_bill_that_waits_is_no_ground_for_a_termination_or_for_credit_sharing(bills, chase, kind):
    bill = bills[kind]
    save_card(bill)
    assert chase(bill, *TO_A_PROPOSAL) == []

    assert not sharing.shareable(days=1, customer=bill.contract.customer, today=clock.today())
    with pytest.raises(Refusal, match="first debit"):
        debts.terminate(contract=bill.contract, ground="debt", request=request(reason="Unpaid"))


@pytest.mark.parametrize("failure", ["no funds", "reversed", "stopped by the retailer"])
def test_after_a_failure_that_was_not_the_retailers_the_ladder_and_interest_apply(bills, chase, today, failure):
    bill = bills["debit"]
    debit(bill, today, "2025-01-27", {"no funds": "1", "reversed": "0"}.get(failure, "8"))
    if failure == "reversed":
        reverse_payment(Payment.objects.get(), today=clock.today(), by="staff", reason="Returned")
    steps = chase(bill, "2025-02-03")
    debit(bill, today, "2025-02-27")

    assert (steps, interest(bill) > 0) == (([], False) if "retailer" in failure else ([1], True))


def test_a_declined_card_is_chased_and_a_change_to_debit_does_not_stop_that(bills, chase, today):
    bill = bills["card"]
    save_card(bill)
    customer = bill.contract.customer
    facts = {"bill": bill, "amount": bill.total, "started_on": clock.today(), "status": "declined"}
    CardAttempt.objects.create(customer=customer, card=customer.cards.get(), **facts)
    switch(bill, "debit")

    assert chase(bill, "2025-01-14") == [1]


@pytest.mark.parametrize("lack", ["consignor", "account", "keys", "card"])
def test_a_bill_that_kenshin_cannot_collect_is_chased(bills, chase, settings, lack):
    bill = bills["debit" if lack in ("consignor", "account") else "card"]
    if lack == "consignor":
        Retailer.objects.update(debit_consignor_code="")
    elif lack == "account":
        set_terms(bill.contract, clock.today(), bank_account=None)
    elif lack == "keys":
        save_card(bill)
        settings.STRIPE_SECRET_KEY = ""

    assert chase(bill, "2025-01-14") == [1]


@pytest.mark.parametrize(("switched_on", "bears_interest"), [("2025-01-19", False), ("2025-01-20", True)])
def test_changing_to_debit_keeps_the_lateness_that_was_the_customers_own(bills, today, switched_on, bears_interest):
    bill = bills["transfer"]
    today(switched_on)
    switch(bill, "debit")
    debit(bill, today, "2025-02-27")

    assert (interest(bill) > 0) == bears_interest


def test_changing_to_debit_stops_the_ladder_only_once(bills, chase):
    bill = bills["transfer"]
    chase(bill, "2025-01-14")
    switch(bill, "debit")
    assert chase(bill, "2025-01-22") == [1]

    switch(bill, "transfer")
    chase(bill, "2025-01-22")
    assert chase(bill, "2025-01-23") == [1, 2]
    switch(bill, "debit")
    chase(bill, "2025-01-31")
    assert Proposal.objects.filter(bill=bill).exists()


def test_no_termination_is_proposed_before_the_least_days_overdue(bills, chase):
    bill = bills["transfer"]
    Ladder.objects.create(proposal_days=50)
    chase(bill, *TO_A_PROPOSAL, "2025-02-27")
    assert not Proposal.objects.exists()

    chase(bill, "2025-02-28")
    assert Proposal.objects.filter(bill=bill).exists()


def test_staff_are_warned_of_bills_that_were_never_requested_or_charged_until_they_are(bills, today, settings):
    settings.LANGUAGE_CODE = "en"
    staff = client_for("billing")
    save_card(bills["card"])
    assert uncollected.methods_not_attempted(today=clock.today()) == []

    today("2025-01-10")
    dashboard = staff.get(reverse("admin:index")).text
    assert "never been requested" in dashboard and "never been charged" in dashboard
    for method in ("debit", "card"):
        listed = staff.get(reverse("admin:uncollected"), {"method": method}).context["page"].rows
        assert [item.pk for item in listed] == [bills[method].pk]

    request_debits()
    assert uncollected.methods_not_attempted(today=clock.today()) == ["card"]


def test_the_daily_run_finds_such_a_bill_among_more_than_the_dashboard_looks_at(bills, chase, today, monkeypatch):
    monkeypatch.setattr(uncollected, "_LOOKED_AT", 0)
    today("2025-01-10")
    assert uncollected.methods_not_attempted(today=clock.today()) == []

    chase(bills["debit"], "2025-01-10")
    assert uncollected.methods_not_attempted(today=clock.today()) == ["debit"]
