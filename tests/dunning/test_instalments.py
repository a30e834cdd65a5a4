from datetime import date

import pytest
from django.urls import reverse

from kenshin.billing import debts
from kenshin.billing.models import Bill
from kenshin.billing.receivables.operations import reverse_payment, write_off
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.payments.dunning import instalments, ladder, sharing
from kenshin.payments.dunning.queries import live_proposals
from kenshin.payments.dunning.schedules import running_plan
from kenshin.payments.models import InstalmentPlan, Receipt
from tests.dunning.steps import interest, pay, request_debits, save_card, takers
from tests.factories import add_reading, bill_now
from tests.support.api import Api
from tests.support.corrections import revise
from tests.support.notices import request
from tests.support.staff import client_for

DAYS = [date(2025, 2, 5), date(2025, 3, 5), date(2025, 4, 5)]  # The last is a Saturday.


def plan_for(bill, parts=None, **more):
    parts = parts or list(zip(DAYS, [3000, 3000, bill.total - 6000], strict=True))
    facts = {"customer": bill.contract.customer, "bills": [bill.pk], "reason": "Out of work", "by": "staff"} | more
    return instalments.make_plan(parts=parts, today=clock.today(), **facts)


def schedule(bill):
    return running_plan(bill.contract.customer_id, today=clock.today())


def left(bill):
    return [part.left for part in schedule(bill).parts]


def status():
    return InstalmentPlan.objects.latest("pk").status


@pytest.fixture
def bill(bills, today):
    """A transfer bill in a plan of three parts."""
    today("2025-01-12")
    plan_for(bills["transfer"])
    return bills["transfer"]


def test_equal_parts_add_up_and_keep_their_day_of_the_month():
    parts = instalments.equal_parts(total=10_000, count=3, first_on=date(2025, 1, 31))

    assert [(str(day), yen) for day, yen in parts] == [("2025-01-31", 3334), ("2025-02-28", 3333), ("2025-03-31", 3333)]


def test_while_each_part_is_paid_in_time_nobody_is_chased_and_interest_goes_on(bill, chase):
    for day in ("2025-02-05", "2025-03-05", "2025-04-07"):
        assert chase(bill, day) == []
        assert not sharing.shareable(days=1, customer=bill.contract.customer, today=clock.today())
        pay(bill, schedule(bill).due_now)

    assert (chase(bill, "2025-04-12"), status(), schedule(bill)) == ([], "completed", None)
    assert interest(bill) > 0


@pytest.mark.parametrize(
    ("amount", "paid_on", "outcome"), [(3000, 5, "running"), (3000, 6, "missed"), (2999, 5, "missed")]
)
def test_a_part_is_judged_by_its_day_of_payment_once_there_was_time_to_report_it(bill, chase, amount, paid_on, outcome):
    assert (chase(bill, "2025-02-09"), status()) == ([], "running")
    pay(bill, amount, on=date(2025, 2, paid_on))

    assert (chase(bill, "2025-02-10"), status()) == ([1] if outcome == "missed" else [], outcome)


def test_a_receipt_in_the_queue_that_may_be_the_part_keeps_the_plan_running(bill, chase):
    doubt = {"status": "waiting", "candidates": [bill.contract.customer_id]}
    Receipt.objects.create(reference="1", kind="transfer", paid_on=DAYS[0], amount=3000, **doubt)

    assert (chase(bill, "2025-02-20"), status()) == ([], "running")


def test_paying_early_covers_the_next_parts_and_a_reversal_opens_them_again(bill, chase):
    payment = pay(bill, 4000)
    assert (left(bill)[:2], schedule(bill).due_now, schedule(bill).shares) == ([0, 2000], 0, {bill.pk: 2000})

    chase(bill, "2025-02-20")
    reverse_payment(payment, today=clock.today(), by="staff", reason="Somebody else's")
    assert (schedule(bill).due_now, chase(bill, "2025-02-24"), status()) == (3000, [], "running")
    assert (chase(bill, "2025-02-25"), status()) == ([1], "missed")


def test_a_payment_from_before_the_plan_pays_no_part(bills, today):
    bill = bills["transfer"]
    today("2025-01-12")
    pay(bill, bill.total - 2000)
    plan_for(bill, [(DAYS[0], 1000), (DAYS[1], 1000)])

    assert left(bill) == [1000, 1000]


@pytest.mark.parametrize("how", ["reissue", "carry"])
def test_a_lower_bill_takes_the_difference_off_the_last_parts(bill, how):
    pay(bill, 1000)
    revise(bill.contract, 120, how)

    owed = bill.contract.customer.open_items.get().owed
    assert left(bill) == [2000, owed - 2000] and 2000 < owed < 5000


def test_a_higher_bill_changes_no_part_and_the_excess_is_chased_after_the_plan(bill, chase):
    before = left(bill)
    revise(bill.contract, 300, "reissue")
    revised = Bill.objects.current().get(contract=bill.contract)
    assert (left(bill), schedule(bill).excess) == (before, revised.total - bill.total)

    pay(bill, bill.total)
    assert (chase(revised, "2025-02-20"), status()) == ([1], "completed")


def test_a_write_off_leaves_nothing_to_miss(bill, chase):
    write_off(bill, today=clock.today(), by="staff", reason="Bankrupt")

    assert (schedule(bill), chase(bill, "2025-02-10"), status()) == (None, [], "completed")


@pytest.mark.parametrize("method", ["debit", "card"])
def test_no_debit_or_card_takes_a_planned_bill_until_the_plan_ends(bills, chase, today, method):
    bill = bills[method]
    save_card(bill)
    today("2025-01-12")
    plan_for(bill)
    assert takers(bill) == []

    assert (chase(bill, "2025-02-10"), takers(bill)) == ([1], [method])


def test_a_plan_withdraws_the_termination_and_cancelling_it_brings_the_proposal_back(bills, chase):
    bill = bills["transfer"]
    chase(bill, "2025-01-14", "2025-01-22", "2025-01-30")
    change = ladder.confirm(live_proposals(clock.today()).get(bill=bill), request=request(reason="Unpaid")).change
    plan = plan_for(bill)
    change.refresh_from_db()
    assert change.withdrawn_on == clock.today()
    with pytest.raises(Refusal, match="instalment plan"):
        debts.terminate(contract=bill.contract, ground="debt", request=request(reason="Unpaid"))

    instalments.cancel_plan(plan, reason="Wrong customer", today=clock.today())
    chase(bill, "2025-01-31")
    assert live_proposals(clock.today()).filter(bill=bill).exists()


def test_a_plan_that_cannot_work_is_refused(bills, today):
    bill = bills["transfer"]
    with pytest.raises(Refusal, match="nothing_overdue"):
        plan_for(bill)
    add_reading(bill.contract, first="2024-12-10", last="2025-01-09")
    today("2025-01-10")
    bill_now()
    today("2025-02-20")
    request_debits()
    for code, parts in [
        ("parts_do_not_add_up", [(DAYS[1], bill.total - 1)]),
        ("invalid_dates", [(DAYS[0], bill.total)]),
        ("invalid_dates", [(DAYS[2], 1), (DAYS[1], bill.total - 1)]),
        ("invalid_dates", [(date(2052, 3, 5), bill.total)]),
        ("invalid_amount", [(DAYS[1], 0), (DAYS[2], bill.total)]),
    ]:
        with pytest.raises(Refusal, match=code):
            plan_for(bill, parts)
    with pytest.raises(Refusal, match="older_bill_left_out"):
        plan_for(bill.contract.bills.latest("month"))
    with pytest.raises(Refusal, match="being_debited"):
        plan_for(bills["debit"])
    with pytest.raises(Refusal, match="nothing_overdue"):
        plan_for(bill, bills=[bills["card"].pk])


def test_of_two_people_who_make_or_replace_a_plan_at_once_the_second_is_refused(bill):
    first = InstalmentPlan.objects.get()
    with pytest.raises(Refusal, match="already_planned"):
        plan_for(bill)
    plan_for(bill, replaces=first)
    with pytest.raises(Refusal, match="already_decided"):
        plan_for(bill, replaces=first)


def test_staff_edit_and_review_a_plan_replace_it_and_cancel_it(bills, today, settings):
    settings.LANGUAGE_CODE = "en"
    bill, staff = bills["transfer"], client_for("billing")
    today("2025-01-12")
    choose = reverse("admin:instalments_choose", args=[bill.contract.customer_id])
    assert client_for("support").get(choose).status_code == 403

    def confirm(url, answers):
        digest = staff.post(url, answers).context["digest"]
        return [staff.post(url, answers | {"confirmed": digest, "once": "1"}, follow=True) for _click in (1, 2)][-1]

    def make(first):
        outline = {field.name: field.value() or "" for field in staff.get(choose).context["form"]} | {"count": 2}
        url = staff.post(choose, outline).url
        answers = {field.name: field.value() for field in staff.get(url).context["form"]} | {"reason": "Ill"}
        assert "The parts add up to" in staff.post(url, answers | {"amount_1": first}).text
        return confirm(url, answers | {"amount_1": first, "amount_2": bill.total - first})

    assert "Part 2" in make(100).text
    make(1000)
    assert left(bill) == [1000, bill.total - 1000]
    assert "¥1,000" in staff.get(reverse("admin:instalment_plans")).text
    [shown] = Api().get("customers/1003/instalment-plans/")["results"]
    assert (shown["bills"], shown["parts"][0]) == ([bill.pk], {"due_on": "2025-01-19", "amount": 1000, "left": 1000})

    confirm(reverse("admin:instalments_cancel", args=[shown["id"]]), {"reason": "Asked for"})
    assert list(InstalmentPlan.objects.order_by("pk").values_list("status", flat=True)) == ["replaced", "cancelled"]
