"""Whether every customer was told of each change in time, and the evidence."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import Q
from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from kenshin.common.tables.download import download, wanted_format
from kenshin.common.text import format_day
from kenshin.console.base import Page
from kenshin.console.outbox.notices import listing
from kenshin.console.registry import Link, Tone, route
from kenshin.console.tariffs.standing import url_of
from kenshin.notifications.compliance import evidence, figures, single
from kenshin.notifications.compliance.topics import Topic, topics
from kenshin.notifications.kinds import all_kinds
from kenshin.notifications.queries import why_mail_waits
from kenshin.tariffs.models import Option, Plan, PowerMix

SEE = "notifications.view_notice"


def _standing(topic: Topic, left: Sequence[figures.Outstanding], today: date, *, late: int) -> tuple[str, Tone]:
    if any(each.overdue for each in left):
        return _("Past the deadline"), "danger"
    if late:
        return _("Deadline missed"), "danger"
    if unmade := [day for each in topic.rounds if (day := each.unmade_deadline())]:
        return _("Not made yet"), "danger" if unmade[0] < today else "warning"
    if left:
        return _("Going out"), "warning"
    if any(each.short_notice for each in topic.rounds):
        return _("Told at short notice"), "warning"
    if starts_on := topic.rounds[-1].starts_on:
        return _("Next notice on %(day)s") % {"day": format_day(starts_on)}, "info"
    return _("Nothing outstanding"), "success"


@route("compliance/", name="compliance")
class TopicsPage(Page):
    permission = SEE
    title = gettext_lazy("Proof of notice")
    template_name = "console/compliance/topics.html"

    def context(self) -> dict[str, Any]:
        outstanding, rows = figures.outstanding(today=self.today), []
        for topic in topics(today=self.today):
            left = [each for each in outstanding if each.subject == topic.subject]
            late = topic.not_in_time(today=self.today)
            label, tone = _standing(topic, left, self.today, late=late)
            deadline, size = left[0].deadline if left else None, sum(each.size for each in left)
            rows.append(
                {"topic": topic, "label": label, "tone": tone, "deadline": deadline, "left": size, "late": late}
            )
        others = [(all_kinds()[each.kind].label, each) for each in outstanding if not each.subject]
        late_by_kind = [(all_kinds()[each.kind].label, each) for each in single.missed_deadlines()]
        return {"rows": rows, "others": others, "late": late_by_kind, "waits": single.waits(today=self.today)}


class AboutTopic(Page):
    permission = SEE

    @cached_property
    def topic(self) -> Topic:
        for topic in topics(today=self.today):
            if topic.subject == self.kwargs["subject"]:
                return topic
        raise Http404


@route("compliance/<slug:subject>/", name="compliance_topic")
class TopicPage(AboutTopic):
    template_name = "console/compliance/topic.html"

    def get_title(self) -> str:
        return self.topic.title

    def crumbs(self) -> list[Link]:
        return [Link(TopicsPage.title, reverse("admin:compliance"))]

    def context(self) -> dict[str, Any]:
        rounds, asked, groups = self.topic.rounds, self.request.GET, figures.groups(self.today, deadline="due_on")
        tallies = [(each, figures.tally(each, today=self.today)) for each in rounds]
        started = [each for each in rounds if not each.starts_on]
        shown = next((each for each in started if each.kind.name == asked.get("kind")), started[-1])
        group = asked.get("show", "")
        notices = shown.missed(today=self.today) if group == "missed" else shown.notices.filter(groups.get(group, Q()))
        labels = {
            "owed": pgettext("compliance", "Owed"),
            "sent": pgettext("compliance", "Sent by mail"),
            "posted": pgettext("compliance", "Posted on paper"),
            "paper": pgettext("compliance", "To be posted"),
            "waiting": pgettext("compliance", "Mail waiting"),
            "failed": pgettext("compliance", "Failed"),
            "came_back": pgettext("compliance", "Came back"),
            "overdue": pgettext("compliance", "Overdue"),
            "late": pgettext("compliance", "Went late"),
            "missed": pgettext("compliance", "Never told"),
        }
        return {
            "topic": self.topic,
            "source": self._source(),
            "ends_plan": isinstance(self.topic.about, Plan),
            "rounds": [
                (each, tally, [(name, label, tally[name]) for name, label in labels.items()]) for each, tally in tallies
            ],
            "obstacle": any(tally["waiting"] for _each, tally in tallies) and why_mail_waits(today=self.today),
            "list_title": f"{shown.kind.label} · {labels.get(group, labels['owed'])}",
            **listing(self.request, notices.order_by("contract_id")),
        }

    def _source(self) -> str:
        about = self.topic.about
        if isinstance(about, Option):
            return ""
        if isinstance(about, Plan):
            return reverse("admin:plan", args=[about.pk])
        return reverse("admin:power_mix") if isinstance(about, PowerMix) else url_of(about)


@route("compliance/<slug:subject>/evidence/", name="compliance_evidence")
class EvidenceFile(AboutTopic):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        name, rows = f"notices-{self.topic.subject}-{self.today}", evidence.rows(self.topic, today=self.today)
        return download(name, evidence.header(), rows, format=wanted_format(request))
