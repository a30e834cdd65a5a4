"""What a period that is still running needs from half-hours: its contract power, and its measures for a forecast."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from kenshin.billing.run.meters import MeterRequest, Meters
from kenshin.common.calendar import DAY
from kenshin.contracts.districts import district_of
from kenshin.contracts.models import Contract
from kenshin.portal.frame.bands import hours_in_words
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Period, Segment
from kenshin.tariffs.rating.half_hours import MISSING, SLOTS, measures_of, weights_of
from kenshin.tariffs.rating.sizes import contract_power

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers

Slots = Sequence[int | None]


class PowerSoFar(NamedTuple):
    """The largest half-hour yet. It has no `day` if it comes from an earlier system's bill."""

    wh: int
    day: date | None
    slot: int
    provisional: bool

    @property
    def kw(self) -> Decimal:
        return contract_power(self.wh)

    @property
    def kwh(self) -> Decimal:
        return Decimal(self.wh) / 1000

    @property
    def hours(self) -> str:
        return hours_in_words(self.slot, self.slot)


def power_so_far(
    contract: Contract, period: Period, *, end_on: date, provisional: dict[date, Slots], catalog: Catalog
) -> PowerSoFar | None:
    """What the bill run would find now, unless a provisional half-hour of the period is larger."""
    request = MeterRequest(
        contract_id=contract.pk,
        supply_point_id=contract.supply_point_id,
        district=district_of(contract, catalog),
        supplied_from=contract.start_on,
        first=period,
        last=period,
        with_peaks=True,
    )
    found = []
    if peak := Meters([request]).of(contract.pk).peak(month=period.month, end_on=end_on):
        on = date.fromisoformat(peak.stored["day"]) if "day" in peak.stored else None
        found.append(PowerSoFar(wh=peak.wh, day=on, slot=peak.stored.get("slot", 0), provisional=False))
    for day, slots in provisional.items():
        found += [PowerSoFar(wh, day, slot, provisional=True) for slot, wh in enumerate(slots) if wh is not None]
    return max(found, key=lambda one: one.wh, default=None)


def expected_measures(
    segment: Segment, *, kwh: Decimal, period: Period, slots: dict[date, Slots], catalog: Catalog
) -> Segment | None:
    """The segment with its measures, if usage and prices go on as they have in the period. None with no prices.

    `slots` are the period's complete days, and `kwh` is the segment's own.
    """
    import numpy as np

    prices, days = segment.prices, (period.end_on - period.start_on).days
    own = slice(*((day - period.start_on).days * SLOTS for day in (segment.start_on, segment.end_on)))
    wh = _filled(np.array([slots.get(period.start_on + DAY * n, [MISSING] * SLOTS) for n in range(days)]))
    sen = _filled(catalog.spot(prices.area, period.start_on, period.end_on).sen) if prices.needs.spot_prices else None
    if wh is None or (sen is None and prices.needs.spot_prices):
        return None
    weights = weights_of(
        prices,
        start_on=segment.start_on,
        end_on=segment.end_on,
        wh=wh[own],
        agreed=False,
        spot_sen=None if sen is None else sen[own],
    )
    return segment._replace(measures=measures_of(prices, weights, kwh=Fraction(kwh)))


def _filled(values: "Integers") -> "Integers | None":
    """Each gap takes the mean of the others at its time of day. None if some time of day has none."""
    import numpy as np

    by_day = values.reshape(-1, SLOTS)
    known = (by_day >= 0).sum(axis=0)
    return np.where(by_day >= 0, by_day, by_day.clip(min=0).sum(axis=0) // known).ravel() if known.all() else None
