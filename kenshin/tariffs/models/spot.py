"""The exchange's spot prices. Nothing is overwritten: other prices for the same day are its next revision."""

from typing import Self

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Exists, OuterRef
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from kenshin.common.db import append_only
from kenshin.common.history import tracked
from kenshin.tariffs.models.fields import Area
from kenshin.tariffs.rating.half_hours import SLOTS

# Okinawa's grid is not connected to the others, and has no price on the exchange.
SPOT_AREAS = [area for area in Area if area != Area.OKINAWA]


@tracked()
class SpotFile(models.Model):
    """Where some prices came from. A file is known by its digest, and the ids give the order of arrival.

    A row with `undone_by` has no digest: it is the source of the prices that came back when that file was undone.
    Prices that were made up for the demo have `INVENTED` in place of a digest, also when they come back.
    """

    INVENTED = "invented"

    name = models.CharField(_("file"), max_length=255)
    digest = models.CharField(max_length=64, db_index=True)
    undone_by = models.CharField(_("undone by"), max_length=150, blank=True, default="", db_default="")
    received_at = models.DateTimeField(_("received at"), db_default=Now())

    class Meta:
        default_permissions = ("view",)
        verbose_name, verbose_name_plural = _("file of spot prices"), _("files of spot prices")
        triggers = [append_only()]

    def __str__(self) -> str:
        return self.name

    @property
    def invented(self) -> bool:
        return self.digest == self.INVENTED


class SpotDayQuerySet(models.QuerySet["SpotDay"]):
    def current(self) -> Self:
        later = SpotDay.objects.filter(area=OuterRef("area"), day=OuterRef("day"), revision__gt=OuterRef("revision"))
        return self.filter(~Exists(later))

    def invented(self) -> Self:
        """Those in force that were made up for the demo."""
        return self.current().filter(source__digest=SpotFile.INVENTED)


class SpotDay(models.Model):
    """One area's prices for a day, in sen per kWh before tax. A missing one is null, and then so is `total`.

    The first row of a day is revision 0, and the highest is in force.
    """

    area = models.CharField(_("area"), max_length=10, choices=Area)
    day = models.DateField(_("day"))
    revision = models.SmallIntegerField(_("revision"), default=0)
    sen = ArrayField(models.IntegerField(null=True), size=SLOTS)
    total = models.IntegerField(null=True)
    source = models.ForeignKey(SpotFile, models.PROTECT, db_index=False, related_name="+", verbose_name=_("source"))

    objects = SpotDayQuerySet.as_manager()

    class Meta:
        default_permissions = ("view", "add")
        verbose_name = verbose_name_plural = _("spot prices")
        constraints = [models.UniqueConstraint(name="one_spot_day_per_revision", fields=["area", "day", "revision"])]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.get_area_display()} {self.day}"
