"""Bill runs on Celery workers."""

from celery import shared_task

from kenshin.billing import operations
from kenshin.billing.models import Run
from kenshin.billing.models.going_live import is_rehearsing
from kenshin.common import clock
from kenshin.common.broker import wake
from kenshin.contracts.operations import plan_ends
from kenshin.tariffs.models import Plan

# How many chains of tasks one run may keep going, and so how many worker processes can share it.
MAX_WORKERS = 64


def start_in_background(*, preview: bool, started_by: str) -> Run:
    run = operations.start_run(today=clock.today(), preview=preview, started_by=started_by, checks_price=not preview)
    wake(share_run.name, run.pk)
    return run


@shared_task
def run_daily_billing() -> None:
    if not is_rehearsing():
        start_in_background(preview=False, started_by="")


@shared_task
def resume_runs() -> None:
    """Wake today's unfinished runs, whose tasks may have been lost. Today's run bills what an older one left."""
    for run_id in Run.objects.filter(finished_at=None, billed_on=clock.today()).values_list("pk", flat=True):
        wake(share_run.name, run_id)


@shared_task
def share_run(run_id: int) -> None:
    job = operations.billing_job(Run.objects.get(pk=run_id))
    job.share(lambda: wake(bill_chunk.name, run_id), workers=MAX_WORKERS)


@shared_task
def bill_chunk(run_id: int) -> None:
    run = Run.objects.get(pk=run_id)
    if run.billed_on == clock.today():
        operations.billing_job(run).advance(lambda: wake(bill_chunk.name, run_id))
    else:
        operations.finish_run(run)


@shared_task
def follow_plan_end(plan_id: int, after: int = 0) -> None:
    following = plan_ends.PlanEndPass(Plan.objects.get(pk=plan_id), today=clock.today(), after=after)
    following.job().advance(lambda: wake(follow_plan_end.name, plan_id, following.after))


@shared_task
def resume_plan_ends() -> None:
    """Wake the corrections of plans' ends that are unfinished, whose tasks may have been lost."""
    for plan in plan_ends.plans_to_follow():
        wake(follow_plan_end.name, plan.pk)
