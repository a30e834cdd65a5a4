"""What a subject adds to pages that are not its own: links in the navigation, and panels."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeVar

from django.urls import reverse
from django_stubs_ext import StrOrPromise

from kenshin.portal.frame.pages import CustomerPage

Place = Literal["home_top", "home", "home_side", "bill", "account"]
Fill = Callable[[CustomerPage], dict[str, Any] | None]
F = TypeVar("F", bound=Fill)


class Link(NamedTuple):
    order: int
    name: str
    label: StrOrPromise
    icon: str = ""
    url: str = ""


class Panel(NamedTuple):
    order: int
    template: str
    fill: Fill


_public: list[Link] = []
_own: list[Link] = []
_panels: dict[Place, list[Panel]] = defaultdict(list)


def public_nav(name: str, label: StrOrPromise, *, order: int) -> None:
    """Link `portal:<name>` from the public header and from every footer."""
    _public.append(Link(order, name, label))


def own_nav(name: str, label: StrOrPromise, *, icon: str, order: int) -> None:
    """Link `portal:<name>`, which takes a contract, from a customer's navigation. A phone has room for five."""
    _own.append(Link(order, name, label, icon))


def panel(place: Place, template: str, *, order: int = 50) -> Callable[[F], F]:
    """Show a template with the context that the function returns for the page, or nothing if it returns None."""

    def register(fill: F) -> F:
        _panels[place].append(Panel(order, template, fill))
        return fill

    return register


def public_links() -> list[Link]:
    return _linked(_public)


def own_links(contract: int) -> list[Link]:
    return _linked(_own, contract)


def panels_at(place: Place, page: CustomerPage) -> list[tuple[str, dict[str, Any]]]:
    filled = ((one.template, one.fill(page)) for one in sorted(_panels[place], key=lambda one: one[:2]))
    return [(template, context) for template, context in filled if context is not None]


def _linked(links: list[Link], *args: int) -> list[Link]:
    return [link._replace(url=reverse(f"portal:{link.name}", args=args)) for link in sorted(links)]
