"""A payment that is posted and not yet committed, against closing its month and against summing the ledger."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from types import SimpleNamespace

import pytest
from django.db import connection, transaction
from django.db.models import Sum

from kenshin.billing.models import Entry
from kenshin.billing.receivables.operations import record_payment
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import db
from kenshin.common.locks import LEDGER_TOTALS, Lock
from kenshin.payments.books import closing, summary
from kenshin.payments.models import DayTotal
from tests.factories import add_contract, load_catalog

DAY, TODAY = date(2024, 12, 30), date(2025, 1, 5)


def pay(contract):
    record_payment(NewPayment(contract.customer_id, "transfer", str(contract), 1000, DAY), today=TODAY)


def in_december(rows, column):
    return rows.filter(posted_on=DAY).aggregate(yen=Sum(column))["yen"]


@pytest.mark.parametrize(("locks", "seen"), [(True, 2000), (False, 1000)])
def test_closing_and_summing_wait_for_a_posting_in_flight(transactional_db, today, monkeypatch, locks, seen):
    today(TODAY)
    load_catalog()
    slow, quick = add_contract(1), add_contract(2)
    if not locks:
        others = SimpleNamespace(BOOK=Lock("a lock that nobody else takes"), LEDGER_TOTALS=LEDGER_TOTALS)
        for module in (closing, summary):
            monkeypatch.setattr(module, "locks", others)

    def apart(job):
        try:
            return job()
        finally:
            connection.close()

    def close():
        closing.close_month(date(2024, 12, 1), today=TODAY, by="")
        return in_december(Entry.objects, "bank")

    with ThreadPoolExecutor() as pool:
        with transaction.atomic():
            pay(slow)
            pool.submit(apart, lambda: pay(quick)).result()
            if locks:
                pool.submit(apart, lambda: summary.summarise(wait=False)).result()
            jobs = [pool.submit(apart, job) for job in (close, summary.summarise)]
            waiting = "SELECT FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
            while sum(job.done() for job in jobs) + len(db.fetch(waiting)) * locks < 2:
                time.sleep(0.01)
        at_closing, _none = (job.result() for job in jobs)

    summary.summarise()
    assert at_closing == in_december(DayTotal.objects.filter(account="bank"), "amount") == seen
