"""Runs at the same moment, on real commits."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Event

import pytest
from django.db import IntegrityError, connection

from kenshin.billing import operations, tasks
from kenshin.billing.models import Bill, Entry, Run
from kenshin.billing.queries import totals_of
from kenshin.common import db
from kenshin.contracts.models import Contract
from tests.factories import add_contract, add_reading, command, load_catalog
from tests.support.services import running_worker, wait_until

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def _book(transactional_db, today):
    today("2024-12-10")
    load_catalog()
    for n in range(4):
        add_reading(add_contract(n))


def race(monkeypatch):
    """Stop one run before it commits, start another, and let the first go on once the second waits for it."""
    written, proceed, record_billed = Event(), Event(), operations.record_billed

    def pause(*args):
        record_billed(*args)
        written.set()
        assert proceed.wait(60)

    def run():
        try:
            return totals_of(operations.run_billing(today=date(2024, 12, 10))).bills
        finally:
            connection.close()

    monkeypatch.setattr(operations, "record_billed", pause)
    with ThreadPoolExecutor() as pool:
        try:
            first = pool.submit(run)
            assert written.wait(60)
            second = pool.submit(run)
            wait_until(lambda: db.fetch("SELECT 1 FROM pg_locks WHERE NOT granted"))
        finally:
            proceed.set()
        return first.result(), second.result()


def test_two_runs_at_once_bill_each_period_once(monkeypatch):
    assert race(monkeypatch) == (4, 0)
    assert Bill.objects.count() == Entry.objects.count() == 4
    command("audit")


def test_without_the_lock_the_second_run_tries_to_bill_again_and_the_database_refuses(monkeypatch):
    monkeypatch.setattr(operations, "lock_contracts_of", lambda ids: [*Contract.objects.values_list("pk", flat=True)])
    with pytest.raises(IntegrityError, match="billing_bill"):
        race(monkeypatch)
    assert Bill.objects.count() == 4


def test_several_processes_share_one_run(monkeypatch):
    monkeypatch.setattr(operations, "CHUNK_SIZE", 1)
    assert command("run_billing", "--workers", 2).out.startswith("4 bills for 35,472 yen")
    assert Run.objects.get().finished_at
    command("audit")


def test_a_worker_finishes_a_run_whose_task_was_lost_and_the_daily_run_adds_nothing(broker):
    lost = operations.start_run(today=date(2024, 12, 10))
    with running_worker(KENSHIN_TODAY="2024-12-10"):
        for task in (tasks.resume_runs, tasks.run_daily_billing):
            task()
            wait_until(lambda: not Run.objects.filter(finished_at=None).exists())
    assert [totals_of(run).bills for run in (lost, Run.objects.latest("id"))] == [4, 0]
