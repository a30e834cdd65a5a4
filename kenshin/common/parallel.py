"""Running one piece of database work on every core."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import connections


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def helpers(step: Callable[[], bool], *, count: int) -> Iterator[None]:
    """Have `count` other processes repeat `step` until it returns False, while this one does the same.

    A helper stops after its current step if this process dies. Work must be claimed in the database, so that
    whatever a helper leaves undone is still there for this process.
    """
    parent = os.getpid()

    def repeat() -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        while os.getppid() == parent and step():
            pass
        connections.close_all()

    processes = [multiprocessing.get_context("fork").Process(target=repeat, daemon=True) for _ in range(count)]
    if processes:
        connections.close_all()  # A forked process must not share this one's connection.
    for process in processes:
        process.start()
    try:
        yield
    except BaseException:
        for process in processes:
            process.terminate()
        raise
    finally:
        for process in processes:
            process.join()
