"""The test database. Each pytest process migrates once, and every other database and home is a copy of that one."""

import shutil

import pytest
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.db import connection, transaction
from django.test import TransactionTestCase

from kenshin.common import db
from kenshin.runtime import database
from kenshin.runtime.home import Home
from kenshin.runtime.postgres import NAME, Postgres
from tests.support.remembering import put_back, rows_of

# These survive a killed server, though not a loss of power, which no test brings about.
_FOR_COPIES = "fsync = off\nfull_page_writes = off\n"


@pytest.fixture(scope="session")
def _migrated_home(tmp_path_factory, django_db_blocker):
    """A stopped home to copy. `tests/runtime/test_commands.py` makes one from nothing, as a user does."""
    with django_db_blocker.unblock(), database.ready(Postgres(settings.HOME, durable=False)):
        pass
    home = Home(tmp_path_factory.mktemp("migrated"))
    data = shutil.copytree(Postgres(settings.HOME).data, Postgres(home).data)
    (data / "postgresql.auto.conf").write_text(_FOR_COPIES)
    return home


@pytest.fixture(scope="session")
def django_db_setup(django_test_environment, django_db_blocker, _migrated_home):
    """In place of pytest-django's, which would migrate again."""
    with Postgres(settings.HOME, durable=False).in_use(), pytest.MonkeyPatch.context() as patch:
        with django_db_blocker.unblock():
            db.fetch(f"CREATE DATABASE test_{NAME} TEMPLATE {NAME} STRATEGY file_copy")
            connection.close()
            connection.settings_dict["NAME"] = f"test_{NAME}"
            as_migrated = rows_of(connection.introspection.table_names())
        patch.setattr(TransactionTestCase, "_fixture_teardown", lambda case: _reset_to(as_migrated))
        yield


@transaction.atomic
def _reset_to(rows):
    """After a test that commits. Django would truncate every table and then make the permissions and roles again."""
    deletes = [f"DELETE FROM {table}" for table in connection.introspection.table_names()]
    db.fetch("; ".join(["SET LOCAL session_replication_role = replica", *deletes]))
    put_back(rows)
    ContentType.objects.clear_cache()
