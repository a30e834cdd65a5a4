from django.urls import path

from kenshin.portal.usage import _prices, views

urlpatterns = [
    path("my/<int:contract>/usage/", views.Months.as_view(), name="usage"),
    path("my/<int:contract>/usage/days/", views.Days.as_view(), name="usage_days"),
    path("my/<int:contract>/usage/half-hours/", views.HalfHours.as_view(), name="usage_half_hours"),
    path("my/<int:contract>/usage/prices/", _prices.MarketPrices.as_view(), name="market_prices"),
]
