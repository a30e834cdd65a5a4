"""Issuing and revoking tokens. A secret is 256 random bits, so a quick hash keeps it as safe as a slow one would."""

import hashlib
import secrets
from collections.abc import Iterable
from datetime import date

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from kenshin.api.models import Token
from kenshin.api.registry import scopes_open_to
from kenshin.common.refusal import Refusal, save_valid
from kenshin.common.text import one_line
from kenshin.common.values import quoted


def issue_token(
    *, user: User, name: str, scopes: Iterable[str], today: date, valid_through: date | None = None
) -> tuple[Token, str]:
    """The token and its secret, which is stored nowhere."""
    if not (user.is_active and user.is_staff):
        message = _("%(user)s is not an active member of staff. Choose someone who is.")
        raise Refusal("not_staff", message % {"user": user.get_username()}, place=("user",))
    scopes, offered = sorted(set(scopes)), [scope.name for scope in scopes_open_to(user)]
    if others := [scope for scope in scopes if scope not in offered]:
        message = _("%(value)s is not a scope that %(user)s can use. Choose from: %(choices)s.")
        values = {"value": quoted(others[0]), "user": user.get_username(), "choices": ", ".join(offered)}
        raise Refusal("invalid_scope", message % values, place=("scopes",))
    if valid_through and valid_through < today:
        raise Refusal("invalid_dates", _("That day has passed. Choose today or later."), place=("valid_through",))
    hint = f"kenshin_{secrets.token_hex(4)}"
    secret = f"{hint}_{secrets.token_urlsafe(32)}"
    token = Token(user=user, name=one_line(name), hint=hint, digest=_digest(secret), scopes=scopes, issued_on=today)
    token.valid_through = valid_through
    save_valid(token)
    return token, secret


def revoke_token(token: Token, *, today: date) -> None:
    Token.objects.filter(pk=token.pk, revoked_on=None).update(revoked_on=today)
    token.refresh_from_db()


def working_token(secret: str, *, today: date) -> Token | None:
    token = Token.objects.select_related("user").filter(digest=_digest(secret)).first()
    return token if token and token.works_on(today) else None


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
