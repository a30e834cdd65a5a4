"""The content security policy of every page that is not the console's or the API's."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

HEADER = "Content-Security-Policy"
_OWN = {
    "default-src": "'none'",
    "script-src": "'self'",
    "style-src": "'self'",
    "img-src": "'self' data:",  # The QR code of two-step sign-in is a data URL.
    "connect-src": "'self'",
    "form-action": "'self'",
    "base-uri": "'none'",
    "frame-ancestors": "'none'",
}


def policy(**more: str) -> str:
    """The policy, with more sources for a page that sets the header itself: `policy(script_src="https://…")`."""
    added = {name.replace("_", "-"): sources for name, sources in more.items()}
    return "; ".join(" ".join(filter(None, [name, _OWN.get(name), added.get(name)])) for name in _OWN | added)


def is_portal(request: HttpRequest) -> bool:
    return not request.path.startswith(("/console/", "/api/"))


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if is_portal(request):
            response.headers.setdefault(HEADER, policy())
        return response

    return respond
