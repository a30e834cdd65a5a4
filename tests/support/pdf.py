"""Reading a PDF back."""

import io
import math
import re
from typing import NamedTuple

from pypdf import PdfReader


class Run(NamedTuple):
    """A piece of text as it is set: its size in points and its RGB colour."""

    text: str
    size: float
    colour: tuple[float, ...]


def squeezed(text):
    return re.sub(r"\s", "", text)


def pages_of(pdf):
    return PdfReader(io.BytesIO(pdf)).pages


def text_of(pdf, *, feet=True):
    """All the text without any space, since a line may break anywhere. Without `feet`, no page's last line."""
    pages = [page.extract_text() for page in pages_of(pdf)]
    return squeezed("".join(page if feet else page.rpartition("\n")[0] for page in pages))


def missing(text, *parts):
    return [part for part in parts if squeezed(part) not in text]


def runs_of(pdf):
    runs, colour = [], [()]

    def on_operator(operator, operands, *_matrices):
        if operator in (b"scn", b"rg", b"g"):
            colour[0] = tuple(map(float, operands))

    def on_text(text, matrix, text_matrix, _font, size):
        if text.strip():
            scale = math.hypot(*matrix[2:4]) * math.hypot(*text_matrix[2:4])
            runs.append(Run(squeezed(text), round(size * scale, 2), colour[0]))

    for page in pages_of(pdf):
        page.extract_text(visitor_operand_before=on_operator, visitor_text=on_text)
    return runs
