"""Today's and tomorrow's price of each half-hour, for a contract whose plan follows the exchange."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from django.http import Http404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common import clock
from kenshin.common.calendar import DAY
from kenshin.common.text import in_language, labelled, listed
from kenshin.contracts.own_prices import OwnPrices
from kenshin.contracts.queries import terms_on
from kenshin.portal.frame import CustomerPage, panel
from kenshin.portal.frame.bands import clock_time, hours_in_words
from kenshin.portal.frame.charts import Bar, Chart
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.charges.spot import SpotCharge
from kenshin.tariffs.rating.rounding import SEN
from kenshin.tariffs.rating.words import per_kwh, plain


class PricedHalfHour(NamedTuple):
    hours: str
    yen: Decimal | None
    is_now: bool
    is_capped: bool


class PricedHours(NamedTuple):
    hours: str
    yen: Decimal


@dataclass(frozen=True)
class PricedDay:
    day: date
    is_today: bool
    prices: Prices
    half_hours: list[PricedHalfHour]
    is_invented: bool

    @property
    def name(self) -> str:
        return _("Today's prices") if self.is_today else _("Tomorrow's prices")

    @property
    def known(self) -> set[Decimal]:
        return {one.yen for one in self.half_hours if one.yen is not None}

    @property
    def now(self) -> PricedHalfHour | None:
        return next((one for one in self.half_hours if one.is_now), None)

    @property
    def cheapest(self) -> PricedHours:
        return self._hours_at(min(self.known))

    @property
    def dearest(self) -> PricedHours:
        return self._hours_at(max(self.known))

    def _hours_at(self, yen: Decimal) -> PricedHours:
        by_price = groupby(range(len(self.half_hours)), key=lambda slot: self.half_hours[slot].yen)
        runs = [list(slots) for price, slots in by_price if price == yen]
        return PricedHours(listed(hours_in_words(run[0], run[-1]) for run in runs), yen)

    def chart(self, *, height: int = 180) -> Chart:
        bars = [
            Bar(
                label="" if slot % 12 else clock_time(slot),
                value=one.yen,
                text=one.hours if one.yen is None else labelled(one.hours, in_language(*per_kwh(one.yen))),
                tone="strong" if one.is_now else "",
                mark="▼" if one.is_now else "",
            )
            for slot, one in enumerate(self.half_hours)
        ]
        legend = [("strong", "▼ " + _("This half-hour"))] if self.is_today else []
        return Chart(title=self.name, unit=in_language("円", "¥"), bars=bars, legend=legend, height=height)


def _slot_now() -> int:
    now = datetime.now(clock.JAPAN)
    return now.hour * 2 + now.minute // 30


def priced_days(page: CustomerPage) -> list[PricedDay]:
    """Those of today and tomorrow on which the contract is supplied at spot prices."""
    catalog = page.catalog
    if not any(prices.needs.spot_prices for versions in catalog.published.values() for prices in versions):
        return []
    own, days = OwnPrices([page.contract.pk], catalog), []
    for day in filter(page.contract.is_supplied_on, (page.today, page.today + DAY)):
        if (prices := own.on(page.contract.pk, day)) and (spot := prices.charge(SpotCharge)):
            area_sen, markup = catalog.spot(prices.area, day, day + DAY).sen, spot.markup(catalog.rules.tax_percent)
            now = _slot_now() if day == page.today else None
            half_hours = [
                PricedHalfHour(
                    hours=hours_in_words(slot, slot),
                    yen=None if sen < 0 else int(sen * markup + Fraction(1, 2)) * SEN,
                    is_now=slot == now,
                    is_capped=bool(sen < area_sen[slot]),
                )
                for slot, sen in enumerate(spot.capped(area_sen).tolist())
            ]
            is_invented = catalog.has_invented_prices(prices.area, day, day + DAY)
            days.append(
                PricedDay(
                    day=day, is_today=day == page.today, prices=prices, half_hours=half_hours, is_invented=is_invented
                )
            )
    return days


class MarketPrices(CustomerPage):
    template_name = "portal/usage/prices.html"
    title = gettext_lazy("Today's and tomorrow's prices")
    section = "usage"
    scale = "prices"

    def find(self) -> None:
        self.days = priced_days(self)
        if not self.days:
            raise Http404

    def context(self) -> dict[str, Any]:
        first = self.days[0]
        others = [charge for charge in first.prices.charges if not isinstance(charge, SpotCharge)]
        names = [in_language(*words) for charge in others for words in charge.terms_of_sum()]
        names += [str(self.catalog.adjustments[code]) for code in first.prices.adjustments]
        size = terms_on(self.contract, first.day).size
        rows = [
            (in_language(*row.label), in_language(*row.value))
            for charge in others
            for row in charge.price_rows()
            if not (row.is_detail or row.adjustment or row.option) and row.only_for in (None, size)
        ]
        return {
            "days": self.days,
            "has_prices": True,
            "basis": list(_basis(first.prices)),
            "on_top": listed([*names, _("Renewable energy levy")]),
            "rows": rows,
        }


def _basis(prices: Prices) -> Iterator[str]:
    if spot := prices.charge(SpotCharge):
        message = _("Each is your area's wholesale price, with %(loss)s%% for the grid's losses, and tax.")
        yield message % {"loss": plain(spot.loss_percent)}
        yield from (in_language(*words) for words in spot.warnings())


@panel("home", "portal/usage/prices_card.html", order=15)
def prices_card(page: CustomerPage) -> dict[str, Any] | None:
    days = priced_days(page)
    return {"days": days, "first_chart": days[0].chart(height=80)} if days else None
