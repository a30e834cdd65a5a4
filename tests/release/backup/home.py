"""A throw-away home with the product's own settings, for a process that has not set Django up."""

import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import django
from django.conf import settings

from kenshin.runtime.home import Home
from kenshin.runtime.postgres import Postgres
from kenshin.runtime.throw_away import REAL_SERVICES, discard

# The kept backups' key and passwords, and the end of their API token. They guard nothing: all the data is fictional.
NOT_SECRET = "not-a-secret-only-for-fictional-test-data"
STAFF, CUSTOMER, TOKEN = "auditor", "customer1@example.com", f"kenshin_00000000_{NOT_SECRET}"


@contextmanager
def new_home():
    """Yields its database server, which is running and has no tables."""
    for name in [*REAL_SERVICES, *(name for name in os.environ if name.startswith(("KENSHIN_", "PG", "CELERY_")))]:
        os.environ.pop(name, None)
    home = Home(Path(tempfile.mkdtemp(prefix="kenshin-release-")).resolve())
    os.environ.update(
        DJANGO_SETTINGS_MODULE="kenshin.config.settings",
        KENSHIN_HOME=str(home.path),
        KENSHIN_LANGUAGE="en",
        KENSHIN_URL="http://testserver",
    )
    try:
        django.setup()
        from kenshin.runtime import database

        server = Postgres(home, durable=False)
        with database.connected(server):
            yield server
    finally:
        discard(home)


def set_today(day):
    os.environ["KENSHIN_TODAY"] = day


@contextmanager
def mail_server():
    from kenshin.runtime.smtp_server import serving
    from tests.support.smtp import Server

    server = Server()
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_CONFIGURED = "127.0.0.1", server.port, True
    with serving(server.listener, server):
        yield server
