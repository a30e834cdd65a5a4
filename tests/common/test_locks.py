from contextlib import closing
from datetime import date

import pytest
from django.db import connection, transaction
from django.db.transaction import TransactionManagementError

from kenshin.billing.receivables.posting import Posting, post
from kenshin.common import locks
from kenshin.common.db import fetch
from kenshin.common.refusal import Refusal


def test_a_lock_is_refused_outside_a_transaction(db, monkeypatch):
    with closing(connection.copy()) as apart:
        monkeypatch.setattr(locks, "connection", apart)
        with pytest.raises(TransactionManagementError, match="inside transaction"):
            locks.BOOK.take()


def test_a_wait_that_times_out_is_refused_and_the_transaction_goes_on(db):
    with closing(connection.copy()) as other, other.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock_shared(hashtextextended('catalog', 0))")
        with pytest.raises(Refusal, match="busy"):
            locks.BOOK.take(timeout=0.01)
        assert not locks.BOOK.take_if_free()
        locks.BOOK.take(shared=True, timeout=0.01)
    locks.BOOK.check_held()
    assert fetch("SHOW lock_timeout") == [("0",)]


def test_each_lock_is_known_to_be_held_until_its_savepoint_is_rolled_back(db):
    named = [lock for lock in vars(locks).values() if isinstance(lock, locks.Lock)]
    assert len({lock.name for lock in named}) == len(named) > 1
    for lock in [*named, locks.IMPACT.of(7)]:
        with transaction.atomic():
            lock.take()
            lock.check_held()
            transaction.set_rollback(True)
        with pytest.raises(TransactionManagementError):
            lock.check_held()


def test_nothing_is_posted_without_the_lock_on_the_book(db):
    with pytest.raises(TransactionManagementError, match="catalog"):
        post([Posting("payment", date(2025, 1, 1), 1, 1, None, "bank", "advances", 1)])
