"""The admin site, with the pages and the sidebar that the subpackages have registered."""

from itertools import groupby
from typing import Any

from django.contrib.admin import AdminSite
from django.contrib.auth.views import LogoutView
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, URLResolver, path, reverse
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from unfold.sites import UnfoldAdminSite

from kenshin.console import registry

_UNUSED = {"index", "autocomplete", "view_on_site", "password_change_done"}
_FITS_UNFOLDED = 16  # Sidebar entries, on a laptop's screen.


class ConsoleSite(UnfoldAdminSite):
    def get_urls(self) -> list[URLPattern | URLResolver]:
        pages = [path(page.path, self.admin_view(page.view.as_view()), name=name) for name, page in registry.routes()]
        # Unfold's own list only adds its search, which would scan every table.
        inherited = [url for url in AdminSite.get_urls(self) if getattr(url, "name", "") not in _UNUSED]
        return [*pages, *inherited]

    def register(self, model_or_iterable: Any, *args: Any, **kwargs: Any) -> None:
        """Other packages' models stay out: their raw forms would show secrets and go round the rules."""
        models = [model_or_iterable] if isinstance(model_or_iterable, type) else model_or_iterable
        super().register([model for model in models if model.__module__.startswith("kenshin.")], *args, **kwargs)

    @method_decorator(never_cache)
    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponseBase:
        from kenshin.console.access.signin import StaffLogin  # It needs the models, which load after the site.

        response: HttpResponseBase = StaffLogin.as_view()(request)
        return response

    def logout(self, request: HttpRequest, extra_context: Any = None) -> HttpResponseBase:
        return LogoutView.as_view(next_page="admin:login")(request)

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> HttpResponseBase:
        return redirect("account_change_password")

    def get_sidebar_list(self, request: HttpRequest) -> list[dict[str, Any]]:
        links = [(entry, reverse(entry.url)) for entry in registry.nav_for(request)]
        root = reverse("admin:index")
        owners = {start: link for entry, link in links for start in (link, *(root + each for each in entry.also))}
        here = owners.get(max(filter(request.path.startswith, owners), key=len, default=""))
        if here == root != request.path:
            here = None
        current = next((entry.section for entry, link in links if link == here), None) or registry.Section.CUSTOMERS
        return [
            {
                "title": section.label,
                "open": section == current or len(links) <= _FITS_UNFOLDED,
                "items": [
                    {"title": e.title, "icon": e.icon, "link": link, "active": link == here} for e, link in group
                ],
            }
            for section, group in groupby(links, key=lambda pair: pair[0].section)
        ]
