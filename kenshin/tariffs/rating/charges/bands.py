"""The energy charge by hour, day and season (時間帯別・季節別料金)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from kenshin.common.calendar import days_from
from kenshin.tariffs.rating.charge import Charge, PlanFacts, PriceRow, RatedPart, Spread
from kenshin.tariffs.rating.half_hours import Weights
from kenshin.tariffs.rating.keys import (
    NAME_KEYS,
    BadFigure,
    ByNameKey,
    ChoiceKey,
    FlagKey,
    ListKey,
    TableKey,
    TextKey,
    price_key,
)
from kenshin.tariffs.rating.lines import LineKind, per_kwh_working, worded
from kenshin.tariffs.rating.tiering import PRICE, TIERS_KEY, Tiering, check_tiers, read_tiers
from kenshin.tariffs.rating.timetable import DAYS, WEEKDAYS, Timetable, tidy_date, tidy_hours, tidy_span
from kenshin.tariffs.rating.values import Factors, Line, Needs, Prices, Segment
from kenshin.tariffs.rating.words import Phrase, joined, named, plain

if TYPE_CHECKING:
    from kenshin.tariffs.rating.half_hours import Integers

MAX_BANDS = 48
_LABEL = Phrase("電力量料金 {name}", "Energy charge, {name}")
_SPANS, _HOURS, _DATES = Phrase("期間", "Dates"), Phrase("時間", "Hours"), Phrase("毎年の休日", "Dates each year")
_WEEKLY, _BAND = Phrase("休日の曜日", "Days of the week"), Phrase("時間帯", "Band")

LineKind(
    code="band",
    name=Phrase("電力量料金（時間帯・季節別）", "Energy charge by band"),
    meaning=Phrase(
        "ご使用量を時間帯や季節ごとに分け、それぞれの単価を掛けた料金です。",
        "Your usage in each band of hours or season, times that band's price.",
    ),
    working=per_kwh_working,
    discountable=True,
)


class Band(NamedTuple):
    name: Phrase
    tiering: Tiering


@dataclass(frozen=True, slots=True)
class BandCharge(Charge):
    code, position, title = "bands", 40, Phrase("時間帯・季節別の電力量料金", "Energy charge by band")
    keys = {
        "seasons": ByNameKey(
            label=Phrase("季節", "Seasons"),
            each=ListKey(label=_SPANS, each=TextKey(label=_SPANS, tidy=tidy_span, example="07-01..09-30")),
        ),
        "holidays": TableKey(
            label=Phrase("休日", "Holidays"),
            keys={
                "weekly": ListKey(label=_WEEKLY, each=ChoiceKey(label=_WEEKLY, choices=WEEKDAYS)),
                "national": FlagKey(label=Phrase("国民の祝日を休日とする", "National holidays count")),
                "dates": ListKey(label=_DATES, each=TextKey(label=_DATES, tidy=tidy_date, example="01-02, 12-31")),
            },
        ),
        "bands": ListKey(
            label=Phrase("時間帯", "Bands"),
            help=Phrase(
                "30分ごとに、上から見て最初に条件が合う時間帯になります。空欄の条件は問いません。最後の時間帯には条件を付けません。",
                "A half-hour goes to the first band that it fits. An empty condition fits all. The last band has none.",
            ),
            each=TableKey(
                label=_BAND,
                keys={
                    **NAME_KEYS,
                    "season": TextKey(label=Phrase("季節", "Season"), names_from="seasons"),
                    "days": ChoiceKey(label=Phrase("平日・休日", "Days"), choices=DAYS),
                    "hours": ListKey(
                        label=_HOURS, each=TextKey(label=_HOURS, tidy=tidy_hours, example="07:00-10:00, 17:00-23:00")
                    ),
                    "price": price_key(PRICE, required=False),
                    "tiers": replace(TIERS_KEY, label=Phrase("この時間帯の段階", "Tiers of this band")),
                },
            ),
        ),
    }

    bands: tuple[Band, ...]
    timetable: Timetable

    @classmethod
    def check(cls, figures: Mapping[str, Any], plan: PlanFacts) -> None:
        bands = figures.get("bands", ())
        if not bands:
            return
        if "tiers" in figures:
            words = Phrase(
                "時間帯別料金は、段階別の電力量料金の代わりに使います。どちらかを削除してください。",
                "Bands stand in place of tiers. Remove one, or give a band tiers of its own.",
            )
            raise BadFigure("invalid_value", words, "bands")
        if len(bands) > MAX_BANDS:
            words = Phrase("時間帯は{n}件までです。減らしてください。", "A version can have {n} bands. Remove some.")
            raise BadFigure("invalid_value", words.fill(n=MAX_BANDS), "bands")
        for index in range(len(bands)):
            _check_band(figures, index)
        if conditions := [key for key in ("season", "days", "hours") if key in bands[-1]]:
            words = Phrase(
                "最後の時間帯は、残りのすべての時間を受け持ちます。条件のない時間帯を最後に置いてください。",
                "The last band takes every half-hour that is left. End the list with a band that has no conditions.",
            )
            raise BadFigure("gap", words, "bands", len(bands) - 1, conditions[0])
        if unreached := set(range(len(bands))) - Timetable.of(figures).reached():
            words = Phrase(
                "「{name}」にあてはまる時間がありません。条件、休日の設定、時間帯の順序を確認してください。",
                'No half-hour can reach "{name}". Check its conditions, the holidays and the order of the bands.',
            )
            raise BadFigure("invalid_value", words.fill(name=bands[min(unreached)]["name"]), "bands", min(unreached))

    @classmethod
    def of(cls, prices: Prices) -> Self | None:
        bands = tuple(
            Band(
                named(band["name"], band.get("name_en")),
                Tiering(read_tiers(band.get("tiers", [band])), prices.tier_proration),
            )
            for band in prices.figures.get("bands", ())
        )
        return cls(bands, Timetable.of(prices.figures)) if bands else None

    def needs(self) -> Needs:
        return Needs(half_hours=True, no_gaps=self.timetable.goes_by_day_or_hour)

    def measure(self, weights: Weights) -> list[int]:
        """The weight of each band."""
        found: list[int] = _masks(self.timetable, weights.start_on, weights.end_on).dot(weights.each).tolist()
        return found

    def spread_in(self, segments: Sequence[Segment]) -> Spread | None:
        kwh = [Fraction()] * len(self.bands)
        for segment in segments:
            if (other := segment.prices.charge(BandCharge)) and other.timetable == self.timetable:
                weights, exact = segment.measures[self.code], Fraction(segment.measures["kwh"])
                kwh = [own + exact * weight / sum(weights) for own, weight in zip(kwh, weights, strict=True)]
        if not any(kwh):
            return None
        scale = lcm(*(own.denominator for own in kwh))
        weights = [int(own * scale) for own in kwh]
        heading = Phrase("時間帯・季節ごとのご使用の割合", "Shift between bands or seasons")
        return Spread(weights, heading, self._shares_in_words(weights))

    def _shares_in_words(self, weights: Sequence[int]) -> Phrase:
        return joined(
            Phrase("{name} {percent}%", "{name} {percent}%").fill(
                name=band.name, percent=round(Decimal(100 * weight) / sum(weights), 1)
            )
            for band, weight in zip(self.bands, weights, strict=True)
            if weight
        )

    def notes(self, segment: Segment, *, kwh: int, lines: Sequence[Line]) -> Iterator[Phrase]:
        weights, exact = segment.measures[self.code], Fraction(segment.measures["kwh"])
        if not kwh or sum(map(bool, weights)) < 2:
            return
        by = Phrase("30分ごとの計量値", "the meter's half-hours")
        if segment.measures.get("even"):
            by = Phrase("各区分にあたる時間の長さ", "the length of time in each")
        yield Phrase(
            "ご使用量{kwh} kWhを、{by}の割合で分けています（{shares}）。"
            "1kWh未満は四捨五入し、端数は最後の区分で調整します。",
            "The {kwh} kWh are shared among the bands by {by}: {shares}. Each is rounded to whole kWh, and the last "
            "takes what is left.",
        ).fill(kwh=plain(Decimal(round(exact * 1000)) / 1000), by=by, shares=self._shares_in_words(weights))

    def lines(self, part: RatedPart, factors: Factors) -> list[Line]:
        lines = []
        shares = share_kwh(part.segment.measures[self.code], exact=part.exact_kwh, whole=part.kwh)
        for index, (band, kwh) in enumerate(zip(self.bands, shares, strict=True)):
            for line in band.tiering.lines(part, "band", f"電力量料金 {band.name.ja}", kwh):
                line["label_en"], line["operands"] = f"Energy charge, {band.name.en}", {"band": index}
                lines.append(worded(line))
        return lines

    def price_rows(self) -> Iterator[PriceRow]:
        for index, band in enumerate(self.bands):
            label, key, order = _LABEL.fill(name=band.name), f"band:{band.name.ja}", 100 * index
            for number, value in enumerate(band.tiering.prices_in_words(), 1):
                tier = Phrase("{label} 第{n}段階", "{label}, tier {n}").fill(label=label, n=number)
                yield PriceRow(f"{key}:{number}", tier if len(band.tiering.tiers) > 1 else label, value, order + number)
            label = Phrase("「{name}」の範囲", "When {name} applies").fill(name=band.name)
            yield PriceRow(f"{key}:when", label, self.when(index), 5000 + index, is_detail=True)
        if any(band.days for band in self.timetable.bands):
            label = Phrase("休日とする日", "Holidays")
            yield PriceRow("holidays", label, self.timetable.holidays_in_words(), 6000, is_detail=True)
        if tiered := [band for band in self.bands if len(band.tiering.tiers) > 1]:
            yield tiered[0].tiering.proration_row()

    def when(self, index: int) -> Phrase:
        if index == len(self.bands) - 1:
            return (
                Phrase("ほかの区分にあたらない時間", "At all other times") if index else Phrase("終日", "At all times")
            )
        words = self.timetable.conditions_in_words(index)
        if earlier := self.timetable.overlapping(index):
            others = joined(self.bands[each].name for each in earlier)
            words = Phrase("{words}（{others}を除く）", "{words}, except {others}").fill(words=words, others=others)
        return words

    def clauses(self) -> Iterator[Phrase]:
        yield Phrase(
            "電力量料金は、ご使用量を30分ごとの計量値の割合で料金表の区分に分け、区分ごとに1kWh未満を四捨五入して算定します。端数は最後の区分で調整します。",
            "Your usage is shared among the bands in proportion to the meter's half-hours, and each band is rounded to "
            "whole kWh. The last band takes what is left.",
        )
        if self.timetable.goes_by_day_or_hour:
            yield Phrase(
                "ご使用量を協議により定めた期間は、どの30分にも同じ量をご使用になったものとして算定します。",
                "Where usage was agreed with you, every half-hour counts alike.",
            )
        else:
            yield Phrase(
                "30分ごとの計量値がそろわない期間と、ご使用量を協議により定めた期間は、日数の割合で分けます。",
                "Where half-hours are missing, or usage was agreed with you, it is shared by days.",
            )


def share_kwh(weights: Sequence[int], *, exact: Fraction, whole: int) -> list[int]:
    """Each band that has any weight gets its share half-up, or what is left; the last of them gets all that is left."""
    last, over = max(index for index, weight in enumerate(weights) if weight), sum(weights) * exact.denominator
    shares, left = [], whole
    for index, weight in enumerate(weights):
        shares.append(left if index == last else min(left, (2 * exact.numerator * weight + over) // (2 * over)))
        left -= shares[-1]
    return shares


@lru_cache(maxsize=512)
def _masks(timetable: Timetable, start_on: date, end_on: date) -> "Integers":
    """A row for each band, with 1 for each of its half-hours."""
    import numpy as np

    days = [timetable.bands_on(day) for day in days_from(start_on, end_on)]
    masks: Integers = np.equal.outer(np.arange(len(timetable.bands)), np.array(days).ravel()).astype(np.int64)
    return masks


def _check_band(figures: Mapping[str, Any], index: int) -> None:
    band, place = figures["bands"][index], ("bands", index)
    if any(other["name"] == band["name"] for other in figures["bands"][:index]):
        words = Phrase(
            "同じ名称の時間帯がすでにあります。別の名称にしてください。",
            "Another band has this name. Give each its own.",
        )
        raise BadFigure("duplicate_key", words, *place, "name")
    if ("price" in band) == ("tiers" in band):
        words = Phrase(
            "単価と段階の、どちらか一方を入力してください。", "Give this band a price or tiers, and not both."
        )
        raise BadFigure("gap", words, *place, "price")
    if "tiers" in band:
        check_tiers(band["tiers"], *place, "tiers")
    if "season" in band and not figures.get("seasons", {}).get(band["season"]):
        words = Phrase(
            "季節「{name}」の期間がありません。季節に追加してください。",
            'The season "{name}" has no dates. Add it to the seasons.',
        )
        raise BadFigure("unknown_reference", words.fill(name=band["season"]), *place, "season")
