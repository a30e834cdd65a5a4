from django.urls import path

from kenshin.portal.frame import look

urlpatterns = [
    path("brand/colours.css", look.colours, name="colours"),
    path("brand/icon.svg", look.icon, name="icon"),
    path("brand/logo", look.logo, name="logo"),
]
