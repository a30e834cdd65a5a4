"""Bill runs, the chunks that their workers claim, and the periods that they could not bill."""

from django.contrib.postgres.fields import ArrayField
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from kenshin.common.history import tracked
from kenshin.contracts.models import Contract


class Run(models.Model):
    """One pass over everything due. A preview does all the same work and stores only its totals."""

    billed_on = models.DateField(_("billing day"))
    preview = models.BooleanField(_("preview"), default=False)
    started_by = models.CharField(_("started by"), max_length=150, blank=True)
    started_at = models.DateTimeField(_("started at"), db_default=Now())
    checks_price = models.BooleanField(_("stops if the yen per kWh is unusual"), default=False, db_default=False)
    planned = models.BooleanField(default=False)
    finished_at = models.DateTimeField(_("finished at"), null=True)

    class Meta:
        ordering = ["-id"]
        verbose_name, verbose_name_plural = _("bill run"), _("bill runs")

    def __str__(self) -> str:
        return f"{self.billed_on} #{self.pk}"


@tracked(exclude=["plans"])
class RunStop(models.Model):
    """A run's yen per kWh was far from last month's, in a sample of `bills`. It issues nothing until confirmed."""

    run = models.OneToOneField(Run, models.PROTECT, related_name="stop", verbose_name=_("bill run"))
    bills = models.IntegerField(_("bills compared"))
    yen_per_kwh = models.DecimalField(_("yen per kWh in this run"), max_digits=14, decimal_places=2)
    last_yen_per_kwh = models.DecimalField(_("yen per kWh last month"), max_digits=14, decimal_places=2)
    # The figures above are of all plans together. Each plan that moved has its `id`, and its price `now` and `last`.
    plans = models.JSONField(default=list, db_default=[])
    confirmed_by = models.CharField(_("confirmed by"), max_length=150, blank=True)
    confirmed_on = models.DateField(_("confirmed on"), null=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        default_permissions = ("view",)
        verbose_name, verbose_name_plural = _("stopped bill run"), _("stopped bill runs")

    def __str__(self) -> str:
        return str(self.run.billed_on)


class Chunk(models.Model):
    """Some customers of a run. Their bills and these totals are committed together, or not at all."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="chunks")
    customer_ids = ArrayField(models.BigIntegerField())
    size = models.IntegerField()
    done = models.BooleanField(db_default=False)
    bills = models.IntegerField(db_default=0)
    holds = models.IntegerField(db_default=0)
    kwh = models.BigIntegerField(db_default=0)
    total = models.BigIntegerField(db_default=0)
    # A preview stores no holds, so its chunks keep their count by reason and the first of them, for its page.
    hold_counts = models.JSONField(null=True)
    first_holds = models.JSONField(null=True, encoder=DjangoJSONEncoder)

    def __str__(self) -> str:
        return f"{self.run_id}/{self.pk}"


class Hold(models.Model):
    """A period that the last run could not bill. Each run tries it again, and the row goes once it is billed."""

    class Reason(models.TextChoices):
        MISSING_USAGE = "missing_usage", _("Usage is missing")
        MISSING_HALF_HOURS = "missing_half_hours", _("Half-hourly usage is missing")
        MISALIGNED_USAGE = "misaligned_usage", _("A reading does not fit the period")
        IMPLAUSIBLE_USAGE = "implausible_usage", _("Too much usage for the contract's size")
        MISSING_FACTOR = "missing_factor", _("A monthly factor or a spot price is missing")
        MISSING_TARIFF = "missing_tariff", _("The plan has no price")
        NEGATIVE_CHARGE = "negative_charge", _("The electricity charge is negative")
        BILLED_EARLIER = "billed_earlier", _("The earlier system billed these days")

    contract = models.ForeignKey(
        Contract, models.PROTECT, db_index=False, related_name="holds", verbose_name=_("contract")
    )
    month = models.DateField(_("bill month"))
    reason = models.CharField(_("reason"), max_length=20, choices=Reason)
    detail = models.JSONField()
    since = models.DateField(_("held since"))

    class Meta:
        verbose_name, verbose_name_plural = _("held bill"), _("held bills")
        constraints = [models.UniqueConstraint(name="one_hold_per_period", fields=["contract", "month"])]

    def __str__(self) -> str:
        return f"{self.contract} {self.month:%Y-%m}"


@tracked()
class AcceptedCharge(models.Model):
    """Staff have found a negative electricity charge to be right. It holds for that very amount alone."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    month = models.DateField(_("bill month"))
    charge = models.BigIntegerField(_("electricity charge"))
    reason = models.TextField(_("reason"))
    by = models.CharField(_("entered by"), max_length=150, blank=True)

    class Meta:
        default_permissions = ("view", "add")
        verbose_name, verbose_name_plural = _("accepted negative charge"), _("accepted negative charges")

    def __str__(self) -> str:
        return f"{self.contract} {self.month:%Y-%m}"
