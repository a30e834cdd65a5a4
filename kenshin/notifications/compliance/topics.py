"""What the retailer has announced to many customers, and the rounds of notices that each announcement calls for."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.db.models import Case, Max, Min, QuerySet, TextField, Value, When
from django.db.models.functions import Concat, Left, Length, Replace
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from kenshin.common.calendar import DAY
from kenshin.common.text import format_day
from kenshin.contracts.models import Contract, Terms
from kenshin.notifications.compliance._renewals import UnmadeRenewals
from kenshin.notifications.compliance.rounds import Round, missed_before
from kenshin.notifications.kinds import plan_end, power_mix
from kenshin.notifications.kinds.announcements import Announcement
from kenshin.notifications.kinds.renewals import RenewalComing, Renewed
from kenshin.notifications.kinds.tariff_changes import (
    AboutChange,
    ChangeComing,
    ChangeCorrected,
    ChangeMade,
    ChangeWithdrawn,
)
from kenshin.notifications.models import Notice
from kenshin.tariffs.models import Option, Plan, Policy, PowerMix
from kenshin.tariffs.operations.publishing import AnyChange
from kenshin.tariffs.plan_ends import announced_ends, plans_with_ends

_ABOUT_CHANGES = ChangeComing(), ChangeMade(), ChangeCorrected(), ChangeWithdrawn()
_ABOUT_RENEWALS = RenewalComing(), Renewed()
_RENEWAL_KINDS = [kind.name for kind in _ABOUT_RENEWALS]
KINDS = [
    *(kind.name for kind in _ABOUT_CHANGES),
    plan_end.PlanEnd.name,
    power_mix.PowerMixPublished.name,
    *_RENEWAL_KINDS,
]


@dataclass(frozen=True)
class Topic:
    about: AnyChange | PowerMix | Plan | Option
    subject: str
    title: str
    announced_on: date
    rounds: list[Round]
    closed_as: str = ""

    def not_in_time(self, *, today: date) -> int:
        return sum(each.not_in_time(today=today) for each in self.rounds if not each.starts_on)


def topics(*, today: date) -> list[Topic]:
    """The newest first."""
    found = [*_changes(today), *_mixes(today), *_plan_ends(today), *_renewals(today)]
    return sorted((topic for topic in found if topic.rounds), key=lambda topic: topic.announced_on)[::-1]


def topic_of_notice() -> Case:
    """On a notice, the subject of its topic. Empty for the kinds that go to one customer."""
    option_and_year = Replace(Left("subject", Length("subject") - len("-01-01")), Value(" "), Value("-"))
    return Case(
        When(kind__in=_RENEWAL_KINDS, then=Concat(Value("renewals-"), option_and_year, output_field=TextField())),
        When(kind__in=KINDS, then="subject"),
        default=Value(""),
        output_field=TextField(),
    )


def _contracts(rows: QuerySet[Any]) -> QuerySet[Contract]:
    return Contract.objects.filter(pk__in=rows.values("contract"))


def _changes(today: date) -> Iterator[Topic]:
    for news in Announcement.all(today=today):
        change = news.change
        closed_as = change.get_status_display() if change.retired_on else ""
        yield Topic(change, news.subject, str(change), news.published_on, list(rounds_of(news)), closed_as)


def rounds_of(news: Announcement) -> Iterator[Round]:
    change = news.change
    for kind in _ABOUT_CHANGES:
        round_ = Round(kind, news.subject, kind.due_on(news), applies_on=change.effective_on)
        round_ = replace(round_, own_deadline=kind.own_deadline(news))
        if isinstance(kind, ChangeComing) and change.correction:
            inherited = news.deadline() if change.replaces_id else None
            round_ = replace(round_, inherited=inherited, short_notice=news.is_short_notice)
        if kind.is_due(news):
            yield replace(round_, audience=_contracts(kind.audience(news)))
        elif isinstance(kind, ChangeMade) and news.stands and news.is_change:
            yield replace(round_, starts_on=change.effective_on)
        elif change.retired_on:
            concerned = _contracts(news.reached()) if _was_due(kind, news) else None
            past = replace(round_, closed_on=change.retired_on, concerned=concerned)
            if past.has_record() or past.never_made().exists():
                yield past


def _was_due(kind: AboutChange, news: Announcement) -> bool:
    if isinstance(kind, ChangeCorrected):
        return news.is_past_correction
    return isinstance(kind, ChangeComing | ChangeMade) and news.is_change


def _mixes(today: date) -> Iterator[Topic]:
    series = defaultdict[tuple[int, int, str], list[PowerMix]](list)
    for mix in PowerMix.objects.select_related("plan").order_by("id"):
        series[mix.plan_id, mix.fiscal_year, mix.kind].append(mix)
    for mixes in series.values():
        earlier: list[Round] = []
        for mix, following in zip(mixes, [*mixes[1:], None], strict=True):
            if power_mix.is_news(mix):
                subject, reached = power_mix.subject_of(mix), _contracts(power_mix.reached(mix))
                round_ = Round(power_mix.PowerMixPublished(), subject, power_mix.due_on(mix), reached)
                closed_on = following.published_on if following else None
                round_ = _in_turn(round_, earlier, closed_on=closed_on, today=today)
                yield Topic(mix, subject, power_mix.title_of(mix), mix.published_on, [round_], _replaced(round_))
                earlier.append(round_)


def _plan_ends(today: date) -> Iterator[Topic]:
    """An end that was corrected keeps its own record."""
    for plan in plans_with_ends():
        earlier: list[Round] = []
        for end in announced_ends(plan):
            subject, deadline = plan_end.subject_of_end(end), plan_end.end_due_on(end, Policy.current())
            if end.ends_on:
                title = _("End of %(plan)s, last day %(day)s") % {"plan": plan, "day": format_day(end.ends_on - DAY)}
            else:
                title = _("%(plan)s will continue") % {"plan": plan}
            if not end.replaced_on:
                reached = plan_end.audience_of(end, today=today)
            else:
                on_plan = Terms.objects.supplied_from(end.ends_on or date.max).filter(
                    plan__in=[plan, *plan.riders.all()]
                )
                reached = _contracts(on_plan if end.ends_on and not end.is_relief else on_plan.none())
            round_ = Round(plan_end.PlanEnd(), subject, deadline, reached, applies_on=end.ends_on)
            # A later end gives a new six months. The missed deadline stays on the page of the end that it replaced.
            round_ = _in_turn(round_, [] if end.is_relief else earlier, closed_on=end.replaced_on, today=today)
            yield Topic(plan, subject, title, end.announced_on, [round_], _replaced(round_))
            earlier = [*earlier, round_] if end.ends_on else []


def _in_turn(round_: Round, earlier: list[Round], *, closed_on: date | None, today: date) -> Round:
    """A round that replaces `earlier` ones, and may itself be replaced."""
    round_ = replace(round_, inherited=missed_before(earlier, today=today))
    return replace(round_, audience=None, concerned=round_.audience, closed_on=closed_on) if closed_on else round_


def _replaced(round_: Round) -> str:
    return pgettext("compliance", "Replaced") if round_.closed_on else ""


def _renewals(today: date) -> Iterator[Topic]:
    """A topic for each option and year of renewal. A notice's subject is the option's code and the day."""
    for option in Option.objects.exclude(term_months=None):
        notices = Notice.objects.filter(kind__in=_RENEWAL_KINDS, subject__startswith=f"{option.code} ")
        unmade = UnmadeRenewals(option, today=today)
        years = unmade.years() | {
            int(subject.split()[1][:4])
            for some in (notices.standing(), notices.filter(status=Notice.Status.CANCELLED))
            for subject in some.aggregate(Min("subject"), Max("subject")).values()
            if subject
        }
        for year in range(min(years), max(years) + 1) if years else ():
            prefix, last_day = f"{option.code} {year}", date(year, 12, 31)
            rounds = [
                Round(kind, prefix, last_day, is_series=True, without_notice=unmade.contracts(kind, year=year))
                for kind in _ABOUT_RENEWALS
            ]
            title = _("Renewals of %(option)s in %(year)s") % {"option": option, "year": year}
            yield Topic(option, f"renewals-{option.code}-{year}", title, date(year, 1, 1), rounds)
