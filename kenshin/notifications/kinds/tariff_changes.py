"""A change of prices or of wording: before it, after it, its withdrawal, and a correction of the past."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import cache, partial

from django.db.models import F, Q, QuerySet
from django.db.models.expressions import Combinable
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from kenshin.billing.models import GoLive
from kenshin.common.calendar import DAY
from kenshin.common.text import format_day, is_japanese
from kenshin.contracts.models import Terms
from kenshin.notifications.documents import Block, Changes, Document, Facts, Heading, Highlight, Paragraph
from kenshin.notifications.kinds._changed_items import ChangeListing
from kenshin.notifications.kinds.announcements import Announcement
from kenshin.notifications.kinds.base import Owed, Sweep
from kenshin.notifications.kinds.common import (
    Estimate,
    ToMany,
    contract_ids,
    contract_of,
    soon,
    soon_for_many,
    whole_terms,
)
from kenshin.notifications.models import News, Notice, Scan, Source
from kenshin.tariffs.models import PlanVersion, Retailer


class AboutChange(ToMany):
    watches = [Source.CONTRACT]

    def is_due(self, news: Announcement) -> bool:
        raise NotImplementedError

    def due_on(self, news: Announcement) -> date:
        raise NotImplementedError

    def deadline(self, news: Announcement) -> Combinable | date:
        """On the rows of `audience`."""
        return self.due_on(news)

    def own_deadline(self, news: Announcement) -> Combinable | None:
        """On contracts, where a change reaches them on different days. `due_on` is then the earliest."""
        return None

    def audience(self, news: Announcement) -> QuerySet[Terms] | QuerySet[Notice]:
        return news.reached()

    def to_look_at(self, news: Announcement, sweep: Sweep) -> Q:
        return sweep.contracts(news.subject)

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        for news in filter(self.is_due, Announcement.all(today=sweep.today)):
            contracts = self.to_look_at(news, sweep)
            if not contracts or sweep.new(Source.CONTRACT):
                rows = self.audience(news).filter(contracts)
                yield Owed(rows, subject=news.subject, contract=F("contract_id"), deadline=self.deadline(news))

    def still_owed(self, subject: str, ids: Sequence[int], *, today: date) -> Collection[int]:
        news = Announcement.of(subject, today=today)
        if not self.is_due(news):
            return []
        return list(self.audience(news).filter(contract__in=ids).values_list("contract_id", flat=True))


class ChangeComing(AboutChange):
    """It stays owed after the date, since only it gives the reason. It is then late, and the record says so."""

    name = "change_coming"
    label = gettext_lazy("Before a tariff change")

    def is_due(self, news: Announcement) -> bool:
        return news.stands and news.is_change

    def due_on(self, news: Announcement) -> date:
        return news.due_on

    def deadline(self, news: Announcement) -> Combinable:
        return news.deadline()

    def own_deadline(self, news: Announcement) -> Combinable | None:
        return news.own_due_on(news.due_on, via="") if news.own_days.differ else None

    def delivered(self, notices: Sequence[Notice]) -> None:
        """The change may have been withdrawn while these were in flight, or printed and waiting to be posted."""
        keys = list(map(str, contract_ids(notices)))
        News.objects.create(kind=ChangeWithdrawn.name, source=Source.CONTRACT, keys=keys)

    def write(self, subject: str, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        news = Announcement.of(subject, today=today)
        listing, estimate = ChangeListing(news, notices, whole=whole), Estimate()

        @cache
        def opening(day: date) -> tuple[str, list[Block]]:
            names = _names(news, day)
            if day > today:
                title = _("%(what)s will change on %(day)s")
                lead = _("%(what)s will change as set out below. Please read this notice.")
            else:
                title = _("About the change on %(day)s: %(what)s")
                lead = _("%(what)s changed as set out below. We apologise that this notice reaches you after the date.")
            return title % names, [Paragraph(lead % names), Highlight(_("Date of the change"), names["day"])]

        reason = [*_reason(news), Heading(_("What changes"))]
        if news.change.replaces_id:
            reason.insert(0, Paragraph(_("This is a correction. It replaces any earlier notice for this date.")))
        advice = _("You need not do anything to continue. To change or end your contract instead, please contact us.")
        heading, closing, years = Heading(_("What it means for you")), Paragraph(advice), listing.years()
        for notice in notices:
            title, blocks = opening(listing.day(notice))
            effect = [heading, *estimate.blocks(years[contract_of(notice).pk])] if years else []
            yield Document(
                title,
                [*blocks, *listing.about_day(notice), *reason, *listing.blocks(notice), *effect, closing],
                whole_terms(notice, whole=whole, today=today, on=listing.first_day(notice)),
            )


class ChangeMade(AboutChange):
    name = "change_made"
    label = gettext_lazy("After a tariff change")

    def is_due(self, news: Announcement) -> bool:
        return news.stands and news.change.effective_on <= news.today and news.is_change

    def due_on(self, news: Announcement) -> date:
        return news.change.effective_on + soon_for_many()

    def deadline(self, news: Announcement) -> Combinable:
        return news.own_days.plus(soon_for_many().days)

    def own_deadline(self, news: Announcement) -> Combinable | None:
        return news.own_days.plus(soon_for_many().days, via="") if news.own_days.differ else None

    def audience(self, news: Announcement) -> QuerySet[Terms]:
        return news.arrived()

    def to_look_at(self, news: Announcement, sweep: Sweep) -> Q:
        """The whole book once a day, until the change has come to everyone."""
        if not news.own_days.differ:
            return super().to_look_at(news, sweep)
        finished = Scan.objects.filter(kind=self.name, key=news.subject)
        contracts = sweep.contracts(news.subject if finished.exists() else f"{news.subject} {sweep.today}")
        if not contracts or sweep.new(Source.CONTRACT):
            if news.is_still_to_reach_some():
                finished.delete()  # A changed contract may have a later day now.
            else:
                sweep.first_time(news.subject)
        return contracts

    def write(self, subject: str, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        news = Announcement.of(subject, today=today)
        names_on, listing, parties = cache(partial(_names, news)), ChangeListing(news, notices, whole=whole), _parties()
        title, label, heading = _("%(what)s changed on %(day)s"), _("Date of the change"), Heading(_("What changed"))
        lead = _("%(what)s changed as set out below. Please keep this notice with your contract.")
        for notice in notices:
            names = names_on(listing.day(notice))
            opening = [Paragraph(lead % names), Highlight(label, names["day"]), *listing.about_day(notice)]
            yield Document(
                title % names,
                [*opening, heading, *listing.blocks(notice), *parties],
                whole_terms(notice, whole=whole, today=today, on=listing.first_day(notice)),
            )


class ChangeCorrected(AboutChange):
    name = "change_corrected"
    label = gettext_lazy("Correction of a tariff")

    def is_due(self, news: Announcement) -> bool:
        return news.stands and news.is_past_correction and not GoLive.current().corrected_unseen(news.subject)

    def due_on(self, news: Announcement) -> date:
        return news.published_on + soon_for_many()

    def write(self, subject: str, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        news = Announcement.of(subject, today=today)
        names_on, listing, parties = cache(partial(_names, news)), ChangeListing(news, notices, whole=whole), _parties()
        title = _("Correction: %(what)s from %(day)s")
        lead = _("%(what)s from %(day)s have been corrected in our records. We apologise for this.")
        reason = Facts([(pgettext("notice", "Reason for the correction"), news.change.correction)])
        parts = [(_("What is corrected"), news.corrected_items), (_("What changed on %(day)s"), news.items)]
        bills = Paragraph(_("If a bill that you already have changes as a result, we will tell you separately."))
        for notice in notices:
            names = names_on(listing.day(notice))
            blocks: list[Block] = [Paragraph(lead % names), *listing.about_day(notice), reason]
            for heading, items in parts:
                blocks += [Heading(heading % names), Changes(listing.rows(notice, items))] if items else []
            yield Document(
                title % names,
                [*blocks, *([bills] if isinstance(news.change, PlanVersion) else []), *parties],
                whole_terms(notice, whole=whole, today=today, on=listing.first_day(notice)),
            )


class ChangeWithdrawn(AboutChange):
    name = "change_withdrawn"
    label = gettext_lazy("Tariff change withdrawn")

    def is_due(self, news: Announcement) -> bool:
        return news.is_called_off

    def audience(self, news: Announcement) -> QuerySet[Notice]:
        return Notice.objects.delivered().filter(kind=ChangeComing.name, subject__in=news.lineage)

    def due_on(self, news: Announcement) -> date:
        return min((news.change.retired_on or news.published_on) + soon(), news.change.effective_on - DAY)

    def write(self, subject: str, notices: Sequence[Notice], *, whole: bool, today: date) -> list[Document]:
        news = Announcement.of(subject, today=today)
        change, listing = news.change, ChangeListing(news, notices, whole=whole)

        @cache
        def document(day: date) -> Document:
            names = _names(news, day)
            lead = _("We told you that %(lower)s would change on %(day)s. We have withdrawn that change.")
            blocks: list[Block] = [Paragraph(lead % names)]
            if why := change.withdrawal or (change.correction if news.stands else ""):
                blocks.append(Facts([(pgettext("notice", "Reason for the withdrawal"), why)]))
            blocks.append(Paragraph(_("You need not do anything. We apologise for any trouble.")))
            return Document(_("Withdrawn: the change to %(lower)s on %(day)s") % names, blocks)

        return [document(listing.day(notice)) for notice in notices]


def _names(news: Announcement, day: date) -> dict[str, str]:
    """`what` begins a sentence, and `lower` is the same inside one."""
    change = news.change
    if isinstance(change, PlanVersion):
        what = _("the prices of %(plan)s") % {"plan": change.plan}
    elif change.plan:
        what = _("the terms of %(plan)s (%(clause)s)") % {"plan": change.plan, "clause": change.clause}
    else:
        what = _("the general supply terms (%(clause)s)") % {"clause": change.clause}
    return {"what": what if is_japanese() else capfirst(what), "lower": what, "day": format_day(day)}


def _reason(news: Announcement) -> list[Block]:
    change = news.change
    lines = [change.get_reason_display(), change.explanation, change.correction]
    return [Heading(_("Why it changes")), Paragraph("\n".join(filter(None, lines)))] if any(lines) else []


def _parties() -> list[Block]:
    """With the supply point number, which follows every notice, these are what the law asks for after a change."""
    retailer = Retailer.current()
    rows = [(pgettext("notice", "Retailer"), retailer.name), (pgettext("notice", "Address"), retailer.address)]
    return [Heading(_("Your contract")), Facts(rows)]
