"""What changes by the month: adjustment units, trade prices, the levy, the subsidy and moved readings.

A row marked `invented` was made up for the demo. Bills keep their own copy of the figures that they used.
"""

from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.history import tracked
from kenshin.common.text import format_month
from kenshin.tariffs.models.fields import Area, Named, validate_month
from kenshin.tariffs.models.spot import SPOT_AREAS
from kenshin.tariffs.rating.adjustments import MarketFormula, adjustment_unit, average_price

FUELS = ("crude", "lng", "coal")
NOT_NEGATIVE = [MinValueValidator(0)]
# The field of an adjustment that holds each part of its market formula.
MARKET_FIELDS = {key: f"market_{key}" for key in MarketFormula._fields}


def _optional_figure(label: Any, *, digits: int, decimals: int = 2) -> "models.DecimalField[Any, Decimal | None]":
    return models.DecimalField(
        label, max_digits=digits, decimal_places=decimals, null=True, blank=True, validators=NOT_NEGATIVE
    )


@tracked()
class Adjustment(Named):
    area = models.CharField(_("area"), max_length=10, choices=Area, blank=True, default="", db_default="")
    crude = models.DecimalField(
        _("crude oil weight"), max_digits=8, decimal_places=6, default=0, validators=NOT_NEGATIVE
    )
    lng = models.DecimalField(_("LNG weight"), max_digits=8, decimal_places=6, default=0, validators=NOT_NEGATIVE)
    coal = models.DecimalField(_("coal weight"), max_digits=8, decimal_places=6, default=0, validators=NOT_NEGATIVE)
    base_price = models.PositiveIntegerField(_("base fuel price"), null=True, blank=True)
    cap = models.PositiveIntegerField(_("cap on the average price"), null=True, blank=True)
    per_1000 = _optional_figure(_("yen per kWh for each 1,000 yen"), digits=8, decimals=5)
    has_block_figure = models.BooleanField(
        _("has a figure of its own for a minimum charge"), default=False, db_default=False
    )
    block_per_1000 = _optional_figure(_("yen per minimum charge for each 1,000 yen"), digits=8, decimals=5)
    market_area = models.CharField(
        _("area of the spot price"),
        max_length=10,
        choices=[(area.value, area.label) for area in SPOT_AREAS],
        blank=True,
        default="",
        db_default="",
    )
    market_months_before = models.PositiveSmallIntegerField(
        _("months before the bill month"), null=True, blank=True, validators=[MaxValueValidator(12)]
    )
    market_from_day = models.PositiveSmallIntegerField(
        _("first day of the mean"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(28)]
    )
    market_lower = _optional_figure(_("lower threshold (yen per kWh before tax)"), digits=5)
    market_upper = _optional_figure(_("upper threshold (yen per kWh before tax)"), digits=5)
    market_loss_percent = _optional_figure(_("loss (%)"), digits=4)
    market_cap = _optional_figure(_("cap on the mean (yen per kWh before tax)"), digits=5)
    description = models.TextField(
        _("description for customers"), max_length=1000, blank=True, db_default="", default=""
    )
    description_en = models.TextField(_("English description"), max_length=1000, blank=True, db_default="", default="")
    correction = models.TextField(_("why the formula was corrected"), max_length=2000, blank=True, editable=False)

    class Meta:
        ordering = ["id"]
        verbose_name, verbose_name_plural = _("adjustment"), _("adjustments")

    @property
    def weights(self) -> dict[str, Decimal]:
        return {fuel: getattr(self, fuel) for fuel in FUELS if getattr(self, fuel)}

    @property
    def follows_fuel(self) -> bool:
        """Whether it has a formula on fuel prices. Nothing is known of what moves one that has only published units."""
        return bool(self.weights) and self.base_price is not None and self.per_1000 is not None

    @property
    def formula(self) -> tuple[dict[str, Decimal], int | None, int | None, Decimal | None]:
        return self.weights, self.base_price, self.cap, self.per_1000

    @property
    def market(self) -> MarketFormula | None:
        """Its formula on spot prices, if it follows the market."""
        return MarketFormula(*(getattr(self, name) for name in MARKET_FIELDS.values())) if self.market_area else None

    def average(self, prices: "FuelPrice") -> int:
        trade_prices = {fuel: getattr(prices, fuel) for fuel in FUELS}
        return average_price(weights=self.weights, trade_prices=trade_prices, cap=self.cap)

    def computed_unit(self, prices: "FuelPrice") -> Decimal | None:
        """The unit by the fuel formula; None for an adjustment that has none."""
        return self._computed(prices, per_1000=self.per_1000)

    def computed_block_unit(self, prices: "FuelPrice") -> Decimal | None:
        """The figure for a minimum-charge block by the same formula; None without `block_per_1000`."""
        return self._computed(prices, per_1000=self.block_per_1000)

    def _computed(self, prices: "FuelPrice", *, per_1000: Decimal | None) -> Decimal | None:
        if not self.weights or self.base_price is None or per_1000 is None:
            return None
        return adjustment_unit(average=self.average(prices), base_price=self.base_price, per_1000=per_1000)


class Factor(models.Model):
    invented = models.BooleanField(_("invented for the demo"), default=False, editable=False)

    class Meta:
        abstract = True


@tracked()
class AdjustmentUnit(Factor):
    adjustment = models.ForeignKey(Adjustment, models.PROTECT, related_name="units", verbose_name=_("adjustment"))
    month = models.DateField(_("bill month"), validators=[validate_month])
    unit = models.DecimalField(_("yen per kWh"), max_digits=5, decimal_places=2)

    class Meta:
        ordering = ["-month", "adjustment_id"]
        verbose_name, verbose_name_plural = _("published unit"), _("published units")
        constraints = [models.UniqueConstraint(name="one_unit_per_month", fields=["adjustment", "month"])]

    def __str__(self) -> str:
        return f"{self.adjustment} {format_month(self.month)}"


@tracked()
class BlockUnit(Factor):
    """An adjustment's published figure for the whole of a minimum-charge block, before the subsidy."""

    adjustment = models.ForeignKey(Adjustment, models.PROTECT, related_name="block_units", verbose_name=_("adjustment"))
    month = models.DateField(_("bill month"), validators=[validate_month])
    unit = models.DecimalField(_("yen per minimum charge"), max_digits=7, decimal_places=2)

    class Meta:
        ordering = ["-month", "adjustment_id"]
        verbose_name = _("published figure for a minimum charge")
        verbose_name_plural = _("published figures for a minimum charge")
        constraints = [models.UniqueConstraint(name="one_block_unit_per_month", fields=["adjustment", "month"])]

    def __str__(self) -> str:
        return f"{self.adjustment} {format_month(self.month)}"


@tracked()
class FuelPrice(Factor):
    """The three-month trade averages that a bill month uses: those of five to three months before it."""

    month = models.DateField(_("bill month"), unique=True, validators=[validate_month])
    crude = models.PositiveIntegerField(_("crude oil (yen per kl)"))
    lng = models.PositiveIntegerField(_("LNG (yen per tonne)"))
    coal = models.PositiveIntegerField(_("coal (yen per tonne)"))

    class Meta:
        ordering = ["-month"]
        verbose_name = verbose_name_plural = _("trade prices")

    def __str__(self) -> str:
        return format_month(self.month)


@tracked()
class Levy(Factor):
    """The renewable energy levy, from that year's May bill to the next April bill."""

    year = models.PositiveSmallIntegerField(
        _("fiscal year"), unique=True, validators=[MinValueValidator(2000), MaxValueValidator(2999)]
    )
    unit = models.DecimalField(_("yen per kWh"), max_digits=5, decimal_places=2, validators=NOT_NEGATIVE)

    class Meta:
        ordering = ["-year"]
        verbose_name = verbose_name_plural = _("renewable energy levy")

    def __str__(self) -> str:
        return str(self.year)


@tracked()
class Subsidy(Factor):
    month = models.DateField(_("bill month"), unique=True, validators=[validate_month])
    unit = models.DecimalField(_("yen per kWh"), max_digits=5, decimal_places=2, validators=NOT_NEGATIVE)

    class Meta:
        ordering = ["-month"]
        verbose_name = verbose_name_plural = _("government subsidy")

    def __str__(self) -> str:
        return format_month(self.month)


@tracked()
class MeteringException(models.Model):
    """The grid operator moved one district's reading for one month."""

    area = models.CharField(_("area"), max_length=10, choices=Area)
    metering_day = models.PositiveSmallIntegerField(
        _("metering day"), validators=[MinValueValidator(1), MaxValueValidator(31)]
    )
    month = models.DateField(_("bill month"), validators=[validate_month])
    read_on = models.DateField(_("read on"))
    correction = models.TextField(_("why it is a correction"), max_length=2000, blank=True, editable=False)

    class Meta:
        ordering = ["-month", "area", "metering_day"]
        verbose_name, verbose_name_plural = _("moved reading"), _("moved readings")
        constraints = [models.UniqueConstraint(name="one_reading_per_month", fields=["area", "metering_day", "month"])]

    def __str__(self) -> str:
        return f"{self.get_area_display()} {self.metering_day} {format_month(self.month)}"
