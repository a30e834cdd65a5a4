"""Which spot prices are missing, in the active language."""

from collections.abc import Iterable
from datetime import date

from django.utils.translation import gettext as _

from kenshin.common.text import format_day, in_language, listed
from kenshin.tariffs.models import Area
from kenshin.tariffs.spot.queries import runs_of

_RUNS_NAMED = 4


def days_in_words(days: Iterable[date]) -> str:
    runs = [in_language("〜", " – ").join(map(format_day, sorted(set(run)))) for run in runs_of(days)]
    named = listed(runs[:_RUNS_NAMED])
    return named if len(runs) <= _RUNS_NAMED else _("%(days)s and other days") % {"days": named}


def prices_in_words(area: str, days: Iterable[date]) -> str:
    return _("the %(area)s spot prices for %(days)s") % {"area": Area(area).label, "days": days_in_words(days)}
