"""What the bill run is compared with: only writing its rows, and another engine only rating."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.db import connection, transaction
from PySAM import Utilityrate5

from kenshin.billing.models import Bill, Entry, OpenItem
from kenshin.billing.operations import CHUNK_SIZE
from kenshin.billing.run.issuing import BILL_COLUMNS, ENTRY_COLUMNS
from kenshin.common import db
from kenshin.common.calendar import add_months
from kenshin.metering.models import SLOTS, UsageDay
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Period, Prices, Segment, Supply, rate

_WRITTEN = {
    Bill._meta.db_table: (BILL_COLUMNS, "number"),
    Entry._meta.db_table: (ENTRY_COLUMNS, "bill_id"),
    OpenItem._meta.db_table: (("bill_id", "customer_id", "due_on", "owed", "since"), "bill_id"),
}
_MONTHS = [add_months(date(2025, 1, 1), offset) for offset in range(13)]
_OPEN_TIER = 1e38


def copy_rates(month: date, *, most: int = 100_000) -> tuple[float, float]:
    """Bills a second at which COPY alone writes that month's bills, entries and open items: on one connection, on two.

    The rows are ready-made text, moved to a later month. They go into the same tables, with every index and
    constraint, in transactions of the run's size, which are rolled back.
    """
    numbers = list(Bill.objects.filter(pk__startswith=f"{month:%Y%m}-").order_by("pk").values_list("pk")[:most])
    chunks = [numbers[start : start + CHUNK_SIZE] for start in range(0, len(numbers), CHUNK_SIZE)]
    rates = []
    for connections in (1, 2):
        ready = [_rows(*chunk[0], *chunk[-1], month, add_months(month, 120 * connections)) for chunk in chunks]
        db.fetch("CHECKPOINT")
        started = time.perf_counter()
        with ThreadPoolExecutor(connections) as pool:
            list(pool.map(_copy, [ready[part::connections] for part in range(connections)]))
        rates.append(len(numbers) / (time.perf_counter() - started))
    return rates[0], rates[1]


def _rows(first: str, last: str, month: date, moved_to: date) -> dict[str, bytes]:
    rows = {}
    for table, (columns, key) in _WRITTEN.items():
        sql = f"COPY (SELECT {', '.join(columns)} FROM {table} WHERE {key} BETWEEN %s AND %s) TO STDOUT"
        with connection.cursor() as cursor, cursor.copy(sql, [first, last]) as copy:
            text = b"".join(copy).decode()
        text = re.sub(rf"\b{month:%Y%m}-(?=\d{{7}})", f"{moved_to:%Y%m}-", text)
        rows[table] = re.sub(rf"(?m)^(\S+\tperiod\t\d+\t){month}", rf"\g<1>{moved_to}", text).encode()
    return rows


def _copy(chunks: list[dict[str, bytes]]) -> None:
    for rows in chunks:
        with transaction.atomic(), connection.cursor() as cursor:
            for table, (columns, _key) in _WRITTEN.items():
                with cursor.copy(f"COPY {table} ({', '.join(columns)}) FROM STDIN") as copy:
                    copy.write(rows[table])
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
            transaction.set_rollback(True)
    connection.close()


def pysam_rate(*, households: int = 200) -> tuple[float, int, float]:
    """Bills a second that Utilityrate5 rates; how many were compared; the widest gap in energy charge, in yen.

    It takes a year at a time, so each household's half-hours are repeated for twelve calendar months. Each month is
    topped up to whole kWh, because its model does not round usage.
    """
    catalog = Catalog()
    versions = [prices for prices in catalog.prices.values() if prices.effective_on < _MONTHS[0]]
    points = UsageDay.objects.order_by("supply_point").values_list("supply_point", flat=True).distinct()[:households]
    seconds, gaps = 0.0, []
    for index, point in enumerate(points):
        prices = versions[index % len(versions)]
        months = _year(list(UsageDay.objects.filter(supply_point=point).values_list("slots", flat=True)))
        model = _model(prices, [wh / 500 for month in months for wh in month])
        started = time.perf_counter()
        model.execute()
        seconds += time.perf_counter() - started
        theirs = model.Outputs.year1_monthly_ec_charge_without_system
        for (start_on, end_on), month, charge in zip(pairwise(_MONTHS), months, theirs, strict=True):
            segment = Segment(start_on, end_on, prices, 30, Decimal(sum(month)) / 1000)
            bill = rate(
                Supply(Period(end_on, start_on, end_on), [segment]), catalog.factors(_MONTHS[10]), catalog.rules
            )
            gaps.append(abs(sum(float(line["amount"]) for line in bill.lines if line["kind"] == "energy") - charge))
    return len(gaps) / seconds, len(gaps), max(gaps)


def _year(days: list[list[int]]) -> list[list[int]]:
    months = []
    for start_on, end_on in pairwise(_MONTHS):
        ordinals = range(start_on.toordinal(), start_on.toordinal() + (end_on - start_on) // timedelta(days=1))
        month = [wh for ordinal in ordinals for wh in days[ordinal % len(days)]]
        month[0] += -sum(month) % 1000
        months.append(month)
    return months


def _model(prices: Prices, kilowatts: list[float]) -> Any:
    model = Utilityrate5.new()
    always = [[1] * (SLOTS // 2)] * 12
    tiers = [[1, n, up_to or _OPEN_TIER, 0, float(price), 0] for n, (up_to, price) in enumerate(prices.tiers, 1)]
    model.assign(
        {
            "Lifetime": {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0},
            "SystemOutput": {"gen": [0] * len(kilowatts), "degradation": [0]},
            "Load": {"load": kilowatts},
            "ElectricityRates": {
                "en_electricity_rates": 1,
                "rate_escalation": [0],
                "ur_metering_option": 0,
                "ur_monthly_fixed_charge": float(prices.base[30]),
                "ur_ec_sched_weekday": always,
                "ur_ec_sched_weekend": always,
                "ur_ec_tou_mat": tiers,
            },
        }
    )
    return model
