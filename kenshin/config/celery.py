"""The Celery app. The database holds all state and the broker only wakes workers, so no task has a result."""

import os
import warnings
from typing import Any

import pghistory
from celery import Celery, Task, signals
from celery.exceptions import SecurityWarning
from celery.schedules import crontab
from django.conf import settings

from kenshin.runtime.monitoring.beating import Scheduler, WorkerHeartbeat

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "kenshin.config.settings")
# Running as root is the operator's choice, and the danger that Celery has in mind, pickled messages, is turned off.
warnings.filterwarnings("ignore", category=SecurityWarning)

_NOTICE_QUEUES = {"kenshin.notifications.tasks.send_legal": "legal", "kenshin.notifications.tasks.send_bulk": "bulk"}
# Somebody is waiting for these, so they keep clear of bill runs. Anyone can ask, so also of legal notices.
_AWAITED = {"kenshin.portal.tasks.send_password_link": "bulk"}


class RecordedTask(Task):  # type: ignore[misc]
    """Names itself in the history of whatever it changes."""

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        with pghistory.context(task=self.name.rpartition(".")[2]):
            return super().__call__(*args, **kwargs)


app = Celery("kenshin", task_cls=RecordedTask)

app.conf.update(
    broker_url=settings.BROKER_URL,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    accept_content=["json"],
    task_ignore_result=True,
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    beat_scheduler=Scheduler,
    timezone=settings.TIME_ZONE,
    imports=[
        "kenshin.billing.certificates.tasks",
        "kenshin.billing.comparing.tasks",
        "kenshin.billing.corrections.tasks",
        "kenshin.billing.impact.tasks",
        "kenshin.payments.books.tasks",
        "kenshin.payments.dunning.tasks",
    ],
    task_routes={task: {"queue": queue} for task, queue in (_NOTICE_QUEUES | _AWAITED).items()},
    beat_schedule={
        **{task: {"task": task, "schedule": 60, "options": {"expires": 60}} for task in _NOTICE_QUEUES},
        "sweep imports": {"task": "kenshin.intake.tasks.sweep_imports", "schedule": 60, "options": {"expires": 60}},
        "daily dunning": {"task": "kenshin.payments.dunning.tasks.run_dunning", "schedule": crontab(hour=10, minute=0)},
        "summarise the ledger": {
            "task": "kenshin.payments.books.tasks.summarise_ledger",
            "schedule": 300,
            "options": {"expires": 300},
        },
        "count billed kWh": {
            "task": "kenshin.billing.certificates.tasks.count_billed_kwh",
            "schedule": crontab(hour=5, minute=0),
        },
        "resume impact previews": {
            "task": "kenshin.billing.impact.tasks.resume_impacts",
            "schedule": 300,
            "options": {"expires": 300},
        },
        "resume a comparison": {
            "task": "kenshin.billing.comparing.tasks.share_comparison",
            "schedule": 300,
            "options": {"expires": 300},
        },
        "resume batches of letters": {
            "task": "kenshin.notifications.tasks.resume_batches",
            "schedule": 300,
            "options": {"expires": 300},
        },
        "forget old API answers": {"task": "kenshin.api.tasks.forget_old_answers", "schedule": crontab(minute=40)},
        "forget old forms": {
            "task": "kenshin.privacy.tasks.forget_old_submissions",
            "schedule": crontab(hour=2, minute=20),
        },
        "find corrections": {
            "task": "kenshin.billing.corrections.tasks.find_corrections",
            "schedule": 60,
            "options": {"expires": 60},
        },
        "resume decisions on corrections": {
            "task": "kenshin.billing.corrections.tasks.resume_decisions",
            "schedule": 300,
            "options": {"expires": 300},
        },
        "forget old sessions": {"task": "kenshin.portal.tasks.forget_expired_sessions", "schedule": crontab(minute=50)},
        "charge cards": {"task": "kenshin.payments.tasks.charge_cards", "schedule": crontab(hour=9, minute=0)},
        "sweep card refunds": {"task": "kenshin.payments.tasks.sweep_card_refunds", "schedule": crontab(minute=30)},
        "resume card charges": {
            "task": "kenshin.payments.tasks.resume_card_charges",
            "schedule": 300,
            "options": {"expires": 300},
        },
        "daily billing": {"task": "kenshin.billing.tasks.run_daily_billing", "schedule": crontab(hour=3, minute=0)},
        "resume bill runs": {"task": "kenshin.billing.tasks.resume_runs", "schedule": 300, "options": {"expires": 300}},
        "resume corrected plan ends": {
            "task": "kenshin.billing.tasks.resume_plan_ends",
            "schedule": 300,
            "options": {"expires": 300},
        },
    },
)
if settings.BOUNCE_MAILBOX:
    _READ_BOUNCES = {"task": "kenshin.notifications.tasks.read_bounces", "schedule": 300, "options": {"expires": 300}}
    app.conf.beat_schedule["read bounces"] = _READ_BOUNCES
app.steps["consumer"].add(WorkerHeartbeat)
app.autodiscover_tasks()


@signals.setup_logging.connect  # type: ignore[untyped-decorator]
def _keep_our_logging(**kwargs: Any) -> None:
    """With a receiver here Celery adds no handlers of its own, which would write the texts of exceptions."""
