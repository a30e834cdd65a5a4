from allauth.core import ratelimit
from django.http import HttpRequest
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal


def throttle(request: HttpRequest, action: str, *, key: str = "") -> None:
    """Count a POST against `ACCOUNT_RATE_LIMITS[action]`. Call it outside any transaction that may be rolled back."""
    if not ratelimit.consume(request, action=action, key=key.lower()):
        raise Refusal("too_many_attempts", _("There have been too many attempts. Wait a while, then try again."))
