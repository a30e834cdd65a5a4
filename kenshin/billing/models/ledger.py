"""The double-entry ledger, kept as a multi-column journal.

An entry is one row with a column for each account: debits are positive and credits negative. So a plain CHECK proves
that every entry balances, a bill posts with one row, and a report is a sum. Revenue accounts include tax.
"""

from functools import reduce
from operator import add

import pgtrigger
from django.db import models
from django.db.models import F, Q, Value
from django.db.models.lookups import Exact
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models.accounts import LEDGER_ACCOUNTS
from kenshin.billing.models.bills import Bill
from kenshin.billing.models.payments import Payment
from kenshin.common.db import append_only
from kenshin.contracts.models import Customer

ACCOUNTS = tuple(LEDGER_ACCOUNTS)
# Whatever came late for a closed month is among these, since it is posted on the first day of the open one.
AT_BANK_ON_A_FIRST = ~Q(bank=0) & Q(posted_on__day=1)


class Entry(models.Model):
    class Kind(models.TextChoices):
        BILL = "bill", _("Bill issued")
        CANCELLATION = "cancellation", _("Bill replaced")
        PAYMENT = "payment", _("Payment received")
        SETTLEMENT = "settlement", _("Applied to a bill")
        REVERSAL = "reversal", _("Payment reversed")
        REFUND = "refund", _("Credit refunded")
        CORRECTION = "correction", _("Correction carried")
        SUSPENSE = "suspense", _("Money of unknown owner, or withdrawn")
        RETURN = "return", _("Returned to the payer")
        PAYOUT = "payout", _("Payouts, less their charges")
        CHARGES = "charges", _("Charges taken from the bank")
        OPENING = "opening", _("Brought over from the earlier system")
        DEPOSIT = "deposit", _("Customer's deposit taken or refunded")

    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    posted_on = models.DateField(_("posted on"))
    # For an entry of no customer's: the day on which the money moved, even if that month was closed.
    moved_on = models.DateField(null=True)
    customer = models.ForeignKey(
        Customer, models.PROTECT, null=True, related_name="entries", verbose_name=_("customer")
    )
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, related_name="entries", verbose_name=_("bill"))
    payment = models.ForeignKey(
        Payment, models.PROTECT, null=True, db_index=False, related_name="entries", verbose_name=_("payment")
    )

    class Meta:
        verbose_name, verbose_name_plural = _("ledger entry"), _("ledger entries")
        constraints = [
            models.CheckConstraint(name="entry_balances", condition=Exact(reduce(add, map(F, ACCOUNTS)), Value(0)))
        ]
        indexes = [
            models.Index(name="entry_by_payment", fields=["payment"], condition=Q(payment__isnull=False)),
            models.Index(name="entry_at_bank_on_a_first", fields=["posted_on"], condition=AT_BANK_ON_A_FIRST),
        ]
        triggers = [
            append_only(),
            pgtrigger.Trigger(
                name="month_is_open",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                level=pgtrigger.Statement,
                referencing=pgtrigger.Referencing(new="added"),
                func=(
                    "IF (SELECT max(month) FROM billing_closedmonth) + interval '1 month' "
                    "> (SELECT min(posted_on) FROM added) "
                    "THEN RAISE EXCEPTION 'The month is closed'; END IF; RETURN NULL;"
                ),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.posted_on} {self.get_kind_display()}"


for _name, _account in LEDGER_ACCOUNTS.items():
    Entry.add_to_class(_name, models.IntegerField(_account.label, db_default=0))


class ClosedMonth(models.Model):
    """The books are closed through the latest of these months."""

    month = models.DateField(_("month"), unique=True)
    closed_on = models.DateField(_("closed on"))
    by = models.CharField(_("closed by"), max_length=150, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("closed month"), _("closed months")
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"
