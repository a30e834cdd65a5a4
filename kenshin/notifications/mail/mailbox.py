"""The demo's mail, which goes to a folder and no further. Each message has a file, and a line in an index."""

import email
import email.policy
import json
from datetime import datetime
from email.message import EmailMessage
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple, Self

from django.conf import settings
from django.utils import timezone


class Received(NamedTuple):
    number: int
    at: datetime
    to: str
    subject: str


class Mailbox:
    """One instance receives, as the handler of an SMTP server, into a folder that starts empty. Any number read."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._folder, self._index, self._numbers = folder, folder / "index.jsonl", count(1)
        self._index.touch()

    @classmethod
    def of_demo(cls) -> Self:
        return cls(settings.HOME.path / "mailbox")

    async def handle_DATA(self, server: object, session: object, envelope: Any) -> str:
        number = next(self._numbers)
        (self._folder / f"{number}.eml").write_bytes(envelope.content)
        headers = email.message_from_bytes(envelope.content.partition(b"\r\n\r\n")[0], policy=email.policy.default)
        line = [number, timezone.now().isoformat(), str(headers["To"] or ""), str(headers["Subject"] or "")]
        with self._index.open("a") as index:
            index.write(json.dumps(line) + "\n")
        return "250 Kept in the demo's mailbox"

    def newest_first(self) -> list[Received]:
        lines = self._index.read_text().split("\n")[:-1]  # The last is empty, or still being written.
        rows = map(json.loads, reversed(lines))
        return [Received(number, datetime.fromisoformat(at), to, subject) for number, at, to, subject in rows]

    def read(self, number: int) -> EmailMessage | None:
        try:
            return email.message_from_bytes((self._folder / f"{number}.eml").read_bytes(), policy=email.policy.default)
        except OSError:
            return None
