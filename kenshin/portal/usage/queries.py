"""A contract's usage. A supply point's other days are a former or later occupant's, and are never read."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet

from kenshin.billing.first_debits import collected_at_first_debit
from kenshin.billing.run.accounts import TermsRow
from kenshin.billing.run.supplies import Held, spans_of
from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.contracts.districts import district_of, factor_month_of
from kenshin.contracts.models import Contract, PaymentMethod
from kenshin.contracts.timed_options import TimedOptions
from kenshin.metering.models import Standing, UsageDay
from kenshin.payments.models import Debit
from kenshin.portal.usage._measuring import PowerSoFar, Slots, expected_measures, power_so_far
from kenshin.tariffs.option_terms import ExpectedOptions
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.quotes import estimated_factors
from kenshin.tariffs.rating import Period, Prices, Segment, Supply, rate
from kenshin.tariffs.rating.bill import fee_reasons, tier_bounds
from kenshin.tariffs.rating.periods import denominator_of
from kenshin.tariffs.rating.rounding import half_up

# Fewer days than this say too little about a month.
DAYS_TO_FORECAST = 3


class Metered(NamedTuple):
    """`slots` are Wh. A day with a half-hour missing has no `kwh`."""

    kwh: Decimal | None
    slots: list[int | None]
    provisional: bool


class Forecast(NamedTuple):
    kwh: int
    yen: int | None


def own_days(contract: Contract) -> QuerySet[UsageDay]:
    days = UsageDay.objects.filter(supply_point=contract.supply_point_id)
    return days.filter(day__gte=contract.start_on, day__lt=contract.end_on or date.max)


def metered(contract: Contract, start_on: date, end_on: date) -> dict[date, Metered]:
    """Each day's last confirmed revision, or failing that its last provisional one."""
    days = own_days(contract).filter(day__gte=start_on, day__lt=end_on).order_by("day", "standing", "-revision")
    return {
        one.day: Metered(None if one.wh is None else kwh_of(one.wh), one.slots, one.standing == Standing.PROVISIONAL)
        for one in days.distinct("day")
    }


def kwh_of(wh: int) -> Decimal:
    return Decimal(wh) / 1000


@dataclass(frozen=True)
class PeriodUsage:
    """The supplied days of one metering period."""

    contract: Contract
    period: Period
    days: dict[date, Decimal | None]
    provisional: set[date]
    supply: Supply | None
    catalog: Catalog
    slots: dict[date, Slots] = field(default_factory=dict)

    @classmethod
    def of(cls, contract: Contract, period: Period, catalog: Catalog) -> "PeriodUsage":
        start_on, end_on = max(period.start_on, contract.start_on), min(period.end_on, contract.end_on or date.max)
        found = metered(contract, start_on, end_on)
        supplied = (start_on + DAY * n for n in range((end_on - start_on).days))
        days = {day: found[day].kwh if day in found else None for day in supplied}
        provisional = {day for day in found if found[day].provisional}
        return cls(
            contract=contract,
            period=period,
            days=days,
            provisional=provisional,
            supply=_supply(contract, period, start_on, end_on, catalog),
            catalog=catalog,
            slots={day: one.slots for day, one in found.items()},
        )

    @property
    def first_day(self) -> date:
        return min(self.days)

    @property
    def last_day(self) -> date:
        return max(self.days)

    @property
    def known(self) -> dict[date, Decimal]:
        return {day: kwh for day, kwh in self.days.items() if kwh is not None}

    @property
    def so_far(self) -> Decimal:
        return sum(self.known.values(), Decimal(0))

    @property
    def bounds(self) -> list[int]:
        """The kWh at which the price steps up. Where the prices change within the period, no one figure says that."""
        if not self.supply or len(self.supply.segments) > 1:
            return []
        of_days = denominator_of(self.supply, self.catalog.rules)
        return [bound for bound in tier_bounds(self.supply.segments[0].prices, len(self.days), of_days) if bound]

    @property
    def versions(self) -> list[Prices]:
        return [segment.prices for segment in self.supply.segments] if self.supply else []

    def prices_on(self, day: date) -> Prices | None:
        return next((one.prices for one in self.supply.segments if day < one.end_on), None) if self.supply else None

    @cached_property
    def power(self) -> PowerSoFar | None:
        """The contract power, on a plan that measures it."""
        if not any(prices.size_unit == "demand" for prices in self.versions):
            return None
        provisional = {day: self.slots[day] for day in sorted(self.provisional)}
        return power_so_far(
            self.contract, self.period, end_on=self.last_day + DAY, provisional=provisional, catalog=self.catalog
        )

    def forecast(self) -> Forecast | None:
        """If the other days use what the known ones did on average."""
        if len(self.known) < DAYS_TO_FORECAST:
            return None
        daily = self.so_far / len(self.known)
        return Forecast(int(half_up(daily * len(self.days))), self._price(daily))

    def _price(self, daily: Decimal) -> int | None:
        if not self.supply:
            return None
        segments, before, known = [], Decimal(0), self.known
        slots = {day: self.slots[day] for day in known if day in self.slots}
        for segment in self.supply.segments:
            so_far = [kwh for day, kwh in known.items() if day < segment.end_on]
            reached = sum(so_far) + daily * ((segment.end_on - self.first_day).days - len(so_far))
            one: Segment | None = segment
            if segment.prices.needs.half_hours:
                one = expected_measures(
                    segment, kwh=reached - before, period=self.period, slots=slots, catalog=self.catalog
                )
            if one and one.prices.size_unit == "demand":
                one = one._replace(capacity=self.power.kw) if self.power else None
            if one is None:
                return None
            segments.append(one._replace(metered=reached))
            before = reached
        month = factor_month_of(self.contract, self.period.month, self.catalog)
        try:
            each = [estimated_factors(one.prices, month, self.catalog)[0] for one in segments]
        except Refusal:
            return None
        factors = replace(
            each[0],
            units={code: unit for one in each for code, unit in one.units.items()},
            block_units={code: unit for one in each for code, unit in one.block_units.items()},
        )
        return rate(self.supply._replace(segments=segments), factors, self.catalog.rules).total


def _supply(contract: Contract, period: Period, start_on: date, end_on: date, catalog: Catalog) -> Supply | None:
    """The days as they will be rated, with no usage yet; None where some have no price."""
    rows = contract.terms.live().filter(start_on__lt=end_on).order_by("start_on")
    terms = [TermsRow(*row) for row in rows.values_list(*TermsRow._fields)]
    try:
        spans, versions = spans_of(terms, start_on, end_on, catalog, district=district_of(contract, catalog))
    except Held:
        return None
    segments = [
        Segment(span.start_on, span.end_on, prices, span.amperes, Decimal(0), span.capacity)
        for span, prices in zip(spans, versions, strict=True)
    ]
    if not segments:
        return None
    last, timed = terms[-1], TimedOptions(terms, district=district_of(contract, catalog), catalog=catalog)
    can_earn = any(catalog.options[code].earned_by for code in versions[-1].discounts)
    debited = can_earn and _follows_good_debit(contract, start_on=start_on, payment_method=last.payment_method)
    expected = ExpectedOptions(catalog, bills_had=timed.bills_had(on=start_on), debited=debited)
    options = expected.next_bill(last.options, prices=versions[-1], payment_method=last.payment_method)
    return Supply(period, segments, options, fee_reasons(last.payment_method, paper=last.paper))


def _follows_good_debit(contract: Contract, *, start_on: date, payment_method: str) -> bool:
    """Whether the bill before that day was collected at its first debit. One with no result yet is taken to be."""
    answered = contract.debits.filter(bill__end_on=start_on, status__in=(Debit.Status.PAID, Debit.Status.FAILED))
    if payment_method == PaymentMethod.DEBIT and contract.bill_from < start_on and not answered.exists():
        return True
    return collected_at_first_debit([contract.pk]).get(contract.pk, False)
