from celery import shared_task
from django.conf import settings
from django.utils import timezone

from kenshin.common import clock
from kenshin.intake.folder import empty_folder
from kenshin.intake.operations import forget_old
from kenshin.intake.running import run_uploads


@shared_task
def run_imports() -> None:
    run_uploads(today=clock.today)


@shared_task
def sweep_imports() -> None:
    """Empty the watched folder, and take up any upload whose task was lost or found the turn taken."""
    try:
        empty_folder(settings.INBOX, now=timezone.now(), today=clock.today)
    finally:
        run_uploads(today=clock.today)
        forget_old(now=timezone.now())
