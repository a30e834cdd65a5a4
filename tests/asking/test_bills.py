"""What a bill's PDF says about paying it."""

import pytest

from kenshin.billing.formats import pdf_2
from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.pdf import _party_of, render_bill
from kenshin.billing.queries import usage_history
from kenshin.billing.receivables.operations import write_off
from kenshin.common import clock
from kenshin.payments.ways import transfer_quote
from kenshin.runtime.sample.bank_files import Sent, statement
from kenshin.tariffs.models import Retailer
from kenshin.tariffs.queries import Catalog
from tests.asking.steps import THE_ACCOUNT, billed, digits_of, pay
from tests.support.corrections import JANUARY, revise
from tests.support.payments import feed
from tests.support.pdf import missing, pages_of, text_of


def test_a_bill_gives_the_account_as_it_was_and_what_it_says_to_quote_finds_the_bill(contracts):
    bill = billed(contracts["transfer"])
    printed = render_bill(bill)
    quote = transfer_quote(bill.contract.customer.number, [bill.number])
    assert quote.isdigit() and not missing(text_of(printed), *THE_ACCOUNT, f"「{quote}」")

    # A relative pays part of it, so neither the name nor the amount helps.
    feed(statement([Sent(clock.today(), 1000, f"{quote}ﾍﾞﾂ ﾀﾛｳ")]))
    assert OpenItem.objects.get().owed == bill.total - 1000

    Retailer.objects.update(transfer_account_number="9999999")
    assert render_bill(Bill.objects.get()) == printed and len(pages_of(printed)) == 1


@pytest.mark.parametrize("number", ["202412-0000007-1", "202412-0000007-S12", "202412-12345678-2"])
def test_the_pdf_and_the_notices_give_the_same_number_to_quote(number):
    assert pdf_2._quote(number) == transfer_quote("1001", [number])


def test_a_bill_that_is_debited_gives_no_account(contracts):
    text = text_of(render_bill(billed(contracts["debit"])))
    assert "ご登録の口座から振り替えます" in text and "0765432" not in text


def test_a_paid_bill_of_8792_reissued_as_12208_asks_for_3416_for_ever(contracts):
    contract = contracts["transfer"]
    pay(contract, billed(contract, 233, plus=610).total)
    revise(contract, 331, "reissue")
    bill = contract.bills.get(revision=2)
    printed = render_bill(bill)
    assert not missing(
        text_of(printed), "ご請求金額（税込）12,208円", "充当額 −8,792円", "今回のお支払額 3,416円", digits_of(bill)
    )
    assert len(pages_of(printed)) == 1

    pay(contract, 3416)
    assert render_bill(Bill.objects.get(pk=bill.pk)) == printed


def test_a_bill_that_credit_covers_asks_for_nothing(contracts):
    pay(contracts["store"], 20_000)
    text = text_of(render_bill(billed(contracts["store"])))
    assert not missing(text, "今回のお支払額 0円", "今回のお支払いはありません") and "0765432" not in text


def test_a_write_off_is_not_called_a_payment(contracts):
    bill = billed(contracts["store"])
    write_off(bill, today=clock.today(), by="staff", reason="Moved away")
    revise(bill.contract, 300, "reissue")
    text = text_of(render_bill(bill.successors.get()))
    assert not missing(text, f"減額・調整額 −{bill.total:,}円") and "お支払い済み" not in text


def charted(bill):
    months = pdf_2.data(bill, _party_of(bill), Catalog().versions)["usage"]["months"]
    assert [month["kwh"] for month in months] == [kwh for _month, kwh in usage_history(bill)]
    return [month["label"] for month in months if month["label"]]


def test_the_chart_has_the_corrections_that_were_carried_before_the_bill(contracts, today):
    contract = contracts["transfer"]
    december = billed(contract, 900)
    revise(contract, 90, "carry")
    today("2025-01-10")
    january = billed(contract, **JANUARY)
    revise(contract, 95, "carry")
    assert (charted(december), charted(january)) == (["900"], ["90", "260"])

    revise(contract, 120, "reissue")
    today("2025-02-10")
    assert charted(billed(contract, 200, first="2025-01-10", last="2025-02-09")) == ["120", "260", "200"]
    assert charted(january) == ["90", "260"]
