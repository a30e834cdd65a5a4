"""Long work that is planned as chunks in the database, and done by a command or by any number of workers.

A chunk is claimed, done and marked done in one transaction. So a process that dies loses only unfinished work, and
starting the job again resumes it.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from django.db.models import Model, QuerySet

from kenshin.common import parallel
from kenshin.common.commands import OnProgress, no_progress

_Row = TypeVar("_Row", bound=Model)


class _Step(Protocol):
    def __call__(self, *, wait: bool) -> bool:
        """Do one chunk in a transaction of its own. False if there was none to do."""


@dataclass(frozen=True, kw_only=True)
class ChunkedJob:
    """`waiting` is the rows that are still to be done. `plan` and `finish` must be safe to repeat at any time."""

    waiting: QuerySet[Any]
    step: _Step
    plan: Callable[[], None] = lambda: None
    finish: Callable[[], None] = lambda: None

    def run(self, *, processes: int = 1, progress: AbstractContextManager[OnProgress] | None = None) -> None:
        """Do the whole job now. `progress` is entered after forking, since it may start a thread."""
        self.plan()
        total = self.waiting.count()
        others = parallel.helpers(lambda: self.step(wait=False), count=min(processes, total) - 1)
        with others, progress or nullcontext(no_progress) as on_progress:
            # Last, wait for the chunks that others hold, in case they die.
            while self.step(wait=False) or self.step(wait=True):
                left = self.waiting.count()
                total = max(total, left)
                on_progress(total - left, total)
        self.finish()

    def share(self, queue_task: Callable[[], None], workers: int) -> None:
        """Plan the job, and queue the task that calls `advance` for up to so many workers."""
        self.plan()
        for _worker in range(self.waiting[:workers].count()):
            queue_task()
        self.finish()

    def advance(self, queue_task: Callable[[], None]) -> None:
        """Do one chunk and queue the task again, so that other work can come between two chunks."""
        if self.step(wait=False):
            queue_task()
        self.finish()


def claim_chunk(waiting: QuerySet[_Row], *, wait: bool) -> _Row | None:
    """Lock the first chunk that no other process holds. With `wait`, the first that is not done once they let go."""
    return waiting.order_by("pk").select_for_update(skip_locked=not wait).first()


def chunks_sql(ids: str, *, size: int) -> str:
    """A subquery that divides the ids selected by `ids` into rows of (`ids`, `size`), in ascending order."""
    return f"""(
        SELECT array_agg(id ORDER BY id) AS ids, count(*) AS size
        FROM (SELECT id, (row_number() OVER (ORDER BY id) - 1) / {size:d} AS part FROM ({ids}) found(id)) numbered
        GROUP BY part ORDER BY part
    ) chunks"""
