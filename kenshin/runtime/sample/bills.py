"""A bill run on each day on which a bill fell ready, and one today."""

from datetime import date

from kenshin.billing.operations import run_billing
from kenshin.common.calendar import DAY, add_months, month_of
from kenshin.contracts.models import Contract
from kenshin.runtime.sample.payments import collect_debits
from kenshin.runtime.sample.shapes import month_joined
from kenshin.runtime.sample.state import Sample, analyze
from kenshin.tariffs.queries import Catalog


def fill(sample: Sample) -> None:
    """Debits go between the runs once one can earn a discount. Those from last month on wait for the corrections."""
    earning_from, last_month = add_months(month_joined(sample), 1), add_months(month_of(sample.today), -1)
    days = billing_days(sample)
    for day in [day for day in days if day < earning_from]:
        run_billing(today=day)
    analyze()
    collect_debits(sample, before=min(earning_from, last_month))
    analyze()
    for day in [day for day in days if day >= earning_from]:
        collect_debits(sample, before=min(day, last_month))
        run_billing(today=day)


def billing_days(sample: Sample) -> list[date]:
    catalog, days = Catalog(), {sample.today}
    for contract in Contract.objects.all():
        end_on = contract.end_on or sample.today + DAY
        periods = catalog.district(contract.area, contract.metering_day).periods(contract.bill_from, end_on)
        days |= {min(period.end_on, end_on) for period in periods}
    return sorted(day for day in days if day <= sample.today)
