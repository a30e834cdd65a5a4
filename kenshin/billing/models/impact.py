"""Previews of what a tariff version would do to the customers' last year."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Now

from kenshin.tariffs.models import PlanVersion


class Impact(models.Model):
    """One preview. `compared` holds the figures and date that it was made for, so that an edit shows it to be stale."""

    version = models.ForeignKey(PlanVersion, models.PROTECT, related_name="impacts")
    compared = models.JSONField()
    as_of = models.DateField()
    started_at = models.DateTimeField(db_default=Now())
    contracts = models.IntegerField(null=True)
    summary = models.JSONField(null=True)

    def __str__(self) -> str:
        return str(self.version)


class ImpactChunk(models.Model):
    """Some contracts of a preview. Once done, the other arrays hold each one's result, in the same order."""

    impact = models.ForeignKey(Impact, models.PROTECT, related_name="chunks")
    contract_ids = ArrayField(models.BigIntegerField())
    size = models.IntegerField()
    done = models.BooleanField(db_default=False)
    bills = ArrayField(models.IntegerField(), null=True)
    left_out = ArrayField(models.IntegerField(), null=True)
    kwh = ArrayField(models.BigIntegerField(), null=True)
    old = ArrayField(models.BigIntegerField(), null=True)
    new = ArrayField(models.BigIntegerField(), null=True)

    def __str__(self) -> str:
        return f"{self.impact_id}/{self.pk}"
