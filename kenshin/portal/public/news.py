"""Announcements. Like the notices they follow from what is published, so none can be forgotten or disagree."""

from collections.abc import Container, Iterator, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day
from kenshin.notifications.kinds.announcements import Announcement
from kenshin.tariffs.comparison import ComparedItem
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.plan_ends import announced_ends
from kenshin.tariffs.power_mix import current_mixes
from kenshin.tariffs.queries import Catalog


class News(NamedTuple):
    key: str
    on: date
    title: str
    paragraphs: Sequence[str] = ()
    items: Sequence[ComparedItem] = ()
    url: str = ""
    is_withdrawn: bool = False
    plan_id: int | None = None


def announcements(catalog: Catalog, today: date, *, hidden: Container[int] = ()) -> list[News]:
    """The newest first, without those about the `hidden` plans."""
    found = [news for news in (*_changes(today), *_endings(catalog), *_mixes()) if news.plan_id not in hidden]
    return sorted(found, key=lambda news: news.on, reverse=True)


def _changes(today: date) -> Iterator[News]:
    for one in Announcement.all(today=today):
        change, url = one.change, ""
        news = partial(News, one.subject, plan_id=change.plan_id)
        values = {"day": format_day(change.effective_on), "plan": change.plan or _("General supply terms")}
        if isinstance(change, PlanVersion):
            title, url = _("New prices for %(plan)s from %(day)s"), reverse("portal:plan", args=[change.plan.code])
        else:
            title = _("A change to the wording of %(plan)s from %(day)s")
        why = list(
            filter(None, [change.withdrawal, change.correction, change.explanation or change.get_reason_display()])
        )
        if one.is_called_off:
            if one.items or change.replaces_id:
                yield news(change.retired_on or one.published_on, title % values, why[:1], is_withdrawn=True)
        elif one.stands and one.is_change:
            yield news(one.published_on, title % values, why, one.items, url)
        elif one.stands and one.is_past_correction:
            title = _("A correction to %(plan)s from %(day)s")
            yield news(one.published_on, title % values, why, one.corrected_items or one.items, url)


def _endings(catalog: Catalog) -> Iterator[News]:
    for plan in catalog.plans.values():
        for end in announced_ends(plan)[-1:] if catalog.published[plan.pk] else ():
            texts = [_("Reason for the correction: %(reason)s") % {"reason": end.reason}] if end.reason else []
            if end.ends_on:
                title = _("%(plan)s ends on %(day)s") % {"plan": plan, "day": format_day(end.ends_on - DAY)}
                texts.append(
                    _("It takes no new customers. Each customer who is on it is told individually what happens next.")
                )
            else:
                title = _("%(plan)s will continue") % {"plan": plan}
            yield News(f"end-{plan.pk}", end.announced_on, title, texts, plan_id=plan.pk)


def _mixes() -> Iterator[News]:
    for mix in current_mixes():
        title = _("Power mix of %(plan)s for fiscal %(year)s (%(kind)s)")
        title %= {"plan": mix.plan, "year": mix.fiscal_year, "kind": mix.get_kind_display()}
        why = [_("Reason for the correction: %(reason)s") % {"reason": mix.correction}] if mix.correction else []
        url = f"{reverse('portal:power_mix')}#{mix.plan.code}"
        yield News(f"mix-{mix.pk}", mix.published_on, title, why, url=url, plan_id=mix.plan_id)
