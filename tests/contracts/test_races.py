"""Requests and bill runs at the same moment, on real commits. Each has a control with its lock off."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from django.db import connection, transaction

from kenshin.billing.models import Bill
from kenshin.billing.operations import run_billing
from kenshin.common import db
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Change
from kenshin.contracts.operations import premises
from tests.factories import add_contract, add_half_hours, load_catalog, point, with_file
from tests.support.contracts import LONG_TERM, ask, day, join, move_out, start
from tests.support.services import wait_until

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def _catalog(transactional_db, today):
    today("2024-12-10")
    load_catalog()


def race(first, second):
    """Keep the first from committing until the second waits for it or is done. Gives each one's result or code."""
    written, proceed = Event(), Event()

    def run(job, *, pause):
        try:
            with transaction.atomic():
                result = job()
                if pause:
                    written.set()
                    assert proceed.wait(60)
                return result
        except Refusal as refusal:
            return refusal.code
        finally:
            written.set()
            connection.close()

    with ThreadPoolExecutor() as pool:
        try:
            one = pool.submit(run, first, pause=True)
            assert written.wait(60)
            two = pool.submit(run, second, pause=False)
            wait_until(lambda: two.done() or db.fetch("SELECT 1 FROM pg_locks WHERE NOT granted"))
        finally:
            proceed.set()
        return one.result(), two.result()


def unlock(monkeypatch):
    monkeypatch.setattr(premises, "lock_premises", lambda key: None)


def test_joining_the_rider_against_adding_the_discount_has_one_winner_but_two_without_the_lock(monkeypatch):
    def winners(n, order):
        home, shop = (add_contract(n + k, premises=n) for k in (0, 1))
        results = race(*[lambda: join(home), lambda: start(shop, LONG_TERM)][::order])
        assert Change.objects.filter(contract__premises=n).count() == 2 - results.count("option_conflict")
        return [result != "option_conflict" for result in results]

    assert winners(10, 1) == winners(20, -1) == [True, False]
    unlock(monkeypatch)
    assert winners(30, 1) == [True, True]


def test_a_move_out_against_a_bill_run_bills_no_day_twice_but_does_without_the_lock(monkeypatch):
    def days_billed(n, order):
        """For a period of 30 days, in which the next tenant moves in if the move-out was accepted."""
        add_half_hours(contract := add_contract(n), [8] * 30)
        jobs = [lambda: run_billing(today=day("2024-12-10")), lambda: move_out(contract, ask("2024-12-01"))]
        if "already_billed" not in race(*jobs[::order]):
            add_contract(n, customer=n, start_on="2024-12-01")
        run_billing(today=day("2024-12-10"))
        bills = Bill.objects.filter(contract__supply_point=contract.supply_point).order_by("start_on")
        return [(bill.end_on - bill.start_on).days for bill in bills]

    assert (days_billed(1, 1), days_billed(2, -1)) == ([30], [21, 9])
    unlock(monkeypatch)
    assert days_billed(3, 1) == [30, 9]


def test_a_file_imported_twice_at_once_is_applied_once():
    add_contract()
    text = f"supply_point,request,received_on,value\n{point(1)},join_rider,2024-12-01,aqua-energy-100\n"
    first, second = race(*[lambda: with_file("import_requests", text)] * 2)
    assert "1 added" in first.out and "0 added, 1 already there, 0 refused" in second.out
    assert Change.objects.count() == 1
