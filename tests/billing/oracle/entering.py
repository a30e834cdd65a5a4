"""Taking a book through the real commands."""

import json
from datetime import date
from decimal import Decimal
from itertools import pairwise

from kenshin.contracts.models import SupplyPoint
from kenshin.metering.operations import agree_usage
from kenshin.runtime.sample.bank_files import debit_result
from tests.billing.oracle.days import DAY, due_on
from tests.billing.oracle.lines import TIMES
from tests.factories import FIXTURES, as_csv, command, with_file
from tests.support.options import ACCOUNT
from tests.support.spot import HEADER

FIGURES = ("kwh", "charge", "levy", "fees", "other", "total", "tax", "due_on")


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {as_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    return str(value) if isinstance(value, date) else json.dumps(value, ensure_ascii=False)


def as_catalog(keys):
    return "\n".join(f"{key} = {as_toml(value)}" for key, value in keys.items())


def decimal(whole, places):
    return "" if whole is None else Decimal(whole).scaleb(-places)


def spot_summary(prices):
    rows = [
        f"{day:%Y/%m/%d},{code},14000000,10.00,,,{decimal(tokyo, 2)},,,{decimal(kansai, 2)},,,"
        for day in prices["tokyo"]
        for code, (tokyo, kansai) in enumerate(zip(prices["tokyo"][day], prices["kansai"][day], strict=True), 1)
    ]
    return "\n".join([HEADER, *rows, ""])


def contract_rows(contract):
    _, plan, size = contract["terms"][0]
    yield {key: contract[key] for key in ("customer", "metering_day", "start_on", "bill_from", "payment_method")} | {
        "name": "見本 花子",
        "email": "",
        "address": f"見本町{contract['customer']}",
        "plan": plan,
        "size": size,
        "options": " ".join(code for code, _, end in contract["options"] if not end),
        "paper": "yes" if contract["paper"] else "",
        **(ACCOUNT if contract["payment_method"] == "debit" else {}),
    }


def request_rows(contract):
    requests = [
        (day, "change_size", size, "") if plan == before else (day, "change_plan", plan, size)
        for (_, before, _), (day, plan, size) in pairwise(contract["terms"])
    ]
    for code, start, end in contract["options"]:
        requests += [(start, "start_option", code, ""), (end, "end_option", code, "")] if end else []
    requests += [(contract["end_on"], "move_out", "", "")] if contract["end_on"] else []
    for day, request, value, size in sorted(requests):
        yield {
            "request": request,
            "received_on": contract["bill_from"],
            "effective_on": day,
            "value": value,
            "size": size,
        }


def reading_rows(contract):
    for start, end, kwh in contract["readings"]:
        yield {"from": start, "to": end - DAY, "kwh": kwh}


def half_hour_rows(contract):
    for day, slots in contract["half_hours"].items():
        yield {"date": day} | {time: decimal(wh, 3) for time, wh in zip(TIMES, slots, strict=True)}


def billed(book, *, today, folder):
    """By supply point and month, each bill's figures or the reason for its hold."""

    def enter(name, rows_of):
        rows = [{"supply_point": each["supply_point"]} | row for each in book["contracts"] for row in rows_of(each)]
        if rows:
            with_file(name, as_csv(rows))

    today(book["opens_on"])
    command("load_catalog", FIXTURES / "retailer.toml")
    with_file("load_catalog", as_catalog(book["catalog"]), "--accept-unusual")
    enter("import_contracts", contract_rows)
    first_run, second_run = book["billing_days"]
    today(max(contract["bill_from"] for contract in book["contracts"]))
    enter("import_requests", request_rows)
    today(second_run)
    with_file("import_prices", spot_summary(book["prices"]))
    enter("import_usage", half_hour_rows)
    enter("import_usage", reading_rows)
    for contract in book["contracts"]:
        for start, end, kwh in contract["agreed"]:
            point = SupplyPoint.objects.get(number=contract["supply_point"])
            agreed = {"start_on": start, "end_on": end, "kwh": Decimal(kwh), "accept_unusual": True}
            agree_usage(supply_point=point, **agreed, by="staff", reason="計器の故障")

    today(first_run)
    command("run_billing")
    debit_day = due_on({"due_days": 10}, first_run)
    command("export_debits", folder / "debits", "--on", debit_day)
    failures = {contract["customer"]: "1" for contract in book["contracts"] if not contract["debit_succeeds"]}
    (folder / "result").write_bytes(debit_result((folder / "debits").read_bytes(), failures))
    today(second_run)
    command("import_payments", folder / "result")
    command("run_billing")
    bills = {
        (bill["supply_point"], bill["month"]): {key: bill[key] for key in FIGURES}
        for bill in command("export_bills").records
    }
    return bills | {(hold["supply_point"], hold["month"]): hold["reason"] for hold in command("export_holds").records}
