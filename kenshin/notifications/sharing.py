"""Sending a flood of notices with every core. Each process is a sender like any other, with its own connection."""

import multiprocessing
from contextlib import AbstractContextManager
from datetime import date

from django.conf import settings
from django.db.models import Max

from kenshin.common import parallel
from kenshin.common.commands import OnProgress
from kenshin.notifications.models import Attempt, Notice
from kenshin.notifications.sending import Report, send_waiting

Outcome = Attempt.Outcome
# Fewer take only seconds, which is not worth a second message in flight.
FLOOD = 10_000
# A helper looks this often whether the command is still there.
_TURN_SECONDS = 2


def send_all(*, today: date, senders: int | None, progress: AbstractContextManager[OnProgress]) -> Report:
    """Try all that are due a try. `progress` is entered after forking, since it may start a thread."""
    total = Notice.objects.waiting().count()
    senders = senders or (parallel.cores() if total >= FLOOD and not settings.MAIL_RATE else 1)
    earlier = Attempt.objects.aggregate(last=Max("id"))["last"] or 0
    helped = multiprocessing.Value("q", 0) if senders > 1 else None

    def take_a_turn() -> bool:
        assert helped
        turn = send_waiting(today=today, seconds=_TURN_SECONDS)
        with helped.get_lock():
            helped.value += turn.outcomes[Outcome.SENT]
        return turn.out_of_time

    def by_helpers() -> int:
        return helped.get_obj().value if helped else 0  # Without the lock, which a killed helper may hold.

    with parallel.helpers(take_a_turn, count=min(senders, total) - 1), progress as on_progress:
        report = send_waiting(today=today, on_progress=lambda tried: on_progress(tried + by_helpers(), total))
    if helped:
        if not report.fault:  # A helper that died or gave up has left its batch.
            rest = send_waiting(today=today)
            report = Report(report.outcomes + rest.outcomes, report.broken | rest.broken, rest.fault)
        report.outcomes[Outcome.SENT] += by_helpers()
        broken = Attempt.objects.filter(pk__gt=earlier, outcome=Outcome.BROKEN).select_related("notice")
        report.broken |= {attempt.notice: attempt.reply for attempt in broken}
    return report
