from django.urls import path

from kenshin.portal.usage import views

urlpatterns = [
    path("my/<int:contract>/usage/", views.Months.as_view(), name="usage"),
    path("my/<int:contract>/usage/days/", views.Days.as_view(), name="usage_days"),
    path("my/<int:contract>/usage/half-hours/", views.HalfHours.as_view(), name="usage_half_hours"),
]
