"""Making a batch of letters: choosing them, rendering a few at a time, and joining the parts into one PDF."""

import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial
from tempfile import TemporaryFile

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from kenshin.billing.models.going_live import refuse_in_rehearsal
from kenshin.common.jobs import ChunkedJob, claim_chunk
from kenshin.common.refusal import Refusal
from kenshin.notifications import _large_files, _slips, copies, letters, obsolete
from kenshin.notifications._pdf_joining import JoinedPdf
from kenshin.notifications.documents import SlipWanted
from kenshin.notifications.models import BatchPart, Notice, PaperBatch
from kenshin.notifications.writing import each_that_works, write
from kenshin.payments.models import Slip
from kenshin.tariffs.models import Retailer

# Letters that are rendered in one transaction, and held in memory together.
PART = 10


@transaction.atomic
def start_batch(*, size: int, by: str, today: date, without: Sequence[Notice] = ()) -> PaperBatch:
    """Set aside the most urgent letters that are still owed. `batch_job` renders them."""
    refuse_in_rehearsal()
    queue = Notice.objects.unprinted().exclude(pk__in=[notice.pk for notice in without])
    while notices := _most_urgent(queue, size):
        if not (gone := obsolete.among(notices, today=today)):
            break
        Notice.objects.filter(pk__in=[notice.pk for notice in gone]).cancel(today=today)
    else:
        raise Refusal("nothing_to_print", _("No letter is waiting to be printed."))
    ids = [notice.pk for notice in notices]
    batch = PaperBatch.objects.create(made_on=today, made_by=by, size=len(ids))
    Notice.objects.filter(pk__in=ids).update(batch=batch)
    parts = [BatchPart(batch=batch, notice_ids=ids[at : at + PART]) for at in range(0, len(ids), PART)]
    BatchPart.objects.bulk_create(parts)
    return batch


def _most_urgent(queue: QuerySet[Notice], size: int) -> list[Notice]:
    """Each with its customer's other letters, oldest first. Only a customer who fills a batch alone is split."""
    rows = queue.select_for_update(skip_locked=True, no_key=True).values_list("pk", "customer", "application")
    urgent = list(rows[:size])
    ids = defaultdict[object, list[int]](list)
    for pk, customer, application in [*urgent, *rows.filter(customer__in={row[1] for row in urgent if row[1]})]:
        ids[customer or ("applicant", application)].append(pk)
    chosen: list[int] = []
    for own in (list(dict.fromkeys(each)) for each in ids.values()):
        if not chosen or len(chosen) + len(own) <= size:
            chosen += sorted(own[:size])
    found = Notice.objects.with_recipients().in_bulk(chosen)
    return [found[pk] for pk in chosen]


def unfinished() -> QuerySet[PaperBatch]:
    return PaperBatch.objects.filter(pk__in=BatchPart.objects.values("batch")).order_by("pk")


def letters_done(batch: PaperBatch) -> int | None:
    """None once the batch is made."""
    if not (parts := batch.parts.values_list("notice_ids", flat=True)):
        return None
    return sum(map(len, parts.exclude(content=None)))


def batch_job(
    batch: PaperBatch, *, broken: dict[Notice, str] | None = None, slips: Mapping[SlipWanted, Slip] | None = None
) -> ChunkedJob:
    """The errors of letters that fail are added to `broken`. `slips` are those that the caller has issued already."""
    waiting, today = batch.parts.filter(content=None), batch.made_on

    def step(*, wait: bool) -> bool:
        issued = slips
        if issued is None:  # Before the transaction, so that no customer stays locked while letters are rendered.
            upcoming = waiting.order_by("pk").first()
            issued = _slips.issue_for(_notices_of(upcoming) if upcoming else [], today=today)
        with transaction.atomic():
            if part := claim_chunk(waiting, wait=wait):
                _render(part, slips=issued, broken={} if broken is None else broken, today=today)
        return part is not None

    return ChunkedJob(waiting=waiting, step=step, finish=partial(_join, batch))


def _notices_of(part: BatchPart) -> list[Notice]:
    found = Notice.objects.with_recipients().in_bulk(part.notice_ids)
    return [found[pk] for pk in part.notice_ids]


def _render(part: BatchPart, *, slips: Mapping[SlipWanted, Slip], broken: dict[Notice, str], today: date) -> None:
    retailer, notices = Retailer.current(), _notices_of(part)

    @transaction.atomic
    def printed(some: Sequence[Notice]) -> list[tuple[copies.Draft, list[bytes | None]]]:
        envelopes = []
        for written in write(some, whole=True, today=today):
            sheets = [letters.render_letter(written, retailer=retailer, today=today), written.draft.pdf]
            if wanted := written.document.slip:
                sheets.append(_slips.page(slips.get(wanted) or _slips.issue(wanted, today=today), written))
            envelopes.append((written.draft, sheets))
        return envelopes

    gone = obsolete.among(notices, today=today)
    envelopes = each_that_works(printed, [notice for notice in notices if notice not in gone], broken)
    joined = JoinedPdf(out := io.BytesIO())
    for draft, sheets in envelopes:
        before = joined.pages
        for sheet in filter(None, sheets):
            joined.add(sheet)
        part.pages.append([draft.notice.pk, joined.pages - before])
    joined.finish()
    copies.keep([draft for draft, _sheets in envelopes])
    part.content, part.failed = out.getvalue(), [notice.pk for notice in notices if notice in broken]
    part.save()
    Notice.objects.filter(pk__in=part.failed).update(batch=None, obsolete=False)
    Notice.objects.filter(pk__in=[notice.pk for notice in gone]).cancel(today=today, batch=None)


@transaction.atomic
def _join(batch: PaperBatch) -> None:
    """Once every part is rendered. A batch in which no letter is left gets no file."""
    locked = PaperBatch.objects.select_for_update(no_key=True).filter(pk=batch.pk).first()
    parts = list(batch.parts.defer("content").order_by("pk"))
    if not (locked and parts) or batch.parts.filter(content=None).exists():
        return
    last = 0
    for notice_id, pages in (each for part in parts for each in part.pages):
        locked.pages[str(notice_id)] = [last + 1, last + pages]
        last += pages
    if last:
        with TemporaryFile() as out:
            joined = JoinedPdf(out)
            for part in parts:
                joined.add(bytes(batch.parts.values_list("content", flat=True).get(pk=part.pk) or b""))
            joined.finish()
            locked.file_id = _large_files.store(out)
    locked.size, locked.failed = len(locked.pages), [pk for part in parts for pk in part.failed]
    locked.save()
    batch.parts.all().delete()
