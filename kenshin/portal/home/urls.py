from django.urls import path

from kenshin.portal.home import views

urlpatterns = [
    path("my/", views.Home.as_view(), name="my"),
    path("my/<int:contract>/", views.Home.as_view(), name="home"),
]
