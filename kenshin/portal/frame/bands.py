"""How a plan's bands are shown: the colour of each, and a week's grid of them.

A page links `portal/bands.css`, and includes `portal/pieces/week.html` with a `week`.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

from django.utils import dateformat
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from kenshin.common.text import in_language, listed
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.charges.bands import BandCharge
from kenshin.tariffs.rating.timetable import WEEKDAYS, Timetable

_COLOURS = 8
_YEAR = [date(2024, 1, 1) + timedelta(days=n) for n in range(366)]  # A leap year has every date.


def band_class(index: int) -> str:
    """The CSS class of a version's nth band, from 0. It sets `--band` for a mark and `--band-tint` behind text."""
    return f"k-band-{index % _COLOURS + 1}"


class BandLegend(NamedTuple):
    """The grid shows `number` too, so that colour is never the only sign."""

    number: int
    name: str
    price: str = ""

    @property
    def css_class(self) -> str:
        return band_class(self.number - 1) if self.number else "k-band-0"


class BandRun(NamedTuple):
    """Half-hours in a row on one band. It has no `band` only on a form whose bands leave a gap."""

    band: BandLegend | None
    slots: int
    hours: str


class SeasonGrid(NamedTuple):
    """A day with no runs goes by its day of the week."""

    title: str
    days: list[tuple[str, list[BandRun]]]


class BandWeek(NamedTuple):
    legend: Sequence[BandLegend]
    seasons: list[SeasonGrid]
    holidays: str
    hours: range = range(0, 24, 3)


def week_of(prices: Prices) -> BandWeek | None:
    """None for a version with no bands."""
    if not (charge := prices.charge(BandCharge)):
        return None
    return week_from(charge.timetable, legend=legend_of(charge))


def legend_of(charge: BandCharge) -> list[BandLegend]:
    return [
        BandLegend(
            number=number,
            name=in_language(*band.name),
            price=" / ".join(in_language(*words) for words in band.tiering.prices_in_words()),
        )
        for number, band in enumerate(charge.bands, 1)
    ]


def week_from(timetable: Timetable, *, legend: Sequence[BandLegend]) -> BandWeek:
    """A grid for each mix of seasons that some date has."""
    dates = defaultdict(list)
    for day in _YEAR:
        dates[tuple(f"{day:%m-%d}" in band.dates for band in timetable.bands)].append(day)
    seasons = []
    for mix, days in sorted(dates.items(), reverse=True):
        title = _("All year") if len(dates) == 1 else _spans(days) if any(mix) else _("The rest of the year")
        workday, holiday = (
            list(_runs(timetable._replace(weekly=weekly, national=False, dates=()).bands_on(days[0]), legend))
            for weekly in ((), tuple(WEEKDAYS))
        )
        rows = [
            (str(WEEKDAYS_ABBR[index]), holiday if day in timetable.weekly else workday)
            for index, day in enumerate(WEEKDAYS)
        ]
        national = holiday if timetable.national or holiday == workday else []
        seasons.append(SeasonGrid(title, [*rows, (pgettext("national holidays, short", "Hol."), national)]))
    by_day = any(band.days for band in timetable.bands)
    return BandWeek(legend, seasons, in_language(*timetable.holidays_in_words()) if by_day else "")


def clock_time(slot: int) -> str:
    return f"{slot // 2:02}:{slot % 2 * 30:02}"


def hours_in_words(first_slot: int, last_slot: int) -> str:
    return in_language("〜", "–").join([clock_time(first_slot), clock_time(last_slot + 1)])


def _runs(bands: Sequence[int], legend: Sequence[BandLegend]) -> Iterator[BandRun]:
    start = 0
    for index, run in groupby(bands):
        end = start + len(list(run))
        band = legend[index] if index < len(legend) else None
        yield BandRun(band=band, slots=end - start, hours=f"{clock_time(start)}–{clock_time(end)}")
        start = end


def _spans(days: Sequence[date]) -> str:
    runs = [[day for _n, day in run] for _gap, run in groupby(enumerate(days), lambda p: p[1].toordinal() - p[0])]
    if len(runs) > 1 and (runs[0][0], runs[-1][-1]) == (_YEAR[0], _YEAR[-1]):
        runs = [*runs[1:-1], runs[-1] + runs[0]]  # It crosses New Year.
    style = in_language("n月j日", "j M")
    ends = (dict.fromkeys(dateformat.format(day, style) for day in (run[0], run[-1])) for run in runs)
    return listed(in_language("〜", " to ").join(pair) for pair in ends)
