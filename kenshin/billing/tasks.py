"""Bill runs on Celery workers. A task bills one chunk and queues the next, so other work can come between them."""

from celery import shared_task

from kenshin.billing import operations
from kenshin.billing.models import Run
from kenshin.common import clock
from kenshin.common.broker import wake

# How many chains of tasks one run may keep going, and so how many worker processes can share it.
MAX_WORKERS = 64


def start_in_background(*, preview: bool, started_by: str) -> Run:
    run = operations.start_run(today=clock.today(), preview=preview, started_by=started_by)
    wake(share_run.name, run.pk)
    return run


@shared_task
def run_daily_billing() -> None:
    start_in_background(preview=False, started_by="")


@shared_task
def resume_runs() -> None:
    """Wake today's unfinished runs, whose tasks may have been lost. An older run's work falls to today's."""
    for run_id in Run.objects.filter(finished_at=None, billed_on=clock.today()).values_list("pk", flat=True):
        wake(share_run.name, run_id)


@shared_task
def share_run(run_id: int) -> None:
    run = Run.objects.get(pk=run_id)
    operations.plan_run(run)
    for _chain in range(min(run.chunks.filter(done=False).count(), MAX_WORKERS)):
        wake(bill_chunk.name, run_id)
    operations.finish_run(run)


@shared_task
def bill_chunk(run_id: int) -> None:
    run = Run.objects.get(pk=run_id)
    if run.billed_on == clock.today() and operations.bill_next_chunk(run):
        wake(bill_chunk.name, run_id)
    operations.finish_run(run)
