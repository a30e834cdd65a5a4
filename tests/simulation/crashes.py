"""Cutting a piece of work off at any point, as the death of its process would."""

from unittest.mock import patch

from django.db import connection

from kenshin.common import db
from kenshin.notifications.mail.smtp import Connection
from tests.support.services import wait_until


class Crash(BaseException):
    pass


def cut_off(work, *, after, statements=True):
    """Do `work`, but only its first `after` statements and mails. Returns how many it began.

    The database connection is then dropped, and no clean-up code of the work's can reach the database again.
    With `statements` false, only mails are counted.
    """
    begun, send = 0, Connection.send
    [(backend,)] = db.fetch("SELECT pg_backend_pid()")

    def count():
        nonlocal begun
        begun += 1
        if begun > after:
            connection.connection.close()
            raise Crash

    def statement(execute, *args):
        if statements or begun > after:
            count()
        return execute(*args)

    def mail(*args, **kwargs):
        answer = send(*args, **kwargs)
        count()  # The worst moment: the server has the mail, and the database does not know.
        return answer

    try:
        with connection.execute_wrapper(statement), patch.object(Connection, "send", mail):
            work()
    except (Crash, Exception):
        if begun <= after:
            raise
        connection.close()
        wait_until(lambda: not db.fetch("SELECT 1 FROM pg_stat_activity WHERE pid = %s", [backend]))
    return begun
