from django.utils import translation

from kenshin.notifications.documents import Document, Facts, Link, Paragraph
from kenshin.notifications.mail.layout import Layout
from kenshin.portal.inbox.letter import body_of
from kenshin.tariffs.models import Retailer
from tests.support.portal import apply_for, deliver


def test_a_notice_is_there_once_sent_as_it_was_sent_and_is_unread_until_opened(me, billed, smtp):
    assert "There is nothing new" in me.get("/my/").text
    deliver()
    notice = billed.notices.get()
    assert "2024年12月" in me.get("/my/").text

    assert "8,868円" in me.get(f"/my/notices/{notice.pk}/").text
    assert me.get(f"/my/notices/{notice.pk}.pdf").content == next(smtp.messages[0].iter_attachments()).get_content()
    assert "There is nothing new" in me.get("/my/").text
    assert f"/my/notices/{notice.pk}/" in me.get(f"/my/{billed.pk}/inbox/").text


def test_opening_a_bill_reads_its_notice(me, billed, smtp):
    deliver()
    me.get(f"/my/bills/{billed.bills.get().pk}/")

    assert billed.notices.get().read_at


def test_marking_all_as_read_leaves_other_customers_alone(me, billed, neighbour):
    me.post(f"/my/{billed.pk}/inbox/")

    assert billed.notices.get().read_at
    assert not neighbour.notices.filter(read_at__isnull=False).exists()


def test_the_contract_documents_are_the_bytes_that_were_issued(me, billed):
    application = apply_for(billed.customer)

    for document in application.documents.all():
        assert f"/my/documents/{document.pk}.pdf" in me.get(f"/my/{billed.pk}/inbox/").text
        assert me.get(f"/my/documents/{document.pk}.pdf").content == bytes(document.pdf)
    assert application.documents.count() == 2


def test_a_letter_keeps_its_text_and_links_and_nothing_else():
    blocks = [Paragraph("<b>one</b>\ntwo"), Link("Pay", "https://example.com/?a=1&b=2")]
    with translation.override("en"):
        _text, html = Layout(Retailer(name="Footer")).render(Document("Title", blocks), name="A", references=Facts([]))

    assert body_of(html) == (
        "<p>Dear A,</p><p>&lt;b&gt;one&lt;/b&gt;<br>two</p>"
        '<p><a href="https://example.com/?a=1&amp;b=2">Pay</a></p><table></table>'
    )
