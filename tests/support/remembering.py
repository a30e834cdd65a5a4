"""Hundreds of tests start from the same catalog, and copying its rows back is far quicker than loading it."""

from contextlib import contextmanager

from django.apps import apps
from django.db import transaction

from kenshin.common import db

_ROWS = {}
# What triggers write outside the app's own tables. They are off while rows are restored.
_BY_TRIGGERS = ("notifications_mixmoment", "pghistory_context")


def rows_of(tables):
    """The rows of those tables that have any, as JSON."""
    dumps = " UNION ALL ".join(f"SELECT '{table}', json_agg(whole)::text FROM {table} whole" for table in tables)
    return {table: rows for table, rows in db.fetch(dumps) if rows}


@transaction.atomic
def put_back(tables):
    """Insert what `rows_of` gave. No trigger fires, since the rows of history are among them."""
    db.fetch("SET session_replication_role = replica")
    for table, rows in tables.items():
        source = f"json_populate_recordset(NULL::{table}, %s)"
        db.fetch(f"INSERT INTO {table} SELECT * FROM {source} ON CONFLICT DO NOTHING", [rows])
    db.fetch("RESET session_replication_role")


def _rows(app, *others):
    return rows_of({model._meta.db_table for model in apps.get_app_config(app).get_models()} | set(others))


@contextmanager
def remembered(app, *, key):
    """Keep what the block puts in an app's empty tables. The next time, restore that and yield True."""
    if _rows(app):
        yield False
    elif (app, key) not in _ROWS:
        yield False
        _ROWS[app, key] = _rows(app, *_BY_TRIGGERS)
    else:
        put_back(_ROWS[app, key])
        yield True
