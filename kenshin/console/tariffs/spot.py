"""The exchange's spot prices: which days have them, a day's half-hours, and their revisions."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.db.models import Max, Min
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.calendar import DAY, add_months, days_from, month_of
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, listed
from kenshin.common.values import parse_day, parse_month
from kenshin.console.base import OperationPage, Page
from kenshin.console.registry import Link, route
from kenshin.console.tariffs.base import link
from kenshin.metering.formats.slots import TIMES
from kenshin.tariffs.models import SPOT_AREAS, SpotDay, SpotFile
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.adjustments import mean_price
from kenshin.tariffs.rating.rounding import SEN
from kenshin.tariffs.spot.operations import undo_revisions
from kenshin.tariffs.spot.queries import SpotRevision, revisions
from kenshin.tariffs.spot.words import days_in_words

_TITLE = gettext_lazy("Spot prices")
_VIEW = "tariffs.view_spotday"


class _DayCell(NamedTuple):
    """An area's day: its mean if it is whole, or else how many half-hours it lacks."""

    mean: Decimal | None
    missing: int
    revised: bool


class _RevisingFile(NamedTuple):
    source: SpotFile
    days: str
    areas: str
    prices: int


def _areas_in_words(areas: Collection[str]) -> str:
    return _("All nine areas") if len(areas) == len(SPOT_AREAS) else listed(a.label for a in SPOT_AREAS if a in areas)


def _revising_files(found: list[SpotRevision]) -> list[_RevisingFile]:
    """What each file revised, the latest first."""
    by_source = defaultdict(list)
    for revision in found:
        if revision.changes:
            by_source[revision.new.source].append(revision)
    return [
        _RevisingFile(
            source=source,
            days=days_in_words({each.new.day for each in own}),
            areas=_areas_in_words({each.new.area for each in own}),
            prices=sum(len(each.changes) for each in own),
        )
        for source, own in sorted(by_source.items(), key=lambda pair: -pair[0].pk)
    ]


def _crumbs(day: date) -> list[Link]:
    return [Link(_TITLE, f"{link('', 'spot_prices').url}?month={day:%Y-%m}")]


@route("spot-prices/", name="spot_prices")
class SpotPricesPage(Page):
    permission = _VIEW
    title = _TITLE
    template_name = "console/tariffs/spot_prices.html"

    def context(self) -> dict[str, Any]:
        spans = SpotDay.objects.values_list("area").annotate(Min("day"), Max("day"))
        held = {area: (first, last) for area, first, last in spans}
        try:
            month = parse_month(self.request.GET.get("month", ""))
        except Refusal:
            month = month_of(min(self.today, max((last for _first, last in held.values()), default=self.today)))
        rows = SpotDay.objects.filter(day__gte=month, day__lt=add_months(month, 1))
        current, found = {(row.area, row.day): row for row in rows.current()}, revisions(rows)
        revised = {(each.new.area, each.new.day) for each in found if each.changes}

        def cell(area: str, day: date) -> _DayCell | None:
            if row := current.get((area, day)):
                mean = None if row.total is None else mean_price(total_sen=row.total, days=1)
                return _DayCell(mean=mean, missing=row.sen.count(None), revised=(area, day) in revised)
            return None

        catalog, days = Catalog(), days_from(month, add_months(month, 1))
        coverage = defaultdict(list)  # Areas usually come in the same files, and then share a row.
        for area in SPOT_AREAS:
            if span := held.get(area):
                gaps = days_in_words(catalog.days_without_prices(area, span[0], span[1] + DAY))
                coverage[*span, gaps].append(area)
        return {
            "month": month,
            "invented": rows.invented().exists(),
            "before": add_months(month, -1),
            "after": add_months(month, 1),
            "areas": SPOT_AREAS,
            "coverage": [(_areas_in_words(areas), *shared) for shared, areas in coverage.items()],
            "days": [(day, [cell(area, day) for area in SPOT_AREAS]) for day in days] if current else [],
            "files": _revising_files(found),
            "undoable": {
                each.new.source_id
                for each in found
                if each.changes and current[each.new.area, each.new.day] == each.new
            },
        }


@route("spot-prices/<str:day>/", name="spot_day")
class SpotDayPage(Page):
    permission = _VIEW
    template_name = "console/tariffs/spot_day.html"

    @cached_property
    def day(self) -> date:
        try:
            return parse_day(self.kwargs["day"])
        except Refusal:
            raise Http404 from None

    def get_title(self) -> str:
        return format_day(self.day)

    def crumbs(self) -> list[Link]:
        return _crumbs(self.day)

    def context(self) -> dict[str, Any]:
        rows = list(SpotDay.objects.filter(day=self.day).select_related("source").order_by("revision"))
        areas = [area for area in SPOT_AREAS if any(row.area == area for row in rows)]

        def prices(area: str, slot: int) -> list[Decimal]:
            """Each price that the half-hour has had, the one in force last."""
            had = [sen for row in rows if row.area == area and (sen := row.sen[slot]) is not None]
            return [sen * SEN for sen, before in zip(had, [None, *had], strict=False) if sen != before]

        return {
            "areas": areas,
            "invented": SpotDay.objects.filter(day=self.day).invented().exists(),
            "slots": [(time, [prices(area, slot) for area in areas]) for slot, time in enumerate(TIMES)],
            "sources": sorted({row.source for row in rows}, key=lambda source: source.pk),
        }


@route("spot-prices/files/<int:pk>/undo/", name="spot_undo")
class UndoSpotRevisionPage(OperationPage):
    permission = "tariffs.add_spotday"
    title = gettext_lazy("Undo a revision of spot prices")
    intro = gettext_lazy(
        "The prices that it replaced come back into force. Bills issued meanwhile will appear under Corrections."
    )
    submit_label = gettext_lazy("Undo the revision")
    form_class = forms.Form
    dangerous = True

    @cached_property
    def source(self) -> SpotFile:
        return get_object_or_404(SpotFile, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [link(_TITLE, "spot_prices")]

    def facts(self) -> list[tuple[str, object]]:
        facts: list[tuple[str, object]] = [(_("File"), self.source.name)]
        for file in _revising_files(revisions(SpotDay.objects.current().filter(source=self.source))):
            facts += [
                (_("Delivery days"), file.days),
                (_("Areas"), file.areas),
                (_("Prices changed"), f"{file.prices:,}"),
            ]
        return facts

    def perform(self, form: Any) -> None:
        undo_revisions(self.source, by=self.request.user.get_username())
