from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView
from django.views.i18n import set_language

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("language/", set_language, name="set_language"),
    path("accounts/", include("allauth.urls")),
    path("api/", include("kenshin.api.urls")),
    path("console/", admin.site.urls),
]
