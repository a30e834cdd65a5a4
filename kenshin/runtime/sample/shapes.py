"""A few customers on each fictional plan, who joined half a year ago. They are numbered after all the others."""

from datetime import date
from itertools import product
from typing import NamedTuple

from kenshin.common.calendar import add_months, month_of
from kenshin.contracts.imports.contracts import import_contracts
from kenshin.contracts.models import Customer
from kenshin.runtime.sample import people
from kenshin.runtime.sample.contracts import METERING_DAYS, customer_row, supply_row
from kenshin.runtime.sample.state import Habit, Sample, import_rows
from kenshin.tariffs.models import Plan

_MONTHS = 6


class _Customers(NamedTuple):
    """A plan's first customer has the first of `sizes`, of `options` and of `_METHODS`, and so on."""

    habit: Habit
    sizes: tuple[str, str, str] = ("", "", "")
    options: tuple[str, str, str] = ("", "", "")


_METHODS = ("debit", "card", "transfer")
_HOME_OPTIONS = ("welcome repair-cover", "welcome", "")
_PLANS = {
    "home-kansai": _Customers(Habit("family", "weekend", 8000), options=_HOME_OPTIONS),
    "home-chugoku": _Customers(Habit("at home", "weekend", 8500), options=_HOME_OPTIONS),
    "home-okinawa": _Customers(Habit("commuter", "weekend", 7000), options=_HOME_OPTIONS),
    "flat-250": _Customers(Habit("family", "weekend", 7500), ("40", "30", "50"), ("welcome", "", "")),
    "shop": _Customers(Habit("shop", "shop", 24_000), ("10", "8", "12")),
    "power": _Customers(Habit("workshop", "away", 22_000), ("7", "5", "9")),
    "night": _Customers(Habit("all-electric", "all-electric", 17_000), options=("all-electric", "all-electric", "")),
    "market": _Customers(Habit("at home", "weekend", 11_000)),
    "market-capped": _Customers(Habit("commuter", "weekend", 8000), ("40", "30", "50")),
}


def month_joined(sample: Sample) -> date:
    return max(sample.first_month, add_months(month_of(sample.today), -_MONTHS))


def fill(sample: Sample) -> None:
    random, areas = sample.random, dict(Plan.objects.values_list("code", "area"))
    month = month_joined(sample)
    wanted = list(product(range(len(_METHODS) if sample.customers > 100 else 1), _PLANS))
    taken = set(Customer.objects.values_list("name", flat=True))
    names = [name for name in people.japanese_names(random, len(taken) + len(wanted)) if name.written not in taken]
    rows = []
    for index, (place, plan) in enumerate(wanted):
        customers, metering_day = _PLANS[plan], METERING_DAYS[index % len(_PLANS) % len(METERING_DAYS)]
        row = customer_row(random, sample.customers + index, names[index], method=_METHODS[place])
        row |= supply_row(random, areas[plan])
        row |= {"email": f"{names[index].latin}@example.com", "plan": plan, "size": customers.sizes[place]}
        row |= {"options": customers.options[place], "metering_day": metering_day}
        rows.append(row | {"start_on": month.replace(day=metering_day)})
        mild_wh = customers.habit.mild_wh * (1, 0.75, 1.25)[place]
        sample.habits[row["supply_point"]] = customers.habit._replace(mild_wh=mild_wh)
    import_rows(import_contracts, "contracts.csv", rows, today=month.replace(day=max(METERING_DAYS)))
