"""Reads of usage."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from django.db.models import DateField, Exists, F, OuterRef, QuerySet, Subquery
from django.db.models.functions import Cast, Greatest, Least

from kenshin.common import db
from kenshin.contracts.models import Contract
from kenshin.metering import models
from kenshin.metering.models import Standing, Unclaimed, UsageDay
from kenshin.tariffs.rating.usage import Reading


@dataclass(slots=True)
class Billable:
    """A supply point's current agreed and confirmed usage. A day with a half-hour missing is absent."""

    readings: list[Reading] = field(default_factory=list)
    daily_wh: dict[date, int] = field(default_factory=dict)


def billable_usage(since: Mapping[int, date], *, readings_only: Collection[int] = ()) -> dict[int, Billable]:
    """The usage of each supply point (by id) from its own day on, in two queries.

    Those in `readings_only` get no `daily_wh`, for a caller that reads their half-hours anyway.
    """
    first_days = dict(since)
    wanted = "unnest(%s::bigint[], %s::date[]) wanted(id, since)"
    usage: dict[int, Billable] = defaultdict(Billable)
    for id_, start_on, end_on, standing, kwh in db.fetch(
        f"""
        SELECT wanted.id, latest.* FROM {wanted}, LATERAL (
            SELECT DISTINCT ON (end_on, start_on, standing) start_on, end_on, standing, kwh FROM metering_reading
            WHERE supply_point_id = wanted.id AND end_on > wanted.since AND standing <> 'provisional'
            ORDER BY end_on DESC, start_on DESC, standing DESC, revision DESC
        ) latest WHERE kwh IS NOT NULL
        """,
        _arrays(since),
    ):
        usage[id_].readings.append(Reading(start_on, end_on, kwh, standing == Standing.AGREED))
        # A reading that began earlier can be shared out only with the half-hours of all its days.
        if start_on < first_days[id_]:
            first_days[id_] = start_on
    for id_ in readings_only:
        first_days.pop(id_, None)
    for id_, days, wh in db.fetch(
        f"""
        SELECT wanted.id, complete.* FROM {wanted}, LATERAL (
            SELECT array_agg(day) AS days, array_agg(wh) FROM (
                SELECT DISTINCT ON (day) day, wh FROM metering_usageday
                WHERE supply_point_id = wanted.id AND day >= wanted.since AND standing = 'confirmed'
                ORDER BY day DESC, standing DESC, revision DESC
            ) latest WHERE wh IS NOT NULL
        ) complete WHERE days IS NOT NULL
        """,
        _arrays(first_days),
    ):
        usage[id_].daily_wh = dict(zip(days, wh, strict=True))
    return usage


def _arrays(days: Mapping[int, date]) -> list[str]:
    return [db.id_array(days), db.day_array(days.values())]


def unclaimed() -> QuerySet[Unclaimed]:
    """A new contract takes its supply point off the list, unless it is made while the usage is being imported."""
    return Unclaimed.objects.filter(~Exists(Contract.objects.filter(supply_point=OuterRef("supply_point"))))


def with_days(rows: QuerySet[Unclaimed]) -> QuerySet[Unclaimed, Any]:
    """Add `first_day` and `last_day`: those of all the usage on record."""
    readings = models.Reading.objects.filter(supply_point=OuterRef("supply_point"))
    last_day = Cast(F("end_on") - timedelta(days=1), DateField())
    days = UsageDay.objects.filter(supply_point=OuterRef("supply_point")).values("day")
    return rows.annotate(
        first_day=Least(Subquery(readings.order_by("start_on").values("start_on")[:1]), days.order_by("day")[:1]),
        last_day=Greatest(Subquery(readings.order_by("-end_on").values_list(last_day)[:1]), days.order_by("-day")[:1]),
    )
