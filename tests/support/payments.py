"""Exchanging files with the bank and the collector, through the real commands."""

import tempfile
from pathlib import Path

from tests.factories import command


def balances():
    return {int(one["customer"]): one["balance"] for one in command("export_balances").records}


def export(on="2025-01-27", status=0):
    with tempfile.TemporaryDirectory() as folder:
        command("export_debits", Path(folder, "out"), "--on", on, status=status)
        return Path(folder, "out").read_bytes()


def feed(content, *args, status=0, name="input"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content if isinstance(content, bytes) else content.encode("cp932"))
        return command("import_payments", path, *args, status=status)


def refusals(content):
    """The line and code of each problem with a file that has some."""
    problems = [line.split(": ") for line in feed(content, status=1).err.splitlines()]
    return [(int(place.rpartition(":")[2]), code) for place, code, *_sentence in problems]
