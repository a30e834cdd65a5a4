"""What the catalog's rules need to know about contracts and bills, which lie in packages above this one."""

from datetime import date
from typing import Protocol

from kenshin.tariffs.models import Plan


class Book(Protocol):
    def has_customers(self, plan: Plan, *, from_on: date) -> bool:
        """Whether any contract is on the plan on that day or a later one."""

    def has_bills(self, *, area: str, metering_day: int, from_on: date) -> bool:
        """Whether a bill of that district reaches that day."""
