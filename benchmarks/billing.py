"""The bill run on a built book, beside its baselines."""

import os
import time
from datetime import date

from django.conf import settings

from benchmarks import baselines, book
from benchmarks.harness import heading, kenshin, show
from kenshin.billing import operations, tasks
from kenshin.billing.models import Hold, Run
from kenshin.billing.queries import totals_of
from kenshin.common import db
from kenshin.common.broker import wake
from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.runtime import children
from kenshin.runtime.supervisor import Child, supervised


def bill_run(size: int) -> float:
    heading(f"Bill run, {size:,} contracts")
    before = _bytes_written()
    run = kenshin("run_billing", today=book.MEASURED)
    stored, logged = ((now - then) / size for then, now in zip(before, _bytes_written(), strict=True))
    bills = totals_of(Run.objects.earliest("-id")).bills
    if bills != size or Hold.objects.exists():
        raise SystemExit(f"The run should have billed every contract: {run.output}")
    rate = bills / run.seconds
    show("run_billing, start to commit", f"{rate:,.0f} bills/s", f"{run.seconds:.1f} s, {1e6 / rate:.0f} µs a bill")
    show("largest process", f"{run.megabytes:.0f} MB")
    show("growth of the database", f"{stored:,.0f} bytes a bill", f"and {logged:,.0f} of write-ahead log")
    idle = kenshin("run_billing", today=book.MEASURED + DAY)
    show("a day with nothing to bill", f"{idle.seconds:.1f} s", idle.output)

    for connections, copied in zip(
        ("one connection", "two"), baselines.copy_rates(month_of(book.MEASURED)), strict=True
    ):
        show(f"bare COPY of the same rows, {connections}", f"{copied:,.0f} bills/s", f"the run is {rate / copied:.2f}×")
    rated, compared, gap = baselines.pysam_rate()
    show("PySAM Utilityrate5, rating only", f"{rated:,.0f} bills/s", f"the run is {rate / rated:.2f}×")
    show("widest gap from its energy charge", f"{gap:.4f} yen", f"over {compared:,} bills")
    return 1 / rate


def _bytes_written() -> tuple[int, ...]:
    return db.fetch("SELECT pg_database_size(current_database()), (pg_current_wal_lsn() - '0/0')::bigint")[0]


def workers(size: int) -> None:
    heading(f"Celery workers sharing a run, {size:,} contracts")
    one, two = (_on_workers(count, add_months(book.MEASURED, count)) for count in (1, 2))
    show("one worker process", f"{one:,.0f} bills/s")
    show("two", f"{two:,.0f} bills/s", f"{two / one:.2f}× one")


def _on_workers(count: int, today: date) -> float:
    book.add_usage(today)
    os.environ["KENSHIN_TODAY"] = str(today)
    command = children.worker_command(queue="celery", processes=1)
    started = [Child(f"worker {number}", command) for number in range(count)]
    with supervised([children.broker(settings.HOME), *started]):
        time.sleep(8)  # For them to start, which is not what is measured.
        run = operations.start_run(today=today)
        wake(tasks.share_run.name, run.pk)
        while not run.finished_at:
            time.sleep(0.5)
            run.refresh_from_db()
    return totals_of(run).bills / (run.finished_at - run.started_at).total_seconds()
