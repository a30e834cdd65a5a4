"""The paper queue: staff print a batch of letters, post them, and say when."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.common.commands import OnProgress
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.notifications import _slips, claims, copies, letters
from kenshin.notifications.documents import SlipWanted
from kenshin.notifications.mail.message import smtp_address
from kenshin.notifications.models import Copy, Notice, PaperBatch
from kenshin.notifications.writing import Written, by_kind, cancel_those_not_owed, each_that_works, write
from kenshin.payments.models import CollectionSettings, Slip
from kenshin.tariffs.models import Retailer

BATCH = 200
Status = Notice.Status


def issue_slips(*, today: date) -> dict[SlipWanted, Slip]:
    """The store slips for the next batch. Issued before it, they keep no customer locked while the letters are made."""

    def wanted(notices: Sequence[Notice]) -> list[SlipWanted]:
        found = []
        for kind, group in by_kind(notices):
            gone = {notice.pk for notice in kind.no_longer_owed(group, today=today)}
            if owed := [notice for notice in group if notice.pk not in gone]:
                found += [each.slip for each in kind.compose(owed, whole=True, today=today) if each.slip]
        return found

    if not CollectionSettings.current().takes_slips:
        return {}
    notices = list(Notice.objects.unprinted().with_recipients()[:BATCH])
    return _slips.issue_all(each_that_works(transaction.atomic(wanted), notices, {}), today=today)


def print_batch(
    *, by: str, today: date, slips: Mapping[SlipWanted, Slip] | None = None
) -> tuple[PaperBatch, dict[Notice, str]]:
    """One PDF of the most urgent letters that are still owed, and the errors of any that had to be left out.

    A caller that is in a transaction gives the `slips` that it got from `issue_slips` before that began.
    """
    retailer, broken = Retailer.current(), dict[Notice, str]()
    issued = issue_slips(today=today) if slips is None else slips

    def envelope(written: Written) -> list[bytes]:
        sheets = [letters.render_letter(written, retailer=retailer, today=today), written.draft.pdf]
        if wanted := written.document.slip:
            sheets.append(_slips.page(issued.get(wanted) or _slips.issue(wanted, today=today), written))
        return [sheet for sheet in sheets if sheet]

    @transaction.atomic
    def printed(notices: Sequence[Notice]) -> list[tuple[copies.Draft, list[bytes]]]:
        written = write(cancel_those_not_owed(notices, today=today), whole=True, today=today)
        return [(each.draft, envelope(each)) for each in written]

    with transaction.atomic():
        queue = Notice.objects.unprinted().with_recipients().select_for_update(skip_locked=True, of=["self"])
        while notices := list(queue.exclude(pk__in=[notice.pk for notice in broken])[:BATCH]):
            if pages := each_that_works(printed, notices, broken):
                copies.keep([draft for draft, _sheets in pages])
                file = letters.joined(sheet for _draft, sheets in pages for sheet in sheets)
                batch = PaperBatch.objects.create(
                    made_on=today, made_by=by, size=len(pages), file=copies.store_file(file)
                )
                Notice.objects.filter(pk__in=[draft.notice.pk for draft, _sheets in pages]).update(batch=batch)
                return batch, broken
            if len(broken) >= BATCH:
                break
    if broken:
        raise Refusal("broken_notice", left_out(broken))
    raise Refusal("nothing_to_print", _("No letter is waiting to be printed."))


def print_all(*, by: str, today: date, on_progress: OnProgress) -> Refusal | None:
    """Batch after batch, until the queue is empty or holds only letters that fail. Returns what is wrong with those."""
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
def mark_posted(batch: PaperBatch, *, posted_on: date, by: str, today: date) -> None:
    batch = _unposted(batch)
    if not batch.made_on <= posted_on <= today:
        message = _("Give a day from %(day)s, when the letters were made, to today.")
        raise Refusal("invalid_dates", message % {"day": format_day(batch.made_on)}, place=("posted_on",))
    PaperBatch.objects.filter(pk=batch.pk).update(posted_on=posted_on, posted_by=by)
    batch.notices.update(status=Status.POSTED, delivered_on=posted_on)
    claims.tell_kinds(list(batch.notices.values_list("pk", flat=True)))


@transaction.atomic
def discard_batch(batch: PaperBatch) -> None:
    """Return the letters to the queue, to be printed afresh: after an address is corrected, say."""
    batch = _unposted(batch)
    Copy.objects.filter(notice__batch=batch).delete()
    batch.notices.update(batch=None)
    file = batch.file
    batch.delete()
    if file and not PaperBatch.objects.filter(file=file).exists():
        file.delete()


def _unposted(batch: PaperBatch) -> PaperBatch:
    found = PaperBatch.objects.select_for_update().filter(pk=batch.pk, posted_on=None).first()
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
