"""Plans and their dated versions."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kenshin.common.history import tracked
from kenshin.common.text import format_day
from kenshin.tariffs.models.changes import Change, change_triggers
from kenshin.tariffs.models.fields import Area, Named, validate_month
from kenshin.tariffs.models.options import Option as Option
from kenshin.tariffs.rating import Prices
from kenshin.tariffs.rating.tiering import read_tiers


@tracked()
class Plan(Named):
    class SizeUnit(models.TextChoices):
        AMPERES = "amperes", _("Contract current (A)")
        KVA = "kva", _("Contract capacity (kVA)")
        KW = "kw", _("Contract power (kW)")
        DEMAND = "demand", _("Measured contract power")
        NONE = "none", _("No size")

    class Service(models.TextChoices):
        LIGHTING = "lighting", pgettext_lazy("service", "Lighting")
        POWER = "power", pgettext_lazy("service", "Power")

    area = models.CharField(_("area"), max_length=10, choices=Area)
    size = models.CharField(
        _("contract size"), max_length=10, choices=SizeUnit, default="amperes", db_default="amperes"
    )
    service = models.CharField(_("service"), max_length=10, choices=Service, default="lighting", db_default="lighting")
    on_sale = models.BooleanField(_("on sale"), default=True, db_default=True)
    rider_of = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="riders", verbose_name=_("rider of")
    )
    excludes = ArrayField(models.SlugField(), default=list, blank=True, verbose_name=_("options it excludes"))
    drops = ArrayField(models.SlugField(), default=list, blank=True, verbose_name=_("options it ends"))
    sources = ArrayField(models.SlugField(), default=list, blank=True, verbose_name=_("permitted power sources"))
    year_round = models.BooleanField(_("for year-round use only"), default=False)
    known_from = models.DateField(_("figures known from"), null=True, blank=True, validators=[validate_month])
    known_through = models.DateField(_("figures known through"), null=True, blank=True, validators=[validate_month])
    ends_on = models.DateField(_("first day out of force"), null=True, blank=True, editable=False)
    end_announced_on = models.DateField(_("end announced on"), null=True, blank=True, editable=False)

    class Meta:
        ordering = ["id"]
        verbose_name, verbose_name_plural = _("plan"), _("plans")


@tracked()
class PlanVersion(Change):
    """All the figures of a plan from one day on. Amounts inside the JSON fields are decimal strings.

    Read and write the keys of its charges through `charge_figures`. Four of them have a column of their own, and the
    rest are in `figures`, so that a new kind of charge needs no migration.
    """

    class Proration(models.TextChoices):
        CUMULATIVE = "cumulative", _("Prorate each bound")
        WIDTH = "width", _("Prorate each tier's width")

    class Starts(models.TextChoices):
        ON_DATE = "on_date", _("On its date, for every contract")
        NEXT_PERIOD = "next_period", _("On each contract's first metering day from its date")

    class PartMonths(models.TextChoices):
        PERIOD = "period", _("By the days of the metering period")
        CALENDAR = "calendar", _("By the days of the calendar month")
        THIRTY = "thirty", _("By 30 days")

    SUBJECT = ("plan",)
    CONTENT = (
        *("base", "tiers", "tier_proration", "minimum", "adjustments", "discounts", "fees"),
        *("figures", "addons", "starts", "proration"),
    )

    plan = models.ForeignKey(Plan, models.PROTECT, related_name="versions", verbose_name=_("plan"))
    base = models.JSONField(_("base charge"), default=dict, blank=True)
    tiers = models.JSONField(_("energy tiers"), default=list, blank=True)
    tier_proration = models.CharField(
        _("tier proration"), max_length=10, choices=Proration, default=Proration.CUMULATIVE
    )
    minimum = models.DecimalField(
        _("minimum charge"), max_digits=9, decimal_places=2, null=True, blank=True, validators=[MinValueValidator(0)]
    )
    adjustments = ArrayField(models.SlugField(), default=list, blank=True, verbose_name=_("adjustments"))
    discounts = models.JSONField(_("discounts"), default=dict, blank=True)
    fees = models.JSONField(_("fees"), default=dict, blank=True)
    figures = models.JSONField(_("other charges"), default=dict, db_default={}, blank=True)
    addons = models.JSONField(_("add-ons"), default=dict, db_default={}, blank=True)
    starts = models.CharField(
        _("when it starts"), max_length=11, choices=Starts, default="on_date", db_default="on_date"
    )
    proration = models.CharField(
        _("part months"), max_length=10, choices=PartMonths, default="period", db_default="period"
    )

    class Meta:
        ordering = ["plan_id", "effective_on", "id"]
        verbose_name, verbose_name_plural = _("tariff version"), _("tariff versions")
        permissions = [("approve_planversion", "Can approve a tariff version")]
        constraints = [
            models.UniqueConstraint(
                name="one_version_per_day", fields=["plan", "effective_on"], condition=models.Q(status="published")
            )
        ]
        triggers = change_triggers()

    def __str__(self) -> str:
        return _("%(plan)s, prices from %(day)s") % {"plan": self.plan, "day": format_day(self.effective_on)}

    @property
    def charge_figures(self) -> dict[str, Any]:
        """The keys of its charges, as a catalog file has them. Those that are left out are absent."""
        own = {
            "base": self.base,
            "tiers": self.tiers,
            "tier_proration": self.tier_proration == self.Proration.WIDTH and self.tier_proration,
            "minimum": self.minimum is not None and f"{Decimal(self.minimum):.2f}",
        }
        return {key: value for key, value in own.items() if value} | dict(self.figures)

    @charge_figures.setter
    def charge_figures(self, figures: Mapping[str, Any]) -> None:
        rest = dict(figures)
        self.base, self.tiers = rest.pop("base", {}), rest.pop("tiers", [])
        self.tier_proration = rest.pop("tier_proration", self.Proration.CUMULATIVE)
        self.minimum = Decimal(rest.pop("minimum")) if "minimum" in rest else None
        self.figures = rest

    def prices(self, names: Mapping[str, str]) -> Prices:
        by_amperes = {int(amperes): Decimal(yen) for amperes, yen in self.base.items() if str(amperes).isdigit()}
        return Prices(
            id=self.pk,
            plan=self.plan.code,
            effective_on=self.effective_on,
            base=by_amperes,
            tiers=read_tiers(self.tiers),
            tier_proration=self.tier_proration,
            minimum=self.minimum,
            adjustments=tuple(self.adjustments),
            discounts=self.discounts,
            fees=self.fees,
            names=names,
            figures=self.figures | ({"base": self.base} if self.base and not by_amperes else {}),
            addons=self.addons,
            size_unit=self.plan.size,
            area=self.plan.area,
            starts=self.starts,
            proration=self.proration,
        )
