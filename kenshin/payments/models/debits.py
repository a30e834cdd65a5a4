"""What the bank was asked to collect, and what came of it."""

import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kenshin.billing.models import Bill
from kenshin.common.db import append_only, never_deleted
from kenshin.contracts.models import BankAccount, Contract, Customer


def debit_reference(debit_id: int) -> str:
    """The reference of the payment that a debit makes if it is collected."""
    return f"debit:{debit_id}"


class DebitRequest(models.Model):
    """One file for the bank. It is written afresh from these rows, none of whose facts can change."""

    class Status(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("debit", "Awaiting the result")
        ANSWERED = "answered", pgettext_lazy("debit", "Result read")
        CANCELLED = "cancelled", pgettext_lazy("debit", "Cancelled")

    debit_on = models.DateField(_("debit day"))
    header = models.CharField(max_length=120)
    line_breaks = models.BooleanField()
    made_at = models.DateTimeField(auto_now_add=True)
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    count = models.IntegerField(default=0)
    amount = models.BigIntegerField(default=0)

    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING)
    paid_count = models.IntegerField(default=0)
    paid_amount = models.BigIntegerField(default=0)
    failed_count = models.IntegerField(default=0)
    failed_amount = models.BigIntegerField(default=0)
    closed_at = models.DateTimeField(null=True)
    cancelled_by = models.CharField(max_length=150, blank=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("debit request"), _("debit requests")
        constraints = [
            models.UniqueConstraint(name="one_request_a_day", fields=["debit_on"], condition=~Q(status="cancelled"))
        ]
        triggers = [
            never_deleted(),
            pgtrigger.ReadOnly(name="file_is_final", fields=["debit_on", "header", "line_breaks"]),
        ]

    def __str__(self) -> str:
        return self.debit_on.isoformat()


class Debit(models.Model):
    """One bill in a request. Bills collected together share a `line`, which is one record of the file.

    `bill` is the first revision, so that a bill corrected while the bank has it is not requested again.
    """

    class Status(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("debit", "Awaiting the result")
        PAID = "paid", pgettext_lazy("debit", "Collected")
        FAILED = "failed", pgettext_lazy("debit", "Failed")
        CANCELLED = "cancelled", pgettext_lazy("debit", "Cancelled")

    request = models.ForeignKey(DebitRequest, models.PROTECT, db_index=False, related_name="debits")
    line = models.IntegerField()
    bill = models.ForeignKey(Bill, models.PROTECT, db_index=False, related_name="debits")
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="debits")
    customer_number = models.CharField(max_length=20)
    account = models.ForeignKey(BankAccount, models.PROTECT, db_index=False, related_name="+")
    holder = models.CharField(max_length=30)
    novelty = models.CharField(max_length=1)  # 新規コード: 1 the first debit, 2 another account, 0 as before.
    amount = models.PositiveIntegerField(_("amount"))
    status = models.CharField(max_length=10, choices=Status, db_default=Status.WAITING)

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(name="bill_in_one_live_request", fields=["bill"], condition=Q(status="waiting"))
        ]
        indexes = [
            models.Index(name="debit_by_line", fields=["request", "line"]),
            models.Index(name="debit_that_failed", fields=["bill"], condition=Q(status="failed")),
        ]
        triggers = [
            never_deleted(),
            pgtrigger.Protect(
                name="only_answered", operation=pgtrigger.Update, condition=pgtrigger.AnyChange(exclude=["status"])
            ),
        ]

    def __str__(self) -> str:
        return self.bill_id


class FailedDebit(models.Model):
    """A line of a request that the bank could not collect. The customer is told because this row exists."""

    class Cause(models.TextChoices):
        FUNDS = "1", _("Not enough money in the account")
        NO_ACCOUNT = "2", _("No such account")
        STOPPED = "3", _("Stopped by the account holder")
        NO_MANDATE = "4", _("The bank has no direct-debit mandate")
        WITHDRAWN = "8", _("Stopped by the retailer")
        OTHER = "9", _("Another cause")

    request = models.ForeignKey(DebitRequest, models.PROTECT, db_index=False, related_name="failures")
    line = models.IntegerField()
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="failed_debits")
    amount = models.BigIntegerField(_("amount"))
    cause = models.CharField(max_length=1, choices=Cause)
    learned_on = models.DateField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="line_fails_once", fields=["request", "line"])]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.request} {self.line}"
