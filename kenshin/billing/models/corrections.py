"""Issued bills that have turned out wrong, what staff decided about them, and what has yet to be looked at."""

from datetime import date
from typing import Self

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kenshin.billing.models.bills import Bill
from kenshin.billing.models.runs import Hold
from kenshin.common.calendar import DAY
from kenshin.common.db import append_only, never_deleted
from kenshin.contracts.models import Amendment, Contract
from kenshin.metering.models import Reading, UsageDay

RECHECK_SIZE = 500


class Cause(models.TextChoices):
    USAGE = "usage", _("Usage revised")
    FACTOR = "factor", _("Monthly factor changed")
    SPOT_PRICE = "spot_price", _("Spot price revised")
    TARIFF = "tariff", _("Tariff corrected")
    READING_DAY = "reading_day", _("Metering day moved")
    CONTRACT = "contract", _("Contract corrected")


class Decision(models.Model):
    """What staff chose for one correction or for many. `size` and `difference` are what they saw."""

    class Action(models.TextChoices):
        REISSUE = "reissue", _("Reissue")
        CARRY = "carry", _("Carry onto the next bill")
        DISMISS = "dismiss", _("Leave as billed")

    action = models.CharField(_("decision"), max_length=10, choices=Action)
    size = models.IntegerField()
    difference = models.BigIntegerField()
    reason = models.TextField(_("reason"), blank=True)
    by = models.CharField(_("decided by"), max_length=150, blank=True)
    made_at = models.DateTimeField(_("decided at"), db_default=Now())

    class Meta:
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.get_action_display()


class CorrectionQuerySet(models.QuerySet["Correction"]):
    def open(self) -> Self:
        return self.filter(status=Correction.Status.OPEN)

    def ready(self) -> Self:
        """Open, rated, and not yet taken by a decision."""
        return self.open().filter(held="", decision=None)


class Correction(models.Model):
    """One bill, as charged so far beside what it should be. The amounts leave out items carried onto the bill.

    While it is open it follows the facts. One that cannot be rated is `held`, and has no `kwh` or `amount`. One with no
    days is for a period that was not supplied at all.
    """

    class Status(models.TextChoices):
        OPEN = "open", pgettext_lazy("correction", "Open")
        REISSUED = "reissued", pgettext_lazy("correction", "Reissued")
        CARRIED = "carried", pgettext_lazy("correction", "Carried")
        DISMISSED = "dismissed", pgettext_lazy("correction", "Left as billed")
        LAPSED = "lapsed", pgettext_lazy("correction", "No longer needed")

    bill = models.ForeignKey(Bill, models.PROTECT, related_name="corrections", verbose_name=_("bill"))
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="corrections", verbose_name=_("contract"))
    month = models.DateField(_("bill month"))
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.OPEN)
    causes = ArrayField(models.CharField(max_length=12, choices=Cause), verbose_name=_("cause"))
    found_on = models.DateField(_("found on"))

    old_kwh = models.IntegerField()
    old_amount = models.IntegerField(_("charged so far"))
    start_on = models.DateField(null=True)
    end_on = models.DateField(null=True)
    kwh = models.IntegerField(null=True)
    amount = models.IntegerField(_("right amount"), null=True)
    difference = models.GeneratedField(
        expression=F("amount") - F("old_amount"), output_field=models.IntegerField(null=True), db_persist=True
    )
    held = models.CharField(max_length=20, choices=Hold.Reason, blank=True)
    held_detail = models.JSONField(default=dict)

    decision = models.ForeignKey(Decision, models.PROTECT, null=True, db_index=False, related_name="corrections")
    closed_on = models.DateField(_("closed on"), null=True)

    objects = CorrectionQuerySet.as_manager()

    class Meta:
        verbose_name, verbose_name_plural = pgettext_lazy("of a bill", "correction"), _("corrections")
        constraints = [
            models.UniqueConstraint(name="one_open_correction", fields=["bill"], condition=Q(status="open")),
            models.CheckConstraint(
                name="applied_correction_is_decided",
                condition=Q(status__in=["open", "lapsed"]) | Q(decision__isnull=False),
            ),
        ]
        indexes = [
            models.Index(name="correction_by_status", fields=["status", "id"]),
            models.Index(name="correction_by_decision", fields=["decision", "status", "contract"]),
        ]
        triggers = [
            never_deleted(),
            pgtrigger.Protect(
                name="closed_is_final", operation=pgtrigger.Update, condition=~pgtrigger.Q(old__status="open")
            ),
        ]

    def __str__(self) -> str:
        return self.bill_id

    @property
    def last_day(self) -> date | None:
        return self.end_on - DAY if self.end_on else None

    @property
    def cause_labels(self) -> list[str]:
        return [str(Cause(cause).label) for cause in self.causes]


class Penalty(models.Model):
    """For theft of power. `bills` has each bill's number, what it charged and what it should have."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="penalties", verbose_name=_("contract"))
    first_month = models.DateField(_("first bill month"))
    last_month = models.DateField(_("last bill month"))
    span_known = models.BooleanField(_("the span of the theft is known"))
    bills = models.JSONField()
    factor = models.PositiveSmallIntegerField()
    amount = models.IntegerField(_("amount"))
    reason = models.TextField(_("reason"))
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    charged_on = models.DateField(_("entered on"))
    withdrawn_on = models.DateField(null=True)
    withdrawn_by = models.CharField(max_length=150, blank=True)
    withdrawal = models.TextField(blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("penalty"), _("penalties")
        triggers = [never_deleted(), pgtrigger.ReadOnly(name="facts_are_final", fields=["contract", "bills", "amount"])]

    def __str__(self) -> str:
        return f"{self.first_month:%Y-%m} – {self.last_month:%Y-%m}"

    @property
    def shortfall(self) -> int:
        return self.amount // self.factor


class Recheck(models.Model):
    """Bills to rate again: those of these contracts for a bill month, or for a range of days.

    A note of new usage has `point_ids` instead, until it is known whether any of those days are billed.
    """

    cause = models.CharField(max_length=12, blank=True)
    contract_ids = ArrayField(models.BigIntegerField(), null=True)
    point_ids = ArrayField(models.BigIntegerField(), null=True)
    month = models.DateField(null=True)
    start_on = models.DateField(null=True)
    end_on = models.DateField(null=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.cause


class Noticed(models.Model):
    """How a part of the catalog stood when its bills were last sent to be rated again."""

    key = models.CharField(max_length=50, primary_key=True)
    state = models.CharField(max_length=64)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.key


def on_demand_sql(contract_id: str) -> str:
    """Whether the contract is, or ever was, on a plan whose contract power is measured."""
    return (
        "EXISTS (SELECT FROM contracts_terms terms JOIN tariffs_plan plan ON plan.id = terms.plan_id "
        f"WHERE terms.contract_id = {contract_id} AND terms.replaced_at IS NULL AND plan.size = 'demand' OFFSET 0)"
    )


def _after_insert(sql: str) -> pgtrigger.Trigger:
    """A note in the writer's own transaction, so that none is missed, whichever door the row came by."""
    return pgtrigger.Trigger(
        name="recheck_bills",
        level=pgtrigger.Statement,
        when=pgtrigger.After,
        operation=pgtrigger.Insert,
        referencing=pgtrigger.Referencing(new="written"),
        func=f"{sql}; RETURN NULL;",
    )


def _usage_noted(first: str, end: str) -> pgtrigger.Trigger:
    return _after_insert(
        f"""
        INSERT INTO billing_recheck (cause, point_ids, start_on, end_on)
        SELECT 'usage', array_agg(id), start_on, end_on FROM (
            SELECT *, (row_number() OVER (PARTITION BY start_on, end_on) - 1) / {RECHECK_SIZE} AS part FROM (
                SELECT supply_point_id AS id, min({first}) AS start_on, max({end}) AS end_on FROM written
                WHERE standing <> 'provisional' GROUP BY 1
            ) points
        ) numbered GROUP BY start_on, end_on, part
        """
    )


class _Watched:
    proxy = True
    default_permissions = ()


class BilledReading(Reading):
    class Meta(_Watched):
        triggers = [_usage_noted("start_on", "end_on")]


class BilledUsageDay(UsageDay):
    class Meta(_Watched):
        triggers = [_usage_noted("day", "day + 1")]


class BilledAmendment(Amendment):
    class Meta(_Watched):
        triggers = [
            _after_insert(
                "INSERT INTO billing_recheck (cause, contract_ids, start_on) "
                "SELECT 'contract', ARRAY[contract_id], rebill_from FROM written WHERE rebill_from IS NOT NULL "
                # Days before the first bill count for measured contract power, so a moved start can change it.
                "OR (SELECT kind FROM contracts_change WHERE id = change_id) = 'start_moved' "
                f"AND {on_demand_sql('written.contract_id')}"
            )
        ]
