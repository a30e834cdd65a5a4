"""Half-hourly usage up to yesterday: a household's habits, times the season, the day's weather and some chance."""

import math
from collections.abc import Iterator
from datetime import timedelta
from functools import cache
from random import Random

from django.db import transaction

from kenshin.common import locks
from kenshin.contracts.models import Contract, Terms
from kenshin.metering.models import SLOTS, Source
from kenshin.metering.operations import NewDay, record_days
from kenshin.runtime.sample.state import Habit, Sample
from kenshin.runtime.sample.weather import extra_load

# Each peak of a day is its hour, its width in hours, and its height over the load that is always on.
_HABITS = {
    "commuter": ((7, 0.8, 2.6), (21, 1.8, 4.0)),
    "family": ((6.75, 0.9, 3.2), (16, 2.0, 1.0), (19.5, 1.9, 4.2)),
    "at home": ((7.5, 1.1, 2.2), (12.5, 2.2, 1.8), (18.5, 2.0, 3.0)),
    "night owl": ((10, 1.2, 1.5), (23, 2.2, 3.6)),
    "weekend": ((8.75, 1.3, 2.4), (13, 2.2, 2.0), (19.5, 2.2, 3.8)),
    "all-electric": ((3.5, 1.1, 11.0), (7, 0.8, 3.0), (19.5, 1.9, 4.2)),
    "shop": ((11.5, 1.8, 4.0), (15, 2.0, 3.0), (18.5, 1.6, 4.0)),
    "workshop": ((10, 1.3, 14.0), (15, 1.6, 15.0)),
    "away": (),
}
_WEEKDAY_HABITS = ("commuter", "commuter", "family", "family", "at home", "night owl")
_LEVEL_STEP = 1.06


@transaction.atomic
def fill(sample: Sample) -> None:
    locks.SUPPLY_POINTS.take()
    source = Source.objects.create(name="half-hours.csv")
    amperes = dict(Terms.objects.values_list("contract_id", "amperes"))
    for contract in Contract.objects.select_related("supply_point").order_by("id"):
        if days := list(_days(sample, contract, amperes[contract.pk])):
            record_days(days, source=source)
    _half_hours.cache_clear()


def _days(sample: Sample, contract: Contract, amperes: int) -> Iterator[NewDay]:
    random, number = sample.random, contract.supply_point.number
    household = Habit(random.choice(_WEEKDAY_HABITS), "weekend", amperes * random.uniform(150, 270))
    weekday_habit, weekend_habit, mild_wh = sample.habits.get(number, household)
    sensitivity, days_away = random.uniform(0.6, 1.3), 0
    for offset in range((min(contract.end_on or sample.today, sample.today) - contract.bill_from).days):
        day = contract.bill_from + timedelta(days=offset)
        if (number, day) in sample.silent_days:
            continue
        days_away = days_away - 1 if days_away else random.randint(2, 5) if random.random() < 0.007 else 0
        wh = mild_wh * (1 + sensitivity * extra_load(contract.area, day)) * random.uniform(0.87, 1.13)
        if days_away or (day.weekday() >= 5 and weekend_habit == "away"):
            habit, wh = "away", mild_wh * 0.3
        elif day.weekday() >= 5:
            habit, wh = weekend_habit, wh * 1.15
        else:
            habit = weekday_habit
        yield NewDay(number, day, *_half_hours(habit, round(math.log(wh, _LEVEL_STEP)), random.randrange(12)))


@cache
def _half_hours(habit: str, level: int, variant: int) -> tuple[str, int]:
    """A day's slots and their sum. Days share a few thousand of these, which is far quicker than drawing each slot."""
    random = Random(f"{habit} {level} {variant}")
    shift = random.uniform(-0.6, 0.6)

    def load(hour: float) -> float:
        return 1 + sum(
            height * math.exp(-((((hour - shift - at + 12) % 24 - 12) / width) ** 2) / 2)
            for at, width, height in _HABITS[habit]
        )

    loads = [load(slot / 2) * random.uniform(0.75, 1.25) for slot in range(SLOTS)]
    scale = _LEVEL_STEP**level / sum(loads)
    slots = [round(share * scale / 10) * 10 for share in loads]
    return "{" + ",".join(map(str, slots)) + "}", sum(slots)
