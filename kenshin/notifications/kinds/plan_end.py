"""The end of a plan. Each customer's months of notice run from the day on which their own notice goes out."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date

from django.db.models import F
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.impact.differences import year_differences
from kenshin.common.calendar import DAY, add_months, after_months_of_notice
from kenshin.common.text import format_day
from kenshin.contracts.models import Change, Terms
from kenshin.contracts.operations.supply import record_plan_end_notice
from kenshin.contracts.queries import still_on
from kenshin.notifications.documents import Block, Document, Facts, Heading, Highlight, Paragraph
from kenshin.notifications.kinds.base import Owed, Sweep
from kenshin.notifications.kinds.common import Estimate, ToMany, contract_ids, contract_of, whole_terms
from kenshin.notifications.models import Notice, Source
from kenshin.tariffs.comparison import price_items
from kenshin.tariffs.models import Plan, Policy
from kenshin.tariffs.queries import Catalog


def subject_of(plan: Plan) -> str:
    return f"end-{plan.pk}"


def due_on(plan: Plan, policy: Policy) -> date:
    """The last day on which a notice still lets the plan end on its date."""
    assert plan.ends_on
    day = add_months(plan.ends_on, -policy.plan_end_notice_months) + 3 * DAY
    while after_months_of_notice(day, policy.plan_end_notice_months) > plan.ends_on:
        day -= DAY
    return day


def _plan(subject: str, catalog: Catalog) -> Plan:
    return catalog.plans[int(subject.removeprefix("end-"))]


class PlanEnd(ToMany):
    name = "plan_end"
    label = gettext_lazy("End of the plan")
    watches = [Source.CONTRACT]

    def owed(self, sweep: Sweep) -> Iterator[Owed]:
        for plan in Plan.objects.exclude(ends_on=None):
            contracts = still_on(plan, today=sweep.today).filter(sweep.contracts(subject_of(plan), field="pk"))
            yield Owed(contracts, subject=subject_of(plan), contract=F("pk"), deadline=due_on(plan, Policy.current()))

    def still_owed(self, subject: str, ids: Sequence[int], *, today: date) -> Collection[int]:
        return list(still_on(_plan(subject, Catalog()), today=today).filter(pk__in=ids).values_list("pk", flat=True))

    def delivered(self, notices: Sequence[Notice]) -> None:
        catalog = Catalog()
        for notice in sorted(notices, key=lambda notice: contract_of(notice).pk):
            assert notice.delivered_on
            plan = _plan(notice.subject, catalog)
            record_plan_end_notice(
                contract=contract_of(notice), plan=plan, notified_on=notice.delivered_on, catalog=catalog
            )

    def write(self, subject: str, notices: Sequence[Notice], *, whole: bool, today: date) -> Iterator[Document]:
        catalog, ids = Catalog(), contract_ids(notices)
        plan, months = _plan(subject, catalog), catalog.policy.plan_end_notice_months
        assert plan.ends_on
        if_told_today = max(plan.ends_on, after_months_of_notice(today, months))
        told = Change.objects.filter(contract__in=ids, kind=Change.Kind.PLAN_END, value={"plan_id": plan.pk})
        recorded = dict(told.values_list("contract_id", "effective_on"))
        terms = Terms.objects.on(if_told_today - DAY).filter(contract__in=ids).select_related("plan")
        last_terms = {each.contract_id: each for each in terms}
        base_prices = _BasePrices(plan, ids, catalog, on=if_told_today, today=today)
        postmark = _(
            "If this letter is postmarked after %(day)s, you keep the plan until %(months)s months after the postmark."
        ) % {"day": format_day(max(today, due_on(plan, catalog.policy))), "months": months}

        for notice in notices:
            id_ = contract_of(notice).pk
            ends_on, own = recorded.get(id_) or if_told_today, last_terms.get(id_)
            names = {"plan": plan, "base": plan.rider_of, "months": months, "day": format_day(ends_on)}
            blocks: list[Block] = [
                Paragraph(_("We are ending %(plan)s. Thank you for having chosen it.") % names),
                Highlight(_("Your last day on this plan"), format_day(ends_on - DAY)),
            ]
            if ends_on > plan.ends_on:
                extended = _("The plan closes earlier, but you keep it until %(months)s months after this notice.")
                blocks.append(Paragraph(extended % names))
            if whole and id_ not in recorded:
                blocks.append(Paragraph(postmark, small=True))
            blocks.append(Heading(_("What happens next")))
            if not plan.rider_of or plan.rider_of.ends_on:
                choose = _(
                    "From %(day)s you need another plan. Before then, please contact us to change your plan, "
                    "or apply to another retailer."
                )
                blocks.append(Paragraph(choose % names))
                if own and own.plan.rider_of_id == plan.pk:
                    blocks.append(Paragraph(_("%(rider)s rests on this plan, and ends with it.") % {"rider": own.plan}))
            else:
                returns = _("From %(day)s your contract is on %(base)s. Your supply goes on, and you need not apply.")
                blocks += [Paragraph(returns % names), *base_prices.blocks(id_, own.amperes if own else 0)]
            title = _("%(plan)s is ending") % names
            yield Document(title, blocks, whole_terms(notice, whole=whole, today=today, on=ends_on))


class _BasePrices:
    """The prices to which a rider's customers return, and what they mean for each."""

    def __init__(self, plan: Plan, ids: Sequence[int], catalog: Catalog, *, on: date, today: date) -> None:
        base = catalog.prices_on(plan.rider_of_id, on) if plan.rider_of_id else None
        rider = catalog.prices_on(plan.pk, on - DAY)
        self.items, self.years, self.estimate = [], {}, Estimate()
        if base and rider:
            version = catalog.versions[base.id]
            self.items = [item for item in price_items(version, catalog) if item.key != "tier_proration"]
            self.years = year_differences(version, ids, today=today, against=catalog.versions[rider.id])
        self.headings = _("Prices of %(plan)s, with tax") % {"plan": plan.rider_of}, _("What it means for you")

    def blocks(self, contract_id: int, amperes: int) -> list[Block]:
        if not self.items:
            return []
        own = [item for item in self.items if not item.key.startswith("base:") or item.key == f"base:{amperes}"]
        return [
            Heading(self.headings[0]),
            Facts([(item.label, item.value) for item in own]),
            Heading(self.headings[1]),
            *self.estimate.blocks(self.years[contract_id]),
        ]
