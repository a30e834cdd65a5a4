"""The real `kenshin` command and its services, as processes on a home of the test's own."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest
from django.conf import settings
from django.db import connection

from kenshin.runtime import children
from kenshin.runtime.home import Home
from kenshin.runtime.postgres import Postgres
from kenshin.runtime.supervisor import Child, supervised
from kenshin.runtime.throw_away import discard

COMMAND = [sys.executable, str(Path(__file__).parents[2] / "manage.py")]
PATIENCE = 300  # Seconds: a guard against hanging, far beyond what anything should take.


def wait_until(condition):
    """Poll until `condition()` is true, and return what it gave."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


def alive(processes):
    def is_alive(process):
        with suppress(psutil.NoSuchProcess):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE

    return [process for process in processes if is_alive(process)]


def child(server, word):
    for process in alive(psutil.Process(server.process.pid).children()):
        with suppress(psutil.NoSuchProcess):
            if word in " ".join(process.cmdline()):
                return process


class Started:
    """A command in the background. Its output goes to files, so that it never waits for a reader."""

    def __init__(self, arguments, *, environment, folder):
        output = Path(tempfile.mkdtemp(dir=folder, prefix="output-"))
        self._out, self._err = output / "stdout", output / "stderr"
        with self._out.open("w") as out, self._err.open("w") as err:
            self.process = subprocess.Popen(
                [*COMMAND, *map(str, arguments)],
                env=environment,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
            )

    stdout = property(lambda self: self._out.read_text())
    stderr = property(lambda self: self._err.read_text())
    returncode = property(lambda self: self.process.poll())

    def wait(self):
        self.process.wait(PATIENCE)
        return self

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        return self.wait()

    def wait_for_output(self, pattern):
        wait_until(lambda: re.search(pattern, self.stdout) or self.returncode is not None)
        match = re.search(pattern, self.stdout)
        assert match, self.stderr
        return match

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)


class Installation:
    """`kenshin` on one home. Keyword arguments are environment variables: `KENSHIN_TODAY="2025-01-10"`."""

    def __init__(self, folder, *, home="home"):
        self.folder = folder
        self.home = Home(folder / home)
        self._started = []

    def start(self, *arguments, **variables):
        environment = {**os.environ, "KENSHIN_HOME": str(self.home.path), **variables}
        self._started.append(Started(arguments, environment=environment, folder=self.folder))
        return self._started[-1]

    def run(self, *arguments, status=0, **variables):
        """Run a command to its end, check its exit status, and return it with its `stdout` and `stderr`."""
        command = self.start(*arguments, **variables).wait()
        assert command.returncode == status, command.stderr
        return command

    def serve(self, command="serve", **variables):
        """Start `serve` or `demo` on a free port, and return it, with its `url`, once it answers."""
        server = self.start(command, "--port", "0", **variables)
        server.url = server.wait_for_output(r"http://[\d.]+:\d+")[0]
        return server

    def database_is_running(self):
        return Postgres(self.home).pid() is not None

    def close(self):
        for command in self._started:
            command.stop()
        discard(self.home)


@pytest.fixture
def kenshin(tmp_path, _migrated_home):
    """An `Installation` whose home is migrated and empty. What it started is stopped when the test ends."""
    installation = Installation(tmp_path)
    shutil.copytree(_migrated_home.path, installation.home.path)
    yield installation
    installation.close()


@pytest.fixture
def broker():
    """A real broker, at the address to which this process sends its tasks."""
    settings.HOME.prepare()
    with supervised([children.broker(settings.HOME)]):
        wait_until(settings.HOME.broker_socket.exists)
        yield


def url_of_test_database():
    return f"postgres://kenshin@/{connection.settings_dict['NAME']}?host={settings.HOME.database_socket_folder}"


@contextmanager
def running_worker(*, queue="celery", **variables):
    """A real worker on the test database. It needs the fixtures `broker` and `transactional_db`."""
    environment = {"DATABASE_URL": url_of_test_database(), "CELERY_SKIP_CHECKS": "1", **variables}
    with supervised([Child("worker", children.worker_command(queue=queue, processes=1), environment=environment)]):
        yield
