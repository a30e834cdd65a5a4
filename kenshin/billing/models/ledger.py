"""The double-entry ledger, kept as a multi-column journal.

An entry is one row with a column for each account: debits are positive and credits negative. So a plain CHECK proves
that every entry balances, a bill posts with one row, and a report is a sum. Revenue accounts include tax.
"""

from functools import reduce
from operator import add

from django.db import models
from django.db.models import F, Value
from django.db.models.lookups import Exact
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models.bills import Bill
from kenshin.common.db import append_only
from kenshin.contracts.models import Customer

ACCOUNTS = ("receivable", "sales", "levy", "fees", "sundry", "untaxed", "tax_expense", "tax_payable")


class Entry(models.Model):
    class Kind(models.TextChoices):
        BILL = "bill", _("Bill issued")

    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    posted_on = models.DateField(_("posted on"))
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="entries", verbose_name=_("customer"))
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, related_name="entries", verbose_name=_("bill"))

    receivable = models.IntegerField(_("accounts receivable"), db_default=0)
    sales = models.IntegerField(_("electricity sales"), db_default=0)
    levy = models.IntegerField(_("renewable energy levy"), db_default=0)
    fees = models.IntegerField(_("fee income"), db_default=0)
    sundry = models.IntegerField(_("other taxable income"), db_default=0)
    untaxed = models.IntegerField(_("interest and penalties"), db_default=0)
    tax_expense = models.IntegerField(_("consumption tax expense"), db_default=0)
    tax_payable = models.IntegerField(_("consumption tax payable"), db_default=0)

    class Meta:
        verbose_name, verbose_name_plural = _("ledger entry"), _("ledger entries")
        constraints = [
            models.CheckConstraint(name="entry_balances", condition=Exact(reduce(add, map(F, ACCOUNTS)), Value(0)))
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.posted_on} {self.get_kind_display()}"
