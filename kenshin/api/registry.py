"""Where each module of `v1` declares its endpoints. None can be declared without a scope and a permission."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any, Literal, NamedTuple, TypeVar

from django.contrib.auth.models import User
from django.http import FileResponse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from rest_framework.exceptions import PermissionDenied

from kenshin.api import v1
from kenshin.api.fields import Input, Output, Query
from kenshin.tariffs.queries import Catalog

F = TypeVar("F", bound=Callable[..., Any])

# In place of a permission, for what every member of staff may see.
ANY_STAFF = "any staff"


class Scope(NamedTuple):
    name: str
    label: StrOrPromise


@dataclass
class Call:
    """What a handler is given: who calls, the business date, and the checked query string and body."""

    user: User
    scopes: list[str]
    today: date
    query: dict[str, Any] = field(default_factory=dict)
    data: dict[str, Any] = field(default_factory=dict)
    file: Path | None = None

    @property
    def by(self) -> str:
        return self.user.get_username()

    @property
    def dry_run(self) -> bool:
        return bool(self.query.get("dry_run"))

    @cached_property
    def catalog(self) -> Catalog:
        return Catalog()

    def require(self, scope: Scope, permission: str) -> None:
        """A handler calls this too, where some input needs more than the endpoint itself does."""
        if scope.name not in self.scopes:
            message = _("This needs a token with the scope %(scope)s. Issue one that has it.")
            raise PermissionDenied(message % {"scope": scope.name}, "missing_scope")
        if not _holds(self.user, permission):
            message = _(
                "%(user)s, whose token this is, lacks the permission %(permission)s. Ask for a role that has it."
            )
            raise PermissionDenied(message % {"user": self.by, "permission": permission}, "permission_denied")


@dataclass(frozen=True, kw_only=True)
class Endpoint:
    method: str
    path: str
    handler: Callable[..., Any]
    scope: Scope
    permission: str
    answer: type[Output] | type[FileResponse]
    query: type[Query]
    body: type[Input] | None
    takes_file: bool
    media: tuple[str, ...]
    many: Literal["all", "paged"] | None
    status: int
    writes: bool


_endpoints: list[Endpoint] = []
_grants: list[tuple[Scope, str]] = []


def grant(scope: Scope, permission: str) -> tuple[Scope, str]:
    """Let those with the permission have the scope. For a scope that only some input needs, and no endpoint as such."""
    _grants.append((scope, permission))
    return scope, permission


def endpoint(
    route: str,
    scope: Scope,
    permission: str,
    *,
    answer: type[Output] | type[FileResponse],
    query: type[Query] = Query,
    body: type[Input] | None = None,
    takes_file: bool = False,
    media: Iterable[str] = ("application/pdf",),
    many: Literal["all", "paged"] | None = None,
    status: int = 200,
    writes: bool | None = None,
) -> Callable[[F], F]:
    """Serve `handler(call, **path_values)` at a route such as "GET bills/<slug:number>/".

    What it returns is shown through `answer`: one thing, a short list, or with `many="paged"` a query set that is
    paged by primary key. A write is one transaction, and honours `Idempotency-Key`; if its `query` is `Previewable`,
    it can be a dry run. The handler's name is the operation's id in the schema, and its docstring the description.
    With `takes_file`, the body is a file, at `call.file`. `media` are the types of an answer that is a file.
    """
    method, path = route.split()
    grant(scope, permission)

    def register(handler: F) -> F:
        _endpoints.append(
            Endpoint(
                method=method,
                path=path,
                handler=handler,
                scope=scope,
                permission=permission,
                answer=answer,
                query=query,
                body=body,
                takes_file=takes_file,
                media=tuple(media),
                many=many,
                status=status,
                writes=method != "GET" if writes is None else writes,
            )
        )
        return handler

    return register


def endpoints() -> list[Endpoint]:
    for subject in iter_modules(v1.__path__, f"{v1.__name__}."):
        import_module(subject.name)
    return list(_endpoints)


def scopes_open_to(user: User) -> list[Scope]:
    """Those with which this user's permissions would let a token do anything at all."""
    endpoints()
    return sorted({scope for scope, permission in _grants if _holds(user, permission)}, key=lambda scope: scope.name)


def _holds(user: User, permission: str) -> bool:
    return permission == ANY_STAFF or user.has_perm(permission)
