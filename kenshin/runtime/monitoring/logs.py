"""Logs as JSON Lines that say what went wrong and where in the code, and never about whom.

Personal data gets into logs by way of paths, query strings, the values put into messages and the texts of exceptions.
So a request is named by its route's pattern, and an exception by its type, codes and frames. Other packages' messages
lose every value that is not a number. What is left is searched for anything that looks personal.
"""

import json
import logging
import re
import sys
import time
import traceback
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from datetime import UTC, datetime
from http import HTTPMethod
from typing import Any

from django.http import HttpRequest, HttpResponse

from kenshin.common.refusal import Refusal

logger = logging.getLogger(__name__)

HIDDEN = "[hidden]"
_LOOKS_PERSONAL = re.compile(
    r"""
    (?<!\S)\S*[@/?]\S*                      # A mail address, path or URL.
    | (?<!\w)'[^']*'? | "[^"]*"?            # A quoted value.
    | \d[\d.-]{5,}\d | (?:[0-9a-f]*:){2}[0-9a-f:]*  # A long number, a phone number or an IP address.
    | [^\x00-\x7f]+                         # Japanese.
    """,
    re.VERBOSE,
)
_LONGEST = 500
_OUR_NAME = re.compile(r"kenshin(\.\w+)+", re.ASCII)
_request: ContextVar[tuple[str, HttpRequest] | None] = ContextVar("request", default=None)


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": _LOOKS_PERSONAL.sub(HIDDEN, _message(record)[:_LONGEST]),
            "pid": record.process,
            **_work_in_hand(),
            **getattr(record, "figures", {}),
        }
        if record.exc_info and record.exc_info[1]:
            line["errors"] = list(_errors(record.exc_info[1]))
        return json.dumps(line)


def _message(record: logging.LogRecord) -> str:
    if hasattr(record, "status_code") and record.name.startswith("django."):
        return f"Answered {record.status_code}."  # Django's own wording is made of the path and the exception.
    ours = record.name.startswith("kenshin.")

    def shown(value: object) -> object:
        if isinstance(value, BaseException):
            return value.code if isinstance(value, Refusal) else type(value).__name__
        if isinstance(value, float):
            return round(value, 3)
        return value if ours or isinstance(value, int) or _OUR_NAME.fullmatch(str(value)) else HIDDEN

    text = record.msg if isinstance(record.msg, str) else str(shown(record.msg))
    try:
        if isinstance(record.args, Mapping):
            return text % {name: shown(value) for name, value in record.args.items()}
        return text % tuple(map(shown, record.args)) if record.args else text
    except (TypeError, ValueError, KeyError):  # Left to `logging`, this would print the values.
        return text


def _errors(error: BaseException | None) -> Iterator[dict[str, Any]]:
    """The exception, then each that led to it."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        database = getattr(error, "diag", None)
        details = {
            "type": f"{type(error).__module__}.{type(error).__qualname__}".removeprefix("builtins."),
            "code": error.code if isinstance(error, Refusal) else None,
            "errno": error.errno if isinstance(error, OSError) else None,
            **{name: getattr(database, name, None) for name in ("sqlstate", "table_name", "constraint_name")},
            "frames": [
                f"{frame.f_globals.get('__name__')}:{number} in {frame.f_code.co_name}"
                for frame, number in traceback.walk_tb(error.__traceback__)
            ],
        }
        yield {name: value for name, value in details.items() if value}
        error = error.__cause__ or error.__context__


def _work_in_hand() -> dict[str, str | None]:
    if current := _request.get():
        id_, request = current
        return {
            "request_id": id_,
            "method": request.method if request.method in HTTPMethod.__members__ else None,
            "route": f"/{request.resolver_match.route}" if request.resolver_match else None,
        }
    celery = sys.modules.get("celery")  # Commands do without it, and it is slow to import.
    if celery and (task := celery.current_task):
        return {"task": task.name, "task_id": task.request.id}
    return {}


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def respond(request: HttpRequest) -> HttpResponse:
        id_, started = uuid.uuid4().hex, time.monotonic()
        token = _request.set((id_, request))
        try:
            response = get_response(request)
            figures = {"status": response.status_code, "ms": round((time.monotonic() - started) * 1000)}
            logger.info("Request", extra={"figures": figures})
        finally:
            _request.reset(token)
        response["X-Request-ID"] = id_
        return response

    return respond
