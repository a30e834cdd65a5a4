"""An example in words, as a letter, or as a test mail. Nothing is stored, and nothing reaches the customer."""

from contextlib import closing
from copy import copy
from datetime import date
from email.utils import format_datetime, make_msgid

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from kenshin.common import _allowances, locks
from kenshin.common.refusal import Refusal
from kenshin.notifications import _slips, letters, queries
from kenshin.notifications.copies import Wording
from kenshin.notifications.documents import Document, Facts, Paragraph
from kenshin.notifications.mail import message
from kenshin.notifications.mail.layout import Layout
from kenshin.notifications.mail.smtp import Connection, ServerFault
from kenshin.notifications.models import Attempt
from kenshin.notifications.previews.examples import Example
from kenshin.notifications.writing import Written, write
from kenshin.tariffs.models import Retailer


@locks.made_up()
def preview(example: Example, *, language: str, today: date, whole: bool = False) -> Written:
    with translation.override(language):
        notice = example.make()
    assert notice.customer
    notice.customer = copy(notice.customer)
    notice.customer.language = language
    [written] = write([notice], whole=whole, today=today)
    return written


def as_letter(example: Example, *, language: str, today: date) -> bytes:
    """With its enclosures, as it would be printed."""
    written = preview(example, language=language, today=today, whole=True)
    letter = letters.render_letter(written, retailer=Retailer.current(), today=today)
    wanted = written.document.slip
    slip = _slips.specimen(wanted, written, today=today) if wanted else None
    return letters.joined(filter(None, [letter, written.draft.pdf, slip]))


def send_test(example: Example, *, name: str, email: str, language: str, today: date) -> None:
    """Mail it to a member of staff at once, past the queue."""
    address = _test_address(email)
    draft = preview(example, language=language, today=today).draft
    with translation.override(language):
        subject = _("[Test] %(subject)s") % {"subject": draft.wording.subject}
    _send_at_once(draft.wording._replace(subject=subject, name=name, address=address), draft.pdf)


def send_plain_test(*, name: str, email: str) -> str:
    """As `send_test`, for an installation with no customer yet. Returns the server's answer."""
    address, retailer = _test_address(email), Retailer.current()
    layout = Layout(retailer)
    document = Document(_("Mail test"), [Paragraph(_("This is a test. Customers' mail will come in the same way."))])
    text, html = layout.render(document, name=name, references=Facts([(_("Sent from"), retailer.email)]))
    wording = Wording(
        subject=layout.prefix + document.title,
        text=text,
        html=html,
        name=name,
        address=address,
        sender_name=retailer.name,
        sender=message.smtp_address(retailer.email),
        date=format_datetime(timezone.localtime()),
        message_id="",
    )
    return _send_at_once(wording, None)


def _test_address(email: str) -> str:
    if refusal := queries.missing_setting():
        raise refusal
    if not (address := message.smtp_address(email)):
        raise Refusal("no_address", _("Your account has no mail address. Ask an administrator to enter one."))
    _allowances.TEST_MAILS.take_or_refuse(address)
    return address


def _send_at_once(wording: Wording, pdf: bytes | None) -> str:
    wording = wording._replace(message_id=make_msgid(domain=wording.sender.rpartition("@")[2]))
    try:
        with closing(Connection(in_request=True)) as connection:
            answer = connection.send(message.as_bytes(wording, pdf), sender=wording.sender, recipient=wording.address)
    except ServerFault as fault:
        raise queries.server_fault(str(fault)) from None
    if answer.unconfirmed:
        raise Refusal("test_unconfirmed", _("The mail server is slow to confirm the test. See whether it arrives."))
    if answer.about_us:
        raise queries.server_fault(answer.reply)
    if answer.outcome != Attempt.Outcome.SENT:
        refused = _("The mail server did not take the test (%(reply)s). Check your account's mail address.")
        raise Refusal("test_refused", refused % {"reply": answer.reply})
    return answer.reply
