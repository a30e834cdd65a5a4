from datetime import date, timedelta

import pytest
from django.db import transaction

from kenshin.billing.models import Bill
from kenshin.billing.receivables.operations import record_payment, reverse_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Change, Customer
from kenshin.contracts.operations import changes, supply
from kenshin.notifications.models import Notice
from kenshin.notifications.sweeping import create_owed
from kenshin.payments.dunning import disputes, ladder, sharing
from kenshin.payments.dunning.queries import live_proposals, overdue, paused
from kenshin.payments.models import CollectionSettings, DunningStep, Ladder, Receipt, Rung
from tests.factories import add_contract, add_reading, bill_now, command, load_catalog
from tests.support.corrections import revise
from tests.support.notices import post, print_letters, request, told

DUE = date(2025, 1, 27)


def after(days):
    return DUE + timedelta(days=days)


@pytest.fixture(scope="module")
def one_bill(django_db_setup, django_db_blocker):
    """Billed once for the module, in a transaction around those of its tests."""
    with django_db_blocker.unblock(), transaction.atomic():
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("KENSHIN_TODAY", "2024-12-28")
            load_catalog()
            add_reading(add_contract(1, electronic_consent="yes", options="long-term", payment_method="transfer"))
            bill_now()
        create_owed(today=date(2024, 12, 28))
        Notice.objects.update(status=Notice.Status.CANCELLED)
        yield
        transaction.set_rollback(True)


@pytest.fixture
def bill(one_bill, db, today):
    today("2024-12-28")
    return Bill.objects.get()


@pytest.fixture
def climb(today):
    """Run the ladder so many days after the due date, with each notice going out at once. Returns the steps taken."""

    def run(*days):
        taken = []
        for day in map(after, days):
            today(day)
            taken += [rung.name for rung, count in ladder.advance(today=day).items() for _ in range(count)]
            ladder.record_told(dict.fromkeys(DunningStep.objects.values_list("pk", flat=True), day))
        return taken

    return run


def pay(bill, amount, **more):
    day = clock.today()
    payment = NewPayment(bill.contract.customer_id, "transfer", f"{amount}:{day}", amount, day, bill.pk, **more)
    return record_payment(payment, today=day)


def dispute(bill, whole=False):
    about = {"customer": bill.contract.customer, "bill": None if whole else bill}
    return disputes.open_dispute(**about, reason="Too high", today=clock.today(), by="staff")


def proposals():
    return list(live_proposals(clock.today()))


def confirm(proposal, **more):
    return ladder.confirm(proposal, request=request(by="staff", reason="No answer", **more)).change


def dunning_mail(smtp):
    return [mail for mail in told(smtp) if "Please pay by" in mail.text or "までにお支払い" in mail.text]


def test_each_step_comes_on_its_day_once_and_nothing_is_terminated_by_itself(bill, climb):
    taken = {days: steps for days in [4, 5, 5, 12, 13, 13, 20, 21, 21, 90] if (steps := climb(days))}

    assert taken == {5: ["REMINDER"], 13: ["FINAL_NOTICE"], 21: ["PROPOSAL"]}
    assert len(proposals()) == 1 and not Change.objects.filter(kind="termination")


def test_a_late_run_skips_no_step_and_the_customer_reads_what_is_left_and_by_when(bill, today, smtp, settings):
    settings.SITE_URL = "https://example.com"
    CollectionSettings.objects.create(store_issuer="912345", store_company="00000")
    Customer.objects.update(language="en")
    pay(bill, 1000)
    today(after(100))
    assert command("run_dunning").out == "Reminder: 1\nFinal notice: 0\nProposed termination: 0\n"
    [reminder] = dunning_mail(smtp)
    assert not reminder.lacks(bill.pk, f"¥{bill.total - 1000:,}", "Please pay by 14 May 2025", "27 January 2025")
    assert f"/pay/{bill.pk}." in reminder.text

    today("2025-05-15")
    command("run_dunning")
    [final] = dunning_mail(smtp)
    assert "final notice" in final.subject and not final.lacks("22 May 2025", "we may terminate")
    assert not dunning_mail(smtp)


def test_the_days_to_pay_run_from_when_a_letter_is_posted(bill, today):
    Customer.objects.update(electronic_consent=False)
    ladder.advance(today=after(5))
    today(after(30))
    create_owed(today=after(30))
    assert not any(ladder.advance(today=after(30)).values())

    post(print_letters()[0])
    assert [ladder.advance(today=after(days))[Rung.FINAL_NOTICE] for days in (37, 38)] == [0, 1]


def test_a_notice_that_a_dispute_stopped_goes_out_after_it_and_none_goes_for_a_paid_bill(bill, today, smtp):
    today(after(5))
    command("run_dunning")
    contested = dispute(bill)
    assert not dunning_mail(smtp)
    disputes.close_dispute(contested, outcome="The meter is right", today=after(5))
    today(after(10))
    assert len(dunning_mail(smtp)) == 1

    today(after(18))
    assert "Final notice: 1" in command("run_dunning").out
    pay(bill, bill.total)
    assert not dunning_mail(smtp)


@pytest.mark.parametrize(
    ("settings", "steps"),
    [
        ({"top": 0}, []),
        ({"top": 2}, ["REMINDER", "FINAL_NOTICE"]),
        ({"minimum": 99_999}, []),
        ({"wait_days": 21}, ["REMINDER"]),
    ],
)
def test_staff_choose_how_far_and_how_fast_the_ladder_goes(bill, climb, settings, steps):
    Ladder.objects.create(**settings)
    assert climb(5, 13, 21) == steps


def test_a_confirmed_termination_gives_15_days_and_payment_withdraws_it_with_the_options_intact(bill, climb, today):
    terms = list(bill.contract.terms.live().values_list("start_on", "end_on", "options"))
    climb(5, 13, 21)
    [proposal] = proposals()
    with pytest.raises(Refusal, match="notice_too_short"):
        confirm(proposal, effective_on=str(after(35)))
    change = confirm(proposal)
    assert (change.effective_on, change.by, climb(22)) == (after(36), "staff", [])
    with pytest.raises(Refusal, match="proposal_lapsed"):
        confirm(proposal)

    today(after(35))
    pay(bill, bill.total)

    bill.contract.refresh_from_db()
    assert bill.contract.end_on is None and terms[-1][2] == ["long-term"]
    assert list(bill.contract.terms.live().values_list("start_on", "end_on", "options")) == terms


@pytest.mark.parametrize("cause", ["dispute", "whole dispute", "provisional", "receipt"])
def test_a_pause_stops_the_ladder_a_proposal_and_credit_sharing(bill, climb, cause):
    climb(5, 13, 21)
    [proposal] = proposals()
    if cause == "provisional":
        pay(bill, 1000, provisional=True)
    elif cause == "receipt":
        doubt = {"status": "waiting", "candidates": [bill.contract.customer_id]}
        Receipt.objects.create(reference="1", kind="transfer", paid_on=after(20), amount=100, **doubt)
    else:
        dispute(bill, whole=cause != "dispute")

    assert paused(overdue(after(21))) == {bill.pk: cause.split()[-1]}
    with pytest.raises(Refusal, match="proposal_lapsed"):
        confirm(proposal)
    assert (climb(60), proposals()) == ([], [])
    assert not sharing.shareable(days=1, customer=None, today=after(60))


def test_a_dispute_covers_its_own_bill_in_any_revision_and_no_other(bill, climb, today):
    dispute(bill)
    with pytest.raises(Refusal, match="already_disputed"):
        dispute(bill)
    revise(bill.contract, 250, "reissue")
    add_reading(bill.contract, first="2024-12-10", last="2025-01-09")
    today("2025-01-10")
    january = bill_now()[-1]["number"]

    climb(30, 38, 46)

    assert set(DunningStep.objects.values_list("bill", flat=True)) == {january}
    assert confirm(*proposals()).value["bills"] == [january]


def test_a_corrected_bill_withdraws_the_termination_and_starts_afresh(bill, climb):
    climb(5, 13, 21)
    change = confirm(*proposals())
    revise(bill.contract, 250, "reissue")

    change.refresh_from_db()
    late = (Bill.objects.current().get().due_on - DUE).days
    assert change.withdrawn_on == after(21)
    assert (climb(late + 4), climb(late + 5)) == ([], ["REMINDER"])


def test_a_reversed_payment_gives_the_wait_again_before_the_next_step(bill, climb):
    climb(5, 13)
    reverse_payment(pay(bill, bill.total), today=after(50), by="staff", reason="Charged back")
    assert (climb(54), climb(55)) == ([], ["PROPOSAL"])


def test_a_proposal_comes_again_after_being_put_off_or_withdrawn_by_hand(bill, climb):
    climb(5, 13, 21)
    ladder.put_off(*proposals(), again_on=after(40), reason="Promised to pay", today=after(21))
    assert (climb(39), climb(40)) == ([], ["PROPOSAL"])

    changes.withdraw_change(change=confirm(*proposals()), request=request(reason="By mistake"))
    assert climb(41) == ["PROPOSAL"]


def move_out(bill, today):
    supply.move_out(contract=bill.contract, request=request("2025-01-10"))
    add_reading(bill.contract, first="2024-12-10", last="2025-01-09")
    today("2025-01-10")
    bill_now()


def test_the_debt_of_an_ended_contract_puts_the_customers_other_one_up(bill, climb, today):
    move_out(bill, today)
    assert "PROPOSAL" not in climb(5, 13, 21)

    other = add_contract(2, customer=1001, electronic_consent="yes")
    climb(22)
    assert [(one.contract, one.bill) for one in proposals()] == [(other, bill)]


def test_interest_gets_an_invoice_of_its_own_when_no_bill_will_follow(bill, today):
    move_out(bill, today)
    today(after(20))
    pay(bill, bill.total)
    command("run_billing")

    invoice = Bill.objects.get(kind="separate")
    assert [line["kind"] for line in invoice.lines] == ["late_interest"]
    assert (invoice.total > 0, invoice.tax) == (True, 0)
