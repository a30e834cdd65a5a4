"""Small plans that go by half-hours, whose bills can be worked out in the head, and usage for them."""

from datetime import date

from django.db import transaction

from kenshin.billing import stored
from kenshin.billing.models import Bill
from kenshin.common.calendar import days_from
from kenshin.metering.models import Source
from kenshin.metering.operations import NewDay, agree_usage, record_days
from kenshin.tariffs.queries import Catalog
from tests.factories import FIXTURES, add_contract, command, with_file

PLANS = {
    "peak": ("demand", 'base = { per_unit = "1000.00" }\ntiers = [{ price = "30.00" }]'),
    "night": (
        "none",
        'bands = [{ name = "昼", hours = ["08:00-20:00"], price = "40.00" }, { name = "夜", price = "20.00" }]',
    ),
    "season": (
        "kw",
        'seasons = { summer = ["07-01..09-30"] }\n'
        'bands = [{ name = "夏", season = "summer", price = "20.00" }, { name = "他", price = "10.00" }]',
    ),
    "spot": ("none", 'spot = { loss_percent = "0" }'),
    "shop": ("kva", 'base = { per_unit = "300.00" }\ntiers = [{ price = "30.00" }]'),
}
day = date.fromisoformat


def load_plans():
    plans = "".join(
        f'[plans.{code}]\nname = "{code}"\narea = "tokyo"\nsize = "{size}"\n'
        f"[[plans.{code}.versions]]\neffective_on = 2023-01-01\n{figures}\n"
        for code, (size, figures) in PLANS.items()
    )
    command("load_catalog", FIXTURES / "retailer.toml")
    with_file("load_catalog", f'{plans}[levy]\n2023 = "1.00"\n2024 = "1.00"\n2025 = "1.00"', "--accept-unusual")


def contract_on(plan, n=1, size="", **changes):
    """Read on the 10th, and by default supplied from 2024-06-10."""
    return add_contract(n, plan=plan, amperes=size, payment_method="card", **{"start_on": "2024-06-10"} | changes)


@transaction.atomic
def meter(contract, first, end=None, *, wh=100, at=None, standing="confirmed"):
    """Give each day from `first` up to `end` that many Wh in each half-hour, but for those in `at`, by slot."""
    slots = [(at or {}).get(slot, wh) for slot in range(48)]
    days = days_from(day(first), day(end)) if end else [day(first)]
    new = [NewDay.of(contract.supply_point.number, each, slots) for each in days]
    record_days(new, source=Source.objects.create(name="meter"), standing=standing)


def agree(contract, first, end, kwh):
    days = {"start_on": day(first), "end_on": day(end)}
    agree_usage(supply_point=contract.supply_point, **days, kwh=kwh, by="staff", reason="Meter fault")


def supplies(contract):
    """What each of its current bills was rated from, by month."""
    bills, prices = Bill.objects.current().periodic().filter(contract=contract).order_by("month"), Catalog().prices
    return {f"{bill.month:%Y-%m}": stored.supply_of(bill.month, bill.inputs, prices) for bill in bills}


def powers(contract):
    return {month: supply.segments[-1].capacity for month, supply in supplies(contract).items()}
