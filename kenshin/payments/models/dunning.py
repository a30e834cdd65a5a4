"""How far each overdue bill has been chased, and what people decided about it."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from kenshin.billing.models import Bill
from kenshin.common.db import append_only, never_deleted
from kenshin.common.history import tracked
from kenshin.contracts.models import Change, Contract, Customer
from kenshin.tariffs.models.retailer import Singleton

_DAYS = [MinValueValidator(1), MaxValueValidator(365)]


class Rung(models.IntegerChoices):
    NONE = 0, _("No dunning")
    REMINDER = 1, _("Reminder")
    FINAL_NOTICE = 2, _("Final notice")
    PROPOSAL = 3, _("Proposed termination")


@tracked()
class Ladder(Singleton):
    top = models.PositiveSmallIntegerField(_("last step to take"), choices=Rung, default=Rung.PROPOSAL)
    wait_days = models.PositiveSmallIntegerField(
        _("days from the due date to the reminder"), default=5, validators=_DAYS
    )
    reminder_days = models.PositiveSmallIntegerField(
        _("days that a reminder gives to pay"), default=7, validators=_DAYS
    )
    final_days = models.PositiveSmallIntegerField(
        _("days that a final notice gives to pay"), default=7, validators=_DAYS
    )
    minimum = models.PositiveIntegerField(_("smallest unpaid amount to chase (yen)"), default=1)
    proposal_days = models.PositiveSmallIntegerField(
        _("least days overdue before a termination is proposed"),
        default=0,
        db_default=0,
        validators=[MaxValueValidator(365)],
    )

    class Meta(Singleton.Meta):
        verbose_name = verbose_name_plural = _("dunning settings")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)


class DunningStep(models.Model):
    """A reminder or a final notice for one revision of a bill. The customer is told because this row exists.

    Its `days` to pay run from the day on which the notice is sent or posted, which is when it gets its `pay_by`.
    """

    bill = models.ForeignKey(Bill, models.PROTECT, db_index=False, related_name="dunning_steps")
    rung = models.PositiveSmallIntegerField(choices=Rung)
    taken_on = models.DateField()
    owed = models.IntegerField()
    days = models.PositiveSmallIntegerField()
    pay_by = models.DateField(null=True)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="step_taken_once", fields=["bill", "rung"])]
        indexes = [models.Index(name="step_untold", fields=["rung"], condition=Q(pay_by=None))]
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return f"{self.bill_id} {self.get_rung_display()}"


class UncollectedBill(models.Model):
    """An overdue bill that the last daily run found never debited or charged. The dashboard checks it again."""

    bill = models.OneToOneField(Bill, models.PROTECT, primary_key=True, related_name="+")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.bill_id


@tracked()
class OldDebtDecision(models.Model):
    """Staff started the dunning of some debts from the earlier system, or stopped it again."""

    class Action(models.TextChoices):
        START = "start", _("Dunning started")
        STOP = "stop", _("Dunning stopped")

    action = models.CharField(_("action"), max_length=5, choices=Action)
    customers = models.IntegerField(_("customers"))
    debts = models.IntegerField(_("Number of bills"))
    owed = models.BigIntegerField(_("left to pay"))
    made_on = models.DateField(_("entered on"))
    by = models.CharField(_("entered by"), max_length=150, blank=True)

    class Meta:
        default_permissions = ("view",)
        verbose_name, verbose_name_plural = _("decision on old debts"), _("decisions on old debts")
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.get_action_display()


class ChasedOldDebt(models.Model):
    """An old debt, given by its first revision, that may be dunned."""

    bill = models.OneToOneField(Bill, models.PROTECT, primary_key=True, related_name="+")
    decision = models.ForeignKey(OldDebtDecision, models.PROTECT, db_index=False, related_name="+")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.bill_id


@tracked(inserts=False)
class Proposal(models.Model):
    """A contract that may be terminated because `bill` outlasted its final notice. A person confirms or puts it off."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="proposals", verbose_name=_("contract"))
    bill = models.ForeignKey(Bill, models.PROTECT, db_index=False, related_name="+", verbose_name=_("bill"))
    proposed_on = models.DateField(_("proposed on"))
    closed_on = models.DateField(_("ended on"), null=True)
    change = models.ForeignKey(
        Change, models.PROTECT, null=True, db_index=False, related_name="+", verbose_name=_("contract change")
    )
    again_on = models.DateField(_("propose again on"), null=True)
    reason = models.TextField(_("reason"), db_default="")

    class Meta:
        default_permissions = ("view",)
        verbose_name, verbose_name_plural = _("proposed termination"), _("proposed terminations")
        constraints = [
            models.UniqueConstraint(name="one_open_proposal", fields=["contract"], condition=Q(closed_on=None))
        ]
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return self.bill_id


@tracked()
class Dispute(models.Model):
    """The customer contests a bill, given by its first revision; with no `bill`, all that they owe."""

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="disputes", verbose_name=_("customer"))
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, db_index=False, related_name="+", verbose_name=_("bill"))
    reason = models.TextField(_("what the customer says"))
    opened_on = models.DateField(_("received on"))
    by = models.CharField(_("entered by"), max_length=150, blank=True)
    closed_on = models.DateField(_("ended on"), null=True)
    outcome = models.TextField(_("outcome"), blank=True)

    class Meta:
        default_permissions = ("view", "add", "change")
        verbose_name, verbose_name_plural = _("dispute"), _("disputes")
        indexes = [models.Index(name="dispute_open", fields=["id"], condition=Q(closed_on=None))]
        triggers = [never_deleted()]

    def __str__(self) -> str:
        return self.reason[:50]


@tracked()
class CreditExport(models.Model):
    """One file of overdue customers that was made for another retailer."""

    recipient = models.CharField(_("retailer that receives it"), max_length=100)
    reason = models.TextField(_("reason"))
    days = models.PositiveSmallIntegerField(_("least days overdue"))
    customers = models.IntegerField(_("customers"))
    made_on = models.DateField(_("entered on"))
    by = models.CharField(_("entered by"), max_length=150)

    class Meta:
        default_permissions = ("view", "add")
        verbose_name, verbose_name_plural = _("credit-sharing export"), _("credit-sharing exports")
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.recipient


class SharedDebt(models.Model):
    """A row of such a file."""

    export = models.ForeignKey(CreditExport, models.PROTECT, related_name="debts")
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="shared_debts")
    bill = models.ForeignKey(Bill, models.PROTECT, db_index=False, related_name="+")
    owed = models.IntegerField()

    class Meta:
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.bill_id
