"""One designated area: the contracts that it ends, those for a person to judge, and putting it right."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from kenshin.common import locks
from kenshin.common.text import format_day
from kenshin.console.base import Page, page_of
from kenshin.console.changes import endings
from kenshin.console.changes.confirming import ConfirmedPage
from kenshin.console.changes.pages import reason_field
from kenshin.console.registry import Link, route
from kenshin.contracts._area_contracts import endings_by, undecided
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Comparison, Consequence, consequence_of
from kenshin.contracts.models import Contract, DesignatedArea
from kenshin.contracts.operations import areas
from kenshin.contracts.operations.premises import Request
from kenshin.contracts.timeline.items import ChangedItem

# A person works through the list, and the next ones appear as they go.
_MOST_SHOWN = 100


class _AreaPage(Page):
    @cached_property
    def area(self) -> DesignatedArea:
        return get_object_or_404(DesignatedArea, pk=self.kwargs["pk"])

    def crumbs(self) -> list[Link]:
        return [Link(_("Designated areas"), reverse("admin:areas"))]

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        return [
            (_("designated area"), self.area),
            (_("addresses that begin with"), " / ".join(self.area.address_prefixes)),
            (_("first day of island supply"), format_day(self.area.island_supply_on)),
        ]


@route("designated-areas/<int:pk>/", name="area")
class AreaDetail(_AreaPage):
    permission = endings.AREAS
    template_name = "console/changes/area.html"

    def get_title(self) -> StrOrPromise:
        return self.area.name

    def context(self) -> dict[str, Any]:
        area, waiting = self.area, undecided(self.area)
        left_out = Contract.objects.supplied_from(area.island_supply_on).order_by("pk")
        left_out = left_out.filter(supply_point__number__in=[] if area.withdrawn_on else area.dismissed_points)
        return {
            "area": area,
            "undecided": waiting[:_MOST_SHOWN],
            "all_undecided": waiting,
            "more_undecided": len(waiting[_MOST_SHOWN:]),
            "left_out": left_out.select_related("customer", "supply_point"),
            "page": page_of(self.request, endings_by(area)),
        }


class _AreaAction(_AreaPage, ConfirmedPage):
    permission = "contracts.change_designatedarea"

    def crumbs(self) -> list[Link]:
        return [*super().crumbs(), Link(self.area.name, reverse("admin:area", args=[self.area.pk]))]

    def lock_stored(self) -> None:
        locks.BOOK.take()  # Including a contract edits the area too.

    def fields(self) -> dict[str, forms.Field]:
        return {"reason": reason_field()}

    def request_from(self, data: Data) -> Request:
        return Request(today=self.today, by=self.by, reason=data["reason"], accept_unusual=self.accept_unusual)


def _reached(days: Sequence[tuple[Contract, date | None, date | None]]) -> Consequence:
    """From each contract with the day on which the area ends it, before and after. A rehearsal would take too long."""
    if not days:
        return Consequence(notes=[_("No contract's end changes, so no customer is told.")])
    rows = [
        ChangedItem(
            label=f"{contract.customer} · {contract.address}",
            old=format_day(old) if old else "—",
            new=format_day(new) if new else "—",
            on=new or old or date.min,
        )
        for contract, old, new in days
    ]
    found = Consequence(
        notes=[
            _("Contracts affected: %(count)s. Each customer whose last day changes is told.") % {"count": len(rows)}
        ],
        comparisons=[Comparison(str(_("first day of island supply")), rows)],
    )
    first_day = min(day for _contract, *both in days for day in both if day)
    billed = Contract.objects.filter(pk__in=[one.pk for one, _old, _new in days])
    if billed.filter(mark__billed_until__gte=first_day).exists():
        found.warnings.append(_("Some of these days are billed already. Their bills will be listed under Corrections."))
    return found


@route("designated-areas/<int:pk>/correct/", name="correct_area")
class CorrectArea(_AreaAction):
    title = _("Correct the area")
    done_message = _("The area is corrected.")
    dangerous = True

    def fields(self) -> dict[str, forms.Field]:
        fields = endings._area_fields()
        for name, field in fields.items():
            stored = getattr(self.area, name)
            field.initial = "\n".join(stored) if isinstance(stored, list) else stored
        return fields | super().fields()

    def act(self, data: Data) -> Consequence:
        values: dict[str, Any] = {name: data[name] or [] for name in endings._area_fields()}
        values |= {"area": self.area, "request": self.request_from(data)}
        plan, old, new = areas.plan_area_correction(**values), self.area.island_supply_on, data["island_supply_on"]
        endings._check_size(len(plan.added))
        found = _reached(
            [
                *((ending.contract, old, new) for ending in plan.kept if new != old),
                *((ending.contract, old, None) for ending in plan.withdrawn),
                *((contract, None, new) for contract in plan.added),
            ]
        )
        if self.confirming:
            areas.correct_area(**values)
        return found


@route("designated-areas/<int:pk>/withdraw/", name="withdraw_area")
class WithdrawArea(_AreaAction):
    title = _("Withdraw the area")
    intro = _("The contracts that it ended go on, and applications there are taken again.")
    done_message = _("The area is withdrawn.")
    dangerous = True

    def act(self, data: Data) -> Consequence:
        reached = [(ending.contract, ending.effective_on, None) for ending in endings_by(self.area)]
        found = _reached(reached)
        if self.confirming or not reached:
            areas.withdraw_area(area=self.area, request=self.request_from(data))
        return found


class _ContractInArea(_AreaAction):
    @cached_property
    def contract(self) -> Contract:
        return get_object_or_404(Contract, pk=self.kwargs["contract"])

    def facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("customer"), self.contract.customer), (_("place of supply"), self.contract.place), *super().facts()]


@route("designated-areas/<int:pk>/include/<int:contract>/", name="include_in_area")
class IncludeInArea(_ContractInArea):
    title = _("Include in the area")
    dangerous = True

    def act(self, data: Data) -> Consequence:
        outcome = areas.include_in_area(area=self.area, contract=self.contract, request=self.request_from(data))
        return consequence_of(outcome.amendments, self.catalog)


@route("designated-areas/<int:pk>/leave-out/<int:contract>/", name="leave_out_of_area")
class LeaveOutOfArea(_ContractInArea):
    title = _("Leave out of the area")

    def act(self, data: Data) -> Consequence:
        outcomes = areas.leave_out_of_area(area=self.area, contract=self.contract, request=self.request_from(data))
        return consequence_of([one for outcome in outcomes for one in outcome.amendments], self.catalog)
