"""The end of a plan. Each customer's months of notice run from the day on which their own notice goes out."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date, timedelta
from functools import cache
from typing import Any

from django.db.models import Case, F, Q, QuerySet, When
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from kenshin.billing.impact.differences import year_differences
from kenshin.common.calendar import DAY, add_months, after_months_of_notice
from kenshin.common.text import format_day
from kenshin.contracts.models import Amendment, Change, Contract, Terms
from kenshin.contracts.operations.plan_ends import forget_end_told, left_behind, record_end_told
from kenshin.contracts.queries import still_on
from kenshin.contracts.timeline.items import Item, describe_items
from kenshin.notifications.documents import Block, Changes, Document, Facts, Heading, Highlight, Paragraph
from kenshin.notifications.kinds._sized_rows import keys_by_size
from kenshin.notifications.kinds._told import contracts_told
from kenshin.notifications.kinds.base import Owed, Sweep
from kenshin.notifications.kinds.common import Estimate, ToMany, contract_ids, contract_of, whole_terms
from kenshin.notifications.models import Notice, Source
from kenshin.tariffs.comparison import price_items
from kenshin.tariffs.models import Plan, Policy
from kenshin.tariffs.plan_ends import AnnouncedEnd, announced_ends, plans_with_ends
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating import NO_SIZE, Size


def subject_of(plan: Plan) -> str:
    """That of the announcement that stands."""
    ends = announced_ends(plan)
    return subject_of_end(ends[-1]) if ends else f"end-{plan.pk}"


def subject_of_end(end: AnnouncedEnd) -> str:
    return f"end-{end.plan.pk}-{end.number}" if end.number else f"end-{end.plan.pk}"


def due_on(plan: Plan, policy: Policy) -> date:
    """The last day on which a notice still lets the plan end on its date."""
    assert plan.ends_on
    return _last_day_to_tell(plan.ends_on, policy)


def end_due_on(end: AnnouncedEnd, policy: Policy) -> date:
    """Those who were told of an end hear without delay that it is postponed or cancelled."""
    if end.is_relief or end.ends_on is None:
        return end.announced_on + timedelta(days=policy.mass_notice_days)
    return _last_day_to_tell(end.ends_on, policy)


def audience_of(end: AnnouncedEnd, *, today: date) -> QuerySet[Contract]:
    """For the announcement that stands: those whom the end reaches, and those who were told of the date it corrects."""
    if not end.was_ends_on:
        return still_on(end.plan, today=today)
    reached = Q(pk__in=still_on(end.plan, today=today)) if end.ends_on else Q()
    return Contract.objects.supplied_from(today).filter(reached | Q(pk__in=_told_before(end)))


def _told_before(end: AnnouncedEnd) -> QuerySet[Notice, Any]:
    """Since the end was last announced afresh."""
    earlier = announced_ends(end.plan)[: end.number]
    first = max(each.number for each in earlier if not each.was_ends_on)
    return contracts_told(PlanEnd.name, subjects=[subject_of_end(each) for each in earlier[first:]])


def _last_day_to_tell(ends_on: date, policy: Policy) -> date:
    day = add_months(ends_on, -policy.plan_end_notice_months) + 3 * DAY
    while after_months_of_notice(day, policy.plan_end_notice_months) > ends_on:
        day -= DAY
    return day


def _end(subject: str, catalog: Catalog) -> AnnouncedEnd:
    plan_id, _dash, number = subject.removeprefix("end-").partition("-")
    return announced_ends(catalog.plans[int(plan_id)])[int(number or 0)]


class PlanEnd(ToMany):
    name = "plan_end"
    label = gettext_lazy("End of the plan")
    watches = [Source.CONTRACT, Source.AMENDMENT]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        for plan in plans_with_ends():
            end, policy = announced_ends(plan)[-1], Policy.current()
            subject = subject_of_end(end)
            deadline: Case | date = end_due_on(end, policy)
            if end.is_relief and end.ends_on:
                deadline = Case(When(pk__in=_told_before(end), then=deadline), default=due_on(plan, policy))
            contracts = audience_of(end, today=sweep.today)
            if changed := sweep.contracts(subject, field="pk"):
                amended = Amendment.objects.filter(pk__in=sweep.new(Source.AMENDMENT)).values_list(
                    "contract", flat=True
                )
                contracts = contracts.filter(changed | Q(pk__in=list(amended.values_list("contract", flat=True))))
            if end.number:  # Each hears of a correction once their own date has followed it.
                contracts = contracts.exclude(pk__in=left_behind(plan))
            yield Owed(contracts, subject=subject, contract=F("pk"), deadline=deadline)

    def still_owed(self, subject: str, ids: Sequence[int], *, today: date) -> Collection[int]:
        end = _end(subject, Catalog())
        if end.replaced_on:
            return []
        return list(audience_of(end, today=today).filter(pk__in=ids).values_list("pk", flat=True))

    def delivered(self, notices: Sequence[Notice]) -> None:
        catalog = Catalog()
        ends = {subject: _end(subject, catalog) for subject in {notice.subject for notice in notices}}
        for notice in sorted(notices, key=lambda notice: contract_of(notice).pk):
            assert notice.delivered_on
            if (end := ends[notice.subject]).ends_on:
                record_end_told(
                    contract=contract_of(notice),
                    plan=end.plan,
                    ends_on=end.ends_on,
                    notified_on=notice.delivered_on,
                    catalog=catalog,
                )

    def came_back(self, notice: Notice, *, today: date) -> None:
        assert notice.delivered_on
        plan = _end(notice.subject, Catalog()).plan
        forget_end_told(contract=contract_of(notice), plan=plan, notified_on=notice.delivered_on, today=today)

    def write(self, subject: str, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        catalog, ids = Catalog(), contract_ids(notices)
        end = _end(subject, catalog)
        ending = _Ending(end, end.ends_on, ids, catalog, today=today) if end.ends_on else None
        title, told, staying = _title(end), set(), set(ids)
        withdrawn = _withdrawn_with(end, ids) if end.was_ends_on else {}
        if end.was_ends_on:
            told = set(_told_before(end).filter(contract__in=ids).values_list("contract", flat=True))
            on_plan = Terms.objects.supplied_from(max((end.ends_on or end.was_ends_on) - DAY, today))
            on_plan = on_plan.filter(Q(plan=end.plan) | Q(plan__rider_of=end.plan), contract__in=ids)
            staying = set(on_plan.values_list("contract", flat=True))
        for notice in notices:
            id_ = contract_of(notice).pk
            blocks = _correction(end) if id_ in told or not ending else []
            if gone := withdrawn.get(id_):
                unfit = _("The following change that you asked for no longer fits, so we have withdrawn it.")
                rows = [(item.label, item.old, item.new) for item in describe_items(gone, catalog)]
                blocks += [Paragraph(unfit), Changes(rows)]
            if id_ not in staying:
                own = _("A change or move that you asked for stands. To stay on this plan instead, please contact us.")
                yield Document(title, [*blocks, Paragraph(own)])
            elif ending is None:
                stay = _(
                    "You can stay on this plan, and need not do anything. Any other change that you asked for stands."
                )
                yield Document(title, [*blocks, Paragraph(stay)])
            else:
                yield Document(
                    title if blocks else _("%(plan)s is ending") % {"plan": end.plan},
                    [*(blocks or [ending.opening]), *ending.blocks(id_, whole=whole)],
                    whole_terms(notice, whole=whole, today=today, on=ending.own_day(id_)),
                )


def _withdrawn_with(end: AnnouncedEnd, ids: Sequence[int]) -> dict[int, list[Item]]:
    """By contract, the scheduled changes that rested on the earlier date, such as an option that the plan excludes."""
    moves = Amendment.objects.filter(contract__in=ids, made_on__gte=end.announced_on, change__kind=Change.Kind.PLAN_END)
    found = defaultdict[int, list[Item]](list)
    for contract_id, items in moves.values_list("contract_id", "items"):
        found[contract_id] += [item for item in items if item["field"] == "withdrawn"]
    return found


def _title(end: AnnouncedEnd) -> str:
    title = _("Correction: the day on which %(plan)s ends") if end.ends_on else _("%(plan)s will continue")
    return title % {"plan": end.plan}


def _correction(end: AnnouncedEnd) -> list[Block]:
    assert end.was_ends_on
    names = {"plan": end.plan, "was": format_day(end.was_ends_on - DAY)}
    if end.ends_on:
        names["day"] = format_day(end.ends_on - DAY)
        lead = _("We told you that %(plan)s would end on %(was)s. It now ends on %(day)s. We apologise for this.")
    else:
        lead = _("We told you that %(plan)s would end on %(was)s. It will not end. We apologise for any trouble.")
    return [Paragraph(lead % names), Facts([(pgettext("notice", "Reason for the correction"), end.reason)])]


class _Ending:
    """When the plan ends for each contract of a batch, and what follows."""

    def __init__(self, end: AnnouncedEnd, ends_on: date, ids: Sequence[int], catalog: Catalog, *, today: date) -> None:
        self.plan, self.ends_on, self.months = end.plan, ends_on, catalog.policy.plan_end_notice_months
        self.if_told_today = max(ends_on, after_months_of_notice(today, self.months))
        told = Change.objects.standing().filter(kind=Change.Kind.PLAN_END, value={"plan_id": end.plan.pk})
        self.recorded = dict(told.filter(contract__in=ids).values_list("contract_id", "effective_on"))
        on = ends_on if end.is_relief else self.if_told_today
        terms = Terms.objects.on(on - DAY).filter(contract__in=ids).select_related("plan")
        self.last_terms = {each.contract_id: each for each in terms}
        self.base_prices = _BasePrices(end.plan, ids, catalog, on=on, today=today)
        self.opening = Paragraph(_("We are ending %(plan)s. Thank you for having chosen it.") % {"plan": end.plan})
        self.postmark = _(
            "If this letter is postmarked after %(day)s, you keep the plan until %(months)s months after the postmark."
        ) % {"day": format_day(max(today, _last_day_to_tell(ends_on, catalog.policy))), "months": self.months}

    def own_day(self, contract_id: int) -> date:
        """The contract's first day off the plan."""
        return min(self.recorded.get(contract_id) or date.max, self.if_told_today)

    def blocks(self, contract_id: int, *, whole: bool) -> Iterator[Block]:
        plan, ends_on, own = self.plan, self.own_day(contract_id), self.last_terms.get(contract_id)
        names = {"plan": plan, "base": plan.rider_of, "months": self.months, "day": format_day(ends_on)}
        yield Highlight(_("Your last day on this plan"), format_day(ends_on - DAY))
        by_this_notice = ends_on != self.recorded.get(contract_id)
        if ends_on > self.ends_on and by_this_notice:
            extended = _("The plan closes earlier, but you keep it until %(months)s months after this notice.")
            yield Paragraph(extended % names)
        if whole and by_this_notice:
            yield Paragraph(self.postmark, small=True)
        yield Heading(_("What happens next"))
        if not plan.rider_of or plan.rider_of.ends_on:
            choose = _(
                "From %(day)s you need another plan. Before then, please contact us to change your plan, "
                "or apply to another retailer."
            )
            yield Paragraph(choose % names)
            if own and own.plan.rider_of_id == plan.pk:
                yield Paragraph(_("%(rider)s rests on this plan, and ends with it.") % {"rider": own.plan})
        else:
            returns = _("From %(day)s your contract is on %(base)s. Your supply goes on, and you need not apply.")
            yield Paragraph(returns % names)
            yield from self.base_prices.blocks(contract_id, own.size if own else NO_SIZE)


class _BasePrices:
    """The prices to which a rider's customers return, and what they mean for each."""

    def __init__(self, plan: Plan, ids: Sequence[int], catalog: Catalog, *, on: date, today: date) -> None:
        base = catalog.prices_on(plan.rider_of_id, on) if plan.rider_of_id else None
        rider = catalog.prices_on(plan.pk, on - DAY)
        self.items, self.years, self.estimate = [], {}, Estimate()
        self.keys = cache(lambda size: keys_by_size([catalog.versions[base.id]] if base else [], size))
        if base and rider:
            version = catalog.versions[base.id]
            self.items = [item for item in price_items(version, catalog) if item.key != "tier_proration"]
            self.years = year_differences(version, ids, today=today, against=catalog.versions[rider.id])
        self.headings = _("Prices of %(plan)s, with tax") % {"plan": plan.rider_of}, _("What it means for you")

    def blocks(self, contract_id: int, size: Size) -> list[Block]:
        if not self.items:
            return []
        _own, others = self.keys(size)
        return [
            Heading(self.headings[0]),
            Facts([(item.label, item.value) for item in self.items if item.key not in others]),
            Heading(self.headings[1]),
            *self.estimate.blocks(self.years[contract_id]),
        ]
