"""The tables that the history is read from. A model that is `tracked` is found by itself."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.apps import apps
from django.contrib.auth.models import Group, User
from django.db import models
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from kenshin.billing.models import Run
from kenshin.common.calendar import DAY
from kenshin.common.history import BEFORE, Event
from kenshin.common.text import format_day
from kenshin.console.access.roles import label_of
from kenshin.console.history.words import NONE, Item, Words
from kenshin.console.models import AgentMembership, ListDownload, Membership, SecondStep, StaffMember
from kenshin.contracts.models import Agent, Amendment, Change, Customer, Note
from kenshin.contracts.timeline.items import describe_change, describe_items
from kenshin.metering.models import Reading
from kenshin.metering.models import Source as UsageSource
from kenshin.tariffs.models import Plan


@dataclass
class Told:
    """What one row says. `about` is the thing changed, from which its customer is found."""

    about: Any
    name: str
    verb: str
    items: list[Item]
    context: dict[str, Any] = field(default_factory=dict)


def _verb(label: str) -> str:
    verbs = {"insert": pgettext("history", "Added"), "delete": pgettext("history", "Deleted")}
    return verbs.get(label) or pgettext("history", "Changed")


@dataclass
class Source:
    """A table of things that are only ever added, each with its time and its person.

    It is listed under `subject`, for those who may view that model.
    """

    model: Any
    subject: Any
    at: str
    by: str
    everywhere: bool = True

    def rows(self) -> QuerySet[Any]:
        rows: QuerySet[Any] = self.model._base_manager.all()
        return rows

    def about(self, thing: models.Model) -> Q | None:
        """The rows that concern a customer, a plan or a member of staff."""
        return _belonging_to(thing, self.model)

    def tell(self, pks: Sequence[int], words: Words) -> dict[int, Told]:
        fields = [each for each in self.model._meta.fields if each.name not in (self.at, self.by, "customer")]
        rows = self.rows().filter(pk__in=pks)
        return {row.pk: Told(row, "", _verb("insert"), list(words.differences(None, row, fields))) for row in rows}


class Amendments(Source):
    """Every new `Change` has one, which tells what it did."""

    def tell(self, pks: Sequence[int], words: Words) -> dict[int, Told]:
        told = {}
        for row in self.rows().filter(pk__in=pks).select_related("change"):
            items = [
                Item(
                    item.label,
                    item.old,
                    _("%(value)s (from %(day)s)") % {"value": item.new, "day": format_day(item.on)},
                )
                for item in describe_items(row.items, words.catalog)
            ]
            reason = [Item(_("reason").capitalize(), None, row.reason)] if row.reason else []
            told[row.pk] = Told(row, describe_change(row.change, words.catalog), row.get_step_display(), items + reason)
        return told


class EnteredReadings(Source):
    """Those that a person entered or withdrew. Readings have no index by time, so only a customer's are listed."""

    def about(self, thing: models.Model) -> Q | None:
        found = Q()
        for contract in thing.contracts.all() if isinstance(thing, Customer) else []:
            until = Q(start_on__lt=contract.end_on) if contract.end_on else Q()
            found |= Q(until, supply_point=contract.supply_point_id, end_on__gt=contract.start_on)
        return found & Q(source__digest="") if found else None

    def tell(self, pks: Sequence[int], words: Words) -> dict[int, Told]:
        told = {}
        for row in self.rows().filter(pk__in=pks).select_related("source"):
            same = {name: getattr(row, name) for name in ("supply_point_id", "start_on", "end_on", "standing")}
            earlier = Reading.objects.filter(**same, revision=row.revision - 1).first()
            items = [*words.differences(earlier, row, [Reading._meta.get_field(name) for name in ("kwh", "standing")])]
            items += words.differences(None, row.source, [UsageSource._meta.get_field("reason")])
            days = f"{format_day(row.start_on)} – {format_day(row.end_on - DAY)}"
            told[row.pk] = Told(row, days, _verb("update" if earlier else "insert"), items)
        return told


@dataclass
class Events(Source):
    at: str = "pgh_created_at"
    by: str = "pgh_by"

    def rows(self) -> QuerySet[Any]:
        return super().rows().exclude(pgh_label=BEFORE)

    def about(self, thing: models.Model) -> Q | None:
        if isinstance(thing, self.subject._meta.concrete_model):
            return Q(pgh_obj=thing.pk)
        if (belonging := _belonging_to(thing, self.model)) is None:
            return None
        # By the rows that ever belonged, since an application has a customer only once it is accepted.
        ids = list(self.model.objects.filter(belonging).values_list("pgh_obj", flat=True).distinct())
        return Q(pgh_obj__in=ids) if ids else None

    def tell(self, pks: Sequence[int], words: Words) -> dict[int, Told]:
        earlier = self.model.objects.filter(pgh_obj=OuterRef("pgh_obj"), pgh_label=BEFORE, pk__lt=OuterRef("pk"))
        rows = self.rows().filter(pk__in=pks).select_related("pgh_context")
        events = list(rows.annotate(pgh_before=Subquery(earlier.order_by("-pk").values("pk")[:1])))
        befores = self.model.objects.in_bulk([event.pgh_before for event in events if event.pgh_before])
        return {event.pk: self._tell(event, befores.get(event.pgh_before), words) for event in events}

    def _tell(self, event: Any, before: Any, words: Words) -> Told:
        kept = {each.name for each in self.model._meta.fields}
        fields = [each for each in self.subject._meta.fields if each.name in kept]

        def as_it_was(copy: Any) -> Any:
            return self.subject(**{each.attname: getattr(copy, each.attname) for each in fields})

        row = as_it_was(event)
        match event.pgh_label:
            case "password":
                items = [Item(_("Password"), None, _("(not shown)"))]
            case "insert":
                items = list(words.differences(None, row, fields))
            case "delete":
                items = list(words.differences(row, None, fields))
            case _update:
                items = list(words.differences(before and as_it_was(before), row, fields))
        return Told(row, words.name(row), _verb(event.pgh_label), items, _context(event))


@dataclass
class Grants(Events):
    """Something that a member of staff was given or lost. `what` gives its label and its value."""

    what: Callable[[Any, Words], tuple[str, str]] = field(kw_only=True)

    def rows(self) -> QuerySet[Any]:
        return super().rows().filter(user__in=User.objects.filter(is_staff=True))

    def about(self, thing: models.Model) -> Q | None:
        return Q(user=thing.pk) if isinstance(thing, User) else None

    def tell(self, pks: Sequence[int], words: Words) -> dict[int, Told]:
        told = {}
        for event in self.rows().filter(pk__in=pks).select_related("pgh_context"):
            (label, value), member = self.what(event, words), words.row(User, event.user_id)
            item = Item(label, NONE, value) if event.pgh_label == "insert" else Item(label, value, NONE)
            told[event.pk] = Told(member, words.name(member), _verb("update"), [item], _context(event))
        return told


def _context(event: Any) -> dict[str, Any]:
    return dict(event.pgh_context.metadata) if event.pgh_context else {}


def _belonging_to(thing: models.Model, model: Any) -> Q | None:
    names = {each.name for each in model._meta.fields if each.is_relation}
    found = Q()
    if isinstance(thing, Plan) and "plan" in names and model._meta.app_label == "tariffs":
        found = Q(plan=thing.pk)
    if isinstance(thing, Customer):
        contracts = [contract.pk for contract in thing.contracts.all()]
        for name, condition in {
            "customer": Q(customer=thing.pk),
            "contract": Q(contract__in=contracts),
            "bill": Q(bill__contract__in=contracts),
            "application": Q(application__customer=thing.pk),
        }.items():
            if name in names:
                found |= condition
    return found or None


@cache
def all_sources() -> list[Source]:
    grants: dict[Any, Callable[[Any, Words], tuple[str, str]]] = {
        Membership: lambda event, words: (_("Roles"), str(label_of(words.name(words.row(Group, event.group_id))))),
        AgentMembership: lambda event, words: (
            _("sales agent").capitalize(),
            words.name(words.row(Agent, event.agent_id)),
        ),
        SecondStep: lambda event, words: (_("Two-step sign-in"), _("Authenticator app")),
    }
    events: list[Any] = [model for model in apps.get_models() if issubclass(model, Event)]
    return [
        Source(Note, Note, "written_at", "by"),
        Source(ListDownload, ListDownload, "made_at", "by"),
        Source(Run, Run, "started_at", "started_by"),
        Source(UsageSource, UsageSource, "received_at", "name"),
        EnteredReadings(Reading, Reading, "source__received_at", "source__name", everywhere=False),
        *(Events(model, model.pgh_tracked_model) for model in events if model.pgh_tracked_model not in grants),
        *(
            Grants(model, StaffMember, what=grants[model.pgh_tracked_model])
            for model in events
            if model.pgh_tracked_model in grants
        ),
        Amendments(Amendment, Change, "made_at", "by"),
    ]
