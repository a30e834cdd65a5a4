"""An option whose term renews itself: in good time to leave it with no fee, and again once it has renewed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date

from django.db.models import DateField, Exists, F, Func, JSONField, OuterRef, Q, QuerySet, TextField, Value
from django.db.models.expressions import Combinable
from django.db.models.functions import Cast, Concat, Greatest, Least
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.calendar import DAY, add_months
from kenshin.common.text import format_day
from kenshin.contracts.models import Terms
from kenshin.contracts.queries import held_since
from kenshin.contracts.timed_options import TimedOptions
from kenshin.contracts.timeline.fees import next_renewal
from kenshin.notifications.documents import Block, Document, Facts, Highlight, Paragraph
from kenshin.notifications.kinds.base import Owed, Sweep
from kenshin.notifications.kinds.common import ToMany, after, contract_ids, contract_of, soon_for_many, whole_terms
from kenshin.notifications.models import Notice, Source
from kenshin.tariffs.models import Option
from kenshin.tariffs.option_terms import fee_in_words
from kenshin.tariffs.queries import Catalog

# How long before the months with no fee the first notice goes out.
LEAD_MONTHS = 1


def subject_of(option: Option, renews_on: date) -> str:
    return f"{option.code} {renews_on}"


def renewal_after(option: Option, *, since: date, day: date) -> date:
    assert option.term_months
    return next_renewal(since=since, term_months=option.term_months, on_or_after=day + DAY)


def _free_from(option: Option, renews_on: date) -> date:
    return add_months(renews_on, -option.free_last_months)


def _parsed(subject: str) -> tuple[Option, date]:
    code, day = subject.split()
    return Option.objects.get(code=code), date.fromisoformat(day)


def _by_start(days: Mapping[date, date]) -> Cast:
    """Each row's day, looked up by its `start_on`. The calendar rules stay in Python, and the rows in PostgreSQL."""
    table = Value({str(since): str(day) for since, day in days.items()}, JSONField())
    found = Func(table, Cast("start_on", TextField()), function="jsonb_extract_path_text", output_field=TextField())
    return Cast(found, DateField())


def _first_terms(option: Option) -> QuerySet[Terms]:
    """The terms with which each unbroken holding of the option begins."""
    holding = Terms.objects.live().filter(options__contains=[option.code])
    return holding.filter(~Exists(holding.filter(contract=OuterRef("contract"), end_on=OuterRef("start_on"))))


def _renewing(first_terms: QuerySet[Terms], option: Option, renewals: Mapping[date, date]) -> QuerySet[Terms]:
    """Those that last into their renewal day. One that renewed before the contract was entered is not ours to tell."""
    breaks = Terms.objects.live().exclude(options__contains=[option.code])
    broken = breaks.filter(
        contract=OuterRef("contract"), start_on__gt=OuterRef("start_on"), start_on__lte=OuterRef("renews_on")
    )
    renewing = first_terms.annotate(renews_on=_by_start(renewals)).filter(
        Q(contract__end_on=None) | Q(contract__end_on__gt=F("renews_on")),
        ~Exists(broken),
        start_on__in=renewals,
        contract__entered_on__lt=F("renews_on"),
    )
    if not option.ends_after_bills:
        return renewing
    catalog = Catalog()
    run_out = [
        terms.pk
        for terms in renewing.select_related("contract")
        if TimedOptions.of(terms.contract, catalog).has_run_out(option.code, on=renewals[terms.start_on])
    ]
    return renewing.exclude(pk__in=run_out)


class AboutRenewal(ToMany):
    watches = [Source.CONTRACT]

    def renewal_to_tell(self, option: Option, *, since: date, today: date) -> date | None:
        raise NotImplementedError

    def deadline(self, option: Option, renewals: Mapping[date, date]) -> Combinable:
        raise NotImplementedError

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        contracts = sweep.contracts(str(sweep.today))
        if contracts and not sweep.new(Source.CONTRACT):
            return
        for option in Option.objects.exclude(term_months=None):
            first_terms = _first_terms(option).filter(contracts, start_on__lte=sweep.today)
            if renewals := self._renewals(option, first_terms, sweep.today):
                yield Owed(
                    _renewing(first_terms, option, renewals),
                    subject=Concat(Value(f"{option.code} "), Cast("renews_on", TextField()), output_field=TextField()),
                    contract=F("contract_id"),
                    deadline=self.deadline(option, renewals),
                )

    def due(self, option: Option, *, today: date) -> QuerySet[Terms]:
        """Everyone who is owed it today, with their `renews_on` and `due_on`. It reads the whole book."""
        first_terms = _first_terms(option).filter(start_on__lte=today)
        renewals = self._renewals(option, first_terms, today)
        return _renewing(first_terms, option, renewals).annotate(due_on=self.deadline(option, renewals))

    def still_owed(self, subject: str, ids: Sequence[int], *, today: date) -> Collection[int]:
        option, renews_on = _parsed(subject)
        first_terms = _first_terms(option).filter(contract__in=ids)
        renewals = {since: day for since, day in self._renewals(option, first_terms, today).items() if day == renews_on}
        return list(_renewing(first_terms, option, renewals).values_list("contract_id", flat=True))

    def _renewals(self, option: Option, first_terms: QuerySet[Terms], today: date) -> dict[date, date]:
        starts = first_terms.values_list("start_on", flat=True).distinct()
        return {since: day for since in starts if (day := self.renewal_to_tell(option, since=since, today=today))}


def _new_terms(option: Option, renews_on: date, notices: Sequence[Notice]) -> Iterator[list[tuple[str, str]]]:
    """For each notice, the facts of the term that begins that day."""
    terms: dict[int, list[Terms]] = {id_: [] for id_ in contract_ids(notices)}
    for each in Terms.objects.live().filter(contract__in=terms):
        terms[each.contract_id].append(each)
    span = _("%(first)s to %(last)s")
    for notice in notices:
        since = held_since(terms[contract_of(notice).pk], option.code, renews_on) or renews_on
        following = renewal_after(option, since=since, day=renews_on)
        rows = [(_("New term"), span % {"first": format_day(renews_on), "last": format_day(following - DAY)})]
        if option.has_fee:
            free = span % {"first": format_day(_free_from(option, following)), "last": format_day(following)}
            rows += [(_("Fee for ending it in mid-term"), fee_in_words(option))]
            if option.fee_on_leaving:
                rows += [(_("Fee for ending the supply in mid-term"), fee_in_words(option))]
            rows += [(_("Next days on which it can end with no fee"), free)]
        yield rows


class RenewalComing(AboutRenewal):
    name = "renewal_coming"
    label = gettext_lazy("Before a renewal")

    def renewal_to_tell(self, option: Option, *, since: date, today: date) -> date | None:
        renews_on = renewal_after(option, since=since, day=today)
        return renews_on if add_months(_free_from(option, renews_on), -LEAD_MONTHS) <= today else None

    def deadline(self, option: Option, renewals: Mapping[date, date]) -> Combinable:
        eve = _by_start({since: _free_from(option, day) - DAY for since, day in renewals.items()})
        return Least(Greatest(eve, after("contract__entered_on", soon_for_many())), after("renews_on", -DAY))

    def write(self, subject: str, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        option, renews_on = _parsed(subject)
        names = {"option": option, "day": format_day(renews_on), "first": format_day(_free_from(option, renews_on))}
        opening: list[Block] = [
            Paragraph(_("Your %(option)s renews by itself. To continue, you need not do anything.") % names),
            Highlight(_("Renewal day"), format_day(renews_on)),
        ]
        if option.has_fee:
            leaving = _("If you would rather not renew, you can end it with no fee from %(first)s through %(day)s.")
            opening.append(Paragraph(leaving % names))
        title = _("Your %(option)s renews on %(day)s") % names
        for notice, rows in zip(notices, _new_terms(option, renews_on, notices), strict=True):
            yield Document(title, [*opening, Facts(rows)], whole_terms(notice, whole=whole, today=today, on=renews_on))


class Renewed(AboutRenewal):
    name = "renewed"
    label = gettext_lazy("Term renewed")

    def renewal_to_tell(self, option: Option, *, since: date, today: date) -> date | None:
        """The latest, however long ago, so that days without a sweep lose nothing."""
        latest, following = None, renewal_after(option, since=since, day=since)
        while following <= today:
            latest, following = following, renewal_after(option, since=since, day=following)
        return latest

    def deadline(self, option: Option, renewals: Mapping[date, date]) -> Combinable:
        return after("renews_on", soon_for_many())

    def write(self, subject: str, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        option, renews_on = _parsed(subject)
        names = {"option": option, "day": format_day(renews_on)}
        lead = Paragraph(_("The term of your %(option)s renewed on %(day)s. Nothing else has changed.") % names)
        title = _("Your %(option)s has renewed") % names
        for notice, rows in zip(notices, _new_terms(option, renews_on, notices), strict=True):
            yield Document(title, [lead, Facts(rows)], whole_terms(notice, whole=whole, today=today))
