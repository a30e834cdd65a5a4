"""The bill run on a book in which every contract is billed from half-hours, beside its baselines."""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import Any

import psycopg
from django.db import connection

from benchmarks import baselines, book
from benchmarks.harness import heading, kenshin, show
from kenshin.billing.models import Hold, Run
from kenshin.billing.queries import totals_of
from kenshin.common import db
from kenshin.metering.models import SLOTS, UsageDay
from kenshin.runtime import sample
from kenshin.tariffs.spot.operations import store_prices

# Of every ten contracts.
_PLANS = 4 * ["night"] + 2 * ["evening"] + 4 * ["market"]
_BEFORE = book.EARLIER[-1]


def measure(size: int) -> None:
    heading(f"Bill run on band and spot plans, {size:,} contracts")
    first_row = _build(size)
    run = kenshin("run_billing", today=book.MEASURED)
    bills = totals_of(Run.objects.earliest("-id")).bills
    if bills != size or Hold.objects.exists():
        raise SystemExit(f"The run should have billed every contract: {run.output}")
    rate, half_hours = bills / run.seconds, UsageDay.objects.filter(pk__gte=first_row).count() * SLOTS
    beside = f"{run.seconds:.1f} s, {half_hours / run.seconds:,.0f} half-hours/s"
    show("run_billing, start to commit", f"{rate:,.0f} bills/s", beside)
    show("largest process", f"{run.megabytes:.0f} MB")
    for connections, name in ((1, "one connection"), (2, "two")):
        read = bills / _seconds_to_read(first_row, connections)
        show(f"only reading the half-hours, {name}", f"{read:,.0f} bills/s", f"the run is {rate / read:.2f}×")
    rated, compared, gap = baselines.pysam_band_rate()
    show("PySAM Utilityrate5, rating only", f"{rated:,.0f} bills/s", f"the run is {rate / rated:.2f}×")
    show("widest gap from its energy charge", f"{gap:.4f} yen", f"over {compared:,} bills")


def _build(size: int) -> int:
    """One earlier month is billed. Returns the id of the first day of usage in the month that is measured."""
    catalog = Path(sample.__file__).with_name("retailer.toml"), Path(__file__).with_suffix(".toml")
    kenshin("load_catalog", *catalog, today=book.TAKEN_OVER)
    random, days = Random(1), (date(2025, 9, 1) + timedelta(days=n) for n in range(91))
    prices = {("tokyo", day): random.choices(range(1, 3000), k=SLOTS) for day in days}
    store_prices(prices, name="invented", digest="invented")
    with tempfile.TemporaryDirectory() as folder:
        book.write_contracts(path := Path(folder, "contracts.csv"), size, changed=_on_a_shape)
        kenshin("import_contracts", path, today=book.TAKEN_OVER)
    book.add_usage(_BEFORE, half_hourly_one_in=1)
    kenshin("run_billing", today=_BEFORE)
    first_row = UsageDay.objects.latest("pk").pk + 1
    book.add_usage(book.MEASURED, half_hourly_one_in=1)
    return first_row


def _on_a_shape(row: dict[str, Any]) -> dict[str, Any]:
    plan, first = _PLANS[row["customer"] % len(_PLANS)], date(2025, 9, row["metering_day"])
    return row | {
        "supply_point": "03" + row["supply_point"][2:],
        "plan": plan,
        "amperes": 60 if plan == "evening" else "",
        "options": "",
        "start_on": max(row["start_on"], first),
        "bill_from": max(row["bill_from"], first),
    }


def _seconds_to_read(first_row: int, connections: int) -> float:
    """The month's half-hours in binary, in the order in which they are stored, and thrown away unparsed."""
    end = db.fetch("SELECT max(id) + 1 FROM metering_usageday")[0][0]
    batches = [(start, start + 10_000) for start in range(first_row, end, 10_000)]
    started = time.perf_counter()
    with ThreadPoolExecutor(connections) as pool:
        list(pool.map(_read, [batches[part::connections] for part in range(connections)]))
    return time.perf_counter() - started


def _read(batches: list[tuple[int, int]]) -> None:
    sql = "SELECT string_agg(array_send(slots), '') FROM metering_usageday WHERE id >= %s AND id < %s"
    connection.ensure_connection()
    with psycopg.Cursor(connection.connection) as cursor:
        for batch in batches:
            cursor.execute(sql, batch, binary=True).fetchall()
    connection.close()
