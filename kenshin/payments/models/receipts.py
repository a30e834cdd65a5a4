"""Money that arrives unasked, by transfer or at a store, and the slips that stores take."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models import Bill, Payment
from kenshin.common.db import append_only, never_deleted


class Receipt(models.Model):
    """What a bank or the collector reported. Once it is matched, the payment has the same `reference`."""

    class Status(models.TextChoices):
        WAITING = "waiting"
        MATCHED = "matched"
        SET_ASIDE = "set_aside"
        CANCELLED = "cancelled"

    class Doubt(models.TextChoices):
        NOBODY = "nobody", _("Nobody who owes has this name")
        AMOUNT = "amount", _("The name fits, but not the amount")
        SEVERAL = "several", _("More than one customer fits")
        NUMBER = "number", _("The number fits, but neither the name nor the amount")
        UNKNOWN_SLIP = "unknown_slip", _("The slip was not issued here")
        CORRECTED = "corrected", _("The amount differs from the slip or from an earlier report")
        REVIVED = "revived", _("Reported as final after it was cancelled")
        CANCELLATION = "cancellation", _("A cancellation that could not be applied")
        TWIN = "twin", _("The same money may be recorded already")

    reference = models.CharField(_("reference"), max_length=150, unique=True, db_collation="C")
    kind = models.CharField(_("kind"), max_length=15, choices=Payment.Kind)
    paid_on = models.DateField(_("paid on"))
    amount = models.IntegerField(_("amount"))
    payer = models.CharField(_("payer"), max_length=100, blank=True)
    detail = models.CharField(max_length=200, blank=True)
    provisional = models.BooleanField(_("provisional"), default=False)
    file = models.CharField(max_length=255)

    status = models.CharField(max_length=10, choices=Status)
    doubt = models.CharField(max_length=15, choices=Doubt, blank=True)
    candidates = ArrayField(models.BigIntegerField(), default=list)
    # For a twin: the reference of the payment, or of the receipt in the queue, that may be the same money.
    resembles = models.CharField(max_length=150, blank=True, db_default="", db_collation="C")
    decided_by = models.CharField(max_length=150, blank=True, db_default="")
    reason = models.TextField(_("reason"), blank=True, db_default="")

    class Meta:
        verbose_name, verbose_name_plural = _("receipt to match"), _("receipts to match")
        indexes = [
            models.Index(
                name="receipt_in_queue", fields=["status", "id"], condition=Q(status__in=["waiting", "set_aside"])
            ),
            models.Index(name="receipt_twin", fields=["resembles"], condition=~Q(resembles="")),
        ]
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return self.reference


class Slip(models.Model):
    """A convenience-store slip. Its id is in its barcode, which is how a store's result finds the bill."""

    bill = models.ForeignKey(Bill, models.PROTECT, related_name="slips")
    # The numbers of any further bills that it pays, in the order in which they fell due.
    further_bills = ArrayField(models.CharField(max_length=24), default=list, db_default=[])
    barcode = models.CharField(max_length=44)
    amount = models.PositiveIntegerField(_("amount"))
    issued_on = models.DateField()
    pay_by = models.DateField()

    class Meta:
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.barcode

    @property
    def bill_numbers(self) -> list[str]:
        return [self.bill_id, *self.further_bills]
