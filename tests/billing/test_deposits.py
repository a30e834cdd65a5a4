"""A deposit is held apart, settles bills when staff apply it or the customer leaves, and the rest is refunded."""

from datetime import date
from functools import partial
from threading import Barrier

import pytest
from django.db.models import Sum
from django.urls import reverse

from kenshin.billing.deposits import operations, queries
from kenshin.billing.models import Bill, DepositMove, Entry, OpenItem, Payment, SettledAtIssue
from kenshin.billing.queries import balance_of
from kenshin.billing.receivables import operations as receivables
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import PendingItem
from kenshin.notifications.sweeping import create_owed
from kenshin.payments.books.bank import BankTie
from kenshin.payments.books.closing import close_month
from kenshin.payments.books.journal import lines_of
from kenshin.payments.books.summary import summarise
from kenshin.payments.models import Receipt
from kenshin.payments.proofs.printing import render_certificate, render_receipt
from kenshin.payments.proofs.received import remittances_of
from kenshin.payments.receipts import deciding
from kenshin.payments.receipts.as_deposit import receive_deposit
from kenshin.privacy.retention import refusal_to_erase
from tests import factories as f
from tests.dunning.steps import answer, request_debits, switch
from tests.payments.test_races import twice_at_once
from tests.support import portal
from tests.support.api import Api
from tests.support.contracts import ask, move_out, refused, withdraw
from tests.support.corrections import bill_january, revise
from tests.support.pdf import text_of
from tests.support.staff import client_for


@pytest.fixture
def contract(catalog, today):
    """With a deposit of 20,000 yen from 1 December, and December's bill unpaid."""
    today("2024-12-01")
    contract = f.add_contract(payment_method="transfer")
    receive_deposit(transfer(contract, 20_000, "deposit"), today=clock.today())
    today("2024-12-12")
    f.add_reading(contract)
    f.bill_now()
    yield contract
    f.command("audit")


def transfer(contract, amount, reference, paid_on=None):
    return NewPayment(contract.customer_id, "transfer", f"listed:{reference}", amount, paid_on or clock.today())


def account(contract):
    return balance_of(contract.customer_id), queries.deposit_of(contract.customer_id)


def billed():
    return Bill.objects.current().aggregate(yen=Sum("total"))["yen"]


def bank():
    return Entry.objects.aggregate(yen=Sum("bank"))["yen"]


def now(**more):
    return {"today": clock.today(), "by": "clerk", **more}


def leave(contract):
    return move_out(contract, ask("2024-12-20", today="2024-12-12"))


def confirm(client, url, **data):
    review = client.post(url, data).context
    assert client.post(url, data | {"confirmed": review["digest"]}).status_code == 302
    return review["consequences"]


def test_a_bill_does_not_take_the_deposit_and_the_money_is_in_the_bank_once(contract):
    assert f.command("export_balances").records == [{"customer": "1001", "balance": billed(), "deposit": 20_000}]
    assert bank() == 20_000
    (paid,) = remittances_of(contract.customer)
    assert (paid.deposit, paid.credit, paid.bills) == (20_000, 0, {})
    for proof in (
        render_receipt(paid.first, today=clock.today()),
        render_certificate(contract.customer, year=2024, today=clock.today()),
    ):
        assert "保証金に消費税はかかりません" in text_of(proof.content)
    for name in ("home", "payments"):
        page = portal.client_of(contract.customer).get(reverse(f"portal:{name}", args=[contract.pk]))
        assert "Your deposit" in page.text and "¥20,000" in page.text


def test_the_final_bill_is_issued_as_settled_and_the_rest_is_listed_for_refund(contract, today):
    leave(contract)
    today("2024-12-21")
    f.add_reading(contract, kwh=50, first="2024-12-10", last="2024-12-19")
    f.bill_now()
    final = Bill.objects.get(start_on="2024-12-10")
    assert SettledAtIssue.objects.get(bill=final).paid == final.total
    assert account(contract) == (0, 20_000 - billed())
    assert list(queries.to_refund(clock.today())) == [contract.customer]
    assert "Deposits to refund: 1" in client_for("billing").get(reverse("admin:index")).text
    today("2040-01-01")
    assert refusal_to_erase(contract.customer, today=clock.today()).code == "deposit_held"


def test_the_final_bills_mail_asks_only_for_what_the_deposit_left(contract, today, smtp):
    portal.deliver()
    leave(contract)
    today("2024-12-21")
    f.add_reading(contract, kwh=400, first="2024-12-10", last="2024-12-19")
    f.bill_now()
    portal.deliver()
    left = billed() - 20_000
    assert left > 0 and account(contract) == (left, 0)
    assert any(f"{left:,}円" in mail.get_body(["plain"]).get_content() for mail in smtp.messages)


def test_a_refund_in_a_closed_month_is_posted_in_the_open_one(contract, today):
    today("2025-01-05")
    close_month(date(2024, 12, 1), **now())
    operations.refund_deposit(contract.customer, amount=700, refunded_on=date(2024, 12, 30), **now(accept_unusual=True))
    summarise()
    assert [(one.debit.name, one.credit.name, one.amount) for one in lines_of(date(2025, 1, 1))] == [
        ("預り保証金", "普通預金", 700)
    ]
    assert any("after the month was closed" in cause for cause in BankTie(date(2024, 12, 1)).likely_causes())


def test_a_held_final_bill_delays_only_the_refund(contract, today):
    leave(contract)
    today("2024-12-19")
    create_owed(today=clock.today())
    assert account(contract) == (billed(), 20_000)
    today("2024-12-20")
    create_owed(today=clock.today())
    assert account(contract) == (0, 20_000 - billed()) and not queries.to_refund(clock.today())
    with refused("not_billed"):
        operations.refund_deposit(contract.customer, amount=100, refunded_on=clock.today(), **now())
    with refused("not_reversible"):
        operations.undo_deposit_move(DepositMove.objects.get(kind="settled"), **now(reason="Wrong"))


@pytest.mark.parametrize("why", ["withdrawn", "new contract", "application"])
def test_the_deposit_stays_whole_for_a_customer_who_stays(contract, today, why):
    outcome = leave(contract)
    if why == "withdrawn":
        withdraw(outcome, ask(today="2024-12-12"))
    elif why == "new contract":
        f.add_contract(2, customer=1001, start_on="2025-01-15", payment_method="transfer")
    else:
        portal.apply_for(contract.customer)
    today("2024-12-21")
    f.add_reading(contract, kwh=50, first="2024-12-10", last="2024-12-19")
    f.bill_now()
    assert account(contract) == (billed(), 20_000)


def test_money_paid_before_leaving_comes_before_the_deposit_however_late_it_is_entered(contract, today):
    leave(contract)
    today("2025-03-01")
    operations.settle_leavers(today=clock.today())
    assert not OpenItem.objects.exists() and not PendingItem.objects.exists()
    receivables.record_payment(transfer(contract, billed(), "late", date(2024, 12, 15)), today=clock.today())
    assert account(contract) == (0, 20_000)


def test_what_a_corrected_bill_no_longer_needs_goes_back_to_the_deposit(contract):
    move = operations.apply_deposit(contract.customer, amount=billed(), **now())
    revise(contract, 100, "reissue")
    assert Bill.objects.count() == 2 and account(contract) == (0, 20_000 - billed())
    operations.undo_deposit_move(move, **now(reason="Wrong customer"))
    assert account(contract) == (billed(), 20_000)


def test_what_a_corrected_bill_no_longer_needs_does_not_go_to_another_bill(contract, today):
    december = Bill.objects.get()
    operations.apply_deposit(contract.customer, amount=december.total, bill_id=december.pk, **now())
    january = bill_january(contract, today)["total"]
    revise(contract, 100, "reissue")
    assert account(contract) == (january, 20_000 - (billed() - january))


@pytest.mark.parametrize(("code", "debited"), [("0", True), ("1", False)])
def test_a_bill_at_the_bank_is_paid_once_because_the_deposit_waits_for_the_result(contract, today, code, debited):
    december = Bill.objects.get()
    switch(december, "debit")
    leave(contract)
    made = request_debits()
    for chosen in (None, december.pk):
        with refused("being_debited"):
            operations.apply_deposit(contract.customer, amount=100, bill_id=chosen, **now())
    today("2024-12-21")
    f.add_reading(contract, kwh=50, first="2024-12-10", last="2024-12-19")
    f.bill_now()
    final = billed() - december.total
    assert account(contract) == (december.total, 20_000 - final) and OpenItem.objects.get().bill == december
    assert not queries.to_refund(clock.today())

    answer(made, december, code)

    assert account(contract) == (0, 20_000 - (final if debited else billed()))


def test_a_customer_who_comes_back_is_not_asked_again_for_what_the_deposit_settled(contract, today):
    leave(contract)
    today("2025-03-01")
    operations.settle_leavers(today=clock.today())
    f.add_contract(2, customer=1001, start_on="2025-03-10", payment_method="transfer")
    receivables.record_payment(transfer(contract, 100, "late", date(2024, 12, 15)), today=clock.today())
    assert account(contract) == (-100, 20_000 - billed())


def test_money_that_leaves_a_deposit_settles_bills_on_that_day_and_not_before(contract, today):
    today("2025-02-03")
    operations.undo_deposit_move(DepositMove.objects.get(), **now(reason="It was for the bills"))
    assert Entry.objects.get(kind="settlement").posted_on == clock.today()


def test_of_two_people_who_apply_and_refund_it_at_once_only_one_succeeds(transactional_db, today):
    today("2024-12-12")
    f.load_catalog()
    f.add_reading(contract := f.add_contract(payment_method="transfer"))
    f.bill_now()
    receive_deposit(transfer(contract, 5_000, "deposit"), today=clock.today())
    both_ready, customer = Barrier(2), contract.customer
    actions = {"a": operations.apply_deposit, "b": partial(operations.refund_deposit, refunded_on=clock.today())}

    def act(name):
        both_ready.wait()
        try:
            actions[name](customer, amount=4_000, **now(accept_unusual=True))
        except Refusal as refusal:
            return refusal.code
        return "done"

    assert twice_at_once(act) == ["done", "no_deposit"]
    assert queries.deposit_of(customer.pk) == 1_000
    f.command("audit")


def test_the_list_of_debts_shows_the_deposit(contract, today):
    today("2025-03-01")
    assert "¥20,000" in client_for("billing").get(reverse("admin:overdue")).text


def test_a_bill_is_written_off_only_after_the_deposit_is_used(contract):
    bill = Bill.objects.get()
    with refused("deposit_held"):
        receivables.write_off(bill, **now(reason="Gone"))
    operations.refund_deposit(contract.customer, amount=20_000, refunded_on=clock.today(), **now(accept_unusual=True))
    receivables.write_off(bill, **now(reason="Gone"))
    receive_deposit(transfer(contract, 3_000, "second"), today=clock.today())
    operations.apply_deposit(contract.customer, amount=3_000, **now())
    assert Entry.objects.aggregate(yen=Sum("bad_debt"))["yen"] == bill.total - 3_000


def test_reversing_the_payment_takes_its_deposit_away_unless_that_was_used(contract):
    payment = Payment.objects.get()
    move = operations.apply_deposit(contract.customer, amount=1_000, **now())
    with refused("already_refunded"):
        deciding.strike_out_payment(payment, **now(reason="Mistyped"))
    operations.undo_deposit_move(move, **now(reason="Mistyped"))
    deciding.strike_out_payment(payment, **now(reason="Mistyped"))
    assert account(contract) == (billed(), 0) and bank() == 0


def test_staff_apply_refund_and_undo_in_the_console(contract):
    client, pk, bill = client_for("billing"), contract.customer_id, Bill.objects.get()
    apply = reverse("admin:deposit_apply", args=[pk])
    assert client_for("support").get(apply).status_code == 403
    assert "The deposit held is" in client.post(apply, {"amount": 20_001}).text
    seen = client.post(apply, {"amount": 500}).context["digest"]
    assert "The deposit held goes from ¥20,000 to ¥19,000." in confirm(
        client_for("billing"), apply, amount=1_000, bill=bill.pk
    )
    assert client.post(apply, {"amount": 500, "confirmed": seen}).context["changed"]
    assert "Somebody may have done it just now" in client.post(apply, {"amount": 1_000}).text
    confirm(client, apply, amount=bill.total - 1_000)
    confirm(client, reverse("admin:deposit_refund", args=[pk]), amount=5_000, refunded_on="2024-12-11")
    assert account(contract) == (0, 15_000 - bill.total) and bank() == 15_000
    undo = reverse("admin:deposit_undo", args=[DepositMove.objects.get(kind="refunded").pk])
    assert client_for("support").post(undo, {"reason": "Never sent"}).status_code == 403
    assert undo in client.get(reverse("admin:customer", args=[pk]), {"tab": "deposit"}).text
    confirm(client, undo, reason="Never sent")
    assert account(contract) == (0, 20_000 - bill.total) and bank() == 20_000


def test_money_that_came_already_becomes_a_deposit_without_being_counted_again(contract):
    other, client = f.add_contract(2, payment_method="transfer"), client_for("billing")
    f.add_reading(other)
    f.bill_now()
    owed = balance_of(other.customer_id)
    payment = receivables.record_payment(transfer(other, 12_000, "spent"), today=clock.today())
    take = reverse("admin:deposit_take", args=[other.customer_id])
    assert "take the deposit from that payment" in client.post(take, {"amount": 12_000, "paid_on": "2024-12-12"}).text
    assert "is a large deposit" in client.post(take, {"amount": 120_000, "paid_on": "2024-12-12"}).text
    confirm(client, take, payment=payment.pk, amount=12_000, paid_on="2024-12-12")
    assert account(other) == (owed, 12_000)
    operations.undo_deposit_move(payment.deposit_moves.get(), **now(reason="It was for the bill"))
    assert account(other) == (owed - 12_000, 0)

    deciding.send_back_to_queue(payment, **now(reason="Whose?"))
    confirm(client, reverse("admin:receipt_assign", args=[Receipt.objects.get().pk]), customer="1002", as_deposit="on")
    assert account(other) == (owed, 12_000) and bank() == 32_000
    assert Entry.objects.aggregate(yen=Sum("suspense"))["yen"] == 0


def test_the_api_does_each_once(contract):
    api, base = Api("billing"), "customers/1001/deposit/"
    body = {"reference": "D-2", "amount": 5_000, "paid_on": "2024-12-12"}
    assert api.refused(f"{base}take/", body) == ("likely_twin", "amount")
    taken = api.post(f"{base}take/", body | {"accept_unusual": True}, status=201)
    assert api.post(f"{base}take/", body, status=201) == taken
    body = {"reference": "A-1", "amount": 2_000}
    assert api.post(f"{base}apply/", body, status=201) == api.post(f"{base}apply/", body, status=201)
    assert api.refused(f"{base}refund/", body) == ("duplicate_reference", "reference")
    assert api.refused(f"{base}refund/", {"reference": "R-1", "amount": 1_000}) == ("still_owed", "amount")
    assert api.get("customers/1001/balance/") == {"customer": "1001", "balance": billed() - 2_000, "deposit": 23_000}
    assert api.post(f"deposit-moves/{taken['id']}/undo/", {"reason": "Wrong"})["undone_on"] == "2024-12-12"
    assert api.get("deposits/")["results"] == [{"customer": "1001", "deposit": 18_000}]
    assert api.get("deposits/?to_refund=true")["results"] == []
    assert [one["amount"] for one in api.get("deposit-moves/?customer=1001")["results"]] == [20_000, 5_000, -2_000]


def test_the_audit_finds_a_deposit_that_differs_from_the_ledger(contract):
    DepositMove.objects.update(amount=19_000)
    assert "The deposit in the ledger" in "".join(f.command("audit", status=1)[1:])
    DepositMove.objects.update(amount=20_000)
