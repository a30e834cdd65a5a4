"""A comparison that is kept, as two jobs: one rates its chunks, and the next names the causes."""

import json
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path

from django.db import transaction
from django.db.models import QuerySet, Sum
from django.db.models.functions import Now
from django.utils import translation
from django.utils.translation import gettext as _

from kenshin.billing.comparing._causes import explain
from kenshin.billing.comparing._differences import rate_chunk
from kenshin.billing.comparing._groups import CauseGroup, groups_of, merged
from kenshin.billing.comparing._slips import Slips, find_slips
from kenshin.billing.comparing._theirs import SortedBills, TheirBill, check_header, past_bills_of
from kenshin.billing.models import BillComparison, ComparedBill, ComparisonChunk, ComparisonPiece, PastBill
from kenshin.common import db
from kenshin.common.imports import Report
from kenshin.common.jobs import ChunkedJob, chunks_sql, claim_chunk
from kenshin.common.refusal import Refusal
from kenshin.common.uploads import spooled
from kenshin.tariffs.queries import Catalog

_CHUNK_CONTRACTS = 250
_PIECE = 1 << 20
_PROBLEMS_KEPT = 50
_ROWS_KEPT = timedelta(days=90)


def latest_comparison() -> BillComparison | None:
    """The last result: `rows`, `agreeing` and `finished_at`. `refused` counts further rows that could not be read."""
    return BillComparison.objects.filter(finished_at__isnull=False, fault=False).order_by("pk").last()


def running_comparison() -> BillComparison | None:
    """A newer one takes the place of one that is not finished."""
    newest = BillComparison.objects.order_by("pk").last()
    return newest if newest and not newest.finished_at else None


@transaction.atomic
def compare_file(path: Path, *, name: str, by: str, today: date) -> BillComparison:
    """Only the header is checked now. The job reads the rows."""
    check_header(path)
    comparison = _start(file_name=name, by=by, today=today)
    with path.open("rb") as file:
        while piece := file.read(_PIECE):
            ComparisonPiece.objects.create(comparison=comparison, data=piece)
    return comparison


def compare_past_bills(*, since: date | None = None, by: str, today: date) -> BillComparison:
    if not PastBill.objects.filter(month__gte=since or date.min).exists():
        raise Refusal("no_rows", _("There are no past bills for these months. Import them first, or upload a file."))
    return _start(since=since, by=by, today=today)


def compare_again(comparison: BillComparison, *, by: str, today: date) -> BillComparison:
    """The same file, or the past bills as they are now."""
    if not comparison.file_name:
        return compare_past_bills(since=comparison.since, by=by, today=today)
    if not comparison.chunks.exists():
        raise Refusal("no_rows", _("The rows of this file are no longer kept. Upload it again."))
    values = {name: getattr(comparison, name) for name in ("file_name", "refused", "problems")}
    return _start(repeats=comparison, **values, by=by, today=today)


def _start(*, by: str, today: date, **values: object) -> BillComparison:
    return BillComparison.objects.create(started_by=by, as_of=today, language=translation.get_language(), **values)


def comparison_job(comparison: BillComparison) -> ChunkedJob:
    """The job that is due. The first leaves the `slips`, and the second finishes the comparison."""
    if comparison.slips is None:
        waiting = comparison.chunks.filter(rows=None)
        step, finish = partial(_rate_next, comparison, waiting), partial(_find_slips, comparison, waiting)
    else:
        waiting = comparison.chunks.filter(groups__isnull=True)
        step, finish = partial(_explain_next, comparison, waiting), partial(_finish, comparison, waiting)
    return ChunkedJob(waiting=waiting, plan=partial(_plan, comparison), step=step, finish=finish)


def run_comparison(comparison: BillComparison) -> BillComparison:
    """Both jobs, in this process."""
    for _job in range(2):
        comparison_job(comparison).run()
        comparison.refresh_from_db()
    return comparison


def _locked(comparison: BillComparison, **still: object) -> QuerySet[BillComparison] | None:
    row = BillComparison.objects.filter(pk=comparison.pk, finished_at=None, **still)
    return row if row.select_for_update(no_key=True).values_list("pk") else None


@transaction.atomic
def _plan(comparison: BillComparison) -> None:
    if (row := _locked(comparison, planned=False)) is None:
        return
    if not comparison.file_name:
        contracts = "SELECT DISTINCT contract_id FROM billing_pastbill WHERE month >= %s"
        db.fetch(
            "INSERT INTO billing_comparisonchunk (comparison_id, contract_ids) "
            f"SELECT %s, ids FROM {chunks_sql(contracts, size=_CHUNK_CONTRACTS)}",
            [comparison.pk, comparison.since or date.min],
        )
    elif comparison.repeats_id:
        db.fetch(
            "INSERT INTO billing_comparisonchunk (comparison_id, bills) "
            "SELECT %s, bills FROM billing_comparisonchunk WHERE comparison_id = %s ORDER BY id",
            [comparison.pk, comparison.repeats_id],
        )
    else:
        _read_upload(comparison, row)
    row.update(planned=True)


def _read_upload(comparison: BillComparison, row: QuerySet[BillComparison]) -> None:
    problems: list[tuple[int, str | int, str]] = []

    def note(line: int, refusal: Refusal) -> None:
        if len(problems) < _PROBLEMS_KEPT:
            problems.append((line, refusal.place[0] if refusal.place else "", refusal.message))

    report = Report(comparison.file_name, on_problem=note)
    pieces = comparison.pieces.order_by("pk").values_list("data", flat=True).iterator(4)
    with translation.override(comparison.language), spooled(pieces) as path, closing(SortedBills()) as bills:
        bills.add_file(path, report=report)
        for chunk in bills.chunks():
            ComparisonChunk.objects.create(comparison=comparison, bills=chunk)
    comparison.pieces.all().delete()
    row.update(refused=report.refused, problems=problems, fault=not report.added)


@transaction.atomic
def _rate_next(comparison: BillComparison, waiting: QuerySet[ComparisonChunk], *, wait: bool) -> bool:
    if (chunk := claim_chunk(waiting, wait=wait)) is None:
        return False
    if chunk.contract_ids is None:
        bills = list(map(TheirBill._make, chunk.bills or ()))
    else:
        bills = past_bills_of(chunk.contract_ids, since=comparison.since or date.min)
    waiting.filter(pk=chunk.pk).update(
        rows=len(bills), rated=rate_chunk(bills, catalog=Catalog(), today=comparison.as_of)
    )
    return True


@transaction.atomic
def _find_slips(comparison: BillComparison, waiting: QuerySet[ComparisonChunk]) -> None:
    if (row := _locked(comparison, planned=True, slips__isnull=True)) is not None and not waiting.exists():
        rated = comparison.chunks.order_by("pk").values_list("rated", flat=True).iterator(2)
        row.update(slips=find_slips(filter(None, rated), catalog=Catalog()).as_json())


@transaction.atomic
def _explain_next(comparison: BillComparison, waiting: QuerySet[ComparisonChunk], *, wait: bool) -> bool:
    if (chunk := claim_chunk(waiting.defer("bills"), wait=wait)) is None:
        return False
    assert chunk.rated and comparison.slips
    found = list(explain(chunk.rated["mismatches"], slips=Slips.read(comparison.slips), catalog=Catalog()))
    db.copy_rows(
        ComparedBill,
        ["comparison_id", "contract_id", "theirs", "ours", "groups"],
        (
            (comparison.pk, one.contract_id, json.dumps(one.theirs), one.ours, [each.key for each in one.findings])
            for one in found
        ),
    )
    waiting.filter(pk=chunk.pk).update(groups=groups_of(found), rated=None)
    return True


@transaction.atomic
def _finish(comparison: BillComparison, waiting: QuerySet[ComparisonChunk]) -> None:
    if (row := _locked(comparison)) is None or waiting.exists():
        return
    groups = merged(_groups_in(comparison))
    rows = comparison.chunks.aggregate(all=Sum("rows", default=0))["all"]
    row.update(finished_at=Now(), groups=groups, rows=rows, agreeing=rows - sum(group.bills for group in groups))


def _groups_in(comparison: BillComparison) -> Iterator[CauseGroup]:
    for groups in comparison.chunks.order_by("pk").values_list("groups", flat=True).iterator(20):
        yield from map(CauseGroup.read, groups or ())


@transaction.atomic
def forget_old_comparisons(*, now: datetime) -> None:
    """Delete those before the latest result. That one keeps its counts for good, and its rows for 90 days."""
    comparisons, latest = BillComparison.objects.all(), latest_comparison()
    # One that is about to be repeated still needs its rows.
    needed = comparisons.filter(planned=False, repeats__isnull=False, pk__gt=latest.pk if latest else 0)
    comparisons = comparisons.exclude(pk__in=needed.values("repeats")).select_for_update(skip_locked=True)
    replaced = list(comparisons.filter(pk__lt=latest.pk if latest else 0).values_list("pk", flat=True))
    old = list(comparisons.filter(started_at__lt=now - _ROWS_KEPT).values_list("pk", flat=True))
    for model in (ComparisonPiece, ComparisonChunk, ComparedBill):
        model.objects.filter(comparison__in=[*replaced, *old]).delete()
    BillComparison.objects.filter(pk__in=old).exclude(problems=[]).update(problems=[])
    BillComparison.objects.filter(pk__in=replaced).delete()
