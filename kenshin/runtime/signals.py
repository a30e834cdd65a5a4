"""Being told to stop. Every such signal unwinds the stack as Ctrl-C does, so that what was started is stopped."""

import os
import signal
from types import FrameType

_STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class Stopped(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        self.exit_status = 128 + number


def unwind_on_stop(*, only_once: bool = False) -> None:
    """With `only_once`, an impatient second Ctrl-C cannot cut the cleaning up short."""
    before = {number: signal.getsignal(number) for number in _STOPS}
    if before[signal.SIGHUP] == signal.SIG_IGN:  # Under nohup.
        del before[signal.SIGHUP]

    def stop(number: int, frame: FrameType | None) -> None:
        if only_once:
            for each in _STOPS:
                signal.signal(each, signal.SIG_IGN)
        raise Stopped(number)

    def restore() -> None:
        for number, handler in before.items():
            signal.signal(number, handler)

    for number in before:
        signal.signal(number, stop)
    os.register_at_fork(after_in_child=restore)
