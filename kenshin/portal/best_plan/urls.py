from django.urls import path

from kenshin.portal.best_plan import views

urlpatterns = [path("my/<int:contract>/best-plan/", views.BestPlan.as_view(), name="best_plan")]
