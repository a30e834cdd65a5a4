"""What a change means for each contract of a batch: its own day, and the rows that change for it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache, cached_property

from django.utils.translation import gettext as _

from kenshin.billing.impact._coming import coming_terms
from kenshin.billing.impact.differences import YearDifference, year_differences
from kenshin.common.calendar import DAY
from kenshin.common.text import format_day
from kenshin.contracts.own_prices import OwnPrices, has_own_days
from kenshin.notifications.documents import Block, Changes, Paragraph
from kenshin.notifications.kinds._sized_rows import keys_by_size
from kenshin.notifications.kinds.announcements import Announcement
from kenshin.notifications.kinds.common import contract_ids, contract_of
from kenshin.notifications.models import Notice
from kenshin.tariffs.comparison import ComparedItem, changed_items
from kenshin.tariffs.models import PlanVersion
from kenshin.tariffs.rating import NO_SIZE, Size


class ChangeListing:
    """The rows for a contract's own size are pointed out. To fit one sheet, a letter leaves those for other sizes to
    the whole terms that go with it."""

    def __init__(self, news: Announcement, notices: Sequence[Notice], *, whole: bool) -> None:
        self.news, self.whole, self.ids = news, whole, contract_ids(notices)
        change, self.own_label = news.change, _("%(item)s (your contract)")
        self.version = change if isinstance(change, PlanVersion) else None
        self.own_prices = None
        if self.version and (news.own_days.differ or has_own_days(self.version.plan_id, news.catalog)):
            self.own_prices = OwnPrices(self.ids, news.catalog)
        # Contracts that are alike share a table, which is then laid out once.
        self._table, self._keys = cache(self._table_for), cache(self._keys_for)

    def day(self, notice: Notice) -> date:
        """The date of the change, as this contract is told it."""
        return self._day(contract_of(notice).pk)

    def first_day(self, notice: Notice) -> date:
        """From which it applies to this contract, which may come onto the plan after the date."""
        return max(self._starts.get(contract_of(notice).pk, date.min), self.day(notice))

    def about_day(self, notice: Notice) -> list[Block]:
        """Why the day is not the one on the plan's page, and whether a later change starts by then too."""
        id_, day, notes = contract_of(notice).pk, self.day(notice), []
        if self.own_prices and self.version and self.news.own_days.differ:
            if self._was_on_plan(id_, day):
                text = _("The new prices apply from your first metering day on or after %(day)s.")
                notes.append(text % {"day": format_day(self.version.effective_on)})
            then = self.own_prices.on(id_, day)
            if then and then.plan == self.version.plan.code and then.effective_on > self.version.effective_on:
                notes.append(_("By then a further change will also apply, of which we tell you separately."))
        return [Paragraph(note) for note in notes]

    def blocks(self, notice: Notice) -> list[Block]:
        id_ = contract_of(notice).pk
        return self._table(self._size(id_), self._before(id_))

    def rows(self, notice: Notice, items: Sequence[ComparedItem]) -> list[tuple[str, str, str]]:
        id_ = contract_of(notice).pk
        return self._rows(items, self._size(id_), self._before(id_))

    def years(self) -> dict[int, YearDifference]:
        """By contract, against the prices that it has until then. Empty for a change of wording."""
        groups, years = defaultdict(list), dict[int, YearDifference]()
        for id_ in self.ids:
            groups[self._before(id_)].append(id_)
        for before, ids in groups.items():
            if self.version and before:
                years |= year_differences(self.version, ids, today=self.news.today, against=before)
        return years

    def _day(self, id_: int) -> date:
        own = self.own_prices and self.version and self.own_prices.start_of(id_, self.version)
        return own if own and self.news.own_days.differ else self.news.change.effective_on

    def _was_on_plan(self, id_: int, day: date) -> bool:
        """Since before the change's date, and up to this day."""
        change = self.news.change
        stays = self.own_prices.stays[id_] if self.own_prices else []
        return any(s.plan_id == change.plan_id and s.start_on < change.effective_on <= day <= s.end_on for s in stays)

    def _before(self, id_: int) -> PlanVersion | None:
        """The version that it has until then. That is an older one where the last has not reached it yet."""
        day = self._day(id_)
        if self.own_prices and self._was_on_plan(id_, day):
            had = self.own_prices.on(id_, day - DAY)
            if had and had.effective_on < self.news.change.effective_on:
                return self.news.catalog.versions[had.id]
        return self.news.follows

    @cached_property
    def _starts(self) -> dict[int, date]:
        terms = self.news.reached().filter(contract__in=self.ids).order_by("-start_on")
        return dict(terms.values_list("contract_id", "start_on"))

    @cached_property
    def _sizes(self) -> dict[int, Size]:
        if not self.version:
            return {}
        coming = coming_terms(self.ids, plan_id=self.version.plan_id, from_on=self.version.effective_on)
        return {id_: terms.size(self.version.plan.size) for id_, terms in coming.items()}

    def _size(self, id_: int) -> Size:
        return self._sizes.get(id_, NO_SIZE)

    def _keys_for(self, size: Size, before: PlanVersion | None) -> tuple[set[str], set[str]]:
        versions = [self.version, self.version.replaces, before] if self.version else []
        return keys_by_size([each for each in versions if isinstance(each, PlanVersion)], size)

    def _rows(
        self, items: Sequence[ComparedItem], size: Size, before: PlanVersion | None
    ) -> list[tuple[str, str, str]]:
        own, others = self._keys(size, before)
        shown = [item for item in items if not (self.whole and item.key in others)]
        return [
            (self.own_label % {"item": item.label} if item.key in own else item.label, item.old, item.new)
            for item in shown or items
        ]

    def _table_for(self, size: Size, before: PlanVersion | None) -> list[Block]:
        items = self.news.items
        if self.version and before != self.news.follows:
            items = changed_items(before, self.version, self.news.catalog)
            if not items:
                return [
                    Paragraph(_("This takes back a change that had not reached you. Your prices stay as they are."))
                ]
        rows = self._rows(items, size, before)
        if len(rows) == len(items):
            text = _("Prices include tax unless marked otherwise. Anything not listed stays as it is.")
        elif size.amperes:
            text = _(
                "Prices include tax unless marked otherwise. Base charges for other contract currents change too, "
                "and the enclosed terms give them. Nothing else changes."
            )
        else:
            text = _(
                "Prices include tax unless marked otherwise. Prices for other contract sizes change too, and the "
                "enclosed terms give them. Nothing else changes."
            )
        return [Changes(rows), Paragraph(text, small=True)] if self.version else [Changes(rows)]
