"""Whom a quote is for, and the size that their contract would have on a plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from math import ceil
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import in_language, listed
from kenshin.tariffs.models import Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.sizes import CHOICES, NO_SIZE, Size, contract_power

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers

# Where nothing tells the size. A profile cannot: it is an average, and a real home's peaks are several times as high.
KWH_FOR_EACH_KW, LEAST_ASSUMED_KW = 100, 2


class PastPeriod(NamedTuple):
    """The days on which one month's kWh were used. `wh` has their half-hours, with `MISSING` in each gap."""

    start_on: date
    end_on: date
    wh: "Integers | None" = None


@dataclass(frozen=True, kw_only=True)
class Household:
    """`kwh` has a figure for each bill month from `first_month` on, which is this month unless it is given.

    Give `amperes` or `size`, or neither. `past` has an entry for each figure of `kwh`, or is empty. `contract_power`
    is the measured one, where it is known. Without a `service`, a size in kW means power, and any other lighting.
    `bills_had` and `debited` are those of `ExpectedOptions`, for a customer who has had bills.
    """

    kwh: Sequence[Decimal | int]
    amperes: int = 0
    size: Size = NO_SIZE
    service: str = ""
    past: Sequence[PastPeriod | None] = ()
    contract_power: Decimal | None = None
    first_month: date | None = None
    options: Sequence[str] = ()
    bills_had: Mapping[str, int] = field(default_factory=dict)
    debited: bool = False
    metering_day: int = 0
    payment_method: str = "debit"
    paper: bool = False

    @property
    def own_size(self) -> Size:
        return Size("amperes", self.amperes) if self.amperes else self.size

    def takes(self, plan: Plan) -> bool:
        """Lighting and power are separate supplies, so neither can stand in for the other."""
        return plan.service == (self.service or ("power" if self.own_size.unit == "kw" else "lighting"))


class QuotedSize(NamedTuple):
    """`note` says what the size rests on, unless it is the household's own."""

    size: Size
    note: str = ""


def goes_by_half_hours(plan: Plan, catalog: Catalog) -> bool:
    """Whether a household's own half-hours can change its quote."""
    return plan.size == Plan.SizeUnit.DEMAND or any(prices.needs.half_hours for prices in catalog.published[plan.pk])


def size_on(plan: Plan, prices: Prices, household: Household) -> QuotedSize:
    """Raises `Refusal` if the plan is not sold at the household's size."""
    own, unit = household.own_size, prices.size_unit
    if unit == "none":
        return QuotedSize(NO_SIZE)
    if unit == "demand" and own.unit != unit:
        return _contract_power(household)
    if own.unit == unit:
        if unit != "demand" and own not in prices.sizes:
            raise _not_sold(plan, prices, own)
        return QuotedSize(own)
    if own.unit in CHOICES:
        message = _("%(plan)s is quoted at %(size)s. 10 A, 1 kVA and 1 kW count as the same size, rounded up.")
        least = Size(unit, ceil(own.units * 10 if unit == "amperes" else own.units))
        if least not in prices.sizes:
            raise _not_sold(plan, prices, least)
    else:
        message = _("%(plan)s is quoted at %(size)s, a guess from your usage. Your equipment may need another size.")
        needed = max(_assumed_kw(household), _contract_power(household).size.units)
        least = next((size for size in prices.sizes if size.units >= needed), prices.sizes[-1])
        if least.units < _assumed_kw(household):
            raise _not_sold(plan, prices, Size(unit, needed * 10 if unit == "amperes" else needed))
    return QuotedSize(least, message % {"plan": plan, "size": in_language(*least.words)})


def _contract_power(household: Household) -> QuotedSize:
    """One figure for every month, because a peak sets the contract power for a year."""
    peak = max((int(past.wh.max()) for past in household.past if past and past.wh is not None), default=-1)
    if household.contract_power or peak >= 0:
        kw = household.contract_power or contract_power(peak)
        message = _(
            "Measured contract power is taken as %(size)s, from the largest half-hour in your usage. "
            "A higher peak would raise it for 12 months."
        )
    else:
        kw = _assumed_kw(household)
        message = _(
            "Measured contract power is assumed to be %(size)s: 1 kW for each %(kwh)s kWh of the largest month, "
            "at least %(least)s kW, and no more than your present size. Your own largest half-hour sets the real one."
        )
    size = Size("demand", kw)
    values = {"size": in_language(*size.words), "kwh": KWH_FOR_EACH_KW, "least": LEAST_ASSUMED_KW}
    return QuotedSize(size, message % values)


def _assumed_kw(household: Household) -> Decimal:
    by_usage = max(LEAST_ASSUMED_KW, ceil(max(household.kwh) / KWH_FOR_EACH_KW))
    return Decimal(min(by_usage, ceil(household.own_size.units) or CHOICES["kw"][-1]))


def sizes_in_words(sizes: Sequence[Size]) -> str:
    """Each current, or the range of kVA or kW, in the active language."""
    shown = [in_language(*size.words) for size in sizes]
    if sizes[0].unit == "amperes" or len(sizes) < 3:
        return listed(shown)
    return _("%(least)s to %(most)s") % {"least": shown[0], "most": shown[-1]}


def _not_sold(plan: Plan, prices: Prices, size: Size) -> Refusal:
    if size.unit == "amperes":
        message = _("%(plan)s is not sold at %(amperes)s A. Choose one of %(sizes)s A.")
        values = {"plan": plan, "amperes": size.amperes, "sizes": listed(str(each.value) for each in prices.sizes)}
        return Refusal("invalid_amperes", message % values, place=("amperes",))
    message = _("%(plan)s is not sold at %(size)s. Its sizes are %(sizes)s.")
    values = {"plan": plan, "size": in_language(*size.words), "sizes": sizes_in_words(prices.sizes)}
    return Refusal("invalid_size", message % values, place=("size",))
