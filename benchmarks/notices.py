"""Notices created and delivered to a local SMTP server, beside a bare `smtplib` loop, on an empty installation."""

import csv
import os
import resource
import smtplib
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from benchmarks import book
from benchmarks.harness import Measured, heading, kenshin, show
from kenshin.billing.models import Bill
from kenshin.common import parallel
from kenshin.common.calendar import DAY, add_months
from kenshin.notifications import sweeping
from kenshin.notifications.models import News, Notice, Source
from kenshin.notifications.models.news import KEYS_PER_ROW
from kenshin.runtime import sample
from kenshin.tariffs.models import FuelPrice

_BILL_MAILS, _WITH_PDF = 30_000, 400
# The bare loop's rate does not depend on how long it runs.
_BARE_MAILS = 10_000
_REVISION = """
[[plans.air-water-b.versions]]
effective_on = 2026-02-01
reason = "economy"
explanation = "電源の調達価格が上昇したため"
base = { 10 = "390", 15 = "585", 20 = "780", 30 = "1170", 40 = "1560", 50 = "1950", 60 = "2340" }
tiers = [{ up_to = 120, price = "36.10" }, { up_to = 280, price = "42.40" }, { price = "46.10" }]
tier_proration = "cumulative"
adjustments = ["air-water-fuel", "hokkaido-island"]
"""


class Sink:
    """The server, which is a process of its own. It keeps nothing but a tally."""

    def __init__(self, port: int) -> None:
        self.address = "127.0.0.1", port

    def take_tally(self) -> tuple[int, int]:
        """The messages and bytes accepted since it was last asked."""
        with smtplib.SMTP(*self.address) as smtp:
            count, size = smtp.noop()[1].split()
        return int(count), int(size)


def notices(size: int) -> None:
    heading(f"Notices, {size:,} contracts")
    _build(size)
    with _sink() as sink:
        os.environ["KENSHIN_ATTACH_BILLS"] = "no"
        _bill(book.EARLIER[0], announce=0)
        _bill(book.EARLIER[1], announce=min(size, _BILL_MAILS))
        bills = _compare("bill mail", sink, book.EARLIER[1], expected=min(size, _BILL_MAILS))

        del os.environ["KENSHIN_ATTACH_BILLS"]
        _bill(book.MEASURED, announce=min(size, _WITH_PDF))
        _compare("with the bill's PDF", sink, book.MEASURED, expected=min(size, _WITH_PDF))

        with tempfile.NamedTemporaryFile("w", suffix=".toml", encoding="utf-8") as revision:
            print(_REVISION, file=revision, flush=True)
            kenshin("load_catalog", revision.name, today=book.MEASURED + DAY)
        legal = _compare("a tariff change", sink, book.MEASURED + DAY, expected=size)
        show("bills rated again for each notice", "3", "under the old prices and the new")
        fewer = f"{bills.megabytes:.0f} MB for {min(size, _BILL_MAILS):,} bill mails"
        show("largest process", f"{legal.megabytes:.0f} MB", fewer)

    book.settle_down()
    sweeping.create_owed(today=book.MEASURED + DAY)
    started = time.perf_counter()
    sweeping.create_owed(today=book.MEASURED + DAY)
    show("a sweep with nothing owed", f"{(time.perf_counter() - started) * 1000:.0f} ms")


def _compare(what: str, sink: Sink, today: date, *, expected: int) -> Measured:
    book.settle_down()
    before = _cpu(resource.RUSAGE_CHILDREN)
    run = kenshin("send_notices", "--senders", parallel.cores(), today=today)
    cpu = _cpu(resource.RUSAGE_CHILDREN) - before
    count, size = sink.take_tally()
    if count != expected or Notice.objects.filter(status="sent", delivered_on=today).count() != expected:
        raise SystemExit(f"{expected:,} messages were due, and the server has {count:,}: {run.output}")
    bare_rate, bare_cpu = _bare_loop(sink, min(count, _BARE_MAILS), size // count)
    ratio = f"send_notices is {count / run.seconds / bare_rate:.2f}×"
    show(f"send_notices, {what}", f"{count / run.seconds:,.0f} mails/s", f"{count:,} in {run.seconds:.1f} s")
    show(f"bare smtplib loop, {size // count:,} bytes each", f"{bare_rate:,.0f} mails/s", ratio)
    show(
        "CPU of the senders",
        f"{cpu / count * 1e6:,.0f} µs a mail",
        f"{bare_cpu * 1e6:,.0f} µs bare",
    )
    return run


def _bare_loop(sink: Sink, count: int, size: int) -> tuple[float, float]:
    """One ready-made message, again and again on one connection. Returns the rate, and the CPU seconds a message.

    Its lines are as long as those of base64.
    """
    message = (b"Subject: bare\r\n\r\n" + (b"A" * 76 + b"\r\n") * (size // 78 + 1))[: size - 2].rstrip() + b"\r\n"
    started, cpu = time.perf_counter(), _cpu(resource.RUSAGE_SELF)
    with smtplib.SMTP(*sink.address) as smtp:
        for number in range(count):
            smtp.sendmail("billing@example.com", [f"customer{number}@example.com"], message)
    taken = count / (time.perf_counter() - started), (_cpu(resource.RUSAGE_SELF) - cpu) / count
    sink.take_tally()
    return taken


def _cpu(who: int) -> float:
    usage = resource.getrusage(who)
    return usage.ru_utime + usage.ru_stime


@contextmanager
def _sink() -> Iterator[Sink]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        command = [sys.executable, str(Path(__file__).with_name("smtp_sink.py")), str(listener.fileno())]
        with subprocess.Popen(command, pass_fds=[listener.fileno()], stdin=subprocess.PIPE):
            os.environ["EMAIL_URL"] = f"smtp://127.0.0.1:{listener.getsockname()[1]}"
            try:
                yield Sink(listener.getsockname()[1])
            finally:
                del os.environ["EMAIL_URL"]


def _build(size: int) -> None:
    """A book in which everyone is on one plan, takes mail, and is supplied throughout."""
    kenshin("load_catalog", today=book.TAKEN_OVER)
    kenshin("load_catalog", Path(sample.__file__).with_name("retailer.toml"), today=book.TAKEN_OVER)
    for offset in range(1, 6):
        FuelPrice.objects.create(month=add_months(book.TAKEN_OVER, offset), crude=70000, lng=85000, coal=18000)
    with tempfile.TemporaryDirectory() as folder:
        mixed, mailed = Path(folder, "mixed.csv"), Path(folder, "mailed.csv")
        book.write_contracts(mixed, size)
        with mixed.open(encoding="utf-8") as source, mailed.open("w", encoding="utf-8", newline="") as target:
            rows = csv.DictReader(source)
            writer = csv.DictWriter(target, rows.fieldnames or [])
            writer.writeheader()
            for row in rows:
                day = book.TAKEN_OVER.replace(day=int(row["metering_day"]))
                row |= {"supply_point": "01" + row["supply_point"][2:], "plan": "air-water-b", "options": ""}
                writer.writerow(row | {"paper": "", "start_on": day, "bill_from": day, "end_on": ""})
        kenshin("import_contracts", mailed, today=book.TAKEN_OVER)


def _bill(today: date, *, announce: int) -> None:
    """Bill the whole book, and leave so many of the bills owed a notice."""
    book.add_usage(today, half_hourly_one_in=None)
    kenshin("run_billing", today=today)
    bills = Bill.objects.filter(billed_on=today)
    if announce < bills.count():
        News.objects.filter(source=Source.BILL).delete()
        keys = list(bills.values_list("pk", flat=True)[:announce])
        for start in range(0, announce, KEYS_PER_ROW):
            News.objects.create(source=Source.BILL, keys=keys[start : start + KEYS_PER_ROW])
