from collections import defaultdict
from typing import Any

from django.urls import URLPattern, path, re_path

from kenshin.api import schema
from kenshin.api.errors import unknown_route
from kenshin.api.registry import Endpoint, endpoints
from kenshin.api.views import EndpointView


def _method(endpoint: Endpoint) -> Any:
    def method(self: EndpointView, *args: Any, **kwargs: Any) -> Any:
        return self.serve(*args, **kwargs)

    return schema.described(endpoint)(method)


def _routes() -> list[URLPattern]:
    by_path: dict[str, dict[str, Endpoint]] = defaultdict(dict)
    for endpoint in endpoints():
        by_path[endpoint.path][endpoint.method] = endpoint
    routes = []
    for where, served in by_path.items():
        methods = {name.lower(): _method(endpoint) for name, endpoint in served.items()}
        view: Any = type("View", (EndpointView,), {"endpoints": served, **methods})
        routes.append(path(f"v1/{where}", view.as_view()))
    return routes


app_name = "api"
urlpatterns = [
    *_routes(),
    path("schema/", schema.schema, name="schema"),
    path("docs/", schema.docs, name="docs"),
    re_path("", unknown_route),
]
