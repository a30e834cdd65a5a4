"""The paper queue: staff print a batch of letters, post them, and say when."""

from collections.abc import Collection, Mapping
from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from kenshin.billing.models.going_live import refuse_in_rehearsal
from kenshin.common.commands import OnProgress
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.notifications import _slips, batches, claims, obsolete
from kenshin.notifications.documents import SlipWanted
from kenshin.notifications.kinds.bill_corrected import look_again_at_corrections
from kenshin.notifications.mail.message import smtp_address
from kenshin.notifications.models import Copy, File, Notice, PaperBatch
from kenshin.payments.models import Slip

BATCH = 200
Status = Notice.Status


def issue_slips(*, today: date) -> dict[SlipWanted, Slip]:
    """The store slips for the next batch. Issued before it, they keep no customer locked while the letters are made."""
    return _slips.issue_for(list(Notice.objects.unprinted().with_recipients()[:BATCH]), today=today)


def print_batch(
    *, by: str, today: date, slips: Mapping[SlipWanted, Slip] | None = None
) -> tuple[PaperBatch, dict[Notice, str]]:
    """One PDF of the most urgent letters that are still owed, and the errors of any that had to be left out.

    A caller that is in a transaction gives the `slips` that it got from `issue_slips` before that began.
    """
    broken: dict[Notice, str] = {}
    while len(broken) < BATCH:
        try:
            batch = batches.start_batch(size=BATCH, by=by, today=today, without=list(broken))
        except Refusal:
            if broken:
                break
            raise
        batches.batch_job(batch, broken=broken, slips=slips).run()
        if made := PaperBatch.objects.filter(pk=batch.pk).first():
            for notice in Notice.objects.filter(pk__in=made.failed):
                broken.setdefault(notice, "")  # A worker took that part.
            if made.size:
                return made, broken
            made.delete()
    raise Refusal("broken_notice", left_out(broken))


def print_all(*, by: str, today: date, on_progress: OnProgress) -> Refusal | None:
    """Batch after batch, until the queue is empty or holds only letters that fail. Returns what is wrong with those."""
    refuse_in_rehearsal()
    obsolete.tidy_letters(today=today)
    for batch in batches.unfinished():
        batches.batch_job(batch).run()
    done, total = 0, Notice.objects.unprinted().count()
    while True:
        try:
            done += print_batch(by=by, today=today)[0].size
        except Refusal as refusal:
            return None if refusal.code == "nothing_to_print" else refusal
        on_progress(done, total)


def left_out(broken: dict[Notice, str]) -> str:
    notice, error = next(iter(broken.items()))
    message = _("Notices that failed: %(count)s. The first is %(notice)s (%(error)s). See the server's log.")
    return message % {"count": len(broken), "notice": notice, "error": error}


@transaction.atomic
def mark_posted(batch: PaperBatch, *, posted_on: date, by: str, today: date, taken_out: Collection[int] = ()) -> None:
    """`taken_out` has the ids of the notices whose letters were not posted. Any that is still owed is queued again."""
    batch = _unposted(batch)
    if not batch.file_id:
        raise Refusal("not_made", _("This batch has no letters to post yet. Wait until it is made, or discard it."))
    if not batch.made_on <= posted_on <= today:
        message = _("Give a day from %(day)s, when the letters were made, to today.")
        raise Refusal("invalid_dates", message % {"day": format_day(batch.made_on)}, place=("posted_on",))
    PaperBatch.objects.filter(pk=batch.pk).update(posted_on=posted_on, posted_by=by)
    pulled = batch.notices.filter(pk__in=taken_out)
    gone = [notice.pk for notice in obsolete.among(list(pulled.with_recipients()), today=today)]
    pulled.filter(pk__in=gone).cancel(today=today)
    _return_to_queue(pulled.exclude(pk__in=gone))
    batch.notices.standing().update(status=Status.POSTED, delivered_on=posted_on)
    posted = list(batch.notices.standing())
    claims.tell_kinds([notice.pk for notice in posted])
    look_again_at_corrections(posted)


@transaction.atomic
def discard_batch(batch: PaperBatch) -> None:
    """Return the letters to the queue, to be printed afresh: after an address is corrected, say."""
    batch = _unposted(batch)
    batch.parts.all().delete()  # It waits for a part that is being rendered.
    batch.notices.filter(obsolete=True).update(status=Status.CANCELLED)
    _return_to_queue(batch.notices.all())
    batch.delete()
    if not PaperBatch.objects.filter(file=batch.file_id).exists():
        File.objects.filter(pk=batch.file_id).only("pk").delete()


def _return_to_queue(notices: QuerySet[Notice]) -> None:
    Copy.objects.filter(notice__in=notices).delete()
    notices.update(batch=None, obsolete=False)


def _unposted(batch: PaperBatch) -> PaperBatch:
    found = PaperBatch.objects.select_for_update(no_key=True).filter(pk=batch.pk, posted_on=None).first()
    if not found:
        raise Refusal("already_posted", _("This batch has already been posted or discarded."))
    return found


def move_to_paper(notice: Notice) -> None:
    free = Notice.objects.waiting().filter(pk=notice.pk, sender=None)
    if not free.update(status=Status.PAPER, paper_reason=Notice.PaperReason.STAFF, retry_at=None):
        raise Refusal("not_waiting", _("This notice is being sent, or has been dealt with. Look at it again."))


def mail_again(notice: Notice) -> None:
    """Try mail at once, for a notice that awaits a retry or has yet to be printed."""
    recipient = notice.recipient
    if not (recipient.consents and smtp_address(recipient.email)):
        message = _("Mail needs an address and the customer's consent. Enter them first.")
        raise Refusal("cannot_mail", message)
    free = Notice.objects.mailable().filter(pk=notice.pk)
    if not free.update(status=Status.WAITING, paper_reason="", retry_at=None):
        raise Refusal("not_waiting", _("This notice is being sent, or has been dealt with. Look at it again."))
