from datetime import date
from importlib import import_module
from pkgutil import iter_modules

import pytest
from django.db import connection
from django.db.models import Sum

from kenshin.billing.audit import audit
from kenshin.billing.invoices import issue_invoice
from kenshin.billing.models import ClosedMonth, Entry, Payment
from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Customer, PendingItem
from kenshin.payments import migrations
from kenshin.payments.audit import cash_differences
from kenshin.payments.models import CollectionSettings, Receipt
from kenshin.payments.receipts import booking, deciding
from kenshin.payments.receipts.suggestions import owing_the_amount
from kenshin.payments.stores.slips import issue_slip
from kenshin.runtime.sample.bank_files import Sent, statement, store_row
from kenshin.tariffs.rating import Carried
from tests.factories import as_csv
from tests.support.payments import balances, feed, refusals

DAY, LATER, TODAY = date(2025, 2, 16), date(2025, 3, 5), date(2025, 3, 10)
STAFF = {"by": "staff", "reason": "As agreed"}
HEADER = "reference,customer,paid_on,amount,bill,payer\n"


@pytest.fixture(autouse=True)
def customers(bills, today):
    today(str(TODAY))
    yield {number: bill.contract.customer for number, bill in bills.items()}
    assert not list(cash_differences())


@pytest.fixture
def receipt():
    feed(statement([Sent(DAY, 13700, "ﾀﾞﾚｶ")]))
    return Receipt.objects.get()


@pytest.fixture
def report(bills):
    """Imports one report of a store's on a slip of 25,841 yen."""
    CollectionSettings.objects.create(store_issuer="912345", store_company="00007")
    slip = issue_slip(bills[1008], today=DAY)
    return lambda type_, amount=slip.amount: feed(as_csv([store_row(type_, slip.barcode, DAY) | {"金額": amount}]))


def by_day(account):
    return {day: yen for day, yen in Entry.objects.values_list("posted_on").annotate(Sum(account)) if yen}


def total(account):
    return sum(by_day(account).values())


def assign(receipt, customer):
    return booking.assign(receipt, customer=customer, bill_id=None, today=TODAY, by="staff")


def by_hand(customer, amount=660):
    return record_payment(NewPayment(customer.pk, "transfer", "listed:hand", amount, DAY), today=DAY)


def twin_of(payment):
    facts = {"kind": "transfer", "paid_on": payment.paid_on, "amount": payment.amount, "resembles": payment.reference}
    return Receipt.objects.create(reference="deposit:twin", status="waiting", doubt="twin", **facts)


def test_queued_money_is_in_the_bank_on_its_day_and_assigning_it_leaves_the_bank_alone(receipt, customers):
    assert (by_day("bank"), by_day("suspense")) == ({DAY: 13700}, {DAY: -13700})
    ClosedMonth.objects.create(month=date(2025, 2, 1), closed_on=TODAY)

    assign(receipt, customers[1001])

    assert Entry.objects.exclude(bank=0).count() == 1
    assert by_day("suspense") == {DAY: -13700, date(2025, 3, 1): 13700}
    assert PendingItem.objects.get(kind="late_interest").amount == 61


def test_a_later_listed_row_takes_its_money_from_suspense_unless_it_differs_or_was_returned():
    feed(f"{HEADER}A,,{DAY},70,,ﾀﾞﾚｶ\nB,,{DAY},80,,ﾀﾞﾚｶ\nC,,{DAY},90,,ﾀﾞﾚｶ\n")
    deciding.return_to_payer(Receipt.objects.get(amount=90), returned_on=LATER, today=TODAY, **STAFF)

    rows = f"{HEADER}B,1003,{DAY},81\nC,1003,{DAY},90\nD,1003,{DAY},0\nA,1003,{DAY},70\n"

    assert sorted(refusals(rows)) == [(2, "duplicate_reference"), (3, "already_decided"), (4, "invalid_amount")]
    assert (by_day("bank"), total("suspense")) == ({DAY: 240, LATER: -90}, -80)
    assert not Payment.objects.get().entries.exclude(bank=0)


def test_marking_a_receipt_matched_after_its_payment_counts_the_bank_once(receipt, customers):
    record_payment(NewPayment(customers[1001].pk, "transfer", receipt.reference, 13700, DAY), today=TODAY)
    booking.mark_matched([receipt.reference])
    assert (by_day("bank"), by_day("suspense")) == ({DAY: 13700}, {})


def test_a_return_leaves_the_bank_on_its_own_day_and_can_be_undone(receipt):
    with pytest.raises(Refusal, match="invalid_dates"):
        deciding.return_to_payer(receipt, returned_on=date(2025, 2, 15), today=TODAY, **STAFF)
    deciding.return_to_payer(receipt, returned_on=LATER, today=TODAY, **STAFF)
    with pytest.raises(Refusal, match="already_decided"):
        deciding.return_to_payer(receipt, returned_on=LATER, today=TODAY, **STAFF)
    assert (by_day("bank"), total("suspense")) == ({DAY: 13700, LATER: -13700}, 0)

    deciding.reopen_receipt(receipt, **STAFF)
    assert (by_day("bank"), by_day("suspense")) == ({DAY: 13700}, {DAY: -13700})


def test_money_that_is_no_customers_leaves_suspense_and_money_known_otherwise_leaves_the_bank(receipt, customers):
    def held():
        return total("bank"), total("suspense"), total("other_money")

    booking.set_aside(receipt, **STAFF)
    assert held() == (13700, 0, -13700)
    deciding.confirm_same_money(receipt, **STAFF)
    assert held() == (0, 0, 0)
    deciding.reopen_receipt(receipt, **STAFF)
    assert held() == (13700, -13700, 0)
    booking.set_aside(receipt, **STAFF)
    assign(receipt, customers[1001])
    assert held() == (13700, 0, 0)


@pytest.mark.parametrize("decided", ["waiting", "set aside", "assigned", "reassigned"])
def test_the_banks_cancellation_takes_a_deposit_out_once_wherever_it_is(receipt, customers, decided):
    before = balances()
    if decided == "set aside":
        booking.set_aside(receipt, **STAFF)
    if decided == "reassigned":
        deciding.send_back_to_queue(assign(receipt, customers[1002]), today=TODAY, **STAFF)
    if "assigned" in decided:
        assign(receipt, customers[1001])

    for _again in range(2):
        booking.cancel(receipt.reference, today=TODAY, reason="Cancelled", on=LATER)

    assert (by_day("bank"), total("suspense"), total("other_money")) == ({DAY: 13700, LATER: -13700}, 0, 0)
    assert balances() == before


def test_a_cancellation_that_fits_nothing_is_never_posted():
    feed(statement([Sent(DAY, 5, "ﾀﾞﾚｶ", cancels=True)]))
    booking.set_aside(Receipt.objects.get(), **STAFF)
    deciding.reopen_receipt(Receipt.objects.get(), **STAFF)
    assert not Entry.objects.filter(customer=None)


def test_a_wrongly_assigned_payment_goes_back_to_the_queue_as_often_as_needed(receipt, customers):
    for number in (1002, 1003):
        payment = assign(receipt, customers[number])
        assert deciding.was_reported(payment)
        assert deciding.send_back_to_queue(payment, today=TODAY, **STAFF) == receipt
        assert total("suspense") == -13700
    with pytest.raises(Refusal, match="already_decided"):
        deciding.send_back_to_queue(payment, today=TODAY, **STAFF)

    assert assign(receipt, customers[1001]).paid_on == DAY
    assert " 0 added" in feed(statement([Sent(DAY, 13700, "ﾀﾞﾚｶ")])).out
    assert [balances()[number] for number in (1001, 1002, 1003)] == [0, 660, 8708]
    assert Entry.objects.exclude(bank=0).count() == 1


def test_a_payment_entered_by_hand_is_sent_to_the_queue_or_struck_off_its_own_day(customers):
    payment = by_hand(customers[1003])
    assert not deciding.was_reported(payment)
    again = assign(deciding.send_back_to_queue(payment, today=TODAY, **STAFF), customers[1002])
    assert (by_day("bank"), balances()[1002]) == ({DAY: 660}, 0)

    deciding.strike_out_payment(again, today=TODAY, **STAFF)
    assert (by_day("bank"), total("suspense"), balances()[1002]) == ({}, 0, 660)


def test_a_twin_is_posted_only_as_further_money(customers):
    twin = twin_of(by_hand(customers[1002]))
    deciding.confirm_same_money(twin, by="staff")
    deciding.reopen_receipt(twin, **STAFF)
    assert not Entry.objects.filter(customer=None)

    assign(twin, customers[1002])
    assert (by_day("bank"), by_day("suspense"), balances()[1002]) == ({DAY: 1320}, {}, -660)


def test_striking_out_a_payment_that_a_statement_showed_leaves_the_statements_money_in_the_queue(customers):
    payment = by_hand(customers[1002])
    deciding.confirm_same_money(twin := twin_of(payment), by="staff")
    assert deciding.was_reported(payment)

    assert deciding.strike_out_payment(payment, today=TODAY, **STAFF) == twin
    assert (by_day("bank"), total("suspense")) == ({DAY: 660}, -660)


def test_a_payment_entered_for_a_waiting_deposit_takes_its_place_in_the_bank(receipt, customers):
    feed(f"{HEADER}T,1001,{DAY},13700\n")
    assert (by_day("bank"), by_day("suspense"), Receipt.objects.get().doubt) == ({DAY: 13700}, {}, "twin")


def test_a_reassigned_deposit_is_still_known_to_a_statement_that_numbers_it_differently(receipt, customers):
    deciding.send_back_to_queue(assign(receipt, customers[1002]), today=TODAY, **STAFF)
    assign(receipt, customers[1001])
    feed(statement([Sent(DAY, 13700, "ﾀﾞﾚｶ", serial="000009")]))
    assert (by_day("bank"), Receipt.objects.get(status="waiting").resembles) == ({DAY: 13700}, receipt.reference)


@pytest.mark.parametrize(
    ("reports", "waiting", "accepted"),
    [
        ([("02", 25000)], 25000, 25000),
        ([("01", 25000), ("02", 25000)], 25000, 25000),
        ([("01", 25000), ("03", 25000)], 0, 0),
        ([("01",), ("03",), ("02",)], 25841, 25841),
        ([("01",), ("02", 25000)], 25841, 25000),
        ([("12",), ("22", 25000)], 25841, 25000),
        ([("12", 24000), ("22", 25000)], 24000, 25000),
        ([("22", 25000)], 0, 25000),
    ],
)
def test_a_stores_reports_of_one_payment_count_once(report, customers, reports, waiting, accepted):
    for one in reports:
        report(*one)
    assert total("agents") == waiting

    if last := Receipt.objects.filter(status="waiting").order_by("pk").last():
        assign(last, customers[1008])
    assert (total("agents"), total("suspense"), total("bank"), balances()[1008]) == (accepted, 0, 0, 25841 - accepted)


def test_a_report_that_comes_after_its_accepted_correction_is_not_posted(report, customers):
    report("22", 25000)
    assign(Receipt.objects.get(), customers[1008])
    report("12")
    assert (total("agents"), Receipt.objects.get(status="waiting").doubt) == (25000, "twin")


def test_a_provisional_payment_is_not_returned_and_becomes_final_for_its_new_owner(report, customers):
    report("01")
    receipt = deciding.send_back_to_queue(Payment.objects.get(), today=TODAY, **STAFF)
    with pytest.raises(Refusal, match="provisional"):
        deciding.return_to_payer(receipt, returned_on=TODAY, today=TODAY, **STAFF)
    assign(receipt, customers[1001])
    report("02")
    assert not Payment.objects.get(reversed_on=None).provisional
    assert (total("agents"), Receipt.objects.count()) == (25841, 1)


def test_the_audit_finds_a_queue_that_differs_from_suspense(receipt):
    Receipt.objects.update(status="matched")
    assert ["¥13,700" in message for _subject, message in audit()] == [True]
    Receipt.objects.update(status="waiting")


def test_the_upgrade_posts_what_was_left_in_the_queue_once_and_in_no_closed_month(customers):
    ClosedMonth.objects.create(month=date(2025, 2, 1), closed_on=TODAY)
    for reference, kind, day, amount, status, doubt in [
        ("deposit:1", "transfer", DAY, 1, "waiting", "nobody"),
        ("deposit:2", "transfer", LATER, 20, "set_aside", "amount"),
        ("store:3", "store", LATER, 300, "waiting", "corrected"),
        ("store:3:corrected", "store", DAY, 4000, "waiting", "corrected"),
        ("cancel:5", "transfer", DAY, 50000, "set_aside", "cancellation"),
        (by_hand(customers[1002]).reference, "transfer", DAY, 660, "waiting", "nobody"),
    ]:
        Receipt.objects.create(reference=reference, kind=kind, paid_on=day, amount=amount, status=status, doubt=doubt)

    (name,) = (one.name for one in iter_modules(migrations.__path__) if one.name.endswith("post_the_queue"))
    with connection.cursor() as cursor:
        cursor.execute(import_module(f"{migrations.__name__}.{name}").POST_THE_QUEUE)

    first = date(2025, 3, 1)
    assert (by_day("bank"), by_day("agents")) == ({first: 661, LATER: 20}, {LATER: 300})
    assert (by_day("suspense"), by_day("other_money")) == ({first: -1, LATER: -300}, {LATER: -20})


def test_bills_and_whole_balances_of_the_same_amount_are_suggested_by_likeness_of_name(bills, customers):
    for number, kana in {1002: "タカサキ ヨシオ", 1003: "サトウ イチロウ"}.items():
        Customer.objects.filter(number=number).update(kana=kana)
    by_hand(customers[1003], 8708 - 700)
    issue_invoice(contract=bills[1002].contract, items=[Carried("other", "x", 40, True)], today=TODAY)

    def suggested(payer):
        return [(one.customer, one.bill) for one in owing_the_amount(Receipt(amount=700, payer=payer))]

    assert suggested("ｻﾄｳ ﾊﾅｺ") == [(customers[1003], bills[1003].pk), (customers[1002], "")]
    assert suggested("ﾀｶｻｷ")[0] == (customers[1002], "")
