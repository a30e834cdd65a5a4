"""A contract as staff read it: where it stands today, what has changed, and what is to come."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from django.db.models import Prefetch, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from kenshin.billing._past_months import past_months
from kenshin.billing.billed_size import described_size
from kenshin.common.calendar import add_months
from kenshin.common.text import bracketed, labelled, listed
from kenshin.console.registry import Tone
from kenshin.contracts.models import Contract, Terms
from kenshin.contracts.sizes import size_change_label, size_text, size_text_in_words
from kenshin.contracts.timed_options import options_in_force, with_timed_ends
from kenshin.tariffs.queries import Catalog

CHART_MONTHS = 13


class Event(NamedTuple):
    on: date
    lines: list[str]


@dataclass(frozen=True)
class Overview:
    """Of a contract that was read through `with_terms`."""

    contract: Contract
    today: date
    catalog: Catalog

    @property
    def status(self) -> tuple[str, Tone]:
        start_on, end_on = self.contract.start_on, self.contract.end_on
        if end_on and end_on <= start_on:
            return _("Never supplied"), "neutral"
        if end_on and end_on <= self.today:
            return _("Supply ended"), "neutral"
        if start_on > self.today:
            return _("Not yet supplied"), "info"
        return (_("Due to end"), "warning") if end_on else (_("Being supplied"), "success")

    @property
    def all_terms(self) -> list[Terms]:
        """Those with a supplied day, or the first if there is none."""
        first, *later = with_timed_ends(list(self.contract.terms.all()), contract=self.contract, catalog=self.catalog)
        end_on = self.contract.end_on or date.max
        return [first, *(terms for terms in later if terms.start_on < end_on)]

    @property
    def terms(self) -> Terms:
        return next((t for t in reversed(self.all_terms) if t.start_on <= self.today), self.all_terms[0])

    @property
    def particulars(self) -> dict[str, str]:
        options = options_in_force(self.contract, self.terms, on=self.today, catalog=self.catalog)
        plan, *rest = (self._describe(self.terms) | {_("options"): listed(map(str, options)) or "—"}).items()
        size = described_size(self.terms, self.catalog)
        return dict([plan, *([(self.terms.size_name, size)] if size else []), *rest])

    @property
    def timeline(self) -> list[Event]:
        """Newest first."""
        first = self.all_terms[0]
        events = [Event(self.contract.start_on, [_("Supply starts: %(terms)s") % {"terms": first}])]
        for old, new in pairwise(self.all_terms):
            if changes := list(self._changes(old, new)):
                events.append(Event(new.start_on, changes))
        if self.contract.end_on:
            events.append(Event(self.contract.end_on, [capfirst(_("first day without supply"))]))
        return events[::-1]

    def _changes(self, old: Terms, new: Terms) -> Iterator[str]:
        before = self._describe(old)
        for label, value in self._describe(new).items():
            if value != before[label]:
                yield labelled(capfirst(label), f"{before[label]} → {value}")
        was, now = (size_text(terms.size, unit=terms.plan.size) for terms in (old, new))
        if was != now:
            yield labelled(size_change_label(was, now), f"{size_text_in_words(was)} → {size_text_in_words(now)}")

    def _describe(self, terms: Terms) -> dict[str, str]:
        options = listed(str(self.catalog.options.get(code, code)) for code in terms.options)
        account = bracketed(terms.bank_account) if terms.bank_account else ""
        answers = {True: pgettext("has it", "Yes"), False: pgettext("has it", "No")}
        return {
            _("plan"): str(terms.plan),
            _("options"): options or "—",
            _("payment method"): terms.get_payment_method_display() + account,
            _("paper slip"): answers[terms.paper],
            _("combined billing"): answers[terms.together],
        }


def with_terms(contracts: QuerySet[Contract]) -> QuerySet[Contract]:
    terms = Terms.objects.live().select_related("plan", "bank_account").order_by("start_on")
    return contracts.select_related("customer", "supply_point").prefetch_related(Prefetch("terms", terms))


class UsageChart(NamedTuple):
    """`earlier` are the months of which the earlier system billed any."""

    points: list[tuple[date, int | None]]
    earlier: set[date]


def _usage_charts(contracts: Sequence[Contract], catalog: Catalog) -> dict[int, UsageChart]:
    charts = {}
    for contract_id, past in past_months([one.pk for one in contracts], catalog=catalog).items():
        if past:
            months = [add_months(max(past), -back) for back in reversed(range(CHART_MONTHS))]
            points = [(month, past[month].kwh if month in past else None) for month in months]
            charts[contract_id] = UsageChart(points, {month for month, one in past.items() if one.earlier})
    return charts


def billed_usage(contracts: Sequence[Contract]) -> dict[int, list[tuple[date, int | None]]]:
    """The kWh of the months up to the last bill, by the id of each contract that has one."""
    return {id_: chart.points for id_, chart in _usage_charts(contracts, Catalog()).items()}
