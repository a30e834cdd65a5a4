"""What load balancers and Prometheus ask for.

They call a machine by its address and without TLS, so these are answered before the checks of host name and scheme.
None of them reads a session or uses the host name.
"""

import logging
from collections.abc import Callable

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare

from kenshin.common import clock
from kenshin.runtime import database
from kenshin.runtime.monitoring import metrics

logger = logging.getLogger(__name__)

View = Callable[[HttpRequest], HttpResponse]


def _text(text: str, status: int = 200) -> HttpResponse:
    return HttpResponse(f"{text}\n", "text/plain; charset=utf-8", status)


def _alive(request: HttpRequest) -> HttpResponse:
    return _text("ok")


def _ready(request: HttpRequest) -> HttpResponse:
    """Pages need only the database. Taking them out of service would not bring a worker or the broker back."""
    return _text("not_migrated", 503) if database.lacks_migrations() else _text("ok")


def _metrics(request: HttpRequest) -> HttpResponse:
    scheme, _space, token = request.headers.get("Authorization", "").partition(" ")
    if not (
        settings.METRICS_TOKEN and scheme.lower() == "bearer" and constant_time_compare(token, settings.METRICS_TOKEN)
    ):
        response = _text("Set KENSHIN_METRICS_TOKEN, and send it as Authorization: Bearer TOKEN.", 401)
        response["WWW-Authenticate"] = "Bearer"
        return response
    return HttpResponse(metrics.exposition(today=clock.today()), "text/plain; version=0.0.4; charset=utf-8")


PROBES: dict[str, View] = {"/healthz": _alive, "/readyz": _ready, "/metrics": _metrics}


def middleware(get_response: View) -> View:
    def respond(request: HttpRequest) -> HttpResponse:
        if not (probe := PROBES.get(request.path_info.removesuffix("/"))):
            return get_response(request)
        try:
            response = probe(request)
        except Error:
            logger.warning("A probe could not use the database.", exc_info=True)
            response = _text("database_unreachable", 503)
        response["Cache-Control"] = "no-store"
        return response

    return respond
