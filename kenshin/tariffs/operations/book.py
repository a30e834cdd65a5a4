"""What the catalog's rules need to know about, or do to, contracts and bills, which lie in packages above this one."""

from collections.abc import Iterable
from datetime import date
from typing import Protocol

from kenshin.tariffs.models import MeteringException, Option, Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import Size


class Book(Protocol):
    def has_customers(self, plans: Iterable[Plan], *, from_on: date) -> bool:
        """Whether any contract is on one of the plans on that day or a later one."""

    def had_customers_before(self, plan: Plan, *, day: date) -> bool:
        """Whether a contract entered before that day is on the plan from it, and so was owed notice of a change."""

    def holders_of_size(self, plans: Iterable[Plan], *, size: Size, from_on: date, until: date, today: date) -> int:
        """How many contracts and waiting applications have that size on one of the plans, on any of those days."""

    def follow_plan_end(self, plan: Plan, *, today: date, reason: str) -> None:
        """Bring the terms of those who were told of the plan's end into line with its new date, or with none."""

    def follow_moved_reading(self, moved: MeteringException, *, before: Catalog, today: date) -> None:
        """Move the contract changes that are set for that reading. `before` has the district as it was."""

    def has_option(self, option: Option) -> bool:
        """Whether any contract has ever had the option."""

    def has_bills(self, *, area: str, metering_day: int, from_on: date) -> bool:
        """Whether a bill of that district reaches that day."""

    def billed_kwh(self, plan: Plan, fiscal_year: int) -> int:
        """The kWh on current bills that were supplied on the plan in that fiscal year."""
