import json
import logging

import redis
from django.db import transaction

from kenshin.common.broker import wake
from kenshin.config.celery import app
from tests.support.services import running_worker, wait_until


def test_a_task_is_sent_only_on_commit_and_a_worker_takes_it(transactional_db, broker, settings):
    queue = redis.Redis(unix_socket_path=str(settings.HOME.broker_socket))
    with transaction.atomic():
        wake("rolled back")
        transaction.set_rollback(True)
    with transaction.atomic():
        wake("celery.accumulate", 7)
        assert queue.llen("celery") == 0

    (message,) = [json.loads(text)["headers"] for text in queue.lrange("celery", 0, -1)]
    assert (message["task"], message["argsrepr"]) == ("celery.accumulate", "(7,)")
    with running_worker():
        wait_until(lambda: not queue.exists("celery", "unacked"))


def test_with_no_broker_waking_a_worker_is_only_logged(db, django_capture_on_commit_callbacks, caplog):
    with caplog.at_level(logging.INFO, "kenshin"), django_capture_on_commit_callbacks(execute=True):
        wake("celery.accumulate")

    assert "No broker took celery.accumulate" in caplog.text


def test_every_scheduled_task_exists():
    app.loader.import_default_modules()

    assert {entry["task"] for entry in app.conf.beat_schedule.values()} <= set(app.tasks)
