from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from kenshin.billing.models import Payment
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Customer
from kenshin.payments.models import Receipt
from kenshin.payments.receipts import booking
from kenshin.runtime.sample.bank_files import Sent, statement
from tests.factories import FIXTURES, add_reading, bill_now, command
from tests.support.payments import balances, feed, refusals

DAY = date(2024, 12, 28)
HEADER = "reference,customer,paid_on,amount,bill,payer\n"


def queue():
    return list(Receipt.objects.filter(status="waiting").order_by("pk").values_list("doubt", flat=True))


def paid():
    standing = Payment.objects.filter(reversed_on=None).order_by("pk")
    return [(int(number), amount) for number, amount in standing.values_list("customer__number", "amount")]


def test_the_example_payments_count_once(bills):
    command("import_payments", FIXTURES / "payments.csv")
    assert "0 added, 2 already there" in feed((FIXTURES / "payments.csv").read_bytes()).out
    assert (balances()[1002], balances()[1007]) == (0, 3451)


def test_the_first_example_bill_paid_20_days_late_puts_61_yen_on_the_next(bills, today):
    today("2025-03-01")
    feed(f"{HEADER}T,1001,2025-02-16,13700\n")
    add_reading(bills[1001].contract, first="2024-12-10", last="2025-01-09")
    assert [bill["other"] for bill in bill_now() if (bill["customer"], bill["month"]) == ("1001", "2025-01")] == [61]


def test_each_bad_row_is_reported_and_the_good_ones_are_kept(bills):
    rows = [
        "A,1001,2024-12-28,100",
        "A,1001,2024-12-28,101",
        "B,999,2024-12-28,100",
        "C,1001,2024-12-29,100",
        "D,1001,2024-12-28,-5",
        f"E,1001,2024-12-28,100,{bills[1002].pk}",
        "F,,2024-12-28,100",
        "G,,2024-12-28,9999999999,,ﾀﾞﾚｶ",
    ]
    codes = (
        "duplicate_reference unknown_customer invalid_dates invalid_amount unknown_bill missing_value invalid_amount"
    )
    assert refusals(HEADER + "\n".join(rows)) == list(enumerate(codes.split(), 3))
    assert paid() == [(1001, 100)]


def test_a_listed_payment_with_no_customer_is_matched_or_waits_until_a_later_file_names_one(bills):
    feed(f"{HEADER}A,,2024-12-28,13700,,やまだ はなこ\nB,,2024-12-28,5,{bills[1002].pk}\nC,,2024-12-28,70,,ﾀﾞﾚｶ\n")
    assert (paid(), queue()) == ([(1001, 13700), (1002, 5)], ["nobody"])
    feed(f"{HEADER}C,1003,2024-12-28,70\n")
    assert (paid()[2:], queue()) == ([(1003, 70)], [])


def test_deposits_are_matched_by_a_number_or_else_by_name_and_amount(bills):
    content = statement(
        [
            Sent(DAY, 600, "ｶｿﾞｸ", code="1002"),
            Sent(DAY, 1000, "ｶｿﾞｸ", edi=bills[1007].pk),
            Sent(DAY, 2000, f"{bills[1008].pk.replace('-', '')} ﾅｶﾑﾗ"),
            Sent(DAY, 3000, "1004 ｽｽﾞｷ ﾐｻｷ"),
            Sent(DAY, 13700, "ﾔﾏﾀﾞﾊﾅｺ"),
        ]
    )
    feed(content)
    assert "0 added, 5 already there" in feed(content.decode("cp932").encode("utf-8-sig"), name="other").out
    assert paid() == [(1002, 600), (1007, 1000), (1008, 2000), (1004, 3000), (1001, 13700)]
    assert Payment.objects.filter(paid_on=DAY).count() == 5


def test_what_is_in_doubt_is_never_guessed(bills):
    Customer.objects.filter(number__in=["1002", "1003"]).update(kana="ドウセイ ドウメイ")
    feed(f"{HEADER}T,1003,2024-12-28,{8708 - 660}\n")
    sent = [
        Sent(DAY, 660, "ﾄﾞｳｾｲ ﾄﾞｳﾒｲ"),
        Sent(DAY, 13000, "ﾔﾏﾀﾞ ﾊﾅｺ"),
        Sent(DAY, 8868, "ﾀﾞﾚｶ"),
        Sent(DAY, 13135, "ｲﾄｳ ﾖｳｺ", code="1009"),
        Sent(DAY, 100, "ﾀﾞﾚｶ", code="1002", edi=bills[1007].pk),
        *[Sent(DAY, 328, "ﾀﾅｶ ｹﾝ")] * 2,
    ]
    assert "matching queue: 6" in feed(statement(sent)).out
    assert queue() == ["several", "amount", "nobody", "number", "several", "amount"]
    assert paid()[1:] == [(1005, 328)]


def test_a_person_assigns_a_receipt_once_and_it_keeps_the_day_it_was_paid(bills):
    feed(statement([Sent(DAY, 660, "ﾀﾞﾚｶ")]))
    receipt, decision = Receipt.objects.get(), {"bill_id": None, "today": date(2025, 3, 1), "by": "staff"}
    booking.set_aside(receipt, by="staff", reason="Not ours")
    assert booking.assign(receipt, customer=bills[1002].contract.customer, **decision).paid_on == DAY
    with pytest.raises(Refusal, match="already_decided"):
        booking.assign(receipt, customer=bills[1003].contract.customer, **decision)
    assert (paid(), queue()) == ([(1002, 660)], [])


def test_a_cancellation_undoes_its_own_deposit_in_any_later_statement_or_waits(bills):
    first, second = (Sent(DAY, 300, "ﾀｶｻｷ", code="1002", serial=serial) for serial in ("000001", "000002"))
    feed(statement([first, second]))
    overlapping = statement([first, second, first._replace(cancels=True), Sent(DAY, 5, "ﾀﾞﾚｶ", cancels=True)])
    feed(overlapping)
    feed(overlapping)
    assert (paid(), queue()) == ([(1002, 300)], ["cancellation"])
    with pytest.raises(Refusal, match="not_a_payment"):
        customer = bills[1002].contract.customer
        booking.assign(Receipt.objects.get(amount=5), customer=customer, bill_id=None, today=DAY, by="staff")


def test_a_statement_whose_trailer_does_not_add_up_is_refused(bills):
    content = statement([Sent(DAY, 660, "ﾀｶｻｷ", code="1002")])
    assert refusals(content.replace(b"0000000660", b"0000000661", 1)) == [(3, "trailer_mismatch")]
    assert paid() == []


def test_the_number_of_queries_does_not_grow_with_late_payments(bills, today):
    def queries(numbers):
        with CaptureQueriesContext(connection) as captured:
            feed(statement([Sent(date(2025, 3, 1), bills[n].total, "ﾀﾞﾚｶ", edi=bills[n].pk) for n in numbers]))
        return len(captured)

    today("2025-03-01")
    assert queries([1001]) == queries(range(1002, 1011))
