"""Usage by month, day and half-hour. Each page is one list of rows, shown as a chart, a table or CSV."""

from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby
from typing import Any, ClassVar

from django.db.models import Max
from django.http import HttpRequest
from django.utils.dateformat import format as date_format
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import pgettext, pgettext_lazy

from kenshin.billing._past_months import past_months
from kenshin.billing.stored import supply_of
from kenshin.common.calendar import DAY, add_months
from kenshin.common.refusal import Refusal
from kenshin.common.tables.download import download
from kenshin.common.text import bracketed, format_day, format_month, is_japanese
from kenshin.common.values import parse_day, parse_month
from kenshin.contracts.districts import district_of
from kenshin.contracts.own_prices import own_prices_on
from kenshin.metering.models import SLOTS
from kenshin.portal.frame import CustomerPage, own_nav, panel
from kenshin.portal.frame.bands import clock_time
from kenshin.portal.usage._bands import BandKey, BandShare, summed
from kenshin.portal.usage._prices import priced_days
from kenshin.portal.usage._series import Row as Row
from kenshin.portal.usage._series import Series as Series
from kenshin.portal.usage._series import band_columns
from kenshin.portal.usage.queries import PeriodUsage, kwh_of, metered, own_days
from kenshin.tariffs.rating.periods import District

# Whole weeks, so that a day is set against the same day of the week.
YEAR = timedelta(weeks=52)


def _district(page: CustomerPage) -> District:
    return district_of(page.contract, page.catalog)


def _day_rows(page: CustomerPage, usage: PeriodUsage, before: dict[date, Decimal | None]) -> list[Row]:
    rows, reached, bounds, url = [], Decimal(0), usage.bounds, page.url("usage_half_hours")
    newest, whole = max(usage.known, default=usage.first_day - DAY), True
    key = BandKey(usage.versions)
    for place, (day, kwh) in enumerate(usage.days.items()):
        whole &= kwh is not None  # After a gap the running total is too low to say when a tier began.
        passed = [bound for bound in bounds if whole and reached <= bound < reached + (kwh or 0)]
        reached += kwh or 0
        notes = [_("Provisional")] * (day in usage.provisional)
        notes += [_("Passed %(kwh)s kWh") % {"kwh": bound} for bound in passed]
        awaited = kwh is None and day > newest
        bands = [] if kwh is None else key.of_half_hours(day, usage.prices_on(day))
        rows.append(
            Row(
                key=day.isoformat(),
                name=date_format(day, "n月j日（D）" if is_japanese() else "D j M"),
                label="" if place % 7 else date_format(day, "n/j" if is_japanese() else "j M"),
                kwh=kwh,
                before=before.get(day - YEAR),
                tone="blank" if awaited else "strong" if passed else "provisional" if notes else "",
                note=" · ".join(notes),
                url="" if awaited else f"{url}?day={day}",
                shares=summed(BandShare(band, kwh_of(usage.slots[day][slot] or 0)) for slot, band in enumerate(bands)),
            )
        )
    return rows


class UsagePage(CustomerPage):
    template_name = "portal/usage/usage.html"
    title = pgettext_lazy("portal", "Usage")
    section = "usage"
    scale: ClassVar[str]
    decimals: ClassVar[int]
    column: ClassVar[Any]

    def series(self) -> Series:
        raise NotImplementedError

    @cached_property
    def last_day(self) -> date:
        """The last supplied day so far; before supply starts, the first."""
        return max(min(self.today, self.contract.last_day or self.today), self.contract.start_on)

    def asked(self, name: str, parse: Callable[[str], date], first: date, last: date, usual: date) -> date:
        """The month or day in the address, kept within the contract's own."""
        try:
            return min(max(parse(self.request.GET.get(name, "")), first), last)
        except Refusal:
            return usual

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.GET.get("format") != "csv":
            return super().get(request, *args, **kwargs)
        series = self.series()
        rows = series.rows
        header = [str(self.column), "kWh", f"{_('A year earlier')} (kWh)", pgettext("portal", "Note")]
        name = f"usage-{self.scale}-{rows[0].key[:10]}"
        table: list[list[object]] = [[row.key, row.kwh, row.before, row.note] for row in rows]
        for heading, cells in band_columns(series).items():
            header.append(heading)
            for line, cell in zip(table, cells, strict=True):
                line.append(cell)
        return download(name, header, table, format="csv")

    def context(self) -> dict[str, Any]:
        series = self.series()
        rows = [row for row in series.rows if row.tone != "blank"]
        return {
            "series": series,
            "rows": rows,
            "any_usage": any(row.kwh is not None for row in rows),
            "banded": bool(series.shares),
            "has_prices": bool(priced_days(self)),
        }


class Months(UsagePage):
    scale, decimals, column = "months", 0, pgettext_lazy("portal", "Bill month")

    def series(self) -> Series:
        past = past_months([self.contract.pk], catalog=self.catalog)[self.contract.pk]
        billed = {month: one.kwh for month, one in past.items()}
        # The earlier system's kWh are in no band.
        moved = {month for month, one in past.items() if one.earlier}
        notes = {month: _("Partly the earlier system") if past[month].ours else _("Earlier system") for month in moved}
        current = _district(self).period_on(self.last_day).month
        first, last = min(billed, default=current), max(billed, default=current)
        end = self.asked("month", parse_month, first, last, usual=last)
        months, url = [add_months(end, -back) for back in reversed(range(12))], self.url("usage_days")
        bills = self.contract.bills.periodic().current().filter(month__in=months, inputs__has_key="measured")
        segments = {
            month: supply.segments
            for month, inputs in bills.order_by("month").values_list("month", "inputs")
            if month not in moved and (supply := supply_of(month, inputs, self.catalog.prices))
        }
        key = BandKey([segment.prices for own in segments.values() for segment in own])
        rows = [
            Row(
                key=f"{month:%Y-%m}",
                name=format_month(month),
                label=str(month.month) if is_japanese() else f"{month:%b}",
                kwh=billed.get(month),
                before=billed.get(add_months(month, -12)),
                tone="earlier" if month in moved else "" if first <= month and billed else "blank",
                note=notes.get(month, ""),
                url=f"{url}?month={month:%Y-%m}" if month in past and past[month].ours else "",
                shares=key.of_bill(segments.get(month, ()), kwh=billed[month]) if month in billed else (),
            )
            for month in months
        ]
        day = min(max(_district(self).read_on(end) - DAY, self.contract.start_on), self.last_day)
        prices = own_prices_on(self.contract, day, self.catalog)
        return Series(
            title=_("%(first)s to %(last)s") % {"first": format_month(months[0]), "last": format_month(end)},
            rows=rows,
            earlier=f"?month={add_months(end, -12):%Y-%m}" if first < months[0] else None,
            later=f"?month={add_months(end, 12):%Y-%m}" if end < last else None,
            bounds=tuple(tier.up_to for tier in prices.tiers if tier.up_to) if prices else (),
            before_is_earlier=any(add_months(month, -12) in moved for month in months),
        )


class Days(UsagePage):
    scale, decimals, column = "days", 1, pgettext_lazy("portal", "Day")

    def series(self) -> Series:
        district = _district(self)
        first, last = (district.period_on(day).month for day in (self.contract.start_on, self.last_day))
        month = self.asked("month", parse_month, first, last, usual=last)
        self.usage = usage = PeriodUsage.of(self.contract, district.period_of(month), self.catalog)
        before = metered(self.contract, usage.period.start_on - YEAR, usage.period.end_on - YEAR)
        rows = _day_rows(self, usage, {day: one.kwh for day, one in before.items()}) if usage.days else []
        return Series(
            title=_("Days on the bill for %(month)s") % {"month": format_month(month)},
            rows=rows or [Row(f"{month:%Y-%m}", "", "", None, tone="blank")],
            earlier=f"?month={add_months(month, -1):%Y-%m}" if first < month else None,
            later=f"?month={add_months(month, 1):%Y-%m}" if month < last else None,
        )

    def context(self) -> dict[str, Any]:
        return super().context() | {"power": self.usage.power}


class HalfHours(UsagePage):
    scale, decimals, column = "half-hours", 2, pgettext_lazy("portal", "Time")

    def series(self) -> Series:
        newest = own_days(self.contract).aggregate(day=Max("day"))["day"] or self.last_day
        day = self.asked("day", parse_day, self.contract.start_on, newest, usual=newest)
        now, before = (metered(self.contract, one, one + DAY).get(one) for one in (day, day - YEAR))
        values = [[wh and kwh_of(wh) for wh in one.slots] if one else [None] * SLOTS for one in (now, before)]
        tone, note = ("provisional", _("Provisional")) if now and now.provisional else ("", "")
        times = [clock_time(slot) for slot in range(SLOTS)]
        prices = own_prices_on(self.contract, day, self.catalog)
        bands = BandKey([prices] if prices else []).of_half_hours(day, prices)
        runs = [list(run) for _band, run in groupby(range(len(bands)), key=bands.__getitem__)]
        marks = {run[len(run) // 2]: str(bands[run[0]].number) for run in runs}
        return Series(
            title=f"{format_day(day)}{bracketed(date_format(day, 'D'))}",
            rows=[
                Row(
                    key=f"{day} {time}",
                    name=time,
                    label="" if slot % 12 else time,
                    kwh=kwh,
                    before=values[1][slot],
                    tone=tone,
                    note=note,
                    shares=[BandShare(bands[slot], kwh)] if bands and kwh is not None else (),
                    band=bands[slot] if bands else None,
                    mark=marks.get(slot, ""),
                )
                for slot, (time, kwh) in enumerate(zip(times, values[0], strict=True))
            ],
            earlier=f"?day={day - DAY}" if self.contract.start_on < day else None,
            later=f"?day={day + DAY}" if day < newest else None,
        )


own_nav("usage", UsagePage.title, icon="chart", order=30)


@panel("home", "portal/usage/current.html", order=20)
def this_period(page: CustomerPage) -> dict[str, Any] | None:
    if not page.contract.is_supplied_on(page.today):
        return None
    usage = PeriodUsage.of(page.contract, _district(page).period_on(page.today), page.catalog)
    series = Series(_("This period so far"), _day_rows(page, usage, {}))
    options = [page.catalog.options[code] for code in usage.supply.options] if usage.supply else []
    return {
        "usage": usage,
        "forecast": usage.forecast(),
        "series": series,
        "daily": series.chart(height=96),
        "power": usage.power,
        "follows_market": any(prices.needs.spot_prices for prices in usage.versions),
        "earned": [option for option in options if option.earned_by],
    }
