"""Running Typst. Bills of PDF format 1 are printed with this, so it is frozen: see docs/formats.md.

A template gets its data as JSON and places each string as text, so nothing that a user typed is ever read as markup.
Only the bundled fonts are used, and the file's date comes from the data: the same input gives the same bytes anywhere.
"""

import json
import threading
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import typst
from pylopdf_fonts_jp import sans_path

from kenshin.common.pdf.glyphs import printable

_PACKAGE = Path(__file__).parents[2]
# A compiler holds the inputs of the document that it is working on.
_one_at_a_time = threading.Lock()


def render(template: Path, data: Mapping[str, Any]) -> bytes:
    """A PDF/A-2b file from a template inside this package."""
    inputs = {"data": json.dumps(_as_printed(data), ensure_ascii=False)}
    with _one_at_a_time:
        pdf = _compiler(template).compile(format="pdf", sys_inputs=inputs, pdf_standards="a-2b", timestamp=0)
    assert isinstance(pdf, bytes)
    return pdf


@cache
def _compiler(template: Path) -> typst.Compiler:
    return typst.Compiler(template, root=_PACKAGE, font_paths=_fonts())


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=[sans_path().parent])


def _as_printed(value: object) -> object:
    """Data as JSON can hold it. Dates, decimals and lazy translations become strings."""
    if isinstance(value, Mapping):
        return {key: _as_printed(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_printed(item) for item in value]
    return value if value is None or isinstance(value, int | float) else printable(str(value))
