"""The notices that can be shown on one contract: of what is drafted, published or due, or else of a trial."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial

from django.db.models import Q
from django.utils.translation import gettext as _

from kenshin.common.text import bracketed
from kenshin.contracts.models import Contract
from kenshin.contracts.queries import held_since
from kenshin.notifications.kinds import Kind, all_kinds, plan_end, power_mix, renewals
from kenshin.notifications.kinds.announcements import Announcement
from kenshin.notifications.kinds.bill_ready import BillReady
from kenshin.notifications.kinds.tariff_changes import ChangeComing, ChangeCorrected, ChangeMade, ChangeWithdrawn
from kenshin.notifications.models import Notice
from kenshin.notifications.previews import trials
from kenshin.tariffs.models import Option, Plan
from kenshin.tariffs.power_mix import current_mixes

TRIAL = "trial"


@dataclass(frozen=True)
class Example:
    """`make` gives the notice. A trial's writes the facts too, so it must be called in a transaction that is undone."""

    kind: Kind
    subject: str
    about: str
    make: Callable[[], Notice]

    @property
    def key(self) -> str:
        return f"{self.kind.name}:{self.subject}"


def examples_for(contract: Contract, *, today: date) -> dict[str, Example]:
    """By key."""
    kinds, found = all_kinds(), dict[str, Example]()

    def add(kind: str, subject: str, about: str, make: Callable[[], Notice]) -> None:
        example = Example(kinds[kind], subject, about, make)
        found.setdefault(example.key, example)

    def notice(kind: str, subject: str) -> Notice:
        return Notice(kind=kind, subject=subject, contract=contract, customer=contract.customer, owed_on=today)

    for kind, subject, about in [*_changes(contract, today), *_standing_facts(contract, today)]:
        add(kind, subject, about, partial(notice, kind, subject))
    own = Notice.objects.standing().filter(Q(contract=contract) | Q(contract=None), customer=contract.customer)
    for each in own.filter(kind__in=kinds).order_by("kind", "-id").distinct("kind"):
        add(each.kind, each.subject, str(each), partial(Notice.objects.with_recipients().get, pk=each.pk))
    for kind, trial in trials.TRIALS.items():
        add(kind, TRIAL, _("made-up case"), partial(trials.notice_of, kind, trial, contract, today))
    return found


def _changes(contract: Contract, today: date) -> Iterator[tuple[str, str, str]]:
    for news in sorted(Announcement.all(today=today), key=lambda news: news.change.effective_on, reverse=True):
        change, kinds = news.change, list[type[Kind]]()
        if news.is_change:
            kinds = [ChangeComing, ChangeMade, *([ChangeWithdrawn] if change.effective_on > today else [])]
        elif news.is_past_correction:
            kinds = [ChangeCorrected]
        if kinds and not change.retired_on and news.reached().filter(contract=contract).exists():
            about = f"{change}{bracketed(change.get_status_display())}" if change.is_unpublished else str(change)
            yield from ((kind.name, news.subject, about) for kind in kinds)


def _standing_facts(contract: Contract, today: date) -> Iterator[tuple[str, str, str]]:
    ahead = contract.terms.supplied_from(today).values("plan")
    for mix in current_mixes().filter(plan__in=ahead):
        yield power_mix.PowerMixPublished.name, power_mix.subject_of(mix), str(mix)
    for plan in Plan.objects.filter(Q(pk__in=ahead) | Q(riders__in=ahead)).exclude(ends_on=None).distinct():
        yield plan_end.PlanEnd.name, plan_end.subject_of(plan), str(plan)
    terms = list(contract.terms.live())
    for option in Option.objects.exclude(term_months=None):
        if since := held_since(terms, option.code, today):
            subject = renewals.subject_of(option, renewals.renewal_after(option, since=since, day=today))
            yield from ((kind.name, subject, str(option)) for kind in (renewals.RenewalComing, renewals.Renewed))
    if number := contract.bills.issued_here().order_by("-month", "-pk").values_list("pk", flat=True).first():
        yield BillReady.name, number, number
