from django.urls import include, path

app_name = "portal"
SUBJECTS = [
    "frame",
    "public",
    "accounts",
    "home",
]
urlpatterns = [path("", include(f"kenshin.portal.{subject}.urls")) for subject in SUBJECTS]
