"""Waking the senders after a request, a command or a task. The apps that write the facts need not know of notices."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from kenshin.common.broker import wake
from kenshin.notifications.models import News

LEGAL = "kenshin.notifications.tasks.send_legal"
BULK = "kenshin.notifications.tasks.send_bulk"


def wake_senders() -> None:
    # With no `serve` running there is nobody to wake, and Celery need not be loaded.
    if not settings.EMBEDDED_BROKER or settings.HOME.broker_socket.exists():
        wake(LEGAL)
        wake(BULK)


def wake_for_news() -> None:
    if News.objects.filter(kind="").exists():
        wake_senders()


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if request.method not in ("GET", "HEAD", "OPTIONS") and response.status_code < 400:
            wake_senders()
        return response

    return respond
