"""Notices on Celery workers. Legal notices have a queue and a worker to themselves, and bulk mail has another queue."""

import logging

from celery import shared_task
from celery.signals import task_success, worker_ready

from kenshin.common import clock
from kenshin.common.broker import wake
from kenshin.notifications import sending, sweeping, waking

logger = logging.getLogger(__name__)

# A task queues its successor after this long, so that new notices are swept and a worker can stop between messages.
SECONDS = 4


@shared_task
def send_legal() -> None:
    _work(waking.LEGAL, legal=True)


@shared_task
def send_bulk() -> None:
    _work(waking.BULK, legal=False)


def _work(task: str, *, legal: bool) -> None:
    today = clock.today()
    sweeping.create_owed(today=today, legal=legal, failed=[])
    report = sending.send_waiting(today=today, legal=legal, seconds=SECONDS)
    if report.fault:
        logger.warning("The mail server is not taking mail: %s", report.fault)
    if report.out_of_time:
        wake(task, unless_queued=True)


@worker_ready.connect
def _on_start(**_signal: object) -> None:
    waking.wake_senders()


@task_success.connect
def _after_other_work(sender: object, **_signal: object) -> None:
    if getattr(sender, "name", "") not in (waking.LEGAL, waking.BULK):
        waking.wake_for_news()
