"""Where each subpackage of the console says what it adds, from its own `admin` module.

Everything is registered with a Django permission, and is shown only to those who hold it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, NamedTuple, TypeVar

from django.contrib.admin.utils import quote
from django.core.exceptions import ImproperlyConfigured
from django.db import models
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext_lazy, pgettext_lazy
from django.views import View
from django_stubs_ext import StrOrPromise

from kenshin.tariffs.queries import Catalog

V = TypeVar("V", bound=type[View])
F = TypeVar("F", bound=Callable[..., Any])
Urgency = Literal["danger", "warning", "info"]
Tone = Literal[Urgency, "success", "neutral"]

# In place of a permission, for what every signed-in member of staff may see.
ANY_STAFF = "any staff"


def allowed(request: HttpRequest, permission: str) -> bool:
    return permission == ANY_STAFF or request.user.has_perm(permission)


class Section(models.IntegerChoices):
    """The headings of the sidebar. One with no entry is not shown."""

    TOP = 0, ""
    CUSTOMERS = 10, pgettext_lazy("sidebar", "Customers")
    BILLING = 20, pgettext_lazy("sidebar", "Billing")
    PAYMENTS = 30, pgettext_lazy("sidebar", "Payments")
    TARIFFS = 40, pgettext_lazy("sidebar", "Tariffs")
    NOTICES = 50, pgettext_lazy("sidebar", "Notices")
    BOOKS = 70, pgettext_lazy("sidebar", "Books")
    SETTINGS = 80, pgettext_lazy("sidebar", "Settings")


class Route(NamedTuple):
    path: str
    view: type[View]


class NavEntry(NamedTuple):
    section: Section
    order: int
    title: StrOrPromise
    url: str
    icon: str
    permission: str
    also: tuple[str, ...] = ()


_URGENCIES: dict[Urgency, StrOrPromise] = {
    "danger": gettext_lazy("Do first"),
    "warning": gettext_lazy("Do soon"),
    "info": gettext_lazy("Also waiting"),
}


@dataclass(frozen=True)
class Attention:
    """Something that staff should see to. `url` leads to where it is put right."""

    title: StrOrPromise
    detail: StrOrPromise = ""
    url: str = ""
    tone: Urgency = "warning"

    @property
    def urgency(self) -> StrOrPromise:
        return _URGENCIES[self.tone]


class Panel(NamedTuple):
    order: int
    title: StrOrPromise
    template: str
    permission: str
    context: Callable[[HttpRequest, Any], dict[str, Any] | None]
    side: bool
    tab: str


class Action(NamedTuple):
    order: int
    label: StrOrPromise
    url: str
    icon: str
    permission: str
    possible: Callable[[Any, date], bool] | None


class Link(NamedTuple):
    label: StrOrPromise
    url: str
    icon: str = ""


_routes: dict[str, Route] = {}
_nav: list[NavEntry] = []
_attention: list[tuple[int, str, Callable[[date, Catalog], Iterable[Attention]]]] = []
_panels: dict[type[models.Model] | None, list[Panel]] = defaultdict(list)
_actions: dict[type[models.Model], list[Action]] = defaultdict(list)


def route(path: str, *, name: str) -> Callable[[V], V]:
    """Serve a `Page` at `/console/<path>`, as `admin:<name>`."""

    def register(view: V) -> V:
        if not getattr(view, "permission", None):
            raise ImproperlyConfigured(f"{view.__name__} must be a Page that declares its `permission`.")
        if name in _routes:
            raise ImproperlyConfigured(f"Two console pages are named {name!r}.")
        _routes[name] = Route(path, view)
        return view

    return register


def nav(
    section: Section,
    title: StrOrPromise,
    url: str,
    *,
    icon: str,
    permission: str,
    order: int = 50,
    also: tuple[str, ...] = (),
) -> None:
    """Add a sidebar entry. `url` is a URL's name, and `icon` that of a Material Symbol.

    It is marked on the pages under its URL, and under each path in `also`.
    """
    _nav.append(NavEntry(section, order, title, url, icon, permission, also))


def attention(*, permission: str, order: int = 50) -> Callable[[F], F]:
    """Register `provider(today, catalog)`, which yields an `Attention` for each thing wrong. It must be cheap."""

    def register(provider: F) -> F:
        _attention.append((order, permission, provider))
        return provider

    return register


def panel(
    model: type[models.Model] | None,
    title: StrOrPromise,
    template: str,
    *,
    permission: str,
    order: int = 50,
    side: bool = False,
    tab: str = "",
) -> Callable[[F], F]:
    """Put a card on the page of a customer or a bill, or on the dashboard if `model` is None.

    The function takes the request and the subject, and returns the template's context, or None for no card. With
    `tab`, a slug, the card gets a tab of its own and costs nothing until that is opened.
    """

    def register(context: F) -> F:
        _panels[model].append(Panel(order, title, template, permission, context, side, tab))
        return context

    return register


def action(
    model: type[models.Model],
    label: StrOrPromise,
    url: str,
    *,
    permission: str,
    icon: str = "",
    possible: Callable[[Any, date], bool] | None = None,
    order: int = 50,
) -> None:
    """Offer a button on a customer, a contract or a bill, while `possible(subject, today)`.

    `url` is the name of a URL that takes the subject's primary key.
    """
    _actions[model].append(Action(order, label, url, icon, permission, possible))


def routes() -> list[tuple[str, Route]]:
    return list(_routes.items())


def nav_for(request: HttpRequest) -> list[NavEntry]:
    return sorted((entry for entry in _nav if allowed(request, entry.permission)), key=lambda entry: entry[:2])


def attention_for(request: HttpRequest, *, today: date) -> list[Attention]:
    catalog = Catalog()
    providers = [each for _order, needs, each in sorted(_attention, key=lambda one: one[0]) if allowed(request, needs)]
    found = [item for provider in providers for item in provider(today, catalog)]
    return sorted(found, key=lambda item: list(_URGENCIES).index(item.tone))


def actions_for(request: HttpRequest, subject: models.Model, *, today: date) -> list[Link]:
    return [
        Link(item.label, reverse(item.url, args=[quote(subject.pk)]), item.icon)
        for item in sorted(_actions[type(subject)], key=lambda item: item.order)
        if allowed(request, item.permission) and (item.possible is None or item.possible(subject, today))
    ]


def panels_for(request: HttpRequest, subject: models.Model | None) -> dict[str, Any]:
    """The context of `console/pieces/panels.html`: the tabs, and the cards of the one that is open."""
    registered = sorted(_panels[type(subject) if subject else None], key=lambda item: item.order)
    visible = [item for item in registered if allowed(request, item.permission)]
    tabs = {item.tab: item.title for item in reversed(visible) if item.tab}
    tab = request.GET.get("tab", "") if request.GET.get("tab") in tabs else ""
    columns: dict[bool, list[tuple[StrOrPromise, str]]] = {False: [], True: []}
    for item in visible:
        if (item.side or item.tab == tab) and (context := item.context(request, subject)) is not None:
            html = render_to_string(item.template, {"subject": subject, "in_panel": True, **context}, request)
            columns[item.side].append((item.title, html))
    return {"tabs": list(reversed(tabs.items())), "tab": tab, "main": columns[False], "side": columns[True]}
