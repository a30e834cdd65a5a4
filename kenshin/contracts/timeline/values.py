"""What goes into a replay and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Change, Terms
from kenshin.contracts.sizes import stored_size
from kenshin.tariffs.rating.periods import District
from kenshin.tariffs.rating.sizes import Size


class State(NamedTuple):
    """The fields of `Terms` that a change can alter."""

    plan_id: int
    amperes: int
    options: list[str]
    payment_method: str
    bank_account_id: int | None
    paper: bool
    together: bool
    gas: bool
    capacity: Decimal | int = 0

    @classmethod
    def of(cls, terms: Terms) -> "State":
        return cls._make(getattr(terms, name) for name in cls._fields)

    def size_in(self, unit: str) -> Size:
        """`unit` is its plan's."""
        return stored_size(unit, amperes=self.amperes, capacity=self.capacity)


class Opening(NamedTuple):
    """Without a `district`, no timed option is taken to have run out."""

    contract_id: int
    area: str
    start_on: date
    state: State
    district: District | None = None


class Holding(NamedTuple):
    """An option on a contract, known by the change that started it; 0 if the contract opened with it."""

    contract_id: int
    code: str
    origin: int


class Fee(NamedTuple):
    charge_from: date
    amount: int


class Problem(NamedTuple):
    """Why the changes do not fit together. `changes` are those involved, and `holding` the option in the way."""

    refusal: Refusal
    changes: tuple[Change, ...]
    holding: Holding | None = None


@dataclass
class Course:
    """One contract through time.

    `fees` are keyed by (id of the change that ended the option or the supply, option code).
    `lapsed` has the changes that fall after the end of supply, by id.
    `idle` has the ids of those that found the contract already like that.
    `size_units` has each plan's unit of size, by its id.
    """

    start_on: date
    end_on: date | None
    steps: list[tuple[date, State]] = field(default_factory=list)
    fees: dict[tuple[int, str], Fee] = field(default_factory=dict)
    lapsed: dict[int, Change] = field(default_factory=dict)
    idle: set[int] = field(default_factory=set)
    size_units: Mapping[int, str] = field(default_factory=dict, compare=False)

    def state_on(self, day: date) -> State:
        return next((state for since, state in reversed(self.steps) if since <= day), self.steps[0][1])

    def size_unit_on(self, day: date) -> str:
        return self.size_units.get(self.state_on(day).plan_id, "amperes")

    def size_on(self, day: date) -> Size:
        return self.state_on(day).size_in(self.size_unit_on(day))

    def is_supplied_on(self, day: date) -> bool:
        return self.start_on <= day < (self.end_on or date.max)

    def plans_from(self, day: date) -> set[int]:
        """The plans under which there is supply on this day or a later one."""
        days = {max(since, day) for since, _state in self.steps}
        return {self.state_on(each).plan_id for each in days if self.is_supplied_on(each)}

    def priced_by(self, day: date) -> tuple[object, ...]:
        """What a bill for that day rests on."""
        state = self.state_on(day)
        return (state.plan_id, state.amperes, state.capacity, state.options) if self.is_supplied_on(day) else ()


class Timeline(NamedTuple):
    courses: dict[int, Course]
    problems: dict[tuple[object, ...], Problem]
