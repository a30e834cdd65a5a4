"""Reading a PDF back."""

import io
import math
import re
from typing import NamedTuple

from pypdf import PdfReader


class Run(NamedTuple):
    """A piece of text as it is set: its size in points, its RGB colour, and where it starts across the page."""

    text: str
    size: float
    colour: tuple[float, ...]
    x: float


def squeezed(text):
    return re.sub(r"\s", "", text)


def pages_of(pdf):
    return PdfReader(io.BytesIO(pdf)).pages


def text_of(pdf):
    """All the text without any space, since a line may break anywhere."""
    return squeezed("".join(page.extract_text() for page in pages_of(pdf)))


def runs_of(pdf):
    runs, colour = [], [()]

    def on_operator(operator, operands, *_matrices):
        if operator in (b"scn", b"rg", b"g"):
            colour[0] = tuple(map(float, operands))

    def on_text(text, matrix, text_matrix, _font, size):
        if text.strip():
            scale = math.hypot(*matrix[2:4]) * math.hypot(*text_matrix[2:4])
            runs.append(Run(squeezed(text), round(size * scale, 2), colour[0], matrix[4] + text_matrix[4]))

    for page in pages_of(pdf):
        page.extract_text(visitor_operand_before=on_operator, visitor_text=on_text)
    return runs
