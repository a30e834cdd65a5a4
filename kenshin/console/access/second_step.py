"""No session of a member of staff gets anywhere until that very session has shown a code.

Having an authenticator is not enough: a session opened by password before it was set up, or before an administrator
reset it, has proved nothing.
"""

from datetime import timedelta
from typing import Any

from allauth.mfa import signals
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

PASSED = "second_step"
SHIFT = timedelta(hours=12)
_SET_UP = {"mfa_activate_totp", "account_reauthenticate", "account_logout", "admin:logout", "set_language"}


def _authenticator_id(user_id: int | None) -> int | None:
    found = Authenticator.objects.filter(user=user_id, type=Authenticator.Type.TOTP)
    id_: int | None = found.values_list("pk", flat=True).first()
    return id_


@receiver([signals.authenticator_used, signals.authenticator_added, signals.authenticator_removed])
def _note_in_session(*, request: HttpRequest, user: Any, **kwargs: Any) -> None:
    request.session[PASSED] = _authenticator_id(user.pk)
    if user.is_staff:
        request.session.set_expiry(SHIFT)


class SecondStepMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *args: Any) -> HttpResponse | None:
        name = request.resolver_match.view_name if request.resolver_match else ""
        if (
            name == "account_email"
        ):  # An administrator keeps the addresses of staff, and a customer's is the contract's.
            raise PermissionDenied
        if not request.user.is_staff:
            return None
        current = _authenticator_id(request.user.pk)
        if request.session.get(PASSED) != current:
            logout(request)
            return redirect_to_login(request.get_full_path(), "admin:login")
        if current is None and settings.STAFF_NEED_SECOND_STEP and name not in _SET_UP:
            return redirect("mfa_activate_totp")
        return None
