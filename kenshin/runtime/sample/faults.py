"""Three things that go wrong with meters, each of which holds one contract's latest bill."""

from datetime import date, timedelta

from kenshin.common.calendar import DAY
from kenshin.contracts.models import Contract
from kenshin.metering.imports.usage import import_usage
from kenshin.runtime.sample.state import Sample, import_rows
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import Period


def fill(sample: Sample) -> None:
    catalog = Catalog()
    running = Contract.objects.filter(end_on=None, start_on__lt=sample.first_month).select_related("supply_point")

    def last_period(contract: Contract) -> tuple[str, Period]:
        district = catalog.district(contract.area, contract.metering_day)
        return contract.supply_point.number, district.period_on(district.period_on(sample.today).start_on - DAY)

    silent, misread, late = map(last_period, running.order_by("-id")[:3])

    number, period = silent
    sample.silent_days |= {(number, period.start_on + timedelta(days=offset)) for offset in (11, 12, 13)}

    number, period = misread  # The meter's running total, entered as the month's usage.
    readings = [_reading(number, period.start_on, period.end_on, kwh=28_417)]

    number, period = late  # The end of the period is on a reading that was taken some days after the metering day.
    start_on, end_on = period.end_on - timedelta(days=9), min(period.end_on + 3 * DAY, sample.today)
    if end_on > period.end_on:
        readings.append(_reading(number, start_on, end_on, kwh=96))
        sample.silent_days |= {(number, start_on + timedelta(days=n)) for n in range((end_on - start_on).days)}

    import_rows(import_usage, "readings.csv", readings, today=sample.today)


def _reading(number: str, start_on: date, end_on: date, *, kwh: int) -> dict[str, object]:
    return {"supply_point": number, "from": start_on, "to": end_on - DAY, "kwh": kwh}
