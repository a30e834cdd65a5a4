"""Comparisons on Celery workers."""

from celery import shared_task
from django.utils import timezone

from kenshin.billing.comparing import operations
from kenshin.common.broker import wake

_MAX_WORKERS = 8


@shared_task
def share_comparison() -> None:
    """Share out the comparison that is under way. The scheduler calls this too, in case its tasks were lost."""
    if comparison := operations.running_comparison():
        operations.comparison_job(comparison).share(lambda: wake(compare_chunk.name), workers=_MAX_WORKERS)
        _go_on(comparison.pk, was_rating=comparison.slips is None)
    else:
        operations.forget_old_comparisons(now=timezone.now())


@shared_task
def compare_chunk() -> None:
    if comparison := operations.running_comparison():
        operations.comparison_job(comparison).advance(lambda: wake(compare_chunk.name))
        _go_on(comparison.pk, was_rating=comparison.slips is None)


def _go_on(comparison_id: int, *, was_rating: bool) -> None:
    """Once a job is over, start the next, or else clear the last result away."""
    now = operations.running_comparison()
    if now is None or (now.pk == comparison_id and was_rating and now.slips is not None):
        wake(share_comparison.name)
