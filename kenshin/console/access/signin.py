"""The console's own door onto allauth."""

from typing import Any

from allauth.account.views import LoginView
from django.contrib.auth import logout
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest

from kenshin.console.access.forms import StaffLoginForm


class StaffLogin(LoginView):
    template_name = "console/access/login.html"

    def get_form_class(self) -> type[StaffLoginForm]:
        return StaffLoginForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        # allauth would send a signed-in customer on to the console, which would send them back here.
        if request.user.is_authenticated and not request.user.is_staff:
            if request.method == "POST":
                logout(request)
            request.user = AnonymousUser()
        return super().dispatch(request, *args, **kwargs)
