"""Every mail and letter that asks for money says what is left, and how this customer can pay it."""

import shutil
import subprocess
from datetime import date

import pytest

from kenshin.billing.debts import terminate
from kenshin.billing.models import OpenItem
from kenshin.common import clock
from kenshin.contracts.models import Customer
from kenshin.notifications import paper, sweeping
from kenshin.notifications.models import Notice
from kenshin.notifications.previews import examples, showing
from kenshin.payments.dunning import ladder
from kenshin.payments.links.signing import read_token
from kenshin.payments.models import CollectionSettings, Slip
from kenshin.runtime.sample.bank_files import debit_result, store_row
from kenshin.tariffs.models import Retailer
from tests.asking.steps import THE_ACCOUNT, billed, digits_of, pay
from tests.factories import as_csv
from tests.support.corrections import JANUARY, revise
from tests.support.notices import post, print_letters, request, told
from tests.support.payments import export, feed
from tests.support.pdf import missing, text_of

LINK = "https://denki.example.com/pay/"


def test_a_bill_of_6355_with_credit_says_that_4502_is_debited_and_offers_no_second_way(contracts, smtp):
    pay(contracts["debit"], 1853)
    billed(contracts["debit"], 185, plus=4)
    [mail] = told(smtp)
    assert not mail.lacks("■ お支払い残額：4,502円", "6,355円", "1,853円", "口座から振り替えます")
    assert mail.lacks(LINK, "0765432") == [LINK, "0765432"]
    assert b"0000004502" in export("2024-12-27")


def test_a_debit_that_is_not_set_up_offers_the_ways_that_are(contracts, smtp):
    Retailer.objects.update(debit_consignor_code="")
    bill = billed(contracts["debit"])
    [mail] = told(smtp)
    assert not mail.lacks(*THE_ACCOUNT, digits_of(bill), LINK) and mail.lacks("振り替えます")


def test_a_bill_that_credit_covers_offers_no_way_to_pay(contracts, smtp):
    pay(contracts["transfer"], 20_000)
    billed(contracts["transfer"])
    [mail] = told(smtp)
    assert not mail.lacks("お支払い残額：0円") and mail.lacks(LINK, "0765432") == [LINK, "0765432"]


def test_a_failed_debit_asks_for_what_is_left_now(contracts, smtp, today):
    bill = billed(contracts["debit"])
    told(smtp)
    asked = export("2024-12-27")
    today("2024-12-28")
    feed(debit_result(asked, {1001: "1"}))
    pay(bill.contract, 868)
    [mail] = told(smtp)
    assert not mail.lacks("8,868円", "868円", "お支払い残額：8,000円", *THE_ACCOUNT, digits_of(bill), LINK)


def test_a_carried_reduction_says_what_is_left_and_how_to_pay_it(contracts, smtp):
    bill = billed(contracts["transfer"], 900)
    pay(bill.contract, 1000)
    told(smtp)
    revise(bill.contract, 90, "carry")
    [mail] = told(smtp)
    left = OpenItem.objects.get().owed
    reduced = f"減額・調整額：{bill.total - 1000 - left:,}円"
    assert not mail.lacks("1,000円", reduced, f"お支払い残額：{left:,}円", *THE_ACCOUNT)


def test_a_store_customer_is_mailed_a_link_or_else_posted_the_slip(contracts, smtp, settings, today):
    billed(contracts["store"])
    [mail] = told(smtp)
    assert not mail.lacks("バーコード", LINK) and not Slip.objects.exists()

    settings.SITE_URL = ""
    today("2025-01-10")
    bill = billed(contracts["store"], **JANUARY)
    assert not told(smtp)
    assert "払込票" in print_letters()[1] and Slip.objects.get().bill == bill


def test_a_termination_for_two_bills_asks_for_one_payment(contracts, smtp, today):
    december = billed(contracts["transfer"])
    today("2025-01-10")
    january = billed(contracts["transfer"], **JANUARY)
    told(smtp)
    today("2025-03-05")
    terminate(contract=december.contract, ground="debt", request=request("2025-03-25", reason="Unpaid"))
    [mail] = told(smtp)
    assert not mail.lacks(f"{december.total + january.total:,}円をお振り込み", digits_of(december), f"{LINK}all.")
    assert mail.text.count(LINK) == 1


def scanned(content, folder):
    """Every barcode and QR code on the pages, as a scanner reads them."""
    (folder / "letter.pdf").write_bytes(content)
    subprocess.run(["pdftoppm", "-r", "150", "-gray", "letter.pdf", "page"], cwd=folder, check=True)
    only = ["-Sdisable", "-Sqrcode.enable", "-Scode128.enable"]
    done = subprocess.run(
        ["zbarimg", "-q", "--raw", "--nodbus", *only, *folder.glob("page*")], capture_output=True, text=True
    )
    return sorted(done.stdout.split())


def letters():
    sweeping.create_owed(today=clock.today())
    return print_letters()


@pytest.fixture
def on_paper(contracts):
    Customer.objects.update(email="")
    return billed(contracts["transfer"])


@pytest.mark.skipif(not (shutil.which("zbarimg") and shutil.which("pdftoppm")), reason="needs zbar and poppler")
def test_a_paper_bill_has_a_barcode_and_a_qr_code_that_scan(on_paper, tmp_path):
    digits, url = scanned(bytes(letters()[0].file.content), tmp_path)
    assert read_token(url.removeprefix(LINK).rstrip("/")).number == on_paper.number
    feed(as_csv([store_row("02", digits, clock.today())]), name="stores.csv")
    assert not OpenItem.objects.exists()


def test_a_preview_stores_no_slip_and_printing_again_gives_the_same_one(on_paper):
    example = examples.examples_for(on_paper.contract, today=clock.today())[f"bill_ready:{on_paper.pk}"]
    specimen = text_of(showing.as_letter(example, language="ja", today=clock.today()))
    assert "お支払いには使えません" in specimen and "(91)" not in specimen and not Slip.objects.exists()

    paper.discard_batch(letters()[0])
    first = Slip.objects.get()
    assert first.barcode[8:30] in letters()[1] and Slip.objects.count() == 1


@pytest.mark.parametrize(("issuer", "plus"), [("", 0), ("912345", 300_000)])
def test_a_letter_promises_no_slip_that_stores_would_not_take(contracts, issuer, plus):
    Customer.objects.update(email="")
    CollectionSettings.objects.update(store_issuer=issuer)
    billed(contracts["transfer"], plus=plus)
    text = letters()[1]
    assert not missing(text, *THE_ACCOUNT) and "払込票" not in text and LINK not in text and not Slip.objects.exists()


def test_each_letter_up_to_termination_has_the_account_and_a_slip_for_the_rest_that_lasts(on_paper, today):
    post(letters()[0])
    pay(on_paper.contract, 88)
    asked = ("88円", "お支払い残額 9,000円", *THE_ACCOUNT, digits_of(on_paper), "払込票（コンビニエンスストア用）")
    for day, kind in [("2025-01-20", "reminder"), ("2025-02-15", "final_notice"), ("2025-03-05", "termination")]:
        today(day)
        if kind == "termination":
            terminate(contract=on_paper.contract, ground="debt", request=request("2025-03-25", reason="Unpaid"))
        else:
            ladder.advance(today=clock.today())
        batch, text = letters()
        post(batch)
        slip = Slip.objects.latest("pk")
        assert Notice.objects.get(batch=batch).kind == kind
        assert not missing(text, *asked, slip.barcode[8:30]) and slip.amount == 9000
    assert slip.pay_by >= date(2025, 3, 24)
