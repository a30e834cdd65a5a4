"""What settles bills, and what is still open. The ledger has the history; these rows are what it adds up to."""

import pgtrigger
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models.bills import Bill
from kenshin.common.db import append_only, never_deleted
from kenshin.common.history import tracked
from kenshin.common.references import ReferenceKey
from kenshin.common.text import format_yen
from kenshin.contracts.models import Customer

# A person typed these. Other references are made by Kenshin, a bank or Stripe.
TYPED_REFERENCE = Q(reference__startswith="listed:")


class OpenItem(models.Model):
    """A bill with something left to pay. The row goes when it is settled, so this table stays small."""

    bill = models.OneToOneField(
        Bill, models.PROTECT, primary_key=True, related_name="open_item", verbose_name=_("bill")
    )
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="open_items", verbose_name=_("customer"))
    due_on = models.DateField(_("due on"), db_index=True)
    owed = models.IntegerField(_("left to pay"))
    since = models.DateField()

    class Meta:
        verbose_name, verbose_name_plural = _("unpaid bill"), _("unpaid bills")
        constraints = [models.CheckConstraint(name="open_item_is_owed", condition=Q(owed__gt=0))]

    def __str__(self) -> str:
        return self.bill_id


class Payment(models.Model):
    """Money received, or something else that settles bills. What is `unapplied` of it is the customer's credit."""

    class Kind(models.TextChoices):
        DEBIT = "debit", _("Direct debit")
        TRANSFER = "transfer", _("Transfer")
        CARD = "card", _("Card")
        STORE = "store", _("Convenience store")
        OTHER = "other", _("Other payment")
        NEGATIVE_BILL = "negative_bill", _("Bill in the customer's favour")
        WRITE_OFF = "write_off", _("Write-off")
        CORRECTION = "correction", _("Reduction by a correction")
        OPENING = "opening", _("Credit from the earlier system")
        DEPOSIT = "deposit", _("Taken from the deposit")

    # These settle bills, but no money came.
    NOT_MONEY = (Kind.NEGATIVE_BILL, Kind.WRITE_OFF, Kind.CORRECTION, Kind.OPENING, Kind.DEPOSIT)

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="payments", verbose_name=_("customer"))
    kind = models.CharField(_("kind"), max_length=15, choices=Kind)
    reference = models.CharField(_("reference"), max_length=150, unique=True, db_collation="C")
    amount = models.IntegerField(_("amount"))
    paid_on = models.DateField(_("paid on"))
    bill = models.ForeignKey(
        Bill, models.PROTECT, null=True, db_index=False, related_name="+", verbose_name=_("bill that it names")
    )
    entered_on = models.DateField(_("entered on"))
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    reason = models.TextField(_("reason"), blank=True)
    # The bill's first direct debit or card charge. The retailer chose the day, so it is never late.
    first_attempt = models.BooleanField(default=False, db_default=False)

    unapplied = models.IntegerField(_("left as credit"))
    available_on = models.DateField()
    provisional = models.BooleanField(_("provisional"), default=False)
    reversed_on = models.DateField(_("reversed on"), null=True)
    reversed_by = models.CharField(_("reversed by"), max_length=150, blank=True, default="", db_default="")
    reversal = models.TextField(_("why it was reversed"), blank=True, default="", db_default="")

    class Meta:
        verbose_name, verbose_name_plural = _("payment"), _("payments")
        constraints = [
            models.CheckConstraint(
                name="credit_is_part_of_payment", condition=Q(amount__gt=0, unapplied__range=(0, F("amount")))
            )
        ]
        indexes = [
            models.Index(name="payment_with_credit", fields=["customer"], condition=Q(unapplied__gt=0)),
            models.Index(name="payment_by_kind", fields=["kind", "id"]),
            models.Index(ReferenceKey("reference"), name="payment_by_spelling", condition=TYPED_REFERENCE),
        ]
        triggers = [
            never_deleted(),
            pgtrigger.ReadOnly(name="facts_are_final", fields=["customer", "kind", "reference", "amount", "paid_on"]),
        ]

    def __str__(self) -> str:
        return self.reference


class Refund(models.Model):
    """Money paid back: credit from the bank, or with a `payment`, some of that payment by the way that it came."""

    payment = models.ForeignKey(Payment, models.PROTECT, null=True, blank=True, related_name="refunds")
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="refunds", verbose_name=_("customer"))
    reference = models.CharField(_("reference"), max_length=150, unique=True)
    amount = models.PositiveIntegerField(_("amount"))
    refunded_on = models.DateField(_("refunded on"))
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    reason = models.TextField(_("reason"), max_length=2000, blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("refund"), _("refunds")
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.reference


@tracked()
class UndoneRefund(models.Model):
    """A refund from the bank was recorded wrongly: that money never left."""

    refund = models.OneToOneField(Refund, models.PROTECT, related_name="undoing", verbose_name=_("refund"))
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="+", verbose_name=_("customer"))
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    reason = models.TextField(_("reason"))

    class Meta:
        default_permissions = ("view",)
        verbose_name, verbose_name_plural = _("undone refund"), _("undone refunds")

    def __str__(self) -> str:
        return format_yen(self.refund.amount)


@tracked()
class InterestWaiver(models.Model):
    """Staff chose to charge no late interest on a bill. `bill` is its first revision."""

    bill = models.OneToOneField(Bill, models.PROTECT, related_name="interest_waiver", verbose_name=_("bill"))
    reason = models.TextField(_("reason"), max_length=2000)
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    waived_on = models.DateField(_("entered on"))
    withdrawn_on = models.DateField(_("withdrawn on"), null=True, blank=True)
    withdrawal = models.TextField(_("why it was withdrawn"), blank=True, default="", db_default="")

    class Meta:
        verbose_name, verbose_name_plural = _("waiver of late interest"), _("waivers of late interest")
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return self.bill_id
