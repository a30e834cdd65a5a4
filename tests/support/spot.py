"""Invented spot prices."""

import random
from datetime import date
from uuid import uuid4

from kenshin.common.calendar import days_from
from kenshin.tariffs.spot.operations import store_prices


def invented_day(area: str, day: date) -> list[int]:
    """48 prices in sen, from 5 to 25 yen, always the same for that area and day."""
    return random.Random(f"{area} {day}").choices(range(500, 2500), k=48)


def store_spot(area: str, start_on: date, end_on: date, sen=None):
    """Give each day before `end_on` prices: `sen` is one for every half-hour, a list of 48, or None for invented ones.

    Other prices for a day that has some are its next revision. None in the list is a gap, and keeps what is stored.
    """
    each = [sen] * 48 if isinstance(sen, int) else sen
    prices = {(area, day): each or invented_day(area, day) for day in days_from(start_on, end_on)}
    return store_prices(prices, name="invented.csv", digest=uuid4().hex)


AREAS = ("北海道", "東北", "東京", "中部", "北陸", "関西", "中国", "四国", "九州")
HEADER = ",".join(
    ["受渡日,時刻コード,約定総量(kWh),システムプライス(円/kWh)", *(f"エリアプライス{area}(円/kWh)" for area in AREAS)]
)


def summary(day="2024/07/01", *, tokyo="12.30", codes=range(1, 49), header=HEADER):
    """A day in the exchange's layout. The other areas cost 9.05."""
    rows = [f"{day},{code},14000000,10.00,9.05,9.05,{tokyo}{',9.05' * 6}" for code in codes]
    return "\n".join([header, *rows, ""]).lstrip()
