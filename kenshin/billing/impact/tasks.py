"""Previews on Celery workers."""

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
        job = operations.impact_job(impact)
        job.share(lambda: wake(rate_chunk.name, impact_id), workers=MAX_WORKERS)


@shared_task
def rate_chunk(impact_id: int) -> None:
    for impact in Impact.objects.filter(pk=impact_id):
        operations.impact_job(impact).advance(lambda: wake(rate_chunk.name, impact_id))
