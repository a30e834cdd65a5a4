"""Which spot prices are missing, in the active language."""

from collections.abc import Iterable, Iterator
from datetime import date

from django.utils.translation import gettext as _

from kenshin.common.text import format_day, in_language, listed
from kenshin.tariffs.models import Area
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.spot.queries import runs_of

_RUNS_NAMED = 4


def days_in_words(days: Iterable[date]) -> str:
    runs = [in_language("〜", " – ").join(map(format_day, sorted(set(run)))) for run in runs_of(days)]
    named = listed(runs[:_RUNS_NAMED])
    return named if len(runs) <= _RUNS_NAMED else _("%(days)s and other days") % {"days": named}


def prices_in_words(area: str, days: Iterable[date]) -> str:
    return _("the %(area)s spot prices for %(days)s") % {"area": Area(area).label, "days": days_in_words(days)}


def prices_to_import(codes: Iterable[str], *, month: date, catalog: Catalog) -> Iterator[str]:
    """A sentence for each of these factors that follows the market, and lacks prices for that bill month."""
    for adjustment in filter(None, map(catalog.adjustments.get, codes)):
        if (market := adjustment.market) and (days := catalog.days_without_prices(market.area, *market.window(month))):
            values = {"name": adjustment, "prices": prices_in_words(market.area, days)}
            yield _("To have %(name)s computed, import %(prices)s.") % values
