"""How a version or a change of wording is shown in lists, and where its pages are."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from kenshin.console.registry import Tone
from kenshin.tariffs.models import Change, PlanVersion
from kenshin.tariffs.operations.publishing import AnyChange


class Standing(NamedTuple):
    change: AnyChange
    url: str
    subject: str
    label: str
    tone: Tone


def url_of(change: AnyChange, step: str = "") -> str:
    name = "plan_version" if isinstance(change, PlanVersion) else "wording"
    return reverse(f"admin:{name}_{step}" if step else f"admin:{name}", args=[change.pk])


def standing_of(change: AnyChange, *, today: date) -> Standing:
    label: str = change.get_status_display()
    tone: Tone = "warning" if change.status == Change.Status.SUBMITTED else "neutral"
    if change.status == Change.Status.PUBLISHED:
        since = {"status": change.status, "effective_on__gt": change.effective_on, "effective_on__lte": today}
        if change.effective_on > today:
            label, tone = pgettext("tariff change", "Announced"), "info"
        elif isinstance(change, PlanVersion) and change.plan.versions.filter(**since).exists():
            label = pgettext("tariff change", "Past")
        else:
            label, tone = pgettext("tariff change", "In force"), "success"
    subject = _("Prices") if isinstance(change, PlanVersion) else change.clause
    return Standing(change, url_of(change), subject, label, tone)


def listed(changes: Iterable[AnyChange], *, today: date) -> list[Standing]:
    """Those that need work first, and then the newest."""
    ordered = sorted(changes, key=lambda change: (change.is_unpublished, change.effective_on, change.pk), reverse=True)
    return [standing_of(change, today=today) for change in ordered]
