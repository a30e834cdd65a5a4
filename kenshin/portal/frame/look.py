"""The retailer's name, logo and colour, as pages and mails use them."""

from dataclasses import dataclass

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe

from kenshin.common.text import in_language
from kenshin.portal.frame.colours import palette
from kenshin.tariffs.models import Brand, Retailer
from kenshin.tariffs.models.brand import image_type

_BOLT = "M18.4 5 9 18h6l-1.4 9L23 14h-6z"


@dataclass(frozen=True)
class Look:
    retailer: Retailer
    brand: Brand

    @classmethod
    def current(cls) -> "Look":
        return cls(Retailer.current(), Brand.objects.defer("logo").first() or Brand())

    @property
    def name(self) -> str:
        return in_language(self.brand.name or self.retailer.name, self.brand.name_en) or "Kenshin"

    @property
    def version(self) -> str:
        """Goes into the URLs below, so that browsers can keep them and still see a change at once."""
        return self.brand.colour[1:] + self.brand.logo_digest


def _kept(content: str | bytes, content_type: str | None) -> HttpResponse:
    response = HttpResponse(content, content_type, headers={"Content-Security-Policy": "default-src 'none'; sandbox"})
    patch_cache_control(response, public=True, max_age=24 * 60 * 60)
    return response


@require_safe
def colours(request: HttpRequest) -> HttpResponse:
    shades = "".join(f"--{name}:{shade};" for name, shade in palette(Brand.current().colour).items())
    return _kept(f":root{{{shades}}}", "text/css")


@require_safe
def icon(request: HttpRequest) -> HttpResponse:
    shades = palette(Brand.current().colour)
    square = f'<rect width="32" height="32" rx="9" fill="{shades["brand"]}"/>'
    bolt = f'<path d="{_BOLT}" fill="{shades["on-brand"]}"/>'
    return _kept(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">{square}{bolt}</svg>', "image/svg+xml")


@require_safe
def logo(request: HttpRequest) -> HttpResponse:
    if not (data := bytes(Brand.current().logo)):
        raise Http404
    return _kept(data, image_type(data))
