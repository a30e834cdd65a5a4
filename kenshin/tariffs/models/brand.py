"""How the retailer looks to its customers."""

import hashlib

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from kenshin.common.history import tracked
from kenshin.tariffs.models.retailer import Singleton

MAX_LOGO_BYTES = 200_000


def image_type(data: bytes) -> str | None:
    """The media type of a raster image. SVG is not among them, because it can carry script."""
    if data.startswith(b"\x89PNG\r\n\x1a\n") and data[12:16] == b"IHDR" and data.endswith(b"IEND\xaeB`\x82"):
        return "image/png"
    if data.startswith(b"\xff\xd8\xff") and b"\xff\xd9" in data:
        return "image/jpeg"
    if data.startswith(b"RIFF") and data[8:12] == b"WEBP" and int.from_bytes(data[4:8], "little") + 8 == len(data):
        return "image/webp"
    return None


def validate_logo(data: bytes) -> None:
    if len(data) > MAX_LOGO_BYTES:
        raise ValidationError(_("A logo may have 200 kB at most. Scale it down to about 120 pixels high."))
    if not image_type(bytes(data)):
        raise ValidationError(_("This is not a whole PNG, JPEG or WebP image. Save the logo in one of these formats."))


@tracked(exclude=["logo"])
class Brand(Singleton):
    name = models.CharField(_("brand name"), max_length=40, blank=True)
    name_en = models.CharField(_("brand name in English"), max_length=40, blank=True)
    colour = models.CharField(
        _("brand colour"),
        max_length=7,
        default="#0b6e75",
        validators=[RegexValidator(r"\A#[0-9A-Fa-f]{6}\Z", _("Write a colour as # and six digits, such as #0b6e75."))],
    )
    logo = models.BinaryField(_("logo"), blank=True, default=b"", editable=True, validators=[validate_logo])
    logo_digest = models.CharField(_("fingerprint of the logo"), max_length=16, blank=True, editable=False)

    class Meta(Singleton.Meta):
        verbose_name = verbose_name_plural = _("brand")

    def __str__(self) -> str:
        return self.name or self.colour

    def set_logo(self, data: bytes) -> None:
        self.logo, self.logo_digest = data, hashlib.sha256(data).hexdigest()[:16] if data else ""
