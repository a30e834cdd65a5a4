from datetime import date

import pytest

from kenshin.billing.invoices import issue_invoice
from kenshin.billing.models import Payment
from kenshin.common.refusal import Refusal
from kenshin.payments.models import CollectionSettings, Receipt
from kenshin.payments.stores import barcode
from kenshin.payments.stores.slips import issue_slip, render_slip
from kenshin.runtime.sample.bank_files import store_row
from kenshin.tariffs.rating import Carried
from tests.factories import as_csv
from tests.support.payments import balances, feed, refusals
from tests.support.pdf import missing, pages_of, text_of

DAY = date(2024, 12, 28)


@pytest.fixture
def slip(bills):
    CollectionSettings.objects.create(store_issuer="912345", store_company="00007")
    return issue_slip(bills[1008], today=DAY)


def test_the_number_has_the_fields_and_check_digit_of_the_standard():
    fields = {"issuer": "912345", "company": "00000", "serial": 12345, "pay_by": date(2027, 1, 31)}
    assert barcode.number(amount=8800, **fields) == "91 912345 000000000000000012345 0 270131 0 008800 9".replace(
        " ", ""
    )
    assert [barcode.number(amount=amount, **fields)[36] for amount in (49_999, 50_000)] == ["0", "1"]


def test_every_pair_of_digits_has_bars_of_its_own_and_a_symbol_is_288_modules():
    symbols = [barcode.bars(f"{pair:02}" * 22) for pair in range(100)]
    assert {sum(bars) for bars in symbols} == {288}
    assert len({tuple(bars[12:18]) for bars in symbols}) == 100
    assert symbols[0][:12] + symbols[0][-7:] == list(map(int, "211232" + "411131" + "2331112"))


def test_a_slip_is_for_what_is_left_and_is_reused_while_that_holds(slip):
    pdf = render_slip(slip)
    assert len(pages_of(pdf)) == 1
    assert not missing(text_of(pdf), "中村 結衣", "25,841", "2025年2月26日", "(91)912345-00007", "250226-0-025841")
    assert issue_slip(slip.bill, today=DAY) == slip
    feed("reference,customer,paid_on,amount\nT,1008,2024-12-28,841\n")
    assert issue_slip(slip.bill, today=DAY).amount == 25_000


def test_no_slip_is_issued_unset_up_for_a_paid_bill_or_above_the_stores_limit(bills):
    with pytest.raises(Refusal, match="missing_settings"):
        issue_slip(bills[1002], today=DAY)
    CollectionSettings.objects.create(store_issuer="912345", store_company="00007")
    feed("reference,customer,paid_on,amount\nT,1002,2024-12-28,660\n")
    with pytest.raises(Refusal, match="nothing_owed"):
        issue_slip(bills[1002], today=DAY)
    large = issue_invoice(contract=bills[1002].contract, items=[Carried("other", "x", 300_001, True)], today=DAY)
    with pytest.raises(Refusal, match="too_much_for_a_store"):
        issue_slip(large, today=DAY)


def test_reports_in_any_order_and_any_files_end_in_the_same_state(slip):
    cases = {
        "01": ("provisional", []),
        "81 01 02": ("final", []),
        "02 01": ("final", []),
        "12": ("final", []),
        "01 03": (None, []),
        "03 01": (None, []),
        "01 03 02": (None, ["revived"]),
        "01 02 03": ("final", ["cancellation"]),
        "22": (None, ["corrected"]),
    }
    for store, (types, expected) in enumerate(cases.items()):
        for apart in (0, 1):
            place = {"コンビニ店舗コード": store, "コンビニ本部コード": apart}
            rows = [store_row(type_, slip.barcode, DAY) | place for type_ in types.split()]
            for part in [[row] for row in rows] if apart else [rows]:
                feed(as_csv(part))
            assert " 0 added" in feed(as_csv(rows)).out
            its = {"reference__contains": f":{apart}-{store}"}
            payments = Payment.objects.filter(reversed_on=None, **its)
            states = ["provisional" if one.provisional else "final" for one in payments] or [None]
            doubts = [one.doubt for one in Receipt.objects.filter(status="waiting", **its)]
            assert (*states, doubts) == expected, types


def test_a_postal_row_and_lost_zeros_are_understood_and_a_slip_paid_twice_is_credit(slip):
    postal = slip.barcode[:30] + "999999" + slip.barcode[36:43]
    row = store_row("01", slip.barcode, DAY)
    resaved = row | {"種別": 2, "収納時刻": 944, "コンビニ店舗コード": 10001}
    feed(as_csv([row, resaved, store_row("12", postal + barcode.check_digit(postal), DAY) | {"収納時刻": 0}]))
    assert balances()[1008] == -slip.amount


def test_a_foreign_slip_or_another_amount_waits_and_damage_is_reported(slip):
    foreign = barcode.number(issuer="999999", company="00007", serial=slip.pk, pay_by=DAY, amount=slip.amount)
    damaged = slip.barcode[:20] + "9" + slip.barcode[21:]
    rows = [store_row("02", digits, DAY) for digits in (foreign, damaged, slip.barcode)]
    assert refusals(as_csv([*rows[:2], rows[2] | {"金額": 5}])) == [(3, "invalid_barcode")]
    assert sorted(Receipt.objects.values_list("doubt", flat=True)) == ["corrected", "unknown_slip"]
    assert not Payment.objects.exists()
    assert refusals("error:\r\n認証に失敗しました。") == [(1, "failed_download")]
