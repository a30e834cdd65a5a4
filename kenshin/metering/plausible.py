"""Usage that cannot be right, and usage that probably is not."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from django.db.models import Sum
from django.utils.translation import gettext as _

from kenshin.common.calendar import DAY
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day
from kenshin.contracts.models import Contract, SupplyPoint
from kenshin.metering.formats.slots import Slots
from kenshin.metering.models import Reading, Standing
from kenshin.tariffs.models import Policy
from kenshin.tariffs.rating.usage import Span

# Watts for each ampere of contract current. On a three-wire supply the breaker counts amperes at 100 V.
_WATTS: dict[str, int] = {Contract.Wiring.TWO_WIRE_200: 200, Contract.Wiring.THREE_PHASE: 347}
_LONGEST_READING = 100 * DAY


def breaker_kwh(ampere_days: int, wiring: str) -> int:
    """The most that a breaker can pass."""
    return ampere_days * 24 * _WATTS.get(wiring, 100) // 1000


def most_kwh(spans: Iterable[Span], *, wiring: str, policy: Policy) -> int:
    """The most that is plausible in these days: what the breaker can pass, or the general terms' limit for the size."""
    ampere_days = 0
    other: Decimal | int = 0
    for span in spans:
        days = (span.end_on - span.start_on).days
        if span.unit == "amperes":
            ampere_days += days * span.amperes
        elif span.unit == "kva":
            other += days * span.capacity * policy.daily_kwh_per_kva
        elif span.unit == "kw":
            other += days * span.capacity * policy.daily_kwh_per_kw
        else:
            other += days * policy.daily_kwh_without_size
    return breaker_kwh(ampere_days, wiring) + int(other)


def check_has_come(last_day: date, *, today: date, field: str = "") -> None:
    """Today is allowed: a meter is read, and half-hours are sent, during the day."""
    if last_day > today:
        message = _("%(day)s has not come yet, so it can have no usage. Check the year and the month.")
        raise Refusal("invalid_dates", message % {"day": format_day(last_day)}, place=(field,) if field else ())


def check_half_hours(day: date, slots: Slots, *, today: date, field: str = "") -> None:
    """A download of the current month may list the days to come, with no figures."""
    if day > today and any(wh is not None for wh in slots):
        check_has_come(day, today=today, field=field)


def reading_doubts(
    point: SupplyPoint, *, start_on: date, end_on: date, kwh: Decimal, standing: str
) -> Iterator[Refusal]:
    if end_on - start_on > _LONGEST_READING:
        message = _("This covers %(days)s days, and a metering period is about a month. Check the year and the month.")
        yield Refusal("invalid_dates", message % {"days": f"{(end_on - start_on).days:,}"}, place=("from",))
    contracts = point.contracts.supplied_from(start_on).filter(start_on__lt=end_on)
    contract = contracts.first()
    if contract is None and point.contracts.exists():
        message = _("No contract supplies this place on any of these days. Check the year and the month.")
        yield Refusal("not_supplied", message, place=("from",))
    # The bill run holds metered usage that is too much for the contract's size, and trusts what was agreed.
    if contract and standing == Standing.AGREED:
        sizes, policy = contract.terms.live().values_list("amperes", "capacity", "plan__size"), Policy.current()
        spans = [Span(start_on, end_on, amperes=amperes, capacity=n, unit=unit) for amperes, n, unit in sizes]
        limit, unit = max((most_kwh([span], wiring=contract.wiring, policy=policy), span.unit) for span in spans)
        metered = Reading.objects.current().filter(
            supply_point=point, standing=Standing.CONFIRMED, start_on__lt=end_on, end_on__gt=start_on
        )
        if kwh > max(limit, metered.aggregate(kwh=Sum("kwh", default=0))["kwh"]):
            message = (
                _("The breaker can pass only %(limit)s kWh in these days. Check the figure.")
                if unit == "amperes"
                else _("Such a contract is expected to use at most %(limit)s kWh in these days. Check the figure.")
            )
            yield Refusal("implausible_figure", message % {"limit": f"{limit:,}"}, place=("kwh",))
