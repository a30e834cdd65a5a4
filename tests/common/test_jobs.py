from contextlib import nullcontext

from kenshin.billing.models import Recheck
from kenshin.common import jobs
from kenshin.common.db import fetch


def job_of(chunks, log):
    def step(*, wait):
        chunk = jobs.claim_chunk(Recheck.objects.all(), wait=wait)
        if chunk:
            log.append(chunk.cause)
            chunk.delete()
        return bool(chunk)

    return jobs.ChunkedJob(
        waiting=Recheck.objects.all(),
        plan=lambda: Recheck.objects.bulk_create(Recheck(cause=cause) for cause in chunks),
        step=step,
        finish=lambda: log.append("finish"),
    )


def test_a_job_does_its_chunks_in_order_and_reports_progress(db):
    log = []
    job_of("ab", log).run(progress=nullcontext(lambda done, total: log.append((done, total))))
    assert log == ["a", (1, 2), "b", (2, 2), "finish"]


def test_a_shared_job_wakes_no_more_workers_than_allowed_and_each_stops_when_nothing_is_left(db):
    log, queue = [], []
    job = job_of("abc", log)
    job.share(lambda: queue.append("task"), workers=2)
    assert len(queue) == 2
    while queue:
        queue.pop()
        job.advance(lambda: queue.append("task"))
    assert [entry for entry in log if entry != "finish"] == ["a", "b", "c"]


def test_ids_are_divided_in_ascending_order(db):
    chunks = jobs.chunks_sql("VALUES (5), (1), (4), (2), (3)", size=2)
    assert fetch(f"SELECT ids, size FROM {chunks}") == [([1, 2], 2), ([3, 4], 2), ([5], 1)]
