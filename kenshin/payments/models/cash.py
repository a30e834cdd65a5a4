"""Money that moves at the bank and is no customer's payment, and the bank's own balance."""

import pgtrigger
from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.db import never_deleted
from kenshin.common.history import tracked
from kenshin.common.text import format_day, format_month, format_yen
from kenshin.tariffs.models.fields import validate_month


class Undoable(models.Model):
    note = models.CharField(_("note"), max_length=200, blank=True)
    by = models.CharField(max_length=150, blank=True)
    undone_on = models.DateField(_("undone on"), null=True, blank=True)
    undone_by = models.CharField(max_length=150, blank=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        abstract = True


@tracked()
class Payout(Undoable):
    """What a card company or the collector paid into the bank. With no `gross`, it is charges taken from the bank."""

    class Sender(models.TextChoices):
        CARD = "card", _("Card company")
        STORE = "store", _("Convenience-store collector")
        BANK = "bank", _("The bank's own charges")

    sender = models.CharField(_("paid out by"), max_length=5, choices=Sender)
    paid_on = models.DateField(_("day at the bank"))
    gross = models.IntegerField(_("amount before charges"))
    charges = models.PositiveIntegerField(_("charges with consumption tax"))
    exempt_charges = models.PositiveIntegerField(_("charges with no consumption tax"))

    class Meta:
        default_permissions = ("view", "add", "change")
        verbose_name, verbose_name_plural = _("payout"), _("payouts")
        triggers = [
            never_deleted(),
            pgtrigger.ReadOnly(name="payout_is_final", fields=["paid_on", "gross", "charges", "exempt_charges"]),
        ]

    def __str__(self) -> str:
        return f"{self.get_sender_display()} {format_day(self.paid_on)} {format_yen(self.net)}"

    @property
    def net(self) -> int:
        return self.gross - self.charges - self.exempt_charges

    @property
    def reference(self) -> str:
        """What a statement's line for this payout `resembles`."""
        return f"payout:{self.pk}"


@tracked()
class OutsideMovement(Undoable):
    """Money that moved on the bank account and is not in the ledger, such as a sweep. Money out is negative."""

    moved_on = models.DateField(_("day at the bank"))
    amount = models.BigIntegerField(_("amount"))

    class Meta:
        default_permissions = ("view", "add", "change")
        verbose_name, verbose_name_plural = _("movement outside Kenshin"), _("movements outside Kenshin")
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return f"{format_day(self.moved_on)} {format_yen(self.amount)}"


@tracked()
class BankBalance(models.Model):
    """A month's balances on the bank's statement. The tie starts from the latest month that has an `opening`."""

    month = models.DateField(_("month"), unique=True, validators=[validate_month])
    opening = models.BigIntegerField(_("the statement's opening balance"), null=True, blank=True)
    closing = models.BigIntegerField(_("the statement's closing balance"))
    note = models.CharField(_("note"), max_length=200, blank=True)
    by = models.CharField(max_length=150, blank=True)
    entered_on = models.DateField()

    class Meta:
        default_permissions = ("view", "change")
        verbose_name, verbose_name_plural = _("bank balance"), _("bank balances")
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return format_month(self.month)
