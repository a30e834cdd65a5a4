from django.urls import path

from kenshin.portal.accounts import views

urlpatterns = [path("my/no-contract/", views.NoContract.as_view(), name="no_contract")]
