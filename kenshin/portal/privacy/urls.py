from django.urls import path

from kenshin.portal.privacy import views

urlpatterns = [path("my/data/<str:customer>/", views.Download.as_view(), name="my_data")]
