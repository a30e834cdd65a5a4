"""The go-live page: from an empty installation to its first bill."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from kenshin.billing.models import GoLive
from kenshin.common.text import format_day
from kenshin.console.base import Page
from kenshin.console.golive import _catalog, _forms, _operations, _switch  # noqa: F401  They register their pages.
from kenshin.console.golive._forms import CHANGE, TITLE, VIEW
from kenshin.console.golive._steps import Checklist, MoveStep
from kenshin.console.registry import Attention, Link, Section, allowed, attention, nav, route, routes
from kenshin.tariffs.queries import Catalog

nav(Section.SETTINGS, TITLE, "admin:go_live", icon="rocket_launch", permission=VIEW, order=80)


@route("go-live/", name="go_live")
class GoLivePage(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/golive/steps.html"

    def context(self) -> dict[str, Any]:
        checklist = Checklist(today=self.today)
        steps = checklist.steps()
        return {
            "row": checklist.row,
            "reached": _operations.has_reached_customers(),
            "can_switch": allowed(self.request, _switch.SWITCH),
            "totals": checklist.totals,
            "steps": [(step, self._links(step)) for step in steps],
            "next": next((step for step in steps if step.lacks), None),
        }

    def _links(self, step: MoveStep) -> list[Link]:
        pages: dict[str, Any] = {name: each.view for name, each in routes()}
        doors = [door for door in step.doors if allowed(self.request, pages[door.route].permission)]
        return [Link(door.label, reverse(f"admin:{door.route}")) for door in doors]


@attention(permission=CHANGE, order=0)
def not_live_yet(today: date, catalog: Catalog) -> Iterator[Attention]:
    stage = GoLive.current().stage
    if stage == GoLive.Stage.SETTING_UP or not _operations.has_billed():
        detail = _("See what is done and what is left, in order.")
        yield Attention(_("Get ready for the first bill"), detail, reverse("admin:go_live"), "danger")


@attention(permission=VIEW, order=0)
def paused(today: date, catalog: Catalog) -> Iterator[Attention]:
    row = GoLive.current()
    if row.stage == GoLive.Stage.PAUSED and row.switched_on:
        title = _("Billing and customers' mail have been stopped since %(day)s") % {"day": format_day(row.switched_on)}
        detail = _("Required notices may be late. End the rehearsal as soon as you can.")
        yield Attention(title, detail, reverse("admin:go_live"), "danger")
