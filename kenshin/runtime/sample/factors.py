"""Made-up trade prices and levies, marked as such, for the months that have no published ones."""

import math

from kenshin.common.calendar import add_months, month_of
from kenshin.runtime.sample.state import Sample
from kenshin.tariffs.models import FuelPrice, Levy


def fill(sample: Sample) -> None:
    prices, levy = FuelPrice.objects.latest("month"), Levy.objects.latest("year")
    month = sample.first_month
    while month <= add_months(month_of(sample.today), 1):
        swing = 1 + 0.08 * math.sin((month.year * 12 + month.month) / 3)
        invented = {
            fuel: round(getattr(prices, fuel) * swing * sample.random.uniform(0.98, 1.02))
            for fuel in ("crude", "lng", "coal")
        }
        FuelPrice.objects.get_or_create(month=month, defaults={**invented, "invented": True})
        Levy.objects.get_or_create(year=add_months(month, -4).year, defaults={"unit": levy.unit, "invented": True})
        month = add_months(month, 1)
