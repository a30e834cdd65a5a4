from django.urls import path

from kenshin.portal.hydro import views

urlpatterns = [path("my/<int:contract>/sources/", views.Hydro.as_view(), name="hydro")]
