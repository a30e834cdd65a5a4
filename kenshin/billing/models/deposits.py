"""Customers' deposits (保証金)."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models.payments import Payment
from kenshin.common.db import never_deleted
from kenshin.common.history import tracked
from kenshin.common.text import format_yen
from kenshin.contracts.models import Customer


@tracked()
class DepositMove(models.Model):
    """Yen put into a customer's deposit, or taken out if negative. Those not undone add up to what is held."""

    class Kind(models.TextChoices):
        BROUGHT = "brought", _("Deposit from the earlier system")
        TAKEN = "taken", _("Deposit received")
        APPLIED = "applied", _("Deposit applied to bills")
        SETTLED = "settled", _("Deposit applied at the end of the contract")
        PUT_BACK = "put_back", _("Put back in the deposit after a correction")
        REFUNDED = "refunded", _("Deposit refunded")

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="deposit_moves", verbose_name=_("customer"))
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    amount = models.IntegerField(_("amount"))
    moved_on = models.DateField(_("date"))
    # The payment that the yen came out of, or the one through which they settled bills.
    payment = models.ForeignKey(
        Payment, models.PROTECT, null=True, related_name="deposit_moves", verbose_name=_("payment")
    )
    reference = models.CharField(_("reference"), max_length=150, blank=True)
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    reason = models.TextField(_("reason"), blank=True)
    undone_on = models.DateField(_("undone on"), null=True)
    undone_by = models.CharField(_("undone by"), max_length=150, blank=True)
    undoing = models.TextField(_("why it was undone"), blank=True)

    class Meta:
        verbose_name, verbose_name_plural = _("change in a deposit"), _("changes in deposits")
        default_permissions = ("view",)
        permissions = [
            ("take_deposit", "Can take a deposit"),
            ("apply_deposit", "Can apply a deposit to bills"),
            ("refund_deposit", "Can refund a deposit"),
        ]
        constraints = [
            models.UniqueConstraint(name="one_deposit_move", fields=["reference"], condition=~Q(reference="")),
            models.CheckConstraint(
                name="deposit_move_has_its_sign",
                condition=Q(amount__gt=0, kind__in=["brought", "taken", "put_back"])
                | Q(amount__lt=0, kind__in=["applied", "settled", "refunded"]),
            ),
        ]
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {format_yen(abs(self.amount))}"

    @property
    def permission(self) -> str:
        """What it takes to make a move of this kind, or to undo it."""
        if self.kind == self.Kind.REFUNDED:
            return "billing.refund_deposit"
        return "billing.apply_deposit" if self.amount < 0 else "billing.take_deposit"
