from typing import Any

from allauth.mfa.utils import is_mfa_enabled
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from kenshin.portal.frame import CustomerPage, Page
from kenshin.portal.frame.ownership import customers_of


class Account(CustomerPage):
    template_name = "portal/accounts/account.html"
    title = pgettext_lazy("portal", "Account")

    def context(self) -> dict[str, Any]:
        return {"two_step": is_mfa_enabled(self.request.user)}


class NoContract(Page):
    template_name = "portal/accounts/no_contract.html"
    title = _("No contract has this email address")

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if request.user.is_staff or customers_of(request.user).filter(contracts__isnull=False).exists():
            return redirect("portal:my")
        return super().dispatch(request, *args, **kwargs)
