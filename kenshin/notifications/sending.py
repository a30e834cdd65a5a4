"""Sending the notices that wait. The command and the workers run the same loop."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import takewhile
from time import monotonic, sleep

from django.conf import settings
from django.db.models.functions import Now

from kenshin.billing.models.going_live import is_rehearsing
from kenshin.common import db
from kenshin.notifications import _deadlines, claims, copies, journal
from kenshin.notifications.mail import message
from kenshin.notifications.mail.smtp import Answer, Connection, ServerFault
from kenshin.notifications.models import Attempt, MailServer, Notice
from kenshin.notifications.queries import missing_setting
from kenshin.notifications.writing import cancel_those_not_owed, each_that_works, write

Outcome = Attempt.Outcome
BATCH = 200
# So many failures with no success between them say more about the server than about the addresses.
STREAK = 20
# A batch that was slow to write still gets this long to go out.
_LEAST_SECONDS = 2
# Each sender books one turn at a time. A booking further ahead than this many was made by a clock that was fast.
_MOST_TURNS = 100


@dataclass
class Report:
    outcomes: Counter[Outcome] = field(default_factory=Counter)
    broken: dict[Notice, str] = field(default_factory=dict)
    fault: str = ""
    out_of_time: bool = False


def send_waiting(
    *,
    today: date,
    legal: bool | None = None,
    seconds: float | None = None,
    on_progress: Callable[[int], None] = lambda tried: None,
) -> Report:
    """Try each notice that is due a try: legal ones first, or those of one lane. Stop after `seconds`, if given."""
    report = Report(broken=claims.settle_for_the_dead())
    if missing_setting() or is_rehearsing():
        return report
    MailServer.objects.get_or_create()
    with claims.sender_key() as key, closing(Connection()) as connection:
        sender = _Sender(key, connection, report, today, None if seconds is None else monotonic() + seconds)
        lanes = [True, False] if legal is None else [legal]
        while not (sender.stopped or report.out_of_time) and any(map(sender.send_batch, lanes)):
            on_progress(report.outcomes.total())
    if legal is not False:
        _deadlines.move_urgent_to_paper(today=today)
    return report


def forget_delays() -> None:
    Notice.objects.failing().filter(sender=None).update(retry_at=None)


class _Sender:
    def __init__(self, key: int, connection: Connection, report: Report, today: date, until: float | None) -> None:
        self.key, self.connection, self.report, self.today, self.until = key, connection, report, today, until
        tried = Attempt.objects.exclude(outcome=Outcome.BOUNCED)
        latest = tried.order_by("-id").values_list("outcome", flat=True)[:STREAK]
        self.earlier_failures = len(list(takewhile(lambda outcome: outcome != Outcome.SENT, latest)))
        self.failures = 0
        self.stopped = False

    def send_batch(self, legal: bool) -> bool:
        """False if there was nothing to claim, or a rehearsal has begun."""
        # What is claimed is not checked again, so under a rate limit only a few seconds' worth is taken.
        limit = min(BATCH, int(settings.MAIL_RATE * 5) + 1) if settings.MAIL_RATE else BATCH
        if is_rehearsing() or not (notices := claims.claim(self.key, legal=legal, limit=limit)):
            return False
        report, server = self.report, MailServer.objects.all()
        sent = report.outcomes[Outcome.SENT]
        try:
            self._send(notices)
        except ServerFault as fault:
            report.fault, self.stopped = str(fault), True
        if report.outcomes[Outcome.SENT] > sent:
            server.update(accepted_at=Now(), fault="")
        if report.fault:
            server.update(fault=report.fault)
        report.broken |= claims.settle(self.key)
        report.out_of_time = bool(self.until and not self.stopped and monotonic() > self.until)
        return True

    def _send(self, notices: Sequence[Notice]) -> None:
        broken: dict[Notice, str] = {}
        notices = each_that_works(partial(cancel_those_not_owed, today=self.today), notices, broken)
        notices = [notice for notice in notices if not _moved_to_paper(notice)]
        if notices:
            self.connection.open()  # Before the work of writing them, which a server that is down would waste.
        drafts = [
            each.draft for each in each_that_works(partial(write, whole=False, today=self.today), notices, broken)
        ]
        self.report.broken |= broken
        copies.keep(drafts)
        # All are encoded first: that work is quicker in one go than between waits for the server.
        contents = [message.as_bytes(draft.wording, draft.pdf) for draft in drafts]
        with journal.opened(today=self.today) as log:
            for notice, error in broken.items():
                self._record(log, notice, Answer(Outcome.BROKEN, error))
            self._deliver(log, drafts, contents)

    def _deliver(self, log: journal.Journal, drafts: Sequence[copies.Draft], contents: Sequence[bytes]) -> None:
        until = self.until and max(self.until, monotonic() + _LEAST_SECONDS)
        for draft, content in zip(drafts, contents, strict=True):
            if settings.MAIL_RATE:
                log.wait()
                _wait_for_a_turn()
            sender, recipient = draft.wording.sender, draft.wording.address
            answer = self.connection.send(content, sender=sender, recipient=recipient, before_data=log.wait)
            self._weigh(log, draft.notice, answer)
            if until and monotonic() > until:
                break

    def _weigh(self, log: journal.Journal, notice: Notice, answer: Answer) -> None:
        if answer.outcome == Outcome.REJECTED and self.earlier_failures + self.failures >= STREAK:
            answer = Answer(Outcome.DEFERRED, answer.reply, about_us=True)
        self._record(log, notice, answer)
        if answer.outcome == Outcome.SENT:
            self.earlier_failures = self.failures = 0
            self.report.fault = ""
            return
        self.failures += 1
        if answer.about_us:
            self.report.fault = answer.reply
        # A worker leaves a struggling server alone until the next sweep. The command was asked to try them all.
        if self.failures >= STREAK and (answer.about_us or self.until):
            raise ServerFault(answer.reply)

    def _record(self, log: journal.Journal, notice: Notice, answer: Answer) -> None:
        log.record(notice, answer.outcome, answer.reply)
        self.report.outcomes[answer.outcome] += 1


def _moved_to_paper(notice: Notice) -> bool:
    """The consent or the address may have gone since the notice was made."""
    recipient = notice.recipient
    if not message.smtp_address(recipient.email):
        reason = Notice.PaperReason.NO_ADDRESS
    elif not recipient.consents:
        reason = Notice.PaperReason.NO_CONSENT
    else:
        return False
    Notice.objects.filter(pk=notice.pk).update(
        status=Notice.Status.PAPER, paper_reason=reason, sender=None, retry_at=None
    )
    return True


def _wait_for_a_turn() -> None:
    """Book the next free moment under the rate limit, by the database's clock, which all senders share."""
    [(wait,)] = db.fetch(
        """
        UPDATE notifications_mailserver
        SET free_at = CASE WHEN free_at > clock_timestamp() + make_interval(secs => %(most)s) THEN clock_timestamp()
            ELSE greatest(free_at + make_interval(secs => %(turn)s), clock_timestamp()) END
        RETURNING free_at - clock_timestamp()
        """,
        {"turn": 1 / settings.MAIL_RATE, "most": _MOST_TURNS / settings.MAIL_RATE},
    )
    sleep(max(wait.total_seconds(), 0))
