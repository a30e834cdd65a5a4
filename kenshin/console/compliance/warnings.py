"""What the dashboard raises, because it will miss its date unless somebody acts."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.urls import reverse
from django.utils.translation import gettext as _

from kenshin.billing.book import BOOK
from kenshin.common.calendar import fiscal_year_of
from kenshin.common.text import format_day
from kenshin.console.compliance.pages import SEE
from kenshin.console.registry import Attention, attention
from kenshin.console.tariffs.standing import url_of
from kenshin.notifications.compliance.figures import outstanding
from kenshin.notifications.compliance.single import waiting_terminations
from kenshin.notifications.compliance.topics import topics
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.kinds.announcements import Announcement
from kenshin.notifications.kinds.plan_end import PlanEnd
from kenshin.tariffs.models import Change
from kenshin.tariffs.power_mix import published_years
from kenshin.tariffs.queries import Catalog

APPROVAL_WARNING = timedelta(days=7)
MIX_WARNING = timedelta(days=31)
# How long the dashboard goes on raising a missed deadline. The proof keeps it for good.
MISSED_WARNING = timedelta(days=90)


@attention(permission=SEE, order=10)
def notices_at_risk(today: date, catalog: Catalog) -> Iterator[Attention]:
    announced = {topic.subject: topic for topic in topics(today=today)}
    for each in outstanding(today=today, at_risk=True):
        topic, label = announced.get(each.subject), all_kinds()[each.kind].label
        detail = _("%(what)s. Mail waiting: %(mails)s. To be posted: %(letters)s. Deadline: %(day)s.") % {
            "what": f"{label} · {topic.title}" if topic else label,
            "mails": f"{each.mails:,}",
            "letters": f"{each.letters:,}",
            "day": format_day(each.deadline),
        }
        if each.kind == PlanEnd.name:
            late = _("Whoever is told later keeps the plan until their own %(months)s months are over.")
            detail += " " + late % {"months": catalog.policy.plan_end_notice_months}
        title = _("Notices have missed their deadline") if each.overdue else _("Notices are near their deadline")
        queue = "admin:paper_queue" if each.letters else "admin:notices"
        url = reverse("admin:compliance_topic", args=[each.subject]) if topic else reverse(queue)
        yield Attention(title, detail, url, "danger" if each.deadline <= today else "warning")
    for topic in announced.values():
        if unmade := [day for each in topic.rounds if (day := each.unmade_deadline())]:
            detail = _("%(what)s. Deadline: %(day)s. If this stays, ask whoever runs the server.")
            yield Attention(
                _("Notices are owed and not made yet"),
                detail % {"what": topic.title, "day": format_day(unmade[0])},
                reverse("admin:compliance_topic", args=[topic.subject]),
                "danger" if unmade[0] <= today else "warning",
            )
        recent = any(today - MISSED_WARNING <= each.deadline for each in topic.rounds)
        if recent and (missed := topic.not_in_time(today=today)):
            detail = _("%(what)s. Notices that went late or never went: %(count)s.")
            yield Attention(
                _("Some customers were not told in time"),
                detail % {"what": topic.title, "count": f"{missed:,}"},
                reverse("admin:compliance_topic", args=[topic.subject]),
            )


@attention(permission=SEE, order=10)
def terminations_waiting(today: date, catalog: Catalog) -> Iterator[Attention]:
    if count := waiting_terminations(today=today).count():
        detail = _("Contracts: %(count)s. Nothing ends until the customer has been told.") % {"count": f"{count:,}"}
        yield Attention(_("Terminations wait for their notice"), detail, reverse("admin:compliance") + "#waits")


@attention(permission="tariffs.view_planversion", order=10)
def approvals_running_out(today: date, catalog: Catalog) -> Iterator[Attention]:
    """Notice counts from the approval, so a change that waits too long for it loses its date."""
    for news in Announcement.all(today=today):
        change = news.change
        last_day = change.effective_on - timedelta(days=catalog.policy.tariff_notice_days)
        waits = change.status == Change.Status.SUBMITTED and not change.correction
        if waits and last_day <= today + APPROVAL_WARNING and news.reached().exists():
            detail = _("%(what)s. To keep its date, it must be approved by %(day)s.")
            yield Attention(
                _("A change is running out of time for its notice"),
                detail % {"what": change, "day": format_day(last_day)},
                url_of(change),
                "danger" if last_day <= today else "warning",
            )


@attention(permission="tariffs.add_powermix")
def mixes_unpublished(today: date, catalog: Catalog) -> Iterator[Attention]:
    """For plans that have published a mix, or that promise their sources."""
    years = {(each.plan.pk, each.fiscal_year): each for each in published_years()}
    coming, over = fiscal_year_of(today + MIX_WARNING), fiscal_year_of(today) - 1
    for plan in catalog.plans.values():
        url, last = reverse("admin:power_mix"), years.get((plan.pk, over))
        publishes = plan.sources or any(plan_id == plan.pk for plan_id, _year in years)
        from_on = max(today, date(coming, 4, 1))
        if publishes and (plan.pk, coming) not in years and BOOK.has_customers([plan], from_on=from_on):
            detail = _("%(plan)s has no plan for fiscal %(year)s. Customers are owed it before the year begins.")
            yield Attention(_("A power mix is not published"), detail % {"plan": plan, "year": coming}, url)
        if last and not last.actual and BOOK.has_customers([plan], from_on=today):
            detail = _("%(plan)s has no actuals for fiscal %(year)s. Publish them once the year is billed.")
            yield Attention(_("A power mix is not published"), detail % {"plan": plan, "year": over}, url, "info")
