from django.urls import path

from kenshin.portal.accounts import views

urlpatterns = [
    path("my/account/", views.Account.as_view(), name="account"),
    path("my/no-contract/", views.NoContract.as_view(), name="no_contract"),
]
