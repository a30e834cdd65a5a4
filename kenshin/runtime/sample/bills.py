"""A bill run on each day on which a bill fell ready, and one today."""

from datetime import date

from kenshin.billing.operations import run_billing
from kenshin.common.calendar import DAY
from kenshin.contracts.models import Contract
from kenshin.runtime.sample.state import Sample
from kenshin.tariffs.queries import Catalog


def fill(sample: Sample) -> None:
    for day in billing_days(sample):
        run_billing(today=day)


def billing_days(sample: Sample) -> list[date]:
    catalog, days = Catalog(), {sample.today}
    for contract in Contract.objects.all():
        end_on = contract.end_on or sample.today + DAY
        periods = catalog.district(contract.area, contract.metering_day).periods(contract.bill_from, end_on)
        days |= {min(period.end_on, end_on) for period in periods}
    return sorted(day for day in days if day <= sample.today)
