"""How a worker and the scheduler give their signs of life. Celery loads this before Django's models are ready."""

import logging
import time
from collections.abc import Iterable
from typing import Any

from celery import beat, bootsteps
from django.db import Error, connection

logger = logging.getLogger(__name__)

INTERVAL = 30  # Seconds.


def _beat(parts: Iterable[str] = ()) -> None:
    """For a worker's queues, or with none for the scheduler."""
    from kenshin.runtime.monitoring import heartbeats

    try:
        heartbeats.record(parts or [heartbeats.SCHEDULER])
    except Error:
        logger.warning("A heartbeat could not be stored.", exc_info=True)
    finally:
        connection.close()  # A worker forks, and its children must not inherit the connection.


class WorkerHeartbeat(bootsteps.StartStopStep):  # type: ignore[misc]
    """Beats in the main process, however busy the pool is, and only while the broker is connected."""

    requires = ["celery.worker.consumer.tasks:Tasks"]
    timer: Any = None

    def start(self, consumer: Any) -> None:
        queues = [queue.name for queue in consumer.task_consumer.queues]
        _beat(queues)
        self.timer = consumer.timer.call_repeatedly(INTERVAL, _beat, (queues,))

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()


class Scheduler(beat.PersistentScheduler):  # type: ignore[misc]
    beat_due = 0.0

    def tick(self, *args: Any, **kwargs: Any) -> float:
        if time.monotonic() >= self.beat_due:
            _beat()
            self.beat_due = time.monotonic() + INTERVAL
        return float(min(super().tick(*args, **kwargs), INTERVAL))
