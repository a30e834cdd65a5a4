from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.history import tracked
from kenshin.tariffs.models.fields import digits
from kenshin.tariffs.models.retailer import Singleton


@tracked()
class CollectionSettings(Singleton):
    """What was agreed with the bank and the collector. The header of a debit request is on the `Retailer`."""

    line_breaks = models.BooleanField(_("the bank wants a line break after each record"), default=True)
    failures_only = models.BooleanField(_("the bank's result lists only the debits that failed"), default=False)
    store_issuer = models.CharField(_("barcode issuer code"), max_length=6, blank=True, validators=[digits(6)])
    store_company = models.CharField(
        _("company code at the collector"), max_length=5, blank=True, validators=[digits(5)]
    )
    slip_days = models.PositiveSmallIntegerField(
        _("days for which stores take a slip after the due date"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(365)],
    )
    link_days = models.PositiveSmallIntegerField(
        _("days for which a payment link works after the due date"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(365)],
    )

    class Meta(Singleton.Meta):
        verbose_name = verbose_name_plural = _("collection settings")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @property
    def takes_slips(self) -> bool:
        return bool(self.store_issuer and self.store_company)
