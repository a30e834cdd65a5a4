"""What the bill run is compared with: only writing its rows, and another engine only rating."""

import re
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import numpy as np
from django.db import connection, transaction
from PySAM import Utilityrate5

from kenshin.billing.models import Bill, Entry, OpenItem
from kenshin.billing.operations import CHUNK_SIZE
from kenshin.billing.run.issuing import BILL_COLUMNS, ENTRY_COLUMNS
from kenshin.common import db
from kenshin.common.calendar import add_months
from kenshin.metering.models import SLOTS, UsageDay
from kenshin.tariffs.models import Policy
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Factors, Period, Prices, Segment, Supply, rate
from kenshin.tariffs.rating.charges.bands import BandCharge
from kenshin.tariffs.rating.half_hours import measures_of, weights_of

_WRITTEN = {
    Bill._meta.db_table: (BILL_COLUMNS, "number"),
    Entry._meta.db_table: (ENTRY_COLUMNS, "bill_id"),
    OpenItem._meta.db_table: (("bill_id", "customer_id", "due_on", "owed", "since"), "bill_id"),
}
# PySAM's year begins on a Monday and has 365 days, as 2018 did.
_MONTHS = [add_months(date(2018, 1, 1), offset) for offset in range(13)]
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
    versions = [prices for prices in Catalog().prices.values() if prices.effective_on < date(2025, 1, 1)]
    seconds, gaps, always = 0.0, [], [[1] * (SLOTS // 2)] * 12
    for index, months in enumerate(_households(households)):
        prices = versions[index % len(versions)]
        for month in months:
            month[0] += -sum(month) % 1000
        table = [[1, n, up_to or _OPEN_TIER, 0, float(price), 0] for n, (up_to, price) in enumerate(prices.tiers, 1)]
        took, theirs = _energy_charges(months, table=table, weekday=always, weekend=always)
        seconds += took
        gaps += [abs(ours - charge) for ours, charge in zip(_ours(prices, months), theirs, strict=True)]
    return len(gaps) / seconds, len(gaps), max(gaps)


def pysam_band_rate(*, households: int = 200) -> tuple[float, int, float]:
    """As `pysam_rate`, on the plans with bands. Each band is topped up to whole kWh in each month."""
    versions = [prices for prices in Catalog().prices.values() if prices.charge(BandCharge)]
    seconds, gaps = 0.0, []
    for index, months in enumerate(_households(households)):
        prices = versions[index % len(versions)]
        bands = prices.charge(BandCharge)
        for (start_on, end_on), month in zip(pairwise(_MONTHS), months, strict=True):
            days = (start_on + timedelta(days=n) for n in range((end_on - start_on).days))
            each = [band for day in days for band in bands.timetable.bands_on(day)]
            for band in set(each):
                month[each.index(band)] += -sum(wh for wh, own in zip(month, each, strict=True) if own == band) % 1000
        # Its weekdays are those of each month's first Monday, and its weekends those of the Sunday after.
        mondays = [first + timedelta(days=-first.weekday() % 7) for first in _MONTHS[:12]]
        weekday, weekend = (
            [[band + 1 for band in bands.timetable.bands_on(day + timedelta(days=n))[::2]] for day in mondays]
            for n in (0, 6)
        )
        table = [[n, 1, _OPEN_TIER, 0, float(one.tiering.tiers[0].price), 0] for n, one in enumerate(bands.bands, 1)]
        took, theirs = _energy_charges(months, table=table, weekday=weekday, weekend=weekend)
        seconds += took
        gaps += [abs(ours - charge) for ours, charge in zip(_ours(prices, months), theirs, strict=True)]
    return len(gaps) / seconds, len(gaps), max(gaps)


def _households(count: int) -> Iterator[list[list[int]]]:
    """Each one's half-hours, repeated for twelve calendar months."""
    points = UsageDay.objects.order_by("supply_point").values_list("supply_point", flat=True).distinct()[:count]
    for point in points:
        days = list(UsageDay.objects.filter(supply_point=point).values_list("slots", flat=True))
        ordinals = (range(start_on.toordinal(), end_on.toordinal()) for start_on, end_on in pairwise(_MONTHS))
        yield [[wh for ordinal in month for wh in days[ordinal % len(days)]] for month in ordinals]


def _ours(prices: Prices, months: list[list[int]]) -> Iterator[float]:
    factors = Factors(levy=Decimal(0), units=dict.fromkeys(prices.adjustments, Decimal(0)))
    for (start_on, end_on), wh in zip(pairwise(_MONTHS), months, strict=True):
        weights = weights_of(prices, start_on=start_on, end_on=end_on, wh=np.array(wh), agreed=False)
        measures = measures_of(prices, weights, kwh=Fraction(sum(wh), 1000))
        segment = Segment(start_on, end_on, prices, 30, Decimal(sum(wh)) / 1000, measures=measures)
        bill = rate(Supply(Period(end_on, start_on, end_on), [segment]), factors, Policy().rules)
        yield sum(float(line["amount"]) for line in bill.lines if line["kind"] in ("energy", "band"))


def _energy_charges(
    months: list[list[int]], *, table: list[list[float]], weekday: list[list[int]], weekend: list[list[int]]
) -> tuple[float, list[float]]:
    """The seconds that Utilityrate5 takes, and its energy charge for each month."""
    model, kilowatts = Utilityrate5.new(), [wh / 500 for month in months for wh in month]
    model.assign(
        {
            "Lifetime": {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0},
            "SystemOutput": {"gen": [0] * len(kilowatts), "degradation": [0]},
            "Load": {"load": kilowatts},
            "ElectricityRates": {
                "en_electricity_rates": 1,
                "rate_escalation": [0],
                "ur_metering_option": 0,
                "ur_monthly_fixed_charge": 1000,
                "ur_ec_sched_weekday": weekday,
                "ur_ec_sched_weekend": weekend,
                "ur_ec_tou_mat": table,
            },
        }
    )
    started = time.perf_counter()
    model.execute()
    return time.perf_counter() - started, list(model.Outputs.year1_monthly_ec_charge_without_system)
