"""The Japanese catalog matches the source. `make messages` brings its entries up to date."""

import io
import re
from pathlib import Path

import pytest
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import read_po
from django.utils.translation.template import templatize

PACKAGE = Path(__file__).parents[1] / "kenshin"
KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
    "npgettext_lazy": ((1, "c"), 2, 3),
}
PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[\d.]*[sdfr]|\{\w*(?:[!:][^{}]*)?\}")


def forms(text):
    return (text,) if isinstance(text, str) else tuple(text)


def placeholders(text):
    return set(PLACEHOLDER.findall(text)) - {"%%"}


@pytest.fixture(scope="module")
def used():
    found = set()
    for path in PACKAGE.rglob("*"):
        if path.suffix in {".py", ".html", ".txt"} and "migrations" not in path.parts:
            source = path.read_text()
            if path.suffix != ".py":
                source = "\n".join(line.strip() for line in templatize(source).splitlines())
            messages = extract("python", io.BytesIO(source.encode()), KEYWORDS)
            found |= {(context, forms(message)) for _, message, _, context in messages}
    assert found
    return found


@pytest.fixture(scope="module")
def japanese():
    with (PACKAGE / "locale/ja/LC_MESSAGES/django.po").open("rb") as file:
        entries = [entry for entry in read_po(file) if entry.id]
    return {(entry.context, forms(entry.id)): "" if entry.fuzzy else forms(entry.string)[0] for entry in entries}


def test_every_message_is_translated(used, japanese):
    assert [message for message in used if not japanese.get(message)] == []


def test_every_translation_is_used(used, japanese):
    assert japanese.keys() - used == set()


def test_a_translation_has_the_placeholders_of_its_message(japanese):
    pairs = [(english[-1], text) for (_, english), text in japanese.items() if text]

    assert [pair for pair in pairs if placeholders(pair[0]) != placeholders(pair[1])] == []
