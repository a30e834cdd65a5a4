"""Usage as it was metered or agreed. Nothing is overwritten: a new value for the same days is the next revision."""

from datetime import date
from typing import Self

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Exists, F, OuterRef, Q
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from kenshin.common.calendar import DAY
from kenshin.common.db import append_only
from kenshin.contracts.models import Contract, SupplyPoint
from kenshin.tariffs.rating.half_hours import SLOTS as SLOTS


class Standing(models.TextChoices):
    PROVISIONAL = "provisional", _("Provisional")
    CONFIRMED = "confirmed", _("Confirmed")
    AGREED = "agreed", _("Agreed with the customer")


class Source(models.Model):
    """Where some usage came from: a file, known by its digest, or a member of staff who gave a reason.

    A grid operator's message has a date, an update number and a split number, from its name.
    """

    name = models.CharField(_("file or person"), max_length=255)
    digest = models.CharField(max_length=64, blank=True)
    dated = models.DateField(null=True)
    update_number = models.PositiveSmallIntegerField(null=True)
    split_number = models.PositiveIntegerField(db_default=0, default=0)
    reason = models.TextField(_("reason"), blank=True)
    received_at = models.DateTimeField(_("received at"), db_default=Now())

    class Meta:
        verbose_name, verbose_name_plural = _("source of usage"), _("sources of usage")
        constraints = [
            models.UniqueConstraint(
                name="one_source_per_file",
                fields=["digest", "dated", "update_number", "split_number"],
                condition=~Q(digest=""),
                nulls_distinct=False,
            )
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.name


class Usage(models.Model):
    supply_point = models.ForeignKey(SupplyPoint, models.PROTECT, db_index=False, verbose_name=_("supply point"))
    standing = models.CharField(_("standing"), max_length=11, choices=Standing, default=Standing.CONFIRMED)
    revision = models.SmallIntegerField(_("revision"), default=0)
    source = models.ForeignKey(Source, models.PROTECT, db_index=False, related_name="+", verbose_name=_("source"))

    class Meta:
        abstract = True


class ReadingQuerySet(models.QuerySet["Reading"]):
    def current(self) -> Self:
        later = Reading.objects.filter(
            supply_point=OuterRef("supply_point"),
            end_on=OuterRef("end_on"),
            start_on=OuterRef("start_on"),
            standing=OuterRef("standing"),
            revision__gt=OuterRef("revision"),
        )
        return self.filter(~Exists(later), kwh__isnull=False)


class Reading(Usage):
    """The kWh of a range of days. A revision with no kWh withdraws the reading."""

    start_on = models.DateField(_("from"))
    end_on = models.DateField()
    kwh = models.DecimalField("kWh", max_digits=13, decimal_places=6, null=True)

    objects = ReadingQuerySet.as_manager()

    class Meta:
        verbose_name, verbose_name_plural = _("reading"), _("readings")
        constraints = [
            models.UniqueConstraint(
                name="one_reading_per_revision", fields=["supply_point", "end_on", "start_on", "standing", "revision"]
            ),
            models.CheckConstraint(name="reading_has_days", condition=Q(end_on__gt=F("start_on"))),
            models.CheckConstraint(name="reading_is_not_negative", condition=Q(kwh__gte=0)),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.start_on} – {self.last_day}"

    @property
    def last_day(self) -> date:
        return self.end_on - DAY


class UsageDay(Usage):
    """One day's half-hours in Wh. A missing half-hour is null, and then so is `wh`, the total that billing reads."""

    day = models.DateField(_("day"))
    slots = ArrayField(models.IntegerField(null=True), size=SLOTS)
    wh = models.IntegerField(null=True)

    class Meta:
        verbose_name = verbose_name_plural = _("half-hourly usage")
        constraints = [
            models.UniqueConstraint(name="one_day_per_revision", fields=["supply_point", "day", "standing", "revision"])
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return str(self.day)


class Statement(models.Model):
    """What a monthly message said of a supply point: its days and total, or with no days that data was not given."""

    supply_point = models.ForeignKey(SupplyPoint, models.PROTECT, db_index=False, related_name="+")
    dated = models.DateField()
    source = models.ForeignKey(Source, models.PROTECT, db_index=False, related_name="+")
    start_on = models.DateField(null=True)
    end_on = models.DateField(null=True)
    kwh = models.DecimalField(max_digits=13, decimal_places=6, null=True)

    class Meta:
        default_permissions = ()
        indexes = [models.Index(name="statement_by_point", fields=["supply_point", "dated"])]
        triggers = [append_only()]

    def __str__(self) -> str:
        return str(self.dated)


class Unclaimed(models.Model):
    """A supply point that has usage and no contract. `source` is what first brought it."""

    supply_point = models.OneToOneField(SupplyPoint, models.PROTECT, primary_key=True, related_name="+")
    source = models.ForeignKey(Source, models.PROTECT, related_name="+")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.supply_point)


class ClaimingContract(Contract):
    class Meta:
        proxy = True
        default_permissions = ()
        triggers = [
            pgtrigger.Trigger(
                name="claim_usage",
                level=pgtrigger.Statement,
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                referencing=pgtrigger.Referencing(new="written"),
                func="DELETE FROM metering_unclaimed "
                "WHERE supply_point_id = ANY(ARRAY(SELECT supply_point_id FROM written)); RETURN NULL;",
            )
        ]
