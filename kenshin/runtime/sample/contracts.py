"""The customers and their contracts. What is unusual about one goes by its position, so a small book has it all too."""

from collections import defaultdict
from datetime import date, timedelta
from random import Random
from typing import Any

from kenshin.common.calendar import add_months
from kenshin.contracts.imports.contracts import import_contracts
from kenshin.runtime.sample import people
from kenshin.runtime.sample.state import Sample, import_rows
from kenshin.tariffs.models import Area

Row = dict[str, Any]

FIRST_CUSTOMER = 10001
# Few, because each one is another bill run in each month.
METERING_DAYS = (4, 13, 22)
_PLANS = ("aqua-energy-100", "standard-s", "air-water-b", "standard-s", "aqua-energy-100", "standard-s", "air-water-b")
_METHODS = ("debit", "card", "debit", "transfer", "card", "debit", "sms", "debit", "card", "debit", "transfer")
_AMPERES = {10: 1, 15: 1, 20: 8, 30: 35, 40: 30, 50: 15, 60: 10}


def fill(sample: Sample) -> None:
    names = [people.RARE_KANJI, *people.japanese_names(sample.random, sample.customers - 1)]
    english = dict(zip(range(7, sample.customers, 60), people.ENGLISH_SPEAKERS, strict=False))
    entered: dict[date, list[Row]] = defaultdict(list)
    for index, name in enumerate(names):
        method = "store" if index % 44 == 17 else _METHODS[index % len(_METHODS)]
        customer = customer_row(sample.random, index, english.get(index, name), method=method)
        customer["language"] = "en" if index in english else "ja"
        rows = [_contract(sample, index, _PLANS[index % len(_PLANS)])]
        if index % 16 == 5:
            rows.append(_contract(sample, index, "air-water-b" if index % 32 == 5 else "standard-s"))
        elif index % 20 == 9:
            rows[0]["start_on"] = rows[0]["bill_from"] = _moving_day(sample)
        elif index % 30 == 11:
            rows[0]["end_on"] = _moving_day(sample)
        for row in rows:
            entered[max(sample.first_month, row["start_on"])].append(customer | row)
    for day, rows in sorted(entered.items()):
        import_rows(import_contracts, "contracts.csv", rows, today=day)


def customer_row(random: Random, index: int, name: people.Name, *, method: str) -> Row:
    offline = index % 25 == 13
    row: Row = {
        "customer": FIRST_CUSTOMER + index,
        "name": name.written,
        "kana": name.kana,
        "email": "" if offline else f"{name.latin}@example.com",
        "phone": f"090-0{random.randrange(1000):03}-{random.randrange(10_000):04}",  # No real number starts 090-0.
        "payment_method": method,
        "paper": "yes" if offline or index % 12 == 4 else "",
    }
    if method == "debit":
        row |= {"bank": "0999", "branch": f"{random.randint(101, 120)}", "account_type": "1"}
        row |= {"account_number": f"{random.randrange(10**7):07}", "account_holder": name.kana}
    return row


def supply_row(random: Random, area: str) -> Row:
    number = f"{Area.values.index(area) + 1:02}0000{random.randrange(10**16):016}"
    return {"supply_point": number, "address": people.address(random, area)}


def _contract(sample: Sample, index: int, plan: str) -> Row:
    random = sample.random
    area = "hokkaido" if plan == "air-water-b" else "tokyo"
    metering_day = random.choice(METERING_DAYS)
    bill_from = sample.first_month.replace(day=metering_day)
    options = ["gas-set"] if area == "tokyo" and index % 4 == 0 else []
    if plan == "standard-s" and index % 5 == 1:
        options.append("long-term")
    elif plan == "standard-s" and index % 15 == 3:
        options += ["partner-billing", "partner-discount"]
    return {
        **supply_row(random, area),
        "plan": plan,
        "amperes": random.choices(list(_AMPERES), list(_AMPERES.values()))[0] if index else 40,
        "metering_day": metering_day,
        "start_on": add_months(sample.first_month, -random.randrange(48)).replace(day=metering_day),
        "bill_from": bill_from,
        "options": " ".join(options),
    }


def _moving_day(sample: Sample) -> date:
    days = max((sample.today - sample.first_month).days, 32)
    return sample.first_month + timedelta(days=sample.random.randrange(31, days))
