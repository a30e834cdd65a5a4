from typing import Any

from allauth.account.internal.stagekit import unstash_login
from django import template
from django.conf import settings
from django.urls import reverse

from kenshin.console.access.names import name_of
from kenshin.console.access.second_step import PASSED

register = template.Library()
register.filter(name_of)


@register.filter
def is_for_staff(request: Any, view: Any) -> bool:
    """Whether an allauth page is for a member of staff: signed in, half-way in, or choosing a password."""
    pending = unstash_login(request, peek=True)
    user = getattr(view, "reset_user", None) or (pending and pending.user) or request.user
    return bool(user.is_staff or request.path == reverse("admin:login"))


@register.filter
def signin_layout(request: Any, view: Any) -> str:
    return "console/access/layout.html" if is_for_staff(request, view) else settings.CUSTOMER_LAYOUT


@register.filter
def must_set_up(request: Any) -> bool:
    return bool(request.user.is_staff and settings.STAFF_NEED_SECOND_STEP and not request.session.get(PASSED))
