"""Every subpackage that has a `urls` module is served. Importing it also registers its links and panels."""

from pathlib import Path

from django.urls import include, path

app_name = "portal"
urlpatterns = [
    path("", include(f"kenshin.portal.{module.parent.name}.urls"))
    for module in sorted(Path(__file__).parent.glob("*/urls.py"))
]
