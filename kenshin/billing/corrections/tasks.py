"""Corrections on Celery workers."""

from celery import shared_task

from kenshin.billing.corrections import deciding, finding
from kenshin.billing.corrections.queries import unfinished_decisions
from kenshin.billing.models import Decision
from kenshin.common import clock
from kenshin.common.broker import wake


@shared_task
def find_corrections() -> None:
    finding.plan_rechecks(today=clock.today())
    recheck_chunk()


@shared_task
def recheck_chunk() -> None:
    finding.recheck_job(today=clock.today()).advance(lambda: wake(recheck_chunk.name))


@shared_task
def apply_chunk(decision_id: int) -> None:
    job = deciding.decision_job(Decision.objects.get(pk=decision_id), today=clock.today())
    job.advance(lambda: wake(apply_chunk.name, decision_id))


@shared_task
def resume_decisions() -> None:
    """Wake unfinished decisions, whose tasks may have been lost."""
    for decision_id in unfinished_decisions().values_list("pk", flat=True):
        wake(apply_chunk.name, decision_id)
