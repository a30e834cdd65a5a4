"""Which band a half-hour belongs to: seasons, holidays and hours, and how each is written."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import Any, NamedTuple, Self

from kenshin.common.calendar import is_national_holiday
from kenshin.tariffs.rating.half_hours import SLOTS
from kenshin.tariffs.rating.keys import BadFigure
from kenshin.tariffs.rating.words import Phrase, joined

WEEKDAYS = {
    "mon": Phrase("月曜日", "Mondays"),
    "tue": Phrase("火曜日", "Tuesdays"),
    "wed": Phrase("水曜日", "Wednesdays"),
    "thu": Phrase("木曜日", "Thursdays"),
    "fri": Phrase("金曜日", "Fridays"),
    "sat": Phrase("土曜日", "Saturdays"),
    "sun": Phrase("日曜日", "Sundays"),
}
DAYS = {"workdays": Phrase("平日", "workdays"), "holidays": Phrase("休日", "holidays")}
_LEAP_YEAR = 2024
_EVERY_DATE = tuple(f"{date(_LEAP_YEAR, 1, 1) + timedelta(days=n):%m-%d}" for n in range(366))
_ALL_DAY = frozenset(range(SLOTS))


def _narrowed(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).split())


def tidy_date(text: str) -> str:
    found = re.fullmatch(r"([0-9]{1,2})[-/月]([0-9]{1,2})日?", _narrowed(text))
    if not found or (day := f"{int(found[1]):02}-{int(found[2]):02}") not in _EVERY_DATE:
        words = Phrase(
            "「{text}」は日付として読めません。12-31 のように月と日を書いてください。",
            '"{text}" is not a day of the year. Write the month and day, such as 12-31.',
        )
        raise BadFigure("invalid_value", words.fill(text=text[:50]))
    return day


def tidy_span(text: str) -> str:
    ends = re.split(r"\.\.|[~〜]", _narrowed(text))
    if len(ends) != 2:
        words = Phrase(
            "「{text}」は期間として読めません。07-01..09-30 のように書いてください。",
            '"{text}" is not a span of days. Write one such as 07-01..09-30.',
        )
        raise BadFigure("invalid_value", words.fill(text=text[:50]))
    return "..".join(map(tidy_date, ends))


def tidy_hours(text: str) -> str:
    found = re.fullmatch(r"([0-9]{1,2}):([03]0)[-–~〜]([0-9]{1,2}):([03]0)", _narrowed(text))
    start, end = (f"{int(found[n]):02}:{found[n + 1]}" for n in (1, 3)) if found else ("", "")
    if start == end or start > "23:30" or end > "24:00":
        words = Phrase(
            "「{text}」は時間帯として読めません。09:00-21:00 のように、異なる2つの時刻を30分単位で書いてください。",
            '"{text}" is not a span of hours. Write two different times on the half-hour, such as 09:00-21:00.',
        )
        raise BadFigure("invalid_value", words.fill(text=text[:50]))
    return f"{start}-{end}"


def _slots(hours: str) -> Iterator[int]:
    start, end = (int(time[:2]) * 2 + int(time[3:]) // 30 for time in hours.split("-"))
    return (slot % SLOTS for slot in range(start, end if end > start else end + SLOTS))


def _dates(span: str) -> Iterator[str]:
    first, last = span.split("..")
    return (day for day in _EVERY_DATE if (first <= day <= last if first <= last else day >= first or day <= last))


def _date_in_words(day: str) -> Phrase:
    month, number = map(int, day.split("-"))
    names = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
    return Phrase(f"{month}月{number}日", f"{number} {names[month - 1]}")


class _Conditions(NamedTuple):
    spans: tuple[str, ...]
    dates: frozenset[str]
    days: str
    hours: tuple[str, ...]
    slots: frozenset[int]

    def slots_on(self, day: str, is_holiday: bool) -> frozenset[int]:
        meets = (not self.spans or day in self.dates) and self.days in ("", "holidays" if is_holiday else "workdays")
        return self.slots if meets else frozenset()


class Timetable(NamedTuple):
    """The conditions of each band, in order, and the days that count as holidays."""

    bands: tuple[_Conditions, ...]
    weekly: tuple[str, ...]
    national: bool
    dates: tuple[str, ...]

    @classmethod
    def of(cls, figures: Mapping[str, Any]) -> Self:
        bands, holidays = [], figures.get("holidays", {})
        for band in figures["bands"]:
            spans = tuple(figures["seasons"][band["season"]]) if "season" in band else ()
            hours = tuple(band.get("hours", ()))
            dates = frozenset(day for span in spans for day in _dates(span))
            slots = frozenset(slot for each in hours for slot in _slots(each)) or _ALL_DAY
            bands.append(_Conditions(spans, dates, band.get("days", ""), hours, slots))
        weekly = tuple(day for day in WEEKDAYS if day in holidays.get("weekly", ()))
        return cls(tuple(bands), weekly, holidays.get("national", False), tuple(sorted(set(holidays.get("dates", ())))))

    @property
    def goes_by_day_or_hour(self) -> bool:
        return any(band.days or band.hours for band in self.bands)

    def is_holiday(self, day: date) -> bool:
        weekly = list(WEEKDAYS)[day.weekday()] in self.weekly
        return weekly or f"{day:%m-%d}" in self.dates or (self.national and is_national_holiday(day))

    def bands_on(self, day: date) -> tuple[int, ...]:
        """The index of the band of each of the day's half-hours."""
        return _bands_on(self, f"{day:%m-%d}", self.is_holiday(day))

    def reached(self) -> set[int]:
        """The bands that some half-hour belongs to."""
        return {index for day, is_holiday in _kinds_of_day(self) for index in _bands_on(self, day, is_holiday)}

    def overlapping(self, index: int) -> list[int]:
        """The earlier bands that take some half-hours which meet this one's conditions."""
        band = self.bands[index]
        taken = {_bands_on(self, *day)[slot] for day in _kinds_of_day(self) for slot in band.slots_on(*day)}
        return sorted(taken - {index})

    def conditions_in_words(self, index: int) -> Phrase:
        band, parts = self.bands[index], []
        if band.spans:
            ends = ([_date_in_words(day) for day in span.split("..")] for span in band.spans)
            parts.append(joined(joined(pair, Phrase("〜", " to ")) for pair in ends))
        if band.days:
            parts.append(DAYS[band.days])
        if band.hours:
            parts.append(joined(Phrase(each.replace("-", "〜"), each.replace("-", "–")) for each in band.hours))
        return joined(parts, Phrase("の", ", "))

    def holidays_in_words(self) -> Phrase:
        national = [Phrase("国民の祝日（振替休日などを含む）", "national holidays")] if self.national else []
        parts: Sequence[Phrase] = [*(WEEKDAYS[day] for day in self.weekly), *national, *map(_date_in_words, self.dates)]
        return joined(parts or [Phrase("なし", "None")])


@lru_cache(maxsize=8192)
def _bands_on(timetable: Timetable, day: str, is_holiday: bool) -> tuple[int, ...]:
    slots = [band.slots_on(day, is_holiday) for band in timetable.bands]
    return tuple(next(index for index, own in enumerate(slots) if slot in own) for slot in range(SLOTS))


@cache
def _kinds_of_day(timetable: Timetable) -> list[tuple[str, bool]]:
    """One day for each mix of seasons, as a holiday and as a workday where it can be either."""
    found = {}
    for day in _EVERY_DATE:
        seasons, is_listed = tuple(day in band.dates for band in timetable.bands), day in timetable.dates
        if is_listed or timetable.weekly or timetable.national:
            found[seasons, True] = (day, True)
        if not is_listed and len(timetable.weekly) < len(WEEKDAYS):
            found[seasons, False] = (day, False)
    return list(found.values())
