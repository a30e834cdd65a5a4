"""Previews on Celery workers. A task rates one chunk and queues the next, so other work can come between them."""

from datetime import date

from celery import shared_task

from kenshin.billing.impact import operations
from kenshin.billing.models import Impact
from kenshin.common.broker import wake
from kenshin.tariffs.models import PlanVersion

MAX_WORKERS = 8


def start_in_background(version: PlanVersion, *, today: date) -> Impact:
    impact = operations.start_impact(version, today=today)
    wake(share_impact.name, impact.pk)
    return impact


@shared_task
def resume_impacts() -> None:
    """Wake unfinished previews, whose tasks may have been lost."""
    for impact in Impact.objects.filter(summary__isnull=True).select_related("version__plan"):
        if not operations.is_stale(impact):
            wake(share_impact.name, impact.pk)


@shared_task
def share_impact(impact_id: int) -> None:
    for impact in Impact.objects.filter(pk=impact_id):
        operations.plan_impact(impact)
        for _chain in range(impact.chunks.filter(done=False)[:MAX_WORKERS].count()):
            wake(rate_chunk.name, impact_id)
        operations.finish_impact(impact)


@shared_task
def rate_chunk(impact_id: int) -> None:
    for impact in Impact.objects.filter(pk=impact_id):
        if operations.rate_next_chunk(impact):
            wake(rate_chunk.name, impact_id)
        operations.finish_impact(impact)
