"""What can be asked for on a contract today. This only decides what is offered: the operations have the last word."""

from collections.abc import Iterable
from datetime import date
from functools import cached_property

from kenshin.contracts import queries
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Application, Contract, Terms
from kenshin.contracts.operations.applications import last_day_to_cool_off
from kenshin.contracts.plan_offers import holdable
from kenshin.contracts.timed_options import TimedOptions
from kenshin.tariffs.models import Option, Plan
from kenshin.tariffs.queries import Catalog

# A notice of cooling-off counts from the day it was sent, so the action outlasts the period by the time of the post.
DAYS_IN_THE_POST = 14


class Situation:
    def __init__(self, contract: Contract, today: date, catalog: Catalog, terms: Iterable[Terms]) -> None:
        """`terms` are the contract's live ones, in order."""
        self.contract, self.today, self.catalog, self._terms = contract, today, catalog, terms
        self.day = max(today, contract.start_on)
        self.runs = contract.is_supplied_on(self.day)

    @classmethod
    def of(cls, contract: Contract, today: date) -> "Situation":
        """One for all the actions that a page asks about."""
        terms = contract.terms.live().select_related("plan").order_by("start_on")
        situation: Situation = vars(contract).setdefault("situation", cls(contract, today, Catalog(), terms))
        return situation

    @classmethod
    def prepare(cls, contracts: Iterable[Contract], today: date, catalog: Catalog) -> None:
        """Let `of` answer without a query for contracts whose live terms and marks are read already."""
        for contract in contracts:
            vars(contract)["situation"] = cls(contract, today, catalog, contract.terms.all())

    @cached_property
    def coming(self) -> list[Terms]:
        """Today's terms, and those scheduled."""
        first, *later = (terms for terms in self._terms if self.day < (terms.end_on or date.max))
        return [first, *(each for each in later if self.contract.is_supplied_on(each.start_on))]

    @property
    def last(self) -> Terms:
        return self.coming[-1]

    @property
    def size_units(self) -> set[str]:
        """Those of today's plan and the scheduled ones."""
        return {terms.plan.size for terms in self.coming}

    @property
    def has_rider(self) -> bool:
        return any(terms.plan.rider_of_id for terms in self.coming)

    @property
    def riders(self) -> list[Plan]:
        return queries.riders_open_to(self.last, self.catalog, on=max(self.day, self.last.start_on))

    @property
    def plans(self) -> list[Plan]:
        return queries.other_plans_open_to(self.last, self.catalog, on=max(self.day, self.last.start_on))

    @cached_property
    def metering_days(self) -> list[date]:
        return queries.metering_days(self.contract, today=self.day, catalog=self.catalog)

    @property
    def options_to_start(self) -> list[Option]:
        barred = {*self.last.options, *self.last.plan.excludes, *self.last.plan.drops}
        options = holdable(self.catalog.options.values())
        return [option for option in options if option.code not in barred and not self._has_run_out(option.code)]

    @property
    def options_to_end(self) -> list[Option]:
        return [self.catalog.options[code] for code in self.last.options if not self._has_run_out(code)]

    def _has_run_out(self, code: str) -> bool:
        if not self.catalog.options[code].ends_after_bills:
            return False
        timed = TimedOptions(list(self._terms), district=district_of(self.contract, self.catalog), catalog=self.catalog)
        return timed.has_run_out(code, on=self.day)

    @property
    def is_billed(self) -> bool:
        return self.contract.mark.billed_until > self.contract.start_on

    @property
    def has_bills_to_come(self) -> bool:
        return self.contract.mark.unbilled_from < (self.contract.end_on or date.max)


def can_cool_off(application: Application | None, today: date) -> bool:
    if not (application and application.has_cooling_off and application.status == Application.Status.ACCEPTED):
        return False
    return (today - (last_day_to_cool_off(application) or today)).days <= DAYS_IN_THE_POST
