"""A book of any size, with two months billed and the first of them paid.

Contracts, tariffs, bills and payments go through the real commands and operations. Usage and changes of amperes are
written with SQL, since neither is what is being measured here.
"""

import csv
import tempfile
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.harness import kenshin
from kenshin.billing.models import OpenItem, Payment
from kenshin.billing.receivables.operations import record_payments
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common import db, parallel
from kenshin.common.calendar import add_months
from kenshin.common.refusal import Refusal
from kenshin.metering.models import Source
from kenshin.runtime import sample
from kenshin.runtime.sample import people
from kenshin.tariffs.models import FuelPrice

# Each is a day on which every district's period of that month is over.
EARLIER = (date(2025, 9, 28), date(2025, 10, 28))
MEASURED = date(2025, 11, 28)
TAKEN_OVER = date(2025, 8, 1)

_PLANS = {"standard-s": 60, "aqua-energy-100": 25, "air-water-b": 15}
_AMPERES = {10: 1, 15: 1, 20: 8, 30: 35, 40: 30, 50: 15, 60: 10}
_METHODS = {"debit": 45, "card": 35, "transfer": 15, "sms": 5}
_COLUMNS = """supply_point customer name kana email phone address plan amperes metering_day start_on end_on bill_from
    payment_method paper options bank branch account_type account_number account_holder""".split()  # noqa: SIM905
# It falls in the measured period of those read from the 23rd on: one contract in thirty.
_REVISION = """
[[plans.air-water-b.versions]]
effective_on = 2025-11-22
reason = "economy"
explanation = "電源の調達価格が上昇したため"
base = { 10 = "384", 15 = "576", 20 = "768", 30 = "1152", 40 = "1536", 50 = "1920", 60 = "2304" }
tiers = [{ up_to = 120, price = "35.94" }, { up_to = 280, price = "42.23" }, { price = "45.95" }]
tier_proration = "cumulative"
adjustments = ["air-water-fuel", "hokkaido-island"]
"""


def load_catalog() -> None:
    kenshin("load_catalog", today=TAKEN_OVER)
    kenshin("load_catalog", Path(sample.__file__).with_name("retailer.toml"), today=TAKEN_OVER)
    for offset in range(1, 6):
        FuelPrice.objects.create(month=add_months(TAKEN_OVER, offset), crude=70000, lng=85000, coal=18000)


def build(size: int) -> None:
    load_catalog()
    with tempfile.TemporaryDirectory() as folder:
        contracts, revision = Path(folder, "contracts.csv"), Path(folder, "revision.toml")
        write_contracts(contracts, size)
        kenshin("import_contracts", contracts, today=TAKEN_OVER)
        revision.write_text(_REVISION, encoding="utf-8")
        kenshin("load_catalog", revision, today=TAKEN_OVER)
    _change_amperes()
    for day in EARLIER:
        add_usage(day, half_hourly_one_in=None)
        kenshin("run_billing", today=day)
    _pay(EARLIER[0])
    add_usage(MEASURED)


def write_contracts(path: Path, size: int, *, changed: Callable[[dict[str, Any]], dict[str, Any]] = dict) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, _COLUMNS)
        writer.writeheader()
        writer.writerows(map(changed, _contracts(size)))


def _contracts(size: int) -> Iterator[dict[str, Any]]:
    random = Random(1)
    names = people.japanese_names(random, 1500)

    def pick(weights: dict[Any, int]) -> Any:
        return random.choices(list(weights), list(weights.values()))[0]

    for index in range(size):
        plan, method, name, day = pick(_PLANS), pick(_METHODS), random.choice(names), random.randint(1, 28)
        area, prefix = ("hokkaido", "01") if plan == "air-water-b" else ("tokyo", "03")
        row = {
            "supply_point": f"{prefix}00{random.randrange(10**10):010}{index:08}",
            "customer": 10_000_000 + index,
            "name": name.written,
            "kana": name.kana,
            "email": f"{name.latin}.{index}@example.com",
            "phone": f"090-0{random.randrange(10**7):07}",
            "address": people.address(random, area),
            "plan": plan,
            "amperes": pick(_AMPERES),
            "metering_day": day,
            "start_on": date(2024, 6, day),
            "bill_from": TAKEN_OVER.replace(day=day),
            "payment_method": method,
            "paper": "yes" if random.random() < 0.08 else "",
            "options": "gas-set" if area == "tokyo" and random.random() < 0.15 else "",
        }
        if method == "debit":
            row |= {"bank": "0999", "branch": "101", "account_type": "1", "account_holder": name.kana}
            row["account_number"] = f"{index % 10**7:07}"
        moving_day = EARLIER[-1].replace(day=day) + timedelta(days=random.randint(1, 27))
        if index % 60 == 1:
            row["start_on"] = row["bill_from"] = moving_day
        elif index % 60 == 31:
            row["end_on"] = moving_day
        yield row


def _change_amperes() -> None:
    db.fetch(
        """
        WITH old AS (
            UPDATE contracts_terms terms SET replaced_at = now() FROM contracts_contract contract
            WHERE contract.id = contract_id AND contract.id %% 30 = 7
            RETURNING terms.*, %s::date + metering_day + (contract.id / 30 %% 27)::int AS day
        )
        INSERT INTO contracts_terms
            (contract_id, start_on, end_on, amperes, plan_id, options, payment_method, bank_account_id, paper, gas,
             together)
        SELECT contract_id, part.*, plan_id, options, payment_method, bank_account_id, paper, gas, together
        FROM old, LATERAL (VALUES (start_on, day, amperes), (day, NULL, CASE amperes WHEN 60 THEN 50 ELSE 60 END)) part
        """,
        [EARLIER[-1].replace(day=1)],
    )


def add_usage(billed_on: date, *, half_hourly_one_in: int | None = 10) -> None:
    """The usage of the periods that a run on that day bills: half-hours for some contracts, else a reading."""
    supplied = """
        SELECT * FROM (
            SELECT id, supply_point_id, (id + 7) %% %(one_in)s::int = 0 IS TRUE AS half_hourly,
                   greatest(bill_from, %(before)s::date + metering_day - 1) AS first,
                   least(end_on, %(month)s::date + metering_day - 1) AS until
            FROM contracts_contract
        ) periods WHERE first < until
    """
    month = billed_on.replace(day=1)
    values = {"month": month, "before": add_months(month, -1), "one_in": half_hourly_one_in}
    values["source"] = Source.objects.create(name=f"{month:%Y-%m}").pk
    db.fetch(
        f"""
        INSERT INTO metering_reading (supply_point_id, standing, revision, source_id, start_on, end_on, kwh)
        SELECT supply_point_id, 'confirmed', 0, %(source)s, first, until,
               round((until - first) * (3 + (id * 7919 + (first - date '2025-01-01')) %% 1400 / 100.0), 1)
        FROM ({supplied}) supplied WHERE NOT half_hourly
        """,
        values,
    )
    db.fetch(
        f"""
        WITH shapes AS (
            SELECT shape, array_agg(wh ORDER BY slot) AS slots, sum(wh) AS wh
            FROM generate_series(0, 199) shape, generate_series(0, 47) slot,
                 LATERAL (SELECT ((60 + shape) * (1.4 + sin(slot / 7.6 + shape)) / 10)::int * 10 AS wh) one
            GROUP BY shape
        )
        INSERT INTO metering_usageday (supply_point_id, standing, revision, source_id, day, slots, wh)
        SELECT supply_point_id, 'confirmed', 0, %(source)s, first + n, slots, wh
        FROM ({supplied}) supplied, generate_series(0, until - first - 1) n, shapes
        WHERE half_hourly AND shape = (id / 10 * 13 + n) %% 200
        ORDER BY first + n, supply_point_id
        """,
        values,
    )
    settle_down()


def settle_down() -> None:
    """What a night leaves behind: statistics taken, and nothing waiting to be written."""
    db.fetch("VACUUM ANALYZE")
    db.fetch("CHECKPOINT")


def _pay(billed_on: date) -> None:
    """All but one customer in fifty pay that day's bill."""
    paid_on, step = billed_on + timedelta(days=29), 4000
    starts = range(0, db.fetch("SELECT max(id) FROM contracts_customer")[0][0] + 1, step)
    db.fetch("CREATE SEQUENCE bench_batch MINVALUE 0")

    def refuse(index: int, refusal: Refusal) -> None:
        raise refusal

    def pay_next_batch() -> bool:
        if (batch := db.fetch("SELECT nextval('bench_batch')")[0][0]) >= len(starts):
            return False
        items = OpenItem.objects.filter(customer__gte=starts[batch], customer__lt=starts[batch] + step, since=billed_on)
        payments = [
            NewPayment(customer, Payment.Kind.TRANSFER, f"bench:{bill}", owed, paid_on, bill)
            for customer, bill, owed in items.values_list("customer", "bill", "owed")
            if customer % 50
        ]
        record_payments(payments, today=EARLIER[-1], on_refusal=refuse)
        return True

    settle_down()
    with parallel.helpers(pay_next_batch, count=parallel.cores() - 1):
        while pay_next_batch():
            pass
    db.fetch("DROP SEQUENCE bench_batch")
