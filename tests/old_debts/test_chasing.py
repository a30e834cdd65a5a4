from datetime import date

import pytest
from django.urls import reverse

from kenshin.billing import debts
from kenshin.billing.first_debits import collected_at_first_debit
from kenshin.billing.models import OpenItem, PastBill, Payment
from kenshin.billing.moving_in.arrears import open_arrears
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.notifications.models import Notice
from kenshin.notifications.sweeping import create_owed
from kenshin.payments.dunning import ladder, old_debts, sharing
from kenshin.payments.dunning.instalments import bills_to_divide, make_plan
from kenshin.payments.dunning.queries import live_proposals
from kenshin.payments.models import DunningStep
from kenshin.payments.ways import transfer_quote
from tests.dunning.steps import answer, request_debits
from tests.factories import add_contract, command
from tests.old_debts.conftest import TODAY
from tests.support.api import Api
from tests.support.notices import request, told
from tests.support.payments import balances, feed
from tests.support.staff import client_for


@pytest.fixture
def climb(today):
    """Run the ladder on these days of January, with each notice going out at once. Returns the steps taken."""

    def run(*days):
        taken = []
        for day in (date(2025, 1, n) for n in days):
            today(day)
            taken += [rung.name for rung, count in ladder.advance(today=day).items() for _ in range(count)]
            ladder.record_told(dict.fromkeys(DunningStep.objects.values_list("pk", flat=True), day))
        return taken

    return run


def start(**whose):
    return old_debts.start_dunning(today=clock.today(), by="clerk", **whose)


def test_an_old_debt_is_left_alone_until_staff_start_and_then_climbs_from_the_first_step(owe, climb):
    past = owe()
    assert (climb(6), list(sharing.shareable(days=1, customer=None, today=clock.today()))) == ([], [])
    with pytest.raises(Refusal, match="old debts"):
        debts.terminate(contract=past.contract, ground="debt", request=request(reason="Unpaid"))

    start()

    assert [climb(day) for day in (7, 8, 15, 23)] == [["REMINDER"], [], ["FINAL_NOTICE"], ["PROPOSAL"]]
    old_debts.stop_dunning(today=clock.today(), by="clerk")
    assert not live_proposals(clock.today())


def test_a_start_outlasts_a_new_amount_but_does_not_reach_a_debt_imported_later(owe):
    past = owe()
    start()
    later = owe(month="2024-09")
    PastBill.objects.filter(pk=past.pk).update(unpaid=100)
    open_arrears([past], today=TODAY)

    assert [item.pk for item in old_debts.waiting_old_debts()] == [later.bill_id]


def test_the_reminder_gives_the_old_reference_and_month_and_threatens_no_interest(owe, today, smtp):
    past = owe()
    told(smtp)
    start()
    today("2025-01-06")
    ladder.advance(today=clock.today())

    (mail,) = told(smtp)

    assert "2024年8月" in mail.subject and not mail.lacks(past.reference, "12,345円")
    assert past.bill_id not in mail.text.replace(f"/pay/{past.bill_id}", "") and "利息" not in mail.text


def test_stopping_cancels_a_reminder_that_has_not_gone(owe, today, smtp):
    owe()
    told(smtp)
    start()
    today("2025-01-06")
    ladder.advance(today=clock.today())
    create_owed(today=clock.today())

    old_debts.stop_dunning(today=clock.today(), by="clerk")

    assert (told(smtp), Notice.objects.get(kind="reminder").status) == ([], "cancelled")


def test_the_console_shows_who_will_be_reminded_and_starts_only_the_chosen_once_confirmed(owe):
    first, second = owe(), owe(2)
    staff, url = client_for("billing"), reverse("admin:old_debts_start")
    assert client_for("support").get(url).status_code == 403
    assert "9999" in staff.post(url, {"customers": "1001\n9999"}).context["form"].errors["customers"][0]

    notes = " ".join(staff.post(url, {"customers": ""}).context["consequences"])
    assert "1001" in notes and "1002" not in notes  # Hers waits for its first debit.
    review = staff.post(url, {"customers": "１００１"}).context
    assert old_debts.waiting_old_debts().count() == 2
    staff.post(url, {"customers": "１００１", "confirmed": review["digest"]})

    assert [item.pk for item in old_debts.waiting_old_debts()] == [second.bill_id]
    assert first.reference in staff.get(reverse("admin:old_debts")).text
    assert "Dunning started" in staff.get(reverse("admin:history"), headers={"Accept-Language": "en"}).text
    url = reverse("admin:old_debts_stop")
    staff.post(url, {"confirmed": staff.post(url, {"customers": ""}).context["digest"]})
    assert old_debts.waiting_old_debts().count() == 2


def test_an_instalment_plan_covers_it_and_its_notice_gives_the_reference(owe, smtp):
    past = owe()
    told(smtp)
    parts = [(date(2025, 1, 10), 6345), (date(2025, 2, 10), 6000)]

    make_plan(customer=past.contract.customer, bills=[past.bill_id], parts=parts, reason="Ill", today=TODAY, by="clerk")

    (mail,) = told(smtp)
    assert not mail.lacks(past.reference, "6,345円") and "利息" not in mail.text
    (plan,) = Api().get("customers/1001/instalment-plans/")["results"]
    assert plan["bill_references"] == {past.bill_id: past.reference}


def test_a_plan_that_leaves_it_out_is_refused_by_its_reference(owe):
    older, newer = owe(), owe(month="2024-09", due_on=date(2024, 10, 9))

    with pytest.raises(Refusal, match=older.reference):
        bills_to_divide(newer.contract.customer_id, bills=[newer.bill_id], today=TODAY)


def test_a_saved_card_is_charged_for_it_once_and_without_interest(owe, stripe):
    contract = add_contract(3, payment_method="card")
    stripe.save_card(contract.customer)
    past = owe(3)

    for _run in range(2):
        command("charge_cards")

    assert list(Payment.objects.values_list("kind", "amount", "bill")) == [("card", 12345, past.bill_id)]
    assert (balances()[1003], len(stripe.taken()), contract.pending_items.count()) == (0, 1, 0)


def test_a_debit_collects_it_and_earns_no_discount(owe):
    past = owe(2)

    answer(request_debits(), past.bill, "0")

    assert (balances()[1002], Payment.objects.get().bill_id) == (0, past.bill_id)
    assert collected_at_first_debit([past.contract_id]) == {}


@pytest.mark.parametrize("quoted", ["quote", "reference"])
def test_a_transfer_from_a_stranger_finds_it_by_the_quote_or_the_reference(owe, quoted):
    owe()
    past = owe(month="2024-09", due_on=date(2024, 10, 9))
    quote = transfer_quote("1001", [past.bill_id]) if quoted == "quote" else past.reference

    feed(f"reference,customer,paid_on,amount,payer\nT-1,,2024-12-28,345,{quote} ﾍﾞﾂﾉﾋﾄ\n")

    assert OpenItem.objects.get(bill=past.bill_id).owed == 12000


def test_a_reference_of_bare_digits_does_not_take_a_strangers_money(owe):
    owe(reference="777")

    feed("reference,customer,paid_on,amount,payer\nT-1,,2024-12-28,345,777 ﾍﾞﾂﾉﾋﾄ\n")

    assert not Payment.objects.exists()
