"""Waking a worker. The work itself is in the database and a periodic task finds it, so a lost call only delays it."""

import logging

from django.conf import settings
from django.db import transaction
from django.utils.module_loading import import_string

logger = logging.getLogger(__name__)

_FAIL_FAST = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 1}


def wake(task_name: str, *args: object, unless_queued: bool = False) -> None:
    """Send a task once the current transaction has committed. With no broker, log that and carry on.

    `unless_queued` is for a task with a queue to itself, where a call that is still waiting will do as well.
    """
    transaction.on_commit(lambda: _send(task_name, args, unless_queued))


def _send(task_name: str, args: tuple[object, ...], unless_queued: bool) -> None:
    # Imported here, so that only the commands that send a task pay for loading Celery.
    from kombu.exceptions import OperationalError
    from redis import RedisError

    app = import_string(settings.TASK_APP)
    try:
        with app.connection_for_write(settings.BROKER_URL, transport_options=_FAIL_FAST) as connection:
            if unless_queued:
                connection.ensure_connection(max_retries=0)
                queue = app.conf.task_routes[task_name]["queue"]
                if connection.default_channel.queue_declare(queue).message_count:
                    return
            app.send_task(task_name, args, connection=connection, retry=False, ignore_result=True)
    except (OperationalError, RedisError, OSError) as error:
        # Commands are meant to work with no `serve` running, and so with no embedded broker.
        level = logging.INFO if settings.EMBEDDED_BROKER else logging.WARNING
        logger.log(level, "No broker took %s, so it waits for the scheduler: %s", task_name, error)
