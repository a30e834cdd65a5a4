"""What was asked for or decided about a contract, and what that did to it."""

from datetime import date
from typing import Self

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from kenshin.common.address_matching import Likeness, in_area
from kenshin.common.addresses import PREFECTURES_SERVED, Address, normalise
from kenshin.common.db import append_only, never_deleted
from kenshin.common.history import history_indexes, tracked
from kenshin.common.text import bracketed
from kenshin.contracts.models.contracts import Contract
from kenshin.contracts.sizes import size_in_text
from kenshin.tariffs.models import AREA_PREFIXES
from kenshin.tariffs.rating.sizes import Size

SIZE_CHANGES = {
    "amperes": _("Change the contract current"),
    "kva": _("Change the contract capacity"),
    "kw": _("Change the contract power"),
}


class Ground(models.TextChoices):
    DEBT = "debt", _("Unpaid after the due date")
    HAZARD = "hazard", _("A safety hazard")
    THEFT = "theft", _("Theft of power")
    BREACH = "breach", _("Another breach of the terms")


class ChangeQuerySet(models.QuerySet["Change"]):
    def standing(self) -> Self:
        return self.filter(withdrawn_on=None)

    def scheduled(self, today: date) -> Self:
        """Those that have yet to take effect, with payment methods that wait to be set up."""
        return self.standing().filter(Q(effective_on=None) | Q(effective_on__gt=today))


@tracked(inserts=False)
class Change(models.Model):
    """One request or decision. A debit or card has no `effective_on` until it is set up."""

    class Kind(models.TextChoices):
        JOIN_RIDER = "join_rider", _("Join a rider")
        LEAVE_RIDER = "leave_rider", _("Leave the rider")
        CHANGE_AMPERES = "change_amperes", _("Change the contract current")
        CHANGE_PLAN = "change_plan", _("Change the plan")
        START_OPTION = "start_option", _("Start an option")
        END_OPTION = "end_option", _("End an option")
        GAS_PLAN = "gas_plan", _("Start or end of the gas plan")
        PAYMENT_METHOD = "payment_method", _("Change the payment method")
        PAPER = "paper", _("Start or end the paper slip")
        COMBINED_BILLING = "combined_billing", _("Start or end combined billing")
        PLAN_END = "plan_end", _("End of the plan")
        RIDER_TERMINATION = "rider_termination", _("Termination of the rider")
        START_MOVED = "start_moved", _("Move the start of supply")
        MOVE_OUT = "move_out", _("Move out")
        TERMINATION = "termination", _("Termination of the supply")
        VACATED = "vacated", _("Premises found vacated")
        DESIGNATED_AREA = "designated_area", _("Start of island supply")
        COOLING_OFF = "cooling_off", _("Cooling-off")
        METERING_DAY = "metering_day", _("Change the metering day")
        SUPPLY_POINT = "supply_point", _("Correct the supply point number")

    class DayRule(models.TextChoices):
        START = "start", _("With the start of supply")
        FIRST_READING = "first_reading", _("The first metering day of the supply")
        NEXT_READING = "next_reading", _("The first metering day after the request")
        NAMED_READING = "named_reading", _("A metering day that was named")
        NAMED = "named", _("A day that was named")

    ENDINGS = frozenset({Kind.MOVE_OUT, Kind.TERMINATION, Kind.VACATED, Kind.DESIGNATED_AREA, Kind.COOLING_OFF})
    TERMINATIONS = frozenset({Kind.TERMINATION, Kind.RIDER_TERMINATION})
    # These say how bills are paid, and so still matter after the supply has ended.
    COLLECTION = frozenset({Kind.PAYMENT_METHOD, Kind.PAPER, Kind.COMBINED_BILLING})
    FINAL = frozenset({Kind.PLAN_END, Kind.START_MOVED, Kind.COOLING_OFF, Kind.METERING_DAY, Kind.SUPPLY_POINT})
    # The retailer's own decisions, which no customer can withdraw.
    DECISIONS = FINAL | TERMINATIONS | {Kind.VACATED, Kind.DESIGNATED_AREA, Kind.GAS_PLAN}

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="changes", verbose_name=_("contract"))
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    value = models.JSONField(default=dict, db_default={}, blank=True)
    received_on = models.DateField(_("received on"))
    effective_on = models.DateField(_("effective on"), null=True, blank=True)
    by = models.CharField(_("entered by"), max_length=150, blank=True, default="", db_default="")
    reason = models.TextField(_("reason"), max_length=2000, blank=True, default="", db_default="")
    withdrawn_on = models.DateField(_("withdrawn on"), null=True, blank=True)
    # What `effective_on` is derived from when the start or the metering day changes. Empty if it never moves.
    day_rule = models.CharField(
        _("how its day is set"), max_length=15, choices=DayRule, blank=True, default="", db_default=""
    )
    first_given_on = models.DateField(_("day first given"), null=True, blank=True)

    objects = ChangeQuerySet.as_manager()

    class Meta:
        verbose_name, verbose_name_plural = _("contract change"), _("contract changes")
        indexes = [models.Index(name="change_by_kind", fields=["kind", "effective_on"])]
        permissions = [("terminate", "Can warn and terminate"), ("correct", "Can correct the past of a contract")]
        triggers = [never_deleted()]

    def __str__(self) -> str:
        if self.kind == self.Kind.CHANGE_AMPERES and self.size:
            return str(SIZE_CHANGES[self.size.unit])
        return str(_("Switch to another retailer")) if self.is_switch else self.get_kind_display()

    @property
    def is_switch(self) -> bool:
        """Whether it is a move-out by a customer who stays at the premises, and goes to another retailer."""
        return bool(self.value.get("switch"))

    @property
    def size(self) -> Size | None:
        """The size that it sets, if any. `value` has that under `amperes`, or else under `size` with its unit."""
        if "amperes" in self.value:
            return Size("amperes", self.value["amperes"])
        return size_in_text(self.value["size"])[0] if "size" in self.value else None

    def falls_after_end(self) -> bool:
        """Whether the supply ends first, so that this takes effect only if that end is withdrawn or put off."""
        day, end_on = self.effective_on, self.contract.end_on
        return bool(day and end_on and end_on <= day) and self.kind not in self.COLLECTION | self.ENDINGS

    def can_be_withdrawn(self, today: date) -> bool:
        return not self.withdrawn_on and self.kind not in self.FINAL and today < (self.effective_on or date.max)


class ImportedRequest(models.Model):
    """A row of a requests file that has been dealt with, even if it changed nothing, so that it is never run again.

    `refused_as` has the code of a row that was refused, and that a later row of its file may have made possible.
    """

    key = models.CharField(max_length=64, primary_key=True, db_collation="C")
    refused_as = models.CharField(max_length=30, blank=True)

    def __str__(self) -> str:
        return self.key


class Amendment(models.Model):
    """What one step did to one contract, old beside new. A change can amend other contracts at the premises too.

    The customer is owed a confirmation of each, but for those at the opening, which the contract document covers.
    `rebill_from` is the first day for which a correction leaves one of our bills wrong or missing.
    """

    class Step(models.TextChoices):
        OPENING = "opening", _("Part of the application")
        MADE = "made", _("Accepted")
        SET_UP = "set_up", _("Set up")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="amendments", verbose_name=_("contract"))
    change = models.ForeignKey(Change, models.PROTECT, related_name="amendments", verbose_name=_("contract change"))
    step = models.CharField(max_length=10, choices=Step)
    items = models.JSONField()
    made_on = models.DateField(_("entered on"))
    made_at = models.DateTimeField(db_default=Now())
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    reason = models.TextField(_("reason"), blank=True)
    rebill_from = models.DateField(null=True)

    class Meta:
        ordering = ["-id"]
        verbose_name, verbose_name_plural = _("amendment"), _("amendments")
        indexes = [
            models.Index(name="amendment_to_rebill", fields=["id"], condition=Q(rebill_from__isnull=False)),
            *history_indexes(at="made_at", by="by"),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.change}{bracketed(self.get_step_display())}"


@tracked()
class BreachWarning(models.Model):
    """The warning that must go unheeded before a termination on any ground but debt."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="warnings", verbose_name=_("contract"))
    ground = models.CharField(_("ground"), max_length=10, choices=Ground.choices[1:])
    detail = models.TextField(_("what must be put right"), max_length=2000)
    given_on = models.DateField(_("warned on"))
    remedy_by = models.DateField(_("last day to put it right"))
    heeded_on = models.DateField(_("put right on"), null=True, blank=True)
    by = models.CharField(_("entered by"), max_length=150, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("warning"), _("warnings")
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return self.get_ground_display()


@tracked()
class DesignatedArea(models.Model):
    """A place that goes over to the grid operator's island supply, so that retail contracts there end."""

    name = models.CharField(_("name"), max_length=100)
    address_prefixes = ArrayField(
        models.CharField(max_length=200), default=list, blank=True, verbose_name=_("addresses that begin with")
    )
    supply_points = ArrayField(
        models.CharField(max_length=22), default=list, blank=True, verbose_name=_("supply points")
    )
    island_supply_on = models.DateField(_("first day of island supply"))
    # Those that a person found to be outside the area, whatever their address looks like.
    dismissed_points = ArrayField(
        models.CharField(max_length=22),
        default=list,
        db_default=[],
        blank=True,
        verbose_name=_("supply points left out"),
    )
    withdrawn_on = models.DateField(_("withdrawn on"), null=True, blank=True)
    reason = models.TextField(_("reason"), max_length=2000, blank=True, default="", db_default="")

    class Meta:
        verbose_name, verbose_name_plural = _("designated area"), _("designated areas")

    def __str__(self) -> str:
        return self.name

    def covers(self, *, address: str, supply_point: str) -> bool:
        return self.likeness(place=Address(text=address), supply_point=supply_point) == Likeness.SAME

    def covers_contract(self, contract: Contract) -> bool:
        return self.likeness(place=contract.place, supply_point=contract.supply_point.number) == Likeness.SAME

    def likeness(self, *, place: Address, supply_point: str) -> Likeness:
        """`SAME` means inside the area, and `NEAR` that a person must judge."""
        if self.withdrawn_on or supply_point in self.dismissed_points:
            return Likeness.DIFFERENT
        if supply_point in self.supply_points:
            return Likeness.SAME
        found = {_likeness(place, supply_point=supply_point, prefix=prefix) for prefix in self.address_prefixes}
        return next((one for one in (Likeness.SAME, Likeness.NEAR) if one in found), Likeness.DIFFERENT)

    def dismiss(self, supply_point: str, *, reason: str) -> None:
        self.dismissed_points = list(dict.fromkeys([*self.dismissed_points, supply_point]))
        self.supply_points = [number for number in self.supply_points if number != supply_point]
        self.reason = reason
        self.save(update_fields=["dismissed_points", "supply_points", "reason"])


def _likeness(place: Address, *, supply_point: str, prefix: str) -> Likeness:
    """An address without its prefecture is in doubt if its supply point is on another grid than the area's."""
    likeness = in_area(place, area=prefix)
    if likeness != Likeness.SAME or normalise(place.text).prefecture:
        return likeness
    served = PREFECTURES_SERVED.get(AREA_PREFIXES.get(supply_point[:2], ""), frozenset())
    return likeness if normalise(prefix).prefecture in {"", *served} else Likeness.NEAR
