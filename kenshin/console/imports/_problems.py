"""An import's problems as staff read them. What is stored keeps the names that commands and the API use."""

import re
from collections.abc import Iterable

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import is_japanese, labelled, listed
from kenshin.intake._outcomes import ABOUT_THE_HEADER
from kenshin.intake.kinds import READERS
from kenshin.intake.models import Import, Problem

_NAME = r"[a-z][a-z_]*"


def in_plain_words(file: Import, problems: Iterable[Problem]) -> list[tuple[Problem, str]]:
    words = _column_words(file.kind)
    return [(problem, _sentence(problem, header=file.header, words=words)) for problem in problems]


def plain_notes(file: Import) -> list[str]:
    """With a heading in place of the name of each column that the file lacks."""
    if file.state == Import.State.UNMAPPED:
        return [plain_sentence(Refusal("missing_column", note)) for note in file.notes]
    words = _column_words(file.kind)
    return [
        re.sub(r"(?<=[(（])[a-z]+_[a-z_]+(?=[)）])", lambda found: words.get(found[0], found[0]), note)
        for note in file.notes
    ]


def plain_sentence(refusal: Refusal) -> str:
    """Of a file whose kind is not known."""
    return _sentence(refusal, header=[], words=_column_words(""))


def _column_words(kind: str) -> dict[str, str]:
    """For the name of each column, a heading in the reader's language that an import accepts as well."""
    readers = [READERS[kind]] if kind in READERS else READERS.values()
    columns = [column for reader in readers for layout in reader.layouts for column in layout if column.aliases]
    return {one.name: one.aliases[0] if is_japanese() else one.name.replace("_", " ") for one in reversed(columns)}


def _sentence(problem: Problem | Refusal, *, header: list[str], words: dict[str, str]) -> str:
    place, _colon, rest = problem.message.partition(": ")
    headings = [heading.strip() for heading in header]
    if place in headings:
        values = {"name": capfirst(words.get(place, place)), "number": headings.index(place) + 1}
        sentence = labelled(_("%(name)s (column %(number)s)") % values, rest)
    elif re.fullmatch(_NAME, place):
        sentence = labelled(capfirst(words[place]), rest) if place in words else rest
    else:
        sentence = problem.message

    def reword(found: re.Match[str]) -> str:
        if found["names"] and ("_" in found[0] or (problem.code in ABOUT_THE_HEADER and is_japanese())):
            return listed(words.get(name, name) for name in found[0].split(", "))
        return found[0]

    # What is in quotation marks comes from the file, and stays as it is.
    return re.sub(rf'"[^"]*"|「[^」]*」|(?P<names>{_NAME}(?:, {_NAME})*)', reword, sentence)
