"""Overdue bills that a customer has agreed to pay in dated parts."""

import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kenshin.billing.models import Bill
from kenshin.common.db import append_only, never_deleted
from kenshin.common.history import tracked
from kenshin.contracts.models import Customer


@tracked(exclude=["last_payment"])
class InstalmentPlan(models.Model):
    """The agreement as it was made. What is paid of it is worked out from the ledger, in `dunning.schedules`."""

    class Status(models.TextChoices):
        RUNNING = "running", pgettext_lazy("instalments", "Running")
        COMPLETED = "completed", pgettext_lazy("instalments", "Paid in full")
        MISSED = "missed", pgettext_lazy("instalments", "Ended by a missed part")
        CANCELLED = "cancelled", pgettext_lazy("instalments", "Cancelled")
        REPLACED = "replaced", pgettext_lazy("instalments", "Replaced")

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="instalment_plans", verbose_name=_("customer"))
    total = models.PositiveIntegerField(_("amount"))
    reason = models.TextField(_("reason"))
    made_on = models.DateField(_("entered on"))
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    # The id of the newest payment when the plan was made. Only later ones pay its parts.
    last_payment = models.BigIntegerField(default=0)

    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.RUNNING)
    closed_on = models.DateField(_("ended on"), null=True, blank=True)
    missed_on = models.DateField(_("day of the missed part"), null=True, blank=True)
    outcome = models.TextField(_("why it was cancelled"), blank=True)

    class Meta:
        default_permissions = ("view", "add", "change")
        verbose_name, verbose_name_plural = _("instalment plan"), _("instalment plans")
        constraints = [
            models.UniqueConstraint(name="one_running_plan", fields=["customer"], condition=Q(status="running"))
        ]
        triggers = [
            never_deleted(),
            pgtrigger.ReadOnly(name="plan_is_final", fields=["customer", "total", "made_on", "last_payment"]),
        ]

    def __str__(self) -> str:
        return self.made_on.isoformat()


class Instalment(models.Model):
    plan = models.ForeignKey(InstalmentPlan, models.PROTECT, db_index=False, related_name="parts")
    due_on = models.DateField()
    amount = models.PositiveIntegerField()

    class Meta:
        default_permissions = ()
        ordering = ["due_on"]
        constraints = [models.UniqueConstraint(name="one_part_a_day", fields=["plan", "due_on"])]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.due_on.isoformat()


class PlannedBill(models.Model):
    """A bill in a plan, given by its first revision so that it stays there when it is reissued."""

    plan = models.ForeignKey(InstalmentPlan, models.PROTECT, related_name="bills")
    bill = models.ForeignKey(Bill, models.PROTECT, db_index=False, related_name="+")
    owed = models.PositiveIntegerField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="bill_planned_once", fields=["bill", "plan"])]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.bill_id
