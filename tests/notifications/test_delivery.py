"""Mail through a real SMTP server, which is at times down, slow or unwilling."""

import socket
from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from kenshin.billing.models import Bill
from kenshin.billing.pdf import render_bill
from kenshin.contracts.models import Customer
from kenshin.notifications import claims, copies, queries, sending, sweeping
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.models import Attempt, MailServer, Notice
from tests.factories import command
from tests.support.outbox import TODAY, address, bill_notices, book, send, statuses
from tests.support.smtp import text_of


@pytest.fixture(autouse=True)
def _billing_day(db, today, settings):
    today(TODAY)
    settings.ATTACH_BILLS = False


def test_a_bill_is_mailed_once_with_its_amount_due_date_and_pdf_and_kept_as_sent(smtp, settings):
    settings.ATTACH_BILLS = True
    book()
    command("run_billing")
    assert "created: 1. Sent: 1. Waiting: 0" in command("send_notices").out
    assert "created: 0. Sent: 0" in command("send_notices").out

    [message], bill, notice = smtp.messages, Bill.objects.get(), Notice.objects.get()
    text, html = text_of(message), message.get_body(["html"]).get_content()
    for body in (text, html):
        assert f"{bill.total:,}円" in body
        assert f"{bill.due_on.month}月{bill.due_on.day}日" in body
    [attachment] = message.iter_attachments()
    assert (attachment.get_filename(), attachment.get_content()) == (f"{bill.number}.pdf", render_bill(bill))
    kept = copies.wording_of(notice)
    assert (kept.subject, kept.text, kept.html) == (message["Subject"], text.replace("\r\n", "\n"), html)
    assert copies.attachment_of(notice, kept) == attachment.get_content()
    assert (notice.status, notice.delivered_on, notice.attempts.get().reply) == ("sent", TODAY, "250 OK")


def test_each_customer_gets_a_message_of_their_own_in_their_language_over_one_connection(smtp):
    bill_notices(3)
    Customer.objects.filter(email=address(2)).update(language="en")
    send()
    assert sorted(each.rcpt_tos for each in smtp.envelopes) == [[address(n)] for n in (1, 2, 3)]
    assert [to for to, m in zip(smtp.recipients, smtp.messages, strict=True) if "Dear" in text_of(m)] == [address(2)]
    assert len(smtp.connections) == 1


def test_a_change_that_is_rolled_back_sends_nothing(smtp):
    book()
    with transaction.atomic():
        command("run_billing")
        assert sweeping.create_owed(today=TODAY) == 1
        transaction.set_rollback(True)
    command("send_notices")
    assert not smtp.envelopes and not Notice.objects.exists()


def test_rare_kanji_survive_in_headers_and_body(smtp):
    name = "髙﨑 𠮷男"
    bill_notices(name=name)
    send()
    [message] = smtp.messages
    assert message["To"].addresses[0].display_name == name
    assert name in text_of(message) and name in message.get_body(["html"]).get_content()
    assert smtp.envelopes[0].content.isascii()


@pytest.mark.parametrize("line_break", ["\r\n", "\n", "\r", "\u2028"])
def test_a_line_break_in_a_name_makes_no_header(smtp, line_break):
    bill_notices()
    Customer.objects.update(name=f"<b>見本</b>{line_break}Bcc: other@example.com")
    send()
    [message] = smtp.messages
    assert "Bcc" not in message and smtp.recipients == [address(1)]
    assert [each.addr_spec for each in message["To"].addresses] == [address(1)]
    assert "<b>" not in message.get_body(["html"]).get_content()


def test_with_no_mail_server_notices_wait_and_the_reason_is_given():
    bill_notices()
    assert "EMAIL_URL" in command("send_notices").err
    assert statuses() == ["waiting"] and queries.why_mail_waits().code == "no_mail_server"


def test_notices_outlast_a_server_that_is_down(smtp, settings):
    bill_notices(2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_PORT = deaf.getsockname()[1]
        assert "mail_server_fault" in command("send_notices", status=1).err
    assert statuses() == ["waiting"] * 2 and queries.why_mail_waits().code == "mail_server_fault"
    settings.EMAIL_PORT = smtp.port
    send()
    assert statuses() == ["sent"] * 2 and not MailServer.current().fault


def test_a_temporary_rejection_is_retried_ever_later_under_the_same_message_id(smtp):
    [notice] = bill_notices()
    smtp.at_recipient = lambda to: "451 4.7.1 Try later"
    for minutes in (1, 2, 4):
        sending.forget_delays()
        began = timezone.now()
        send()
        notice.refresh_from_db()
        assert began <= notice.retry_at - timedelta(minutes=minutes) <= timezone.now()
    first_id = copies.wording_of(notice).message_id
    smtp.at_recipient = lambda to: None
    assert not send().outcomes
    command("send_notices")
    assert [message["Message-ID"] for message in smtp.messages] == [first_id]
    assert [attempt.outcome for attempt in notice.attempts.all()] == ["deferred"] * 3 + ["sent"]


@pytest.mark.parametrize("stage", ["at_recipient", "at_data"])
def test_a_permanent_rejection_puts_that_notice_alone_on_paper(smtp, stage):
    bill_notices(3)
    setattr(smtp, stage, lambda to: "550 5.1.1 No such user" if to == address(2) else None)
    send()
    assert statuses() == ["sent", "paper", "sent"]
    assert Notice.objects.unprinted().get().paper_reason == "rejected"


@pytest.mark.parametrize(
    ("stage", "reply"), [("at_sender", "550 Not you"), ("at_recipient", "554 5.7.1 Relay access denied")]
)
def test_a_server_that_objects_to_the_retailer_puts_nobody_on_paper(smtp, stage, reply):
    bill_notices(2)
    setattr(smtp, stage, lambda address: reply)
    assert send().fault == reply
    assert statuses() == ["waiting"] * 2


def test_mail_that_keeps_failing_for_days_while_other_mail_gets_through_goes_on_paper(smtp):
    bill_notices(2)
    smtp.at_recipient = lambda to: "452 4.2.2 Mailbox full" if to == address(1) else None
    for _attempt in range(claims.GIVE_UP_FAILURES):
        command("send_notices")
    assert statuses() == ["waiting", "sent"]
    sending.forget_delays()
    send(today=TODAY + timedelta(days=claims.GIVE_UP_DAYS))
    assert Notice.objects.unprinted().get().paper_reason == "gave_up"


def test_a_connection_that_the_server_closes_is_opened_again(smtp):
    bill_notices(3)
    replies = iter([None, "421 Too many messages"])
    smtp.at_sender = lambda sender: next(replies, None)
    send()
    assert statuses() == ["sent"] * 3 and len(smtp.envelopes) == 3 and len(smtp.connections) == 2


def test_consent_withdrawn_while_a_notice_waits_moves_it_to_paper(smtp):
    bill_notices()
    Customer.objects.update(electronic_consent=False)
    send()
    assert not smtp.envelopes and Notice.objects.unprinted().get().paper_reason == "no_consent"


def test_a_notice_that_cannot_be_written_holds_up_no_other(smtp):
    notices = bill_notices(3)
    Notice.objects.filter(pk=notices[0].pk).update(subject="no such bill")
    assert str(notices[0]) in command("send_notices", status=1).err
    assert statuses() == ["waiting", "sent", "sent"] and notices[0].attempts.get().outcome == Attempt.Outcome.BROKEN


def test_a_legal_notice_goes_before_bill_mail_that_is_older(smtp):
    last = max(bill_notices(3), key=lambda notice: notice.pk)
    Notice.objects.filter(pk=last.pk).update(legal=True)
    send()
    assert smtp.recipients[0] == last.customer.email


def test_the_rate_limit_books_each_message_a_moment_of_its_own(smtp, settings, monkeypatch):
    bill_notices(4)
    settings.MAIL_RATE, waits = 0.01, []
    monkeypatch.setattr(sending, "sleep", waits.append)
    send()
    assert [round(wait, -2) for wait in waits] == [0, 100, 200, 300]


def test_a_sweep_with_nothing_new_reads_no_bill_for_bill_mail(django_assert_max_num_queries):
    bill_notices(2)
    with django_assert_max_num_queries(1 + 6 * len(all_kinds())) as queries_made:
        assert sweeping.create_owed(today=TODAY, legal=False) == 0
    assert not [query for query in queries_made if "billing_bill" in query["sql"]]
