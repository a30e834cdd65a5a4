"""A throw-away installation to measure, and the way figures are taken and printed."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import NamedTuple

import django

from kenshin.runtime.home import Home
from kenshin.runtime.throw_away import REAL_SERVICES, discard

KENSHIN = [sys.executable, "-c", "from kenshin.runtime.cli import main; main()"]
# A child starts with its parent's peak memory as its own, so a small process in between starts it and reports.
_WATCHER = (
    "import resource, subprocess, sys; status = subprocess.call(sys.argv[2:]);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=open(sys.argv[1], 'w')); sys.exit(status)"
)
_RSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


class Measured(NamedTuple):
    seconds: float
    megabytes: float  # The peak resident memory of the largest process.
    output: str


@contextmanager
def installation(keep: Path | None = None) -> Iterator[Path]:
    """Django, set up on a new home whose embedded PostgreSQL is as durable as a retailer's. Import models inside."""
    home = Home((keep or Path(tempfile.mkdtemp(prefix="kenshin-bench-"))).resolve())
    for name in REAL_SERVICES:
        os.environ.pop(name, None)
    os.environ.update(KENSHIN_HOME=str(home.path), KENSHIN_LANGUAGE="en")
    os.environ["DJANGO_SETTINGS_MODULE"] = "kenshin.config.settings"
    django.setup()
    from kenshin.runtime import database

    try:
        with database.ready(database.embedded()):
            yield home.path
    finally:
        if not keep:
            discard(home)


def kenshin(*arguments: object, today: date | None = None) -> Measured:
    """Run a command as an operator does. Its time includes starting Python."""
    environment = os.environ | ({"KENSHIN_TODAY": str(today)} if today else {})
    with tempfile.NamedTemporaryFile("r") as peak:
        command = [sys.executable, "-c", _WATCHER, peak.name, *KENSHIN, *map(str, arguments)]
        started = time.perf_counter()
        output = subprocess.run(command, env=environment, check=True, text=True, stdout=subprocess.PIPE).stdout
        return Measured(time.perf_counter() - started, int(peak.read()) / _RSS_PER_MB, output.strip())


def heading(text: str) -> None:
    print(f"\n{text}", flush=True)


def show(what: str, figure: str, beside: str = "") -> None:
    print(f"  {what:<46}{figure:>18}   {beside}".rstrip(), flush=True)
