"""Reading the keys that the kinds of charge describe, into the form in which a version stores them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common._hints import not_known
from kenshin.common.refusal import Refusal
from kenshin.common.text import in_language
from kenshin.tariffs.catalog.document import Node, Readers
from kenshin.tariffs.rating.keys import (
    BadFigure,
    ByNameKey,
    ChoiceKey,
    FlagKey,
    Key,
    ListKey,
    NumberKey,
    TableKey,
    TextKey,
)

MAX_TEXT, MAX_ITEMS = 100, 400


@contextmanager
def refusing_bad_figures() -> Iterator[None]:
    try:
        yield
    except BadFigure as bad:
        raise Refusal(bad.code, in_language(*bad.words), place=bad.place) from None


def readers_of(keys: Mapping[str, Key]) -> Readers:
    return {name: partial(read_key, key=key) for name, key in keys.items()}


def without_defaults(values: Mapping[str, Any], keys: Mapping[str, Key]) -> dict[str, Any]:
    """So that equal figures are stored alike, whether or not a default was written out."""
    return {
        name: value
        for name, value in values.items()
        if value not in ("", [], {}) and value != getattr(keys[name], "default", None)
    }


def read_key(node: Node, key: Key) -> Any:
    """A form's text is read the same way: wrap it in a `Node`."""
    match key:
        case NumberKey():
            return str(node.number(key.decimals)) if key.decimals else node.whole()
        case FlagKey():
            return node.flag()
        case ChoiceKey():
            return node.one_of(list(key.choices))
        case TextKey():
            return _text(node, key)
        case ListKey():
            return [read_key(each, key.each) for each in _few(node, node.elements())]
        case ByNameKey():
            return {_text(Node(name, each.place)): read_key(each, key.each) for name, each in _few(node, node.items())}
        case TableKey():
            for name, each in node.items():
                if name not in key.keys:
                    raise not_known(name, key.keys, code=key.unknown, place=each.place)
            required = tuple(name for name, each in key.keys.items() if each.required)
            return without_defaults(node.fields(readers_of(key.keys), required=required), key.keys)
    raise TypeError(key)


def _text(node: Node, key: TextKey | None = None) -> str:
    text = node.text()
    if len(text) > MAX_TEXT:
        message = _("This is longer than %(limit)s characters. Shorten it.")
        raise Refusal("too_long", message % {"limit": MAX_TEXT}, place=node.place)
    if not text and (key is None or key.required):
        raise Refusal("invalid_value", _("This is empty. Fill it in."), place=node.place)
    with node.here(), refusing_bad_figures():
        return key.tidy(text) if key and key.tidy else text


def _few(node: Node, items: list[Any]) -> list[Any]:
    if len(items) > MAX_ITEMS:
        message = _("This has more than %(limit)s entries. Remove some.")
        raise Refusal("too_large", message % {"limit": MAX_ITEMS}, place=node.place)
    return items
