import re
import shutil
import subprocess
from datetime import date

import pytest
from django.utils.html import strip_tags

from kenshin.billing.receivables.operations import return_payment, write_off
from kenshin.common import clock
from kenshin.common.refusal import Refusal
from kenshin.payments.dunning.instalments import make_plan
from kenshin.payments.links.operations import link_for
from kenshin.payments.models import Slip
from kenshin.runtime.sample.bank_files import Sent, statement, store_row
from tests.factories import as_csv
from tests.portal.paying import add_bill, invoice, owed, pay, take_slips, take_transfers  # noqa: F401
from tests.support.corrections import revise
from tests.support.payments import export, feed
from tests.support.portal import check_page, client_of, sign_in

pytestmark = pytest.mark.usefixtures("_site")
WAYS = ("Pay by card", "Show the barcode", "Bank transfer")


@pytest.fixture
def _site(settings):
    settings.SITE_URL = "http://testserver"


@pytest.fixture
def bill(add_bill):  # noqa: F811
    return add_bill()


def words(response):
    return " ".join(strip_tags(response.text.replace("<", " <")).split())


def seen(bill):
    """The words of each page that speaks of paying the bill."""
    me, own = client_of(bill.contract.customer), f"/my/{bill.contract_id}/"
    urls = {"home": own, "payments": f"{own}payments/", "bill": f"/my/bills/{bill.pk}/"}
    return {name: words(me.get(url, follow=True)) for name, url in (urls | {"pay": f"{urls['bill']}pay/"}).items()}


def overdue_path(bill):
    me = client_of(bill.contract.customer)
    return me.get(re.search(r'href="([^"]*pay-overdue/)"', me.get("/my/").text)[1]).url


def pay_at_store(slip, stage="02"):
    feed(as_csv([store_row(stage, slip.barcode, clock.today())]))


def test_only_ways_that_are_set_up_are_offered_and_a_transfer_account_alone_makes_a_link(bill):
    with pytest.raises(Refusal, match="missing_settings"):
        link_for(bill, today=clock.today())
    assert [way for way in WAYS if way in seen(bill)["pay"]] == []
    assert "contact us" in seen(bill)["bill"]

    take_transfers()

    assert link_for(bill, today=clock.today()).number == bill.pk
    assert [way for way in WAYS if way in seen(bill)["pay"]] == ["Bank transfer"]


def test_every_page_gives_the_account_and_a_number_by_which_a_relative_s_transfer_finds_the_bill(bill):
    take_transfers()
    pages = seen(bill)
    assert all("見本銀行 本店" in page and "7654321" in page for page in pages.values())
    [quote] = {re.search(r"Number to quote (\S+)", page)[1] for page in pages.values()}

    feed(statement([Sent(clock.today(), bill.total, f"{quote} ﾍﾞﾂﾉﾋﾄ")]))

    assert owed(bill) == {}
    assert not any("7654321" in page for page in seen(bill).values())


def test_a_paid_bill_that_is_reissued_higher_asks_only_for_the_difference(add_bill):  # noqa: F811
    first = add_bill(kwh=233, plus=610)
    take_transfers()
    pay(first, 8792)
    revise(first.contract, 331, "reissue")

    for name, page in seen(first.successors.get()).items():
        assert "¥12,208" in page and "Paid so far ¥8,792" in page and "Amount to send ¥3,416" in page, name


def test_credit_lowers_a_debit_and_the_bill_is_not_called_overdue_before_the_first_debit(add_bill, today):  # noqa: F811
    bill = add_bill(method="debit")
    take_transfers()
    pay(bill, bill.total - 4502)
    today("2025-02-01")

    for name, page in seen(bill).items():
        assert "¥4,502" in page and "by direct debit" in page and "verdue" not in page and "past its" not in page, name
        assert ("7654321" in page) == (name == "pay")


def test_a_card_bill_is_said_to_be_charged_only_once_a_card_is_saved(add_bill, stripe):  # noqa: F811
    bill = add_bill(method="card")
    assert not any("charged to your card" in page for page in seen(bill).values())

    stripe.save_card(bill.contract.customer)

    assert [name for name, page in seen(bill).items() if "charged to your card" not in page] == ["pay"]


def test_the_history_shows_a_card_refund_and_a_reduction_and_no_write_off(bill):
    day = clock.today()
    revise(bill.contract, 200, "carry")
    reduction = bill.total - owed(bill)[bill.pk]
    return_payment(pay(bill, 3000, "card"), amount=500, reference="R", returned_on=day, today=day, by="")
    assert f"Reductions and adjustments ¥{reduction:,} Paid so far ¥2,500" in seen(bill)["bill"]
    write_off(bill, today=day, by="staff", reason="Gone")

    history = seen(bill)["payments"].partition("Payment history")[2]

    assert "Refunded to your card From your payment of 28 December 2024 −¥500" in history
    assert f"Taken off what you owe ¥{reduction:,}" in history and "¥3,000 Receipt" in history
    assert history.count("¥") == 3 and "Reductions" not in seen(bill)["bill"]


def test_one_card_payment_covers_all_that_is_overdue_and_notices_a_bill_paid_meanwhile(bill, stripe, client, today):
    second, third = invoice(bill, 1000), invoice(bill, 2000)
    today("2025-02-01")
    not_due, path = invoice(bill, 4000), overdue_path(bill)
    assert f"{bill.total + 3000:,}" in client.get(f"{path}card/").text
    pay(bill, bill.total)

    assert "error" in client.post(f"{path}card/", {"start": 1, "owed": bill.total + 3000}).json()
    id_ = client.post(f"{path}card/", {"start": 1, "owed": second.total + third.total}).json()["id"]
    stripe.authorise(id_)
    done = client.post(f"{path}card/", {"id": id_}, follow=True, headers={"accept-language": "en"})

    assert "Nothing is overdue" in done.text and "has gone through" in done.text
    assert (stripe.taken(), owed(bill)) == ([3000], {not_due.pk: 4000})


def test_one_slip_settles_its_own_bills_and_not_an_older_one_at_the_bank(add_bill, today):  # noqa: F811
    debited, other = add_bill(1, "debit"), add_bill(2, customer=1001)
    take_slips()
    today("2025-01-05")
    own = {other.pk: other.total, invoice(other, 1000).pk: 1000, invoice(other, 2000).pk: 2000}
    export()
    today("2025-02-10")
    me, path = client_of(other.contract.customer), overdue_path(other)
    assert f"leaves out ¥{debited.total:,}" in words(me.get(path))
    me.get(f"{path}barcode/"), me.post(f"{path}slip/")
    slip = Slip.objects.get()
    assert slip.amount == sum(own.values())

    pay_at_store(slip, "01")
    assert owed(other) == {debited.pk: debited.total}
    pay_at_store(slip, "03")
    assert owed(other) == {debited.pk: debited.total} | own


def test_a_slip_follows_a_reissue_and_what_was_paid_meanwhile_becomes_credit(bill, client, today):
    take_slips()
    second = invoice(bill, 1000)
    today("2025-02-01")
    client.get(f"{overdue_path(bill)}barcode/")
    pay(second, 1000)
    revise(bill.contract, 250, "reissue")

    pay_at_store(Slip.objects.get())

    paid = bill.contract.customer.payments.get(kind="store")
    assert (owed(bill), paid.unapplied) == ({}, bill.total + 1000 - bill.successors.get().total)


def test_above_the_stores_limit_each_bill_can_still_be_paid_there_alone(bill, today):
    take_slips()
    large = invoice(bill, 300_000)
    today("2025-02-01")
    me, path = client_of(bill.contract.customer), overdue_path(bill)

    page = me.get(path).text

    assert "no more than ¥300,000" in page and "Show the barcode" not in page
    assert me.get(f"{path}barcode/").url == path and not Slip.objects.exists()
    assert "300,000" in me.get(re.search(rf'href="(/pay/{large.pk}[^"]*)"', page)[1] + "barcode/").text


def test_a_link_for_one_bill_cannot_be_turned_into_one_for_all_which_names_nobody(bill, client, today):
    take_transfers()
    invoice(bill, 1000)
    today("2025-02-01")
    one, path = link_for(bill, today=clock.today()).path, overdue_path(bill)

    assert client.get(one.replace("/pay/", "/pay/all.")).status_code == 404
    assert f"{bill.total + 1000:,}" in client.get(path).text and "花子" not in client.get(path).text
    today("2025-02-03")
    assert f"{bill.total + 1000:,}" not in client.get(path).text


def divide(bill):
    """Into 3,000 yen on 14 February and the rest a month later."""
    parts = [(date(2025, 2, 14), 3000), (date(2025, 3, 14), bill.total - 3000)]
    make_plan(customer=bill.contract.customer, bills=[bill.pk], parts=parts, reason="Ill", today=clock.today(), by="")


def test_under_a_plan_the_pages_ask_for_the_next_part_and_only_a_late_one_is_overdue(bill, stripe, today):
    take_transfers()
    today("2025-02-01")
    divide(bill)
    pay(bill, 1000)

    pages = seen(bill)

    assert all("Amount to send ¥2,000" in page and "verdue" not in page for page in pages.values())
    assert f"14 March 2025 Part 2 of 2 ¥{bill.total - 3000:,}" in pages["payments"]
    assert "past its due date" not in pages["home"]
    today("2025-02-15")
    assert "¥2,000 is past its due date" in seen(bill)["home"]


@pytest.mark.parametrize("way", ["store", "transfer", "card"])
def test_a_late_part_and_later_bills_are_paid_together_and_the_rest_of_the_plan_waits(way, bill, stripe, today):
    take_transfers(), take_slips()
    today("2025-01-05")
    invoice(bill, 1000), invoice(bill, 2000)
    today("2025-02-01")
    divide(bill)
    today("2025-02-15")
    me, path = client_of(bill.contract.customer), overdue_path(bill)

    if way == "store":
        me.get(f"{path}barcode/")
        pay_at_store(Slip.objects.get(amount=6000))
    elif way == "card":
        id_ = me.post(f"{path}card/", {"start": 1, "owed": 6000}).json()["id"]
        stripe.authorise(id_)
        me.post(f"{path}card/", {"id": id_})
    else:
        sums = re.findall(r"Amount to send \d ¥(\d),000 Number to quote \d (\S+)", words(me.get(path)))
        feed(statement([Sent(clock.today(), int(yen) * 1000, f"{quote} ﾐﾎﾝ") for yen, quote in sums]))

    assert owed(bill) == {bill.pk: bill.total - 3000}


def test_a_scanner_reads_the_barcode_off_a_phone_s_screen(page, live_server, bill, today, tmp_path):
    if not shutil.which("zbarimg"):
        pytest.skip("zbarimg is not on PATH")
    take_slips(), take_transfers(), invoice(bill, 1000)
    today("2025-02-01")
    sign_in(page, live_server.url, bill.contract.customer)
    page.goto(f"{live_server.url}/my/")
    page.get_by_role("link", name="Pay all overdue bills").click()
    check_page(page)
    page.get_by_role("link", name="Show the barcode").click()
    check_page(page)

    for width, density in ((320, 2), (375, 3), (411, 2.625)):
        screen = {"viewport": {"width": width, "height": 740}, "device_scale_factor": density}
        with page.context.browser.new_page(**screen) as phone:
            phone.goto(page.url)
            phone.screenshot(path=tmp_path / "screen.png")
        scanned = subprocess.run(["zbarimg", "-q", "--nodbus", tmp_path / "screen.png"], capture_output=True, text=True)
        assert scanned.stdout.strip() == f"CODE-128:{Slip.objects.get().barcode}"
