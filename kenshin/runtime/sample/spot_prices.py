"""Made-up spot prices through tomorrow, marked as such: a dip while the sun is up, and a peak after it sets."""

import math
from datetime import date
from random import Random

from kenshin.common.calendar import DAY, add_months, days_from
from kenshin.runtime.sample.state import Sample
from kenshin.runtime.sample.weather import extra_load
from kenshin.tariffs.models import SpotFile
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.spot.operations import store_prices

# The price of a mild night in yen, and the share of it that a clear noon takes off.
_AREAS = {"tokyo": (11.0, 0.5), "kyushu": (9.0, 1.3)}
# The first bills' market adjustment looks this far back.
_MONTHS_BEFORE = 2


def _around(hour: float, *, width: float) -> list[float]:
    return [math.exp(-(((slot / 2 - hour) / width) ** 2) / 2) for slot in range(SLOTS)]


_MORNING, _NOON, _EVENING = _around(7, width=1.2), _around(12, width=2.3), _around(18, width=1.8)


def fill(sample: Sample) -> None:
    days = days_from(add_months(sample.first_month, -_MONTHS_BEFORE), sample.today + 2 * DAY)
    prices = {(area, day): _sen(sample.random, area=area, day=day) for area in _AREAS for day in days}
    store_prices(prices, name="demo.csv", digest=SpotFile.INVENTED)


def _sen(random: Random, *, area: str, day: date) -> list[int]:
    mild_yen, solar = _AREAS[area]
    load, demand = extra_load(area, day), 0.85 if day.weekday() >= 5 else 1
    yen = mild_yen * (1 + 0.4 * load) * demand * random.uniform(0.92, 1.08)
    dip = solar * random.uniform(0.3, 1) * (1 - 0.6 * load) / demand
    peak = (0.3 + 0.5 * load * random.uniform(0.5, 1.6)) * demand
    return [
        max(1, round(100 * yen * (1 + peak * (morning / 2 + evening) - dip * noon) * random.uniform(0.97, 1.03)))
        for morning, noon, evening in zip(_MORNING, _NOON, _EVENING, strict=True)
    ]
