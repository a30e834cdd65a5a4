"""allauth's behaviour for staff. For everyone else it is that of `settings.CUSTOMER_ADAPTER`."""

from typing import Any

from allauth.core import context
from allauth.mfa.adapter import DefaultMFAAdapter
from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q
from django.http import HttpRequest
from django.urls import reverse
from django.utils.module_loading import import_string

from kenshin.tariffs.models import Retailer

CustomerAdapter: Any = import_string(settings.CUSTOMER_ADAPTER)


class AccountAdapter(CustomerAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_login_redirect_url(self, request: HttpRequest) -> str:
        return reverse("admin:index") if request.user.is_staff else str(super().get_login_redirect_url(request))

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        staff = request.user.is_staff
        return reverse("admin:index") if staff else str(super().get_password_change_redirect_url(request))

    def get_logout_redirect_url(self, request: HttpRequest) -> str:
        return reverse("admin:login") if request.user.is_staff else str(super().get_logout_redirect_url(request))

    def add_message(
        self, request: HttpRequest, level: int, message_template: Any = None, *args: Any, **kw: Any
    ) -> None:
        if message_template not in ("account/messages/logged_in.txt", "account/messages/logged_out.txt"):
            super().add_message(request, level, message_template, *args, **kw)

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        """A member of staff gets the link from an administrator: a mailbox alone must not open the console."""
        if not user.is_staff:
            super().send_password_reset_mail(user, email, context)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """One count for an account, whichever of its names is typed. allauth's own key varies with the Host header."""
        typed = credentials.get("email") or credentials.get("username", "")
        staff = User.objects.filter(Q(username__iexact=typed) | Q(email__iexact=typed), is_staff=True).first()
        return str(staff.username if staff else typed).casefold()


class SecondStepAdapter(DefaultMFAAdapter):
    def get_totp_issuer(self) -> str:
        name = Retailer.current().name
        return f"Kenshin {name}".strip() if context.request.user.is_staff else name or str(super().get_totp_issuer())

    def get_totp_label(self, user: User) -> str:
        return user.username if user.is_staff else str(super().get_totp_label(user))
