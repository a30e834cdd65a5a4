"""The bills of the retailer's earlier system. They post nothing, and are in no run or sales report."""

from datetime import date

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models.bills import Bill
from kenshin.common.calendar import DAY
from kenshin.common.history import tracked
from kenshin.common.references import ReferenceKey
from kenshin.contracts.models import Contract


class PastBillFile(models.Model):
    """One import of past bills, so that those which it added can be taken back together."""

    name = models.CharField(_("file"), max_length=255)
    imported_on = models.DateField(_("imported on"))

    class Meta:
        verbose_name, verbose_name_plural = _("file of past bills"), _("files of past bills")
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


@tracked(inserts=False, exclude=["bill", "file"])
class PastBill(models.Model):
    """`unpaid` is what was owed when it came across. What is owed now is in the open item of its `bill`.

    Find one by its reference with `references.spelt_alike`: only that has an index.
    """

    reference = models.CharField(_("bill number"), max_length=100, db_collation="C")
    # Neither a contract nor a file is ever deleted, so their keys need no check on each of millions of rows.
    contract = models.ForeignKey(
        Contract,
        models.PROTECT,
        db_index=False,
        db_constraint=False,
        related_name="past_bills",
        verbose_name=_("contract"),
    )
    month = models.DateField(_("bill month"))
    start_on = models.DateField(_("from"), null=True)
    end_on = models.DateField(null=True)
    kwh = models.IntegerField("kWh")
    total = models.IntegerField(_("total"))
    levy = models.IntegerField(_("renewable energy levy"), null=True)
    peak_kw = models.DecimalField(_("maximum demand (kW)"), max_digits=7, decimal_places=3, null=True)
    unpaid = models.IntegerField(_("unpaid when brought over"), default=0, db_default=0)
    due_on = models.DateField(_("due on"), null=True)
    bill = models.OneToOneField(Bill, models.PROTECT, null=True, related_name="past_bill")
    file = models.ForeignKey(
        PastBillFile, models.PROTECT, null=True, db_index=False, db_constraint=False, related_name="past_bills"
    )

    class Meta:
        verbose_name, verbose_name_plural = _("past bill"), _("past bills")
        default_permissions = ("view", "change", "delete")
        indexes = [
            models.Index(name="past_bill_of_contract", fields=["contract", "month"]),
            models.Index(name="past_peak", fields=["contract", "month"], condition=Q(peak_kw__isnull=False)),
        ]
        constraints = [
            models.UniqueConstraint(ReferenceKey("reference"), name="past_bill_once"),
            models.CheckConstraint(
                name="unpaid_is_part_of_total",
                condition=Q(unpaid=0) | Q(unpaid__gt=0, unpaid__lte=F("total"), due_on__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def last_day(self) -> date | None:
        return self.end_on - DAY if self.end_on else None
