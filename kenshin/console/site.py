"""The admin site, with the pages and the sidebar that the subpackages have registered."""

from itertools import groupby
from typing import Any

from django.contrib.admin import AdminSite
from django.http import HttpRequest
from django.urls import URLPattern, URLResolver, path, reverse
from unfold.sites import UnfoldAdminSite

from kenshin.console import registry


class ConsoleSite(UnfoldAdminSite):
    def get_urls(self) -> list[URLPattern | URLResolver]:
        pages = [path(page.path, self.admin_view(page.view.as_view()), name=name) for name, page in registry.routes()]
        # Unfold's own list only adds its search, which would scan every table.
        return [*pages, *AdminSite.get_urls(self)]

    def get_sidebar_list(self, request: HttpRequest) -> list[dict[str, Any]]:
        links = [(entry, reverse(entry.url)) for entry in registry.nav_for(request)]
        here = max((link for _entry, link in links if request.path.startswith(link)), key=len, default=None)
        if here == reverse("admin:index") != request.path:
            here = None
        return [
            {
                "title": section.label if section else None,
                "items": [
                    {"title": e.title, "icon": e.icon, "link": link, "active": link == here, "has_permission": True}
                    for e, link in group
                ],
            }
            for section, group in groupby(links, key=lambda pair: pair[0].section)
        ]
