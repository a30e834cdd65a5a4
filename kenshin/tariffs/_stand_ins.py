"""The half-hours and spot prices that a quote is rated on, with what stands in where they are not known."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from django.db.models import Max
from django.utils.translation import gettext as _

from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.tariffs.household import PastPeriod
from kenshin.tariffs.models import Area, SpotDay
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.half_hours import SLOTS, measures_of, weights_of

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers

# Each hour's share of a day in thousandths, from midnight. It is an illustration of ours, and comes from no survey.
TYPICAL_DAY = (33, 28, 26, 25, 25, 28, 38, 48, 46, 40, 37, 37, 39, 38, 37, 38, 41, 48, 58, 63, 64, 61, 56, 46)
YEAR = timedelta(weeks=52)  # So that the day of the week is the same.
YEARS_LOOKED_BACK = 2
RECENT_DAYS = 28


class Measured(NamedTuple):
    measures: dict[str, Any]
    notes: list[str]


def measure(prices: Prices, past: PastPeriod, *, kwh: Decimal, catalog: Catalog) -> Measured:
    """The bands and spot prices are those of the days of `past`."""
    wh, notes = _half_hours(past)
    if past.wh is None and not prices.needs.no_gaps:
        notes = []  # Seasons go by whole days, so the shape of the day that stands in changes nothing.
    spot_sen = None
    if prices.needs.spot_prices:
        spot_sen, said = _spot_prices(prices.area, past, catalog)
        notes += said
    weights = weights_of(prices, start_on=past.start_on, end_on=past.end_on, wh=wh, agreed=False, spot_sen=spot_sen)
    return Measured(measures_of(prices, weights, kwh=Fraction(kwh)), notes)


def _half_hours(past: PastPeriod) -> tuple["Integers", list[str]]:
    import numpy as np

    if past.wh is not None:
        days = past.wh.reshape(-1, SLOTS).copy()
        whole = days.min(axis=1) >= 0
        notes = [_("Prices by time of day or season are worked out on your own half-hours.")]
        if whole.all():
            return past.wh, notes
        if whole.any():
            days = np.where(days < 0, days[whole].sum(axis=0) // whole.sum(), days)
            return days.ravel(), [*notes, _("A missing half-hour is taken as your average at that time of day.")]
    note = _(
        "Where we do not have your half-hours, a typical home's day stands in, with peaks in the morning and evening. "
        "It is our own illustration and not survey data, so prices by time of day may come out otherwise for you."
    )
    return np.tile(np.repeat(TYPICAL_DAY, 2), (past.end_on - past.start_on).days), [note]


def _spot_prices(area: str, past: PastPeriod, catalog: Catalog) -> tuple["Integers", list[str]]:
    import numpy as np

    sen = catalog.spot(area, past.start_on, past.end_on).sen
    notes = [_("Market prices are those of days gone by. Those to come may be far higher or lower.")]
    days = (past.start_on, past.end_on) if sen.min() >= 0 else ()  # A stand-in may be from any day.
    if catalog.has_invented_prices(area, *days):
        notes.append(_("Some market prices were invented for the demo, and are not the exchange's."))
    if sen.min() >= 0:
        return sen, notes
    for years in range(1, YEARS_LOOKED_BACK + 1):
        earlier = catalog.spot(area, past.start_on - years * YEAR, past.end_on - years * YEAR).sen
        if ((sen < 0) & (earlier >= 0)).any():
            sen = np.where(sen < 0, earlier, sen)
            notes.append(_("Where a market price is not known, that of the same week of an earlier year stands in."))
        if sen.min() >= 0:
            return sen, notes
    recent, last_day = _recent_mean(area, catalog)
    message = _("Other unknown market prices are the average, by time of day, of the %(days)s days through %(day)s.")
    notes.append(message % {"days": RECENT_DAYS, "day": format_day(last_day)})
    return np.where(sen < 0, np.tile(recent, len(sen) // SLOTS), sen), notes


def _recent_mean(area: str, catalog: Catalog) -> tuple["Integers", date]:
    if last_day := SpotDay.objects.filter(area=area).exclude(total=None).aggregate(last=Max("day"))["last"]:
        days = catalog.spot(area, last_day - (RECENT_DAYS - 1) * DAY, last_day + DAY).sen.reshape(-1, SLOTS)
        return days.clip(min=0).sum(axis=0) // (days >= 0).sum(axis=0), last_day
    message = _("No market prices are known for the %(area)s area yet, so this plan cannot be estimated.")
    raise Refusal("missing_factor", message % {"area": Area(area).label})
