"""What mail cannot carry goes in a batch of letters."""

from datetime import timedelta

import pytest

from kenshin.billing.models import Bill
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Customer
from kenshin.notifications import copies, letters, paper, sweeping
from kenshin.notifications.documents import Document, Paragraph
from kenshin.notifications.models import Notice
from kenshin.notifications.writing import write
from kenshin.tariffs.models import Retailer
from tests.factories import (
    FIXTURES,
    add_contract,
    add_reading,
    as_csv,
    bill_now,
    command,
    load_catalog,
    point,
    with_file,
)
from tests.support.outbox import TODAY, bill_notices, send, statuses
from tests.support.pdf import missing, pages_of, squeezed, text_of


@pytest.fixture(autouse=True)
def _billing_day(db, today):
    today(TODAY)


def printed():
    batch, broken = paper.print_batch(by="clerk", today=TODAY)
    assert not broken
    return batch


def test_one_pdf_has_each_letter_with_its_address_and_bill_and_posting_it_gives_the_notices(monkeypatch):
    bill_notices(3, email="", name="髙﨑 𠮷男")
    monkeypatch.setattr(paper, "BATCH", 2)
    batch = printed()
    content = bytes(batch.file.content)
    for notice in batch.notices.all():
        bill = Bill.objects.get(pk=notice.subject)
        assert not missing(text_of(content), notice.contract.address, "髙﨑 𠮷男", bill.number, f"{bill.total:,}円")
    enclosed = [copies.attachment_of(notice, copies.wording_of(notice)) for notice in batch.notices.all()]
    assert len(pages_of(content)) == 2 + sum(len(pages_of(each)) for each in enclosed)
    assert statuses() == ["paper"] * 3

    for day in (TODAY - timedelta(days=1), TODAY + timedelta(days=1)):
        with pytest.raises(Refusal, match="invalid_dates"):
            paper.mark_posted(batch, posted_on=day, by="clerk", today=TODAY)
    paper.mark_posted(batch, posted_on=TODAY, by="clerk", today=TODAY)
    assert Notice.objects.filter(status="posted", delivered_on=TODAY).count() == 2
    with pytest.raises(Refusal, match="already_posted"):
        paper.discard_batch(batch)
    assert printed().size == 1
    with pytest.raises(Refusal, match="nothing_to_print"):
        printed()


def test_a_discarded_batch_is_printed_afresh_with_the_corrected_address():
    bill_notices(email="")
    paper.discard_batch(printed())
    Customer.objects.update(address="大阪府見本市9-9")
    assert not missing(text_of(bytes(printed().file.content)), "大阪府見本市9-9")


def test_the_slip_that_a_customer_pays_for_is_posted_and_cannot_be_mailed_instead(smtp):
    [notice] = bill_notices(paper="yes")
    send()
    assert Bill.objects.get().fees == 110 and notice.paper_reason == "asked" and not smtp.envelopes
    with pytest.raises(Refusal):
        paper.mail_again(notice)
    assert not missing(text_of(bytes(printed().file.content)), "260 kWh")


def test_the_last_slip_is_posted_after_the_contract_has_ended():
    load_catalog()
    with_file("load_catalog", (FIXTURES / "metering.toml").read_text())
    contract = add_contract(paper="yes")
    request = {
        "supply_point": point(1),
        "request": "move_out",
        "received_on": "2024-11-20",
        "effective_on": "2024-12-10",
    }
    with_file("import_requests", as_csv([request]))
    add_reading(contract)
    [bill] = bill_now()
    sweeping.create_owed(today=TODAY, legal=False)
    assert (bill["fees"], Notice.objects.get(kind="bill_ready").paper_reason) == (110, "asked")


def test_the_command_prints_the_whole_queue_past_a_letter_that_fails_and_can_be_run_again(tmp_path, monkeypatch):
    notices = bill_notices(4, email="")
    Notice.objects.filter(pk=notices[0].pk).update(subject="no such bill")
    monkeypatch.setattr(paper, "BATCH", 2)
    first = command("print_letters", tmp_path, status=1)
    assert str(notices[0]) in first.err and list(Notice.objects.unprinted()) == notices[:1]
    assert first.out.split() == sorted(map(str, tmp_path.iterdir()))
    assert Notice.objects.exclude(batch=None).count() == 3

    Notice.objects.filter(pk=notices[0].pk).update(status="cancelled")
    assert command("print_letters", tmp_path).out == first.out


def test_however_long_a_letter_is_its_contact_details_are_on_page_one_and_its_last_page_has_text():
    [written] = write(bill_notices(email=""), whole=True, today=TODAY)
    retailer, lengths = Retailer.current(), set()
    for count in range(14, 34, 2):
        document = Document("題", [Paragraph(f"段落{number}。") for number in range(count)])
        pages = pages_of(letters.render_letter(written._replace(document=document), retailer=retailer, today=TODAY))
        first, last = (squeezed(page.extract_text()) for page in (pages[0], pages[-1]))
        assert retailer.email in first and f"段落{count - 1}。" in last
        lengths.add(len(pages))
    assert lengths == {1, 2}
