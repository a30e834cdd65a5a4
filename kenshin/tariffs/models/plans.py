"""Plans, their dated versions, and the options that a contract can add."""

from collections.abc import Mapping
from decimal import Decimal

from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.history import tracked
from kenshin.common.text import format_day
from kenshin.tariffs.models.changes import Change, change_triggers
from kenshin.tariffs.models.fields import Area, Named, validate_month
from kenshin.tariffs.rating import Prices, Tier


@tracked()
class Option(Named):
    term_months = models.PositiveSmallIntegerField(
        _("term in months"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(120)]
    )
    mid_term_fee = models.PositiveIntegerField(_("mid-term fee"), default=0)
    free_last_months = models.PositiveSmallIntegerField(
        _("months before renewal with no fee"), default=0, validators=[MaxValueValidator(120)]
    )
    needs_gas = models.BooleanField(_("needs a gas plan and combined billing"), default=False)

    class Meta:
        ordering = ["code"]
        verbose_name, verbose_name_plural = _("option"), _("options")


@tracked()
class Plan(Named):
    area = models.CharField(_("area"), max_length=10, choices=Area)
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
    """All the figures of a plan from one day on. Amounts inside the JSON fields are decimal strings."""

    class Proration(models.TextChoices):
        CUMULATIVE = "cumulative", _("Prorate each bound")
        WIDTH = "width", _("Prorate each tier's width")

    SUBJECT = ("plan",)
    CONTENT = ("base", "tiers", "tier_proration", "minimum", "adjustments", "discounts", "fees")

    plan = models.ForeignKey(Plan, models.PROTECT, related_name="versions", verbose_name=_("plan"))
    base = models.JSONField(_("base charge"))
    tiers = models.JSONField(_("energy tiers"))
    tier_proration = models.CharField(
        _("tier proration"), max_length=10, choices=Proration, default=Proration.CUMULATIVE
    )
    minimum = models.DecimalField(
        _("minimum charge"), max_digits=9, decimal_places=2, null=True, blank=True, validators=[MinValueValidator(0)]
    )
    adjustments = ArrayField(models.SlugField(), default=list, blank=True, verbose_name=_("adjustments"))
    discounts = models.JSONField(_("discounts"), default=dict, blank=True)
    fees = models.JSONField(_("fees"), default=dict, blank=True)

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

    def prices(self, names: Mapping[str, str]) -> Prices:
        return Prices(
            id=self.pk,
            plan=self.plan.code,
            effective_on=self.effective_on,
            base={int(amperes): Decimal(yen) for amperes, yen in self.base.items()},
            tiers=tuple(Tier(tier.get("up_to"), Decimal(tier["price"])) for tier in self.tiers),
            tier_proration=self.tier_proration,
            minimum=self.minimum,
            adjustments=tuple(self.adjustments),
            discounts=self.discounts,
            fees=self.fees,
            names=names,
        )
