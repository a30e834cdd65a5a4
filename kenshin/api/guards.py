"""Who may call, how often, and with how much."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils.translation import gettext as _
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, NotAuthenticated
from rest_framework.request import Request

from kenshin.api.errors import Unreadable
from kenshin.api.models import Token
from kenshin.api.tokens import working_token
from kenshin.common import clock, db, limits, uploads

MAX_BODY = 64 * 1024


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token]:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            raise NotAuthenticated(_("Send a token in the header Authorization: Bearer."), "not_authenticated")
        token = working_token(secret.strip(), today=clock.today())
        if token is None:
            message = _("This token is unknown, revoked or expired, or its user has left. Issue a new one.")
            raise AuthenticationFailed(message, "invalid_token")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class Throttled(Unreadable):
    def __init__(self, retry_after: int) -> None:
        message = _("A token may make %(limit)s requests a minute. Try again in %(seconds)s s.")
        super().__init__(429, "throttled", message % {"limit": settings.API_RATE, "seconds": retry_after})
        self.retry_after = retry_after


def count_request(token: Token) -> None:
    """One statement counts it, so the limit is exact however many processes serve. A cache would lose counts."""
    ((requests, seconds_left),) = db.fetch(
        """
        INSERT INTO api_activity AS old (token_id, since, requests) VALUES (%s, statement_timestamp(), 1)
        ON CONFLICT (token_id) DO UPDATE SET
            since = CASE WHEN old.since > excluded.since - interval '1 minute' THEN old.since ELSE excluded.since END,
            requests = CASE WHEN old.since > excluded.since - interval '1 minute' THEN old.requests + 1 ELSE 1 END
        RETURNING requests, ceil(extract(epoch FROM since + interval '1 minute' - statement_timestamp()))
        """,
        [token.pk],
    )
    if requests > settings.API_RATE:
        raise Throttled(int(seconds_left))


def _require_length(request: HttpRequest) -> None:
    if "Transfer-Encoding" in request.headers and not request.headers.get("Content-Length"):
        # Django would read it as empty, and a request for some day would become one for the usual day.
        raise Unreadable(411, "length_required", _("Send the body with a Content-Length header, not in chunks."))


@contextmanager
def read_file(request: HttpRequest) -> Iterator[Path]:
    """The body, in a temporary file."""
    _require_length(request)
    if uploads.is_too_large(request):
        raise Unreadable(413, "too_large", limits.too_large(limits.UPLOAD_BYTES).message)
    if (request.content_type or "").startswith("multipart/"):
        message = _("Send the file itself as the body, as curl --data-binary does, and not as a form.")
        raise Unreadable(415, "unsupported_media_type", message)
    with uploads.spooled(iter(lambda: request.read(1 << 20), b"")) as path:
        if path.stat().st_size < int(request.headers.get("Content-Length") or 0):
            raise Unreadable(400, "cut_off", _("The body is shorter than its Content-Length. Send it again."))
        yield path


def read_json(request: HttpRequest) -> Any:
    """The body. No body at all counts as an empty object."""
    _require_length(request)
    raw = request.read(MAX_BODY + 1)
    if len(raw) > MAX_BODY:
        raise Unreadable(
            413, "too_long", _("The body is over %(limit)s bytes. Send less.") % {"limit": f"{MAX_BODY:,}"}
        )
    if not raw:
        return {}
    if request.content_type != "application/json":
        raise Unreadable(415, "unsupported_media_type", _("Send the body as Content-Type: application/json."))
    try:
        data = json.loads(raw.decode("utf-8-sig"))
        json.dumps(data, ensure_ascii=False, allow_nan=False).encode()  # Fails on NaN, and on half a surrogate pair.
    except (ValueError, RecursionError) as error:
        message = _("The body is not valid JSON in UTF-8 (%(reason)s). Mend it and send it again.")
        raise Unreadable(400, "malformed_json", message % {"reason": error}) from None
    return data
