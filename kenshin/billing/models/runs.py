"""Bill runs, the chunks that their workers claim, and the periods that they could not bill."""

from django.contrib.postgres.fields import ArrayField
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from kenshin.contracts.models import Contract


class Run(models.Model):
    """One pass over everything due. A preview does all the same work and stores only its totals."""

    billed_on = models.DateField(_("billing day"))
    preview = models.BooleanField(_("preview"), default=False)
    started_by = models.CharField(_("started by"), max_length=150, blank=True)
    started_at = models.DateTimeField(_("started at"), db_default=Now())
    planned = models.BooleanField(default=False)
    finished_at = models.DateTimeField(_("finished at"), null=True)

    class Meta:
        ordering = ["-id"]
        verbose_name, verbose_name_plural = _("bill run"), _("bill runs")

    def __str__(self) -> str:
        return f"{self.billed_on} #{self.pk}"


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
        MISALIGNED_USAGE = "misaligned_usage", _("A reading does not fit the period")
        IMPLAUSIBLE_USAGE = "implausible_usage", _("More usage than the breaker can pass")
        MISSING_FACTOR = "missing_factor", _("A monthly factor is missing")
        MISSING_TARIFF = "missing_tariff", _("The plan has no price")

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
