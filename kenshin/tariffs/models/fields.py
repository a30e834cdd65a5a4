"""Choices, validators and base classes that the catalog's models share."""

from datetime import date

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from kenshin.common.references import check_distinct
from kenshin.common.text import in_language
from kenshin.tariffs.rating.sizes import AMPERES as AMPERES


class Area(models.TextChoices):
    """In the order of the first two digits of a supply point number."""

    HOKKAIDO = "hokkaido", _("Hokkaido")
    TOHOKU = "tohoku", _("Tohoku")
    TOKYO = "tokyo", _("Tokyo")
    CHUBU = "chubu", _("Chubu")
    HOKURIKU = "hokuriku", _("Hokuriku")
    KANSAI = "kansai", _("Kansai")
    CHUGOKU = "chugoku", _("Chugoku")
    SHIKOKU = "shikoku", _("Shikoku")
    KYUSHU = "kyushu", _("Kyushu")
    OKINAWA = "okinawa", _("Okinawa")


AREA_PREFIXES = {f"{number:02}": area for number, area in enumerate(Area.values, 1)}


def validate_month(value: date) -> None:
    if value.day != 1:
        raise ValidationError(_("Give a month, such as 2025-04."))


def digits(count: int) -> RegexValidator:
    return RegexValidator(rf"\A[0-9]{{{count}}}\Z", format_lazy(_("Enter exactly {count} digits."), count=count))


class Named(models.Model):
    """Something that files and programs refer to by code, and customers by name."""

    code = models.SlugField(_("code"), max_length=50, unique=True)
    name = models.CharField(_("name"), max_length=100)
    name_en = models.CharField(_("English name"), max_length=100, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return in_language(self.name, self.name_en)

    def clean(self) -> None:
        check_distinct(self, "code")
