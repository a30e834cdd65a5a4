"""Comparisons with another system's bills, as the console runs them. Only the latest is kept."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from kenshin.contracts.models import Contract


class BillComparison(models.Model):
    """Of an uploaded file, or of the past bills from the month `since`. One that `repeats` another takes its rows.

    `rows` could be read, and `refused` could not: `problems` has the first of those. A file with no rows is a `fault`.
    """

    file_name = models.CharField(_("file"), max_length=200, blank=True)
    since = models.DateField(null=True)
    repeats = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    language = models.CharField(max_length=10)
    as_of = models.DateField()
    started_by = models.CharField(_("started by"), max_length=150, blank=True)
    started_at = models.DateTimeField(_("started at"), db_default=Now())
    planned = models.BooleanField(default=False)
    slips = models.JSONField(null=True)
    finished_at = models.DateTimeField(_("finished at"), null=True)
    rows = models.IntegerField(default=0)
    agreeing = models.IntegerField(default=0)
    refused = models.IntegerField(default=0)
    problems = models.JSONField(default=list)
    fault = models.BooleanField(default=False)
    groups = models.JSONField(default=list)

    class Meta:
        default_permissions = ("view", "add")
        verbose_name, verbose_name_plural = _("comparison of bills"), _("comparisons of bills")

    def __str__(self) -> str:
        return f"{self.as_of} #{self.pk}"


class ComparisonPiece(models.Model):
    """Part of an upload, until a worker has read it."""

    comparison = models.ForeignKey(BillComparison, models.PROTECT, related_name="pieces")
    data = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.comparison_id}/{self.pk}"


class ComparisonChunk(models.Model):
    """Some rows of a file, or some contracts' past bills. It is `rated` first, and later given its `groups`."""

    comparison = models.ForeignKey(BillComparison, models.PROTECT, related_name="chunks")
    bills = models.JSONField(null=True)
    contract_ids = ArrayField(models.BigIntegerField(), null=True)
    rows = models.IntegerField(null=True)
    rated = models.JSONField(null=True)
    groups = models.JSONField(null=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.comparison_id}/{self.pk}"


class ComparedBill(models.Model):
    """A bill of theirs that differs, or has no `ours`. `groups` has the key of each group that it is in."""

    comparison = models.ForeignKey(BillComparison, models.PROTECT, related_name="differences")
    contract = models.ForeignKey(Contract, models.DO_NOTHING, null=True, db_constraint=False, related_name="+")
    theirs = models.JSONField()
    ours = models.BigIntegerField(null=True)
    groups = ArrayField(models.CharField(max_length=12))

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.comparison_id}/{self.pk}"
