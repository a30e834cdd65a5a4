"""A contract's last year of whole periods, as a quote takes it."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from kenshin.billing._past_months import own_past_bills, past_months
from kenshin.billing.models import Bill
from kenshin.billing.stored import supply_of
from kenshin.common.calendar import add_months
from kenshin.contracts.models import Contract
from kenshin.metering.half_hours import MeterDays, MeterHalfHours, read_rows
from kenshin.metering.models import Reading
from kenshin.tariffs.household import PastPeriod
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import MAX_MONTHS
from kenshin.tariffs.rating.sizes import contract_power


class BilledPeriod(NamedTuple):
    month: date
    kwh: int
    start_on: date
    end_on: date


def last_year(contract: Contract, *, first_month: date, catalog: Catalog) -> list[BilledPeriod]:
    """In the order in which their seasons come round."""
    months = list(past_months([contract.pk], catalog=catalog)[contract.pk].values())[: MAX_MONTHS + 1]
    whole = [BilledPeriod(one.month, one.kwh, one.start_on, one.end_on) for one in months if one.is_whole]
    year = [period for period in whole if period.month > add_months(whole[0].month, -MAX_MONTHS)]
    return sorted(year, key=lambda period: (period.month.month - first_month.month) % 12)


def with_half_hours(contract: Contract, periods: list[BilledPeriod]) -> list[PastPeriod]:
    """Usage is agreed because the meter was wrong, so a period that has agreed usage gets no half-hours."""
    days = MeterDays(
        supply_point_id=contract.supply_point_id,
        start_on=min(period.start_on for period in periods),
        end_on=max(period.end_on for period in periods),
    )
    half_hours = MeterHalfHours(days, read_rows([days])[0])
    readings = Reading.objects.filter(supply_point=contract.supply_point_id, standing="agreed").order_by("revision")
    agreed = {(start_on, end_on): kwh for start_on, end_on, kwh in readings.values_list("start_on", "end_on", "kwh")}
    past = []
    for _month, _kwh, start_on, end_on in periods:
        is_agreed = any(kwh is not None and first < end_on and start_on < end for (first, end), kwh in agreed.items())
        past.append(PastPeriod(start_on, end_on, wh=None if is_agreed else half_hours.wh(start_on, end_on)))
    return past


def last_contract_power(contract: Contract, *, catalog: Catalog) -> Decimal | None:
    """That of its latest bill, if it was measured. It also rests on peaks from before Kenshin had half-hours.

    Before our first bill, it is the highest peak on the earlier system's last twelve.
    """
    if not (bill := Bill.objects.periodic().current().filter(contract=contract).order_by("month").last()):
        past = own_past_bills().filter(contract=contract).order_by("-month")[:MAX_MONTHS]
        peak = max(filter(None, past.values_list("peak_kw", flat=True)), default=None)
        return peak and contract_power(int(peak * 500))  # The Wh of a half-hour at that power.
    supply = supply_of(bill.month, bill.inputs, catalog.prices)
    size = supply.segments[-1].size if supply else None
    return Decimal(size.value) if size and size.unit == "demand" else None
