"""Committing attempts one by one, without making the mail server wait for the database.

An attempt is the only write for each message. It goes straight to libpq as a prepared statement, and commits while the
next message's envelope is exchanged. That message itself is held back until `wait` has returned, so there is never
more than one that the server may have taken without a record.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date

from django.db import DatabaseError, InterfaceError, OperationalError, connection
from psycopg import pq

from kenshin.common import db
from kenshin.notifications.models import Attempt, Notice

_PREPARE = """
    PREPARE record_attempt AS
    INSERT INTO notifications_attempt (notice_id, number, made_on, outcome, reply) VALUES ($1, $2, $3, $4, $5)
"""


class Journal:
    """No other query may be made between `record` and `wait`."""

    def __init__(self, today: date) -> None:
        self._today, self._libpq = today, connection.connection.pgconn

    def record(self, notice: Notice, outcome: Attempt.Outcome, reply: str) -> None:
        self.wait()
        values = notice.pk, notice.failures + 1, self._today, outcome.value, reply
        with connection.wrap_database_errors:
            self._libpq.send_query_prepared(b"record_attempt", [str(value).encode() for value in values])

    def wait(self) -> None:
        for result in list(iter(self._libpq.get_result, None)):
            if result.status != pq.ExecStatus.COMMAND_OK:
                raise OperationalError(result.error_message.decode(errors="replace"))


@contextmanager
def opened(*, today: date) -> Iterator[Journal]:
    db.fetch(_PREPARE)
    journal = Journal(today)
    try:
        yield journal
    finally:
        try:
            journal.wait()
        finally:
            with suppress(DatabaseError, InterfaceError):  # A lost connection has dropped it already.
                db.fetch("DEALLOCATE record_attempt")
