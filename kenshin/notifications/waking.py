"""Waking the senders after a request, a command or a task. The apps that write the facts need not know of notices."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from kenshin.common.broker import wake
from kenshin.notifications.models import News

LEGAL = "kenshin.notifications.tasks.send_legal"
BULK = "kenshin.notifications.tasks.send_bulk"


def may_have_broker() -> bool:
    """With no `serve` running there is nobody to wake, and Celery need not be loaded."""
    return not settings.EMBEDDED_BROKER or settings.HOME.broker_socket.exists()


def wake_senders() -> None:
    if may_have_broker():
        wake(LEGAL, unless_queued=True)
        wake(BULK, unless_queued=True)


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
