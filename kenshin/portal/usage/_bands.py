"""Usage split by band, over days or bills that may have several plans and versions."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.portal.frame.bands import BandLegend, legend_of
from kenshin.tariffs.rating import Prices, Segment
from kenshin.tariffs.rating.charges.bands import BandCharge, share_kwh
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.rating.rounding import half_up


class BandShare(NamedTuple):
    """Number 0 is usage on a version that has no bands."""

    band: BandLegend
    kwh: Decimal | int


class BandKey:
    """The bands of some versions, oldest first. A name keeps one number, and the newest version's are its own."""

    def __init__(self, versions: Sequence[Prices]) -> None:
        numbers: dict[str, int] = {}
        self._bands: dict[int | None, list[BandLegend]] = {}
        for prices in reversed(versions):
            if charge := prices.charge(BandCharge):
                legend = legend_of(charge)
                for band in legend:
                    numbers.setdefault(band.name, next(n for n in count(1) if n not in numbers.values()))
                self._bands[prices.id] = [band._replace(number=numbers[band.name]) for band in legend]
        self._none = BandLegend(number=0, name=_("Not priced by band"))

    def of_half_hours(self, day: date, prices: Prices | None) -> list[BandLegend]:
        """Empty if none of the versions has bands."""
        if prices and (charge := prices.charge(BandCharge)):
            return [self._bands[prices.id][index] for index in charge.timetable.bands_on(day)]
        return [self._none] * SLOTS if self._bands else []

    def of_bill(self, segments: Sequence[Segment], *, kwh: int) -> list[BandShare]:
        """As they were billed. A bill whose `kwh` was corrected without a reissue has no split."""
        if not self._bands:
            return []
        if not segments or half_up(segments[-1].metered) != kwh:
            return [BandShare(self._none, kwh)]
        shares, counted = [], 0
        for segment in segments:
            own = int(half_up(segment.metered)) - counted
            counted += own
            if bands := self._bands.get(segment.prices.id):
                split = share_kwh(segment.measures[BandCharge.code], exact=Fraction(segment.measures["kwh"]), whole=own)
                shares += [BandShare(band, each) for band, each in zip(bands, split, strict=True) if each]
            else:
                shares.append(BandShare(self._none, own))
        return summed(shares)


def summed(shares: Iterable[BandShare]) -> list[BandShare]:
    """One for each band at each of its prices, by number, the older price first."""
    totals: dict[BandLegend, Decimal | int] = defaultdict(int)
    for band, kwh in shares:
        totals[band] += kwh
    return sorted((BandShare(*pair) for pair in totals.items()), key=lambda share: share.band.number)
