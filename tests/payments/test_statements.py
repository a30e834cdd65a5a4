"""Statements from banks' websites, and money that is reported more than once."""

from datetime import date

import pytest
from django.db.models import Sum
from django.urls import reverse

from kenshin.billing.models import Entry, Payment
from kenshin.billing.receivables.operations import reverse_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.contracts.models import Customer
from kenshin.payments.models import DebitRequest, Receipt
from kenshin.payments.receipts.entering import enter_payment
from kenshin.runtime.sample.bank_files import Sent, debit_result, statement
from tests.factories import FIXTURES, command
from tests.payments.test_transfers import HEADER, paid, queue
from tests.support.api import Api
from tests.support.payments import balances, export, feed
from tests.support.staff import client_for

DAY, TODAY = date(2024, 12, 20), date(2024, 12, 28)
NAME = "ﾔﾏﾀﾞ ﾊﾅｺ"  # Customer 1001, who owes 13,700.


def website(*rows):
    """Each row is a day of December 2024 or a date, a description, and yen in or out."""
    lines = [
        f"{day if isinstance(day, str) else f'2024/12/{day}'},{text},{max(yen, 0) or ''},{max(-yen, 0) or ''}\n"
        for day, text, yen in rows
    ]
    return "日付,摘要,お預り金額,お支払金額\n" + "".join(lines)


def by_hand(day=20, amount=13700, number="1001"):
    reference = f"listed:{Payment.objects.count():032x}"
    payment = NewPayment(Customer.objects.get(number=number).pk, "transfer", reference, amount, date(2024, 12, day))
    return enter_payment(payment, today=TODAY, further_money=True)[0]


def twins():
    return list(Receipt.objects.filter(doubt="twin").order_by("pk").values_list("paid_on__day", "resembles"))


def cash():
    return Entry.objects.aggregate(yen=Sum("bank", default=0))["yen"]


@pytest.mark.parametrize("name", ["statement-japan-post.csv", "statement-mufg.csv"])
def test_a_banks_csv_is_queued_like_a_zengin_deposit_and_counts_once(bills, name):
    assert "1 added" in command("import_payments", FIXTURES / name).out
    assert "0 added, 1 already there" in command("import_payments", FIXTURES / name).out
    assert list(Receipt.objects.values_list("paid_on", "amount", "payer", "doubt")) == [
        (DAY, 9088, "ミホン タロウ", "nobody")
    ]


def test_the_summary_accounts_for_every_yen(bills):
    by_hand(amount=660, number="1002")
    feed(website((18, "振込 ﾀﾞﾚｶ", 70)))
    rows = [(18, "振込 ﾀﾞﾚｶ", 70), (20, f"振込 {NAME}", 13700), (20, "振込1004 ｽｽﾞｷ ﾐｻｷ", 3000), (20, "振込 1002", 660)]
    rows += [(21, "振込 ﾀﾞﾚｶ", 5), (22, "お利息", 12), (23, "手数料", -500), (29, "振込 ﾐﾗｲ", 1)]

    assert [line.strip() for line in feed(website(*rows), "--dry-run", status=1).out.splitlines()[1:9]] == [
        "Money in: 7 (¥17,448)",
        "Matched to customers: 2 (¥16,700)",
        "To the matching queue: 1 (¥5)",
        "Perhaps recorded already, so queued: 1 (¥660)",
        "Imported before: 1 (¥70)",
        "No customer's transfer, so passed over: 1 (¥12)",
        "Refused: 1 (¥1)",
        "Money out, passed over: 1 (¥500)",
    ]


def test_overlapping_downloads_count_each_deposit_once_however_they_are_numbered_and_sorted(bills):
    header, first, second = (
        "明細通番,日付,お預入金額,残高,お取引内容\n",
        f"100,1100,1001 {NAME}\n",
        f"100,1200,1001 {NAME}\n",
    )
    feed(f"{header}7,2024.12.20,{first}")

    assert "1 added, 1 already there" in feed(f"{header}1,2024.12.20,{second}2,2024.12.20,{first}").out
    assert (paid(), queue()) == ([(1001, 100)] * 2, [])


def test_real_twins_in_one_statement_both_count_and_so_does_the_same_amount_on_another_day(bills):
    twice = [(19, f"振込 1001 {NAME}", 100)] * 2
    for content in (website(*twice), website(*twice), website((20, f"振込 1001 {NAME}", 100))):
        feed(content)
    assert (paid(), queue()) == ([(1001, 100)] * 3, [])


@pytest.mark.parametrize(("day", "payer"), [(20, NAME), (18, NAME), (23, "1001"), (21, "ｶｿﾞｸ")])
def test_a_transfer_entered_by_hand_does_not_count_again_from_a_statement(bills, day, payer):
    payment = by_hand(day)
    feed(statement([Sent(DAY, 13700, payer)]))
    feed(website((20, f"振込 {payer}", 13700)))

    assert twins() == [(20, payment.reference)] * 2 and queue() == ["twin"] * 2
    assert (paid(), balances()[1001], cash()) == ([(1001, 13700)], 0, 13700)


def test_one_known_payment_stands_for_one_line_the_nearest(bills):
    payment = by_hand(20, amount=100)
    rows = [(day, f"振込 1001 {NAME}", 100) for day in (19, 20, 20)]
    feed(website(*rows))
    feed(website((21, f"振込 1001 {NAME}", 100)))

    assert (twins(), len(paid()), cash()) == ([(20, payment.reference)], 4, 400)


def test_what_only_looks_alike_is_no_twin(bills):
    reverse_payment(by_hand(amount=200), today=TODAY, by="", reason="Entered by mistake")
    by_hand(10, amount=100)
    by_hand(20, amount=300, number="1004")
    feed(website(*[(20, f"振込 1001 {NAME}", yen) for yen in (100, 200, 300)]))

    assert (paid()[2:], queue()) == ([(1001, 100), (1001, 200), (1001, 300)], [])


def test_a_twin_does_not_use_up_the_bill_that_the_real_transfer_pays(bills):
    by_hand(amount=6850)
    feed(website(*[(20, f"振込 {NAME}", 6850)] * 2))

    assert (queue(), balances()[1001]) == (["twin"], 0)


@pytest.mark.parametrize("payer", [NAME, "ﾀﾞﾚｶ"])
def test_a_transfer_that_two_statements_number_differently_waits_and_a_second_one_counts(bills, payer):
    sent = Sent(DAY, 13700, payer, serial="000001")
    feed(statement([sent]))
    feed(statement([sent._replace(serial="000007"), sent._replace(serial="000008")]))

    first = Receipt.objects.earliest("pk")
    assert twins() == [(20, first.reference)] and Receipt.objects.count() == 3


def test_a_weekend_transfer_is_known_by_the_day_on_which_the_bank_booked_it(bills):
    feed(statement([Sent(date(2024, 12, 21), 13700, NAME)]))
    feed(website((23, f"振込 {NAME}", 13700)))

    assert (queue(), cash()) == (["twin"], 13700)


def test_a_listed_payment_and_a_statement_count_once_in_either_order(bills):
    listed = f"{HEADER}A,1001,2024-12-20,13700\nB,1002,2024-12-19,660\nC,1002,2024-12-19,660\n"
    feed(website((20, "振込 1002", 660)))
    assert "3 added" in feed(listed).out and "0 added, 3 already there" in feed(listed).out
    feed(website((20, f"振込 {NAME}", 13700)))

    assert (paid(), queue()) == ([(1002, 660), (1001, 13700), (1002, 660)], ["twin"] * 2)


def test_two_lists_with_their_own_references_both_count_but_not_after_an_entry_with_none(bills):
    by_hand(amount=100)
    for reference in "ABC":
        feed(f"{HEADER}{reference},1001,2024-12-20,100\n")

    assert (len(paid()), queue()) == (3, ["twin"])


@pytest.mark.parametrize(
    "enter",
    [
        by_hand,
        lambda: feed(f"{HEADER}A,1001,2024-12-20,13700\n"),
        lambda: feed(f"{HEADER}A,,2024-12-20,13700,,{NAME}\n"),
    ],
)
def test_a_payment_entered_for_a_deposit_that_waits_takes_its_place(bills, enter):
    feed(website((20, "振込 ｶｿﾞｸ", 13700)))
    enter()

    assert twins() == [(20, Payment.objects.get().reference)]
    assert (balances()[1001], cash()) == (0, 13700)


def test_the_api_refuses_a_likely_twin_until_it_is_called_further_money(bills):
    feed(website((20, f"振込 {NAME}", 13700)))
    api, body = Api("billing"), {"reference": "A", "customer": "1001", "paid_on": "2024-12-21", "amount": 13700}

    assert api.refused("payments/", body)[0] == "likely_twin" and len(paid()) == 1
    assert api.post("payments/", body | {"further_money": True}, status=201) == api.post("payments/", body, status=201)


def test_recording_a_payment_that_a_statement_has_shown_needs_a_tick(bills):
    feed(website((20, f"振込 {NAME}", 13700)))
    client, url = client_for("billing"), reverse("admin:payment_record", args=[bills[1001].contract.customer_id])
    data = {"amount": 13700, "paid_on": "2024-12-22", "kind": "transfer", "once": "1"}

    review = client.post(url, data, headers={"Accept-Language": "en"}).context
    assert "has shown this customer's transfer of ¥13,700 on 20 December 2024" in review["consequences"][0]
    for agreed, count in (({}, 1), ({"agreed": "on"}, 2)):
        client.post(url, data | agreed | {"confirmed": review["digest"]}, headers={"Accept-Language": "en"})
        assert len(paid()) == count


def test_a_cancellation_of_a_deposit_is_left_to_staff(bills):
    by_hand(amount=100)
    sent = Sent(DAY, 100, NAME)
    feed(statement([sent, sent._replace(cancels=True)]))
    rows = [(20, f"振込 {NAME}", 13600), (21, f"振込取消 {NAME}", -13600), (21, "組戻 ｼｲﾚｻｷ", 500)]
    feed(website(*rows))
    feed(website(*rows))

    assert (queue(), len(paid())) == (["twin", "cancellation", "cancellation"], 2)


@pytest.mark.parametrize("result_first", [True, False])
@pytest.mark.parametrize("words", ["口座振替 1001", "ﾐﾎﾝﾌｱｸﾀｰ(ｶ"])
def test_the_total_of_a_direct_debit_counts_once_whichever_file_comes_first(bills, today, words, result_first):
    result = debit_result(export(), {1001: "1"})
    collected = DebitRequest.objects.get().amount - 13700
    today("2025-01-31")
    files = [result, website(("2025/1/29", words, collected), ("2025/1/31", "ｹﾂｻﾝﾘｿｸ", 1001))]
    for content in files if result_first else reversed(files):
        feed(content)

    assert cash() == collected and not Payment.objects.filter(kind="transfer").exists()
    assert set(queue()) <= {"twin"}
