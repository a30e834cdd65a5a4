"""What goes into a rating and what comes out. Prices include tax; a range of days excludes its end."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple, Required, TypedDict


class Tier(NamedTuple):
    up_to: int | None
    price: Decimal


@dataclass(frozen=True, slots=True)
class Prices:
    """One version of a plan. `names` holds the printed name of each of its adjustments and discounts."""

    id: int
    plan: str
    effective_on: date
    base: Mapping[int, Decimal]
    tiers: Sequence[Tier]
    tier_proration: str = "cumulative"
    minimum: Decimal | None = None
    adjustments: Sequence[str] = ()
    discounts: Mapping[str, int] = field(default_factory=dict)
    fees: Mapping[str, int] = field(default_factory=dict)
    names: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Factors:
    """The yen per kWh that go by bill month. An unknown levy is None, and an unknown unit is absent."""

    levy: Decimal | None
    subsidy: Decimal = Decimal(0)
    units: Mapping[str, Decimal] = field(default_factory=dict)


class Rules(NamedTuple):
    """The numbers of the general terms that a bill depends on."""

    irregular_period_days: int
    due_days: int
    tax_percent: int


class Period(NamedTuple):
    """From one metering day up to the next. Its bill month is the month whose reading closes it."""

    month: date
    start_on: date
    end_on: date


class Segment(NamedTuple):
    """Days on one version at one contract current. `metered` is the kWh from the bill's first day up to `end_on`."""

    start_on: date
    end_on: date
    prices: Prices
    amperes: int
    metered: Decimal


class Carried(NamedTuple):
    """An amount from outside the period, such as a mid-term fee or late interest."""

    kind: str
    label: str
    amount: int
    taxable: bool


class Supply(NamedTuple):
    """Everything about one contract that one bill depends on. No `fee_for` means that the bill bears no fee."""

    period: Period
    segments: Sequence[Segment]
    options: Sequence[str] = ()
    fee_for: Sequence[str] = ()
    carried: Sequence[Carried] = ()


class Line(TypedDict, total=False):
    """One line of a bill with the operands of its arithmetic, in the form in which it is stored."""

    kind: Required[str]
    label: Required[str]
    amount: Required[str]
    segment: int
    code: str
    days: int
    of_days: int
    quantity: int
    unit_price: str
    halved: bool
    above: int
    up_to: int | None
    before: str
    taxable: bool


class Rating(NamedTuple):
    kwh: int
    charge: int
    levy: int
    fees: int
    other: int
    total: int
    tax: int
    lines: list[Line]


class MissingFactor(Exception):
    """A levy or an adjustment unit is unknown. It is never taken as zero."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code
