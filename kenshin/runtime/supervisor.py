"""Keeping child processes alive, and leaving none behind."""

import logging
import os
import signal
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

logger = logging.getLogger(__name__)

_GRACE = 10  # Seconds between asking a child to stop and killing it.
_LONGEST_PAUSE = 30
_STANDARD_ERROR = 2
# Sits in a child's process group and waits for the end of its input, which comes even when we are killed.
_GUARD = ["/bin/sh", "-c", "read _; kill -s KILL 0"]


@dataclass(frozen=True)
class Child:
    name: str
    command: Sequence[str]
    folder: Path | None = None
    environment: Mapping[str, str] = field(default_factory=dict)
    descriptors: Sequence[int] = ()
    stops_last: bool = False


class _Running:
    def __init__(self, child: Child) -> None:
        self.child = child
        self.pause = 0.0
        self.restart_at: float | None = None
        self.start()

    def start(self) -> None:
        self.started_at = time.monotonic()
        # A group of its own keeps the terminal's Ctrl-C from it, and lets its own children be found after it has died.
        self.process = subprocess.Popen(
            self.child.command,
            cwd=self.child.folder,
            env={**os.environ, **self.child.environment},
            stdin=subprocess.DEVNULL,
            stdout=_STANDARD_ERROR,
            pass_fds=self.child.descriptors,
            process_group=0,
        )
        self.guard = subprocess.Popen(_GUARD, stdin=subprocess.PIPE, process_group=self.process.pid)
        self.restart_at = None

    def kill(self) -> None:
        if self.restart_at is None:  # Otherwise the group is gone, and its number may be another's by now.
            with suppress(ProcessLookupError, PermissionError):  # macOS gives the second for a group of zombies.
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.guard.communicate()

    def revive(self) -> None:
        now = time.monotonic()
        if self.restart_at is None and self.process.poll() is not None:
            self.kill()
            ran_well = now - self.started_at > _LONGEST_PAUSE
            self.pause = 0 if ran_well else min(self.pause * 2 or 0.25, _LONGEST_PAUSE)
            self.restart_at = now + self.pause
            logger.warning(
                "The %s ended with status %s and will be restarted.", self.child.name, self.process.returncode
            )
        if self.restart_at is not None and now >= self.restart_at:
            self.start()


class Supervisor:
    def __init__(self) -> None:
        self._running: list[_Running] = []

    def start(self, child: Child) -> None:
        self._running.append(_Running(child))

    def ended(self) -> list[str]:
        return [each.child.name for each in self._running if each.process.poll() is not None]

    def revive(self) -> None:
        """Restart what has died, after a pause that grows while it keeps dying."""
        for each in self._running:
            each.revive()

    def stop(self) -> None:
        for last in (False, True):
            wave = [each for each in self._running if each.child.stops_last == last]
            for each in wave:
                each.process.terminate()
            deadline = time.monotonic() + _GRACE
            for each in wave:
                with suppress(subprocess.TimeoutExpired):
                    each.process.wait(max(0, deadline - time.monotonic()))
                each.kill()


@contextmanager
def supervised(children: Sequence[Child]) -> Iterator[Supervisor]:
    supervisor = Supervisor()
    try:
        for child in children:
            supervisor.start(child)
        yield supervisor
    finally:
        supervisor.stop()
