"""What goes into a rating and what comes out. Prices include tax; a range of days excludes its end."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Required, TypedDict, TypeVar

from kenshin.tariffs.rating.sizes import CHOICES, NO_SIZE, Size

if TYPE_CHECKING:
    from kenshin.tariffs.rating.charge import Charge

_Kind = TypeVar("_Kind", bound="Charge")
# Whole yen a month, or a table with `percent` and perhaps `cap`, or with `per_kwh`.
Discount = int | Mapping[str, Any]


class Tier(NamedTuple):
    up_to: int | None
    price: Decimal


class Needs(NamedTuple):
    """What a charge needs besides totals. Without `no_gaps`, equal weights stand in when a half-hour is missing."""

    half_hours: bool = False
    no_gaps: bool = False
    spot_prices: bool = False


@dataclass(frozen=True, slots=True)
class Prices:
    """One version of a plan, whose figures make its ordered tuple of `charges`.

    `base` is the base charge by amperes, if it goes by them. `figures` has the charges' other keys, as they are
    stored. `names` holds the printed name of each of its adjustments and options.
    """

    id: int
    plan: str
    effective_on: date
    base: Mapping[int, Decimal]
    tiers: Sequence[Tier]
    tier_proration: str = "cumulative"
    minimum: Decimal | None = None
    adjustments: Sequence[str] = ()
    discounts: Mapping[str, Discount] = field(default_factory=dict)
    fees: Mapping[str, int] = field(default_factory=dict)
    names: Mapping[str, str] = field(default_factory=dict)
    figures: Mapping[str, Any] = field(default_factory=dict)
    addons: Mapping[str, int] = field(default_factory=dict)
    size_unit: str = "amperes"
    area: str = ""
    starts: str = "on_date"
    proration: str = "period"
    charges: tuple["Charge", ...] = field(init=False, compare=False, repr=False)
    needs: Needs = field(init=False, compare=False, repr=False)
    sizes: tuple[Size, ...] = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        """`sizes` are those that a contract on it can have: `NO_SIZE` alone where the plan takes none."""
        from kenshin.tariffs.rating.charges import KINDS  # Each kind's module imports this one.

        charges = tuple(charge for kind in KINDS if (charge := kind.of(self)))
        asked = [Size(self.size_unit, value) for value in CHOICES.get(self.size_unit, ())]
        sizes = tuple(size for size in asked if all(charge.has_price_for(size) for charge in charges))
        object.__setattr__(self, "charges", charges)
        object.__setattr__(self, "needs", Needs(*map(any, zip(*(each.needs() for each in charges), strict=True))))
        object.__setattr__(self, "sizes", sizes if asked else (NO_SIZE,))

    def charge(self, kind: type[_Kind]) -> _Kind | None:
        return next((charge for charge in self.charges if isinstance(charge, kind)), None)


@dataclass(frozen=True, slots=True)
class Factors:
    """The yen per kWh that go by bill month. An unknown levy is None, and an unknown unit is absent.

    `block_units` has each adjustment with a figure of its own for a minimum-charge block, or None if it is unknown.
    """

    levy: Decimal | None
    subsidy: Decimal = Decimal(0)
    units: Mapping[str, Decimal] = field(default_factory=dict)
    block_units: Mapping[str, Decimal | None] = field(default_factory=dict)


class Rules(NamedTuple):
    """The numbers of the general terms that a bill depends on."""

    irregular_period_days: int
    due_days: int
    tax_percent: int
    due_day_of_month: int | None = None
    first_counts_as_previous_month: bool = False


class Period(NamedTuple):
    """From one metering day up to the next. Its bill month is the month whose reading closes it."""

    month: date
    start_on: date
    end_on: date


class Segment(NamedTuple):
    """Days on one version at one size. `metered` is the kWh from the bill's first day up to `end_on`.

    Read the size from `size`. `amperes` is 0 unless the plan goes by them, and `capacity` is the kVA or kW, asked for
    or measured. `measures` are what `half_hours.measures_of` gives, for a version that needs half-hours.
    """

    start_on: date
    end_on: date
    prices: Prices
    amperes: int
    metered: Decimal
    capacity: Decimal | int = 0
    measures: Mapping[str, Any] = MappingProxyType({})

    @property
    def size(self) -> Size:
        return Size(self.prices.size_unit, self.amperes or self.capacity)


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
    """One line of a bill with the operands of its arithmetic, in the form in which it is stored.

    `operands` holds those that are peculiar to its kind. `working` is the arithmetic in Japanese; see `lines.worded`.
    """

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
    operands: Mapping[str, Any]
    label_en: str
    working: str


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
    """A levy, an adjustment unit or a spot price is unknown. It is never taken as zero."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code
