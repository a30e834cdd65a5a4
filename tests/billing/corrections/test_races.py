"""Corrections at the same moment, on real commits."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from django.db import connection, transaction

from kenshin.billing.corrections import deciding, tasks
from kenshin.billing.corrections.queries import summary_of
from kenshin.billing.models import Bill, Correction
from kenshin.billing.operations import run_billing
from kenshin.common import clock, db
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import PendingItem
from tests.factories import add_contract, add_reading, command, load_catalog
from tests.support.corrections import decide_on, found, revise, set_subsidy
from tests.support.services import running_worker, wait_until


@pytest.fixture
def contract(transactional_db, today):
    today("2024-12-10")
    load_catalog()
    contract = add_contract()
    add_reading(contract)
    yield contract
    command("audit")


def race(first, second):
    """Keep `first` from committing until `second` waits for it or has finished. Returns what `second` came to."""
    written, proceed = Event(), Event()

    def slow():
        with transaction.atomic():
            first()
            written.set()
            assert proceed.wait(60)

    def alone(work):
        try:
            return work()
        except Refusal as refusal:
            return refusal.code
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        try:
            one = pool.submit(alone, slow)
            assert written.wait(60)
            other = pool.submit(alone, second)
            wait_until(lambda: other.done() or db.fetch("SELECT 1 FROM pg_locks WHERE NOT granted"))
        finally:
            proceed.set()
        assert one.result() is None
        return other.result()


def bill():
    run_billing(today=clock.today())


def decide_all():
    ready = Correction.objects.ready()
    return deciding.decide(ready, "reissue", seen=summary_of(ready), by="staff")


def test_two_people_two_decisions_or_two_workers_at_once_make_one_correction(contract):
    bill()
    mine, theirs = revise(contract, 300), *found()
    assert race(lambda: decide_on(mine, "reissue"), lambda: decide_on(theirs, "carry")) == "already_decided"

    revise(contract, 310)
    assert race(decide_all, decide_all) == "already_decided"

    def work():
        deciding.carry_out(Correction.objects.open().get().decision, today=clock.today())

    race(work, work)
    assert (Bill.objects.count(), PendingItem.objects.count(), found()) == (3, 0, [])


def test_usage_revised_while_its_bill_is_being_issued_is_not_missed(contract):
    corrections = race(bill, lambda: add_reading(contract, 300) or found())

    assert [(one.old_kwh, one.kwh) for one in corrections] == [(260, 300)]


def test_a_worker_finds_corrections_and_finishes_a_decision_whose_task_was_lost(contract, broker):
    bill()
    set_subsidy("1.00")
    with running_worker(KENSHIN_TODAY="2024-12-10"):
        tasks.wake(tasks.find_corrections.name)
        wait_until(Correction.objects.exists)
        decide_all()
        tasks.resume_decisions()
        wait_until(lambda: not Correction.objects.open().exists())
    assert Bill.objects.current().get().total == 8868 - 260
