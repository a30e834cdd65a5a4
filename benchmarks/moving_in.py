"""Moving a whole book in, and comparing a month of the earlier system's bills beside a bill run of that month."""

import csv
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path
from random import Random

from benchmarks import book
from benchmarks.harness import Measured, heading, kenshin, show
from kenshin.billing.models import Bill
from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.contracts.models import Contract

MONTHS = 13
_HISTORY = ("reference", "supply_point", "month", "kwh", "total", "from", "to", "unpaid", "due_on", "levy")


def measure(size: int) -> None:
    heading(f"Moving in {size:,} contracts, with {MONTHS} past bills each")
    book.load_catalog()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        book.write_contracts(path, size)
        runs = [_import("contracts", path, size)]
        runs.append(_import("history", path, _write(path, _HISTORY, _past_bills())))
        runs.append(_import("balances", path, _write(path, ("customer", "credit", "deposit"), _balances())))
        show("in all", f"{sum(run.seconds for run in runs):.1f} s", f"{max(run.megabytes for run in runs):.0f} MB")
        _compare(path)


def _write(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> int:
    """Returns how many rows there were."""
    count = 0
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        for row in rows:
            writer.writerow(row)
            count += 1
    return count


def _past_bills() -> Iterator[Sequence[object]]:
    """Month by month, so that neighbouring rows share no contract. A quarter of the last month's are unpaid, and
    one in a hundred of the others: under 3% in all."""
    random = Random(2)
    points = list(Contract.objects.order_by("pk").values_list("supply_point__number", "metering_day"))
    for ago in reversed(range(MONTHS)):
        month = add_months(book.TAKEN_OVER, -ago)
        for index, (point, day) in enumerate(points):
            read_on, kwh = month.replace(day=day), random.randint(60, 600)
            total = kwh * 36 + random.randint(300, 1900)
            unpaid = total if random.random() < (0.01 if ago else 0.25) else 0
            days = add_months(read_on, -1), read_on - DAY
            due_on = read_on + timedelta(days=30)
            yield f"K{month:%y%m}-{index:08}", point, f"{month:%Y-%m}", kwh, total, *days, unpaid, due_on, kwh * 4


def _balances() -> Iterator[Sequence[object]]:
    """One customer in fifty has credit, and as many a deposit."""
    for index, number in enumerate(Contract.objects.order_by("pk").values_list("customer__number", flat=True)):
        if index % 25 == 0:
            yield (number, 1500, "") if index % 50 else (number, "", 20000)


def _import(kind: str, path: Path, count: int) -> Measured:
    run = kenshin(f"import_{kind}", path, today=book.TAKEN_OVER.replace(day=28))
    if f" {count} added" not in run.output:
        raise RuntimeError(f"Expected {count} added: {run.output}")
    beside = f"{count:,} rows, {run.seconds / count * 1e6:,.0f} µs each, {run.megabytes:.0f} MB"
    show(f"import_{kind}", f"{run.seconds:.1f} s", beside)
    return run


def _compare(path: Path) -> None:
    """The earlier system's bills are the run's own, so any difference is a fault, and ends the benchmark."""
    today: date = book.EARLIER[0]
    book.add_usage(today)
    run = kenshin("run_billing", today=today)
    bills = Bill.objects.periodic().filter(month=month_of(today)).order_by("pk")
    rows = bills.values_list("contract__supply_point__number", "total", "kwh", "charge", "levy").iterator()
    header = ("month", "supply_point", "total", "kwh", "charge", "levy")
    count = _write(path, header, ((f"{today:%Y-%m}", *row) for row in rows))
    book.settle_down()
    compared = kenshin("compare_bills", path, today=today)
    heading(f"Comparing {count:,} bills")
    for name, one in (("run_billing", run), ("compare_bills", compared)):
        show(name, f"{count / one.seconds:,.0f} bills/s", f"{one.seconds:.1f} s, {one.megabytes:.0f} MB")
    show("rate of the comparison, against the run", f"{run.seconds / compared.seconds:.2f} ×")
