"""The one view behind every endpoint: authenticate, throttle, authorise, read, call the handler, answer."""

import hashlib
import io
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, cast

import pghistory
from django.http import FileResponse, HttpResponseBase
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from kenshin.api import guards, idempotency, paging
from kenshin.api.errors import error_response, wrong_method
from kenshin.api.fields import Input, Output
from kenshin.api.models import Token
from kenshin.api.registry import Call, Endpoint
from kenshin.common import clock
from kenshin.contracts.operations.premises import preview


def pdf_file(content: bytes, name: str) -> FileResponse:
    return FileResponse(io.BytesIO(content), filename=name, content_type="application/pdf")


class _AlwaysJson(DefaultContentNegotiation):
    """An error is JSON even for a client that asked for a PDF."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class EndpointView(APIView):
    """Serves the endpoints that share a path, by method."""

    endpoints: ClassVar[dict[str, Endpoint]]
    authentication_classes = [guards.BearerToken]
    parser_classes = [JSONParser]
    renderer_classes = [JSONRenderer]
    content_negotiation_class = _AlwaysJson

    def get_exception_handler(self) -> Callable[..., Response]:
        return error_response

    @property
    def default_response_headers(self) -> dict[str, str]:
        return {"Allow": ", ".join(self.endpoints), "Cache-Control": "no-store"}

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        if request.method not in self.endpoints:
            raise wrong_method(self.endpoints)
        super().initial(request, *args, **kwargs)

    def serve(self, request: Request, **path: Any) -> HttpResponseBase:
        endpoint, token = self.endpoints[str(request.method)], cast(Token, request.auth)
        guards.count_request(token)
        call = Call(token.user, token.scopes, clock.today())
        call.require(endpoint.scope, endpoint.permission)
        call.query = _checked(endpoint.query, request.query_params.dict())
        if endpoint.takes_file:
            with guards.read_file(request._request) as call.file, call.file.open("rb") as file:
                return self._call(endpoint, call, path, [call.query, hashlib.file_digest(file, "sha256").hexdigest()])
        sent = guards.read_json(request._request) if endpoint.method != "GET" else {}
        call.data = _checked(endpoint.body or Input, sent)
        return self._call(endpoint, call, path, sent)

    def _call(self, endpoint: Endpoint, call: Call, path: dict[str, Any], sent: object) -> HttpResponseBase:
        request, token = self.request, cast(Token, self.request.auth)
        if issubclass(endpoint.answer, FileResponse):
            return cast(FileResponse, endpoint.handler(call, **path))
        answer = partial(self._answer, endpoint, endpoint.answer, call, path)
        if not endpoint.writes:
            return answer()
        if call.dry_run:
            return preview(answer)
        with pghistory.context(by=call.by, token=token.hint):
            key, asked = request.headers.get("Idempotency-Key"), [request.method, request.path, sent]
            return idempotency.once(answer, token=token, key=key, asked=asked)

    def _answer(self, endpoint: Endpoint, shape: type[Output], call: Call, path: dict[str, Any]) -> Response:
        result = endpoint.handler(call, **path)
        if endpoint.many == "paged":
            result = paging.page(result, self.request, call.query)
        elif endpoint.many:
            result = {"results": result, "next": None}
        shape = paging.list_of(shape) if endpoint.many else shape
        return Response(shape(result, context={"call": call}).data, endpoint.status)


def _checked(shape: type[Input], sent: object) -> dict[str, Any]:
    serializer = shape(data=[] if sent is None else sent)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
