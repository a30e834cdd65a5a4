"""Tables in JSON Lines: an object for each row, whose keys are the headings."""

import json
import re
from collections.abc import Iterator
from itertools import count
from typing import Any, TextIO

from django.utils.translation import gettext as _

from kenshin.common import limits
from kenshin.common.refusal import Refusal
from kenshin.common.tables.header import Numbered
from kenshin.common.tables.rows import read_back_unchanged

_OPENING = re.compile(r'\s*\{\s*"[^"]*"\s*:')
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")
# Figures stay as they were written, so that none passes through a float.
_decode = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str).decode


def is_json_lines(file: TextIO) -> bool:
    file.seek(0)
    return bool(_OPENING.match(file.read(500)))


def json_rows(file: TextIO) -> Iterator[Numbered]:
    """The headings, as line 1, and then each row with its line. A row may leave out the keys that it has no use for."""
    keys: dict[str, Any] = {}
    for line, record in _records(file):
        keys |= record
        if len(keys) > limits.COLUMNS:
            message = _("This row has more than %(limit)s columns. Check that this is the right file.")
            raise Refusal("too_large", message % {"limit": f"{limits.COLUMNS:,}"}, line=line)
    yield 1, [_cell(key) for key in keys]
    for line, record in _records(file):
        yield line, [_cell(record.get(key)) for key in keys]


def _records(file: TextIO) -> Iterator[tuple[int, dict[str, Any]]]:
    file.seek(0)
    for line in count(1):
        if not (text := file.readline(limits.ROW_CHARACTERS + 1)):
            return
        if len(text) > limits.ROW_CHARACTERS:
            raise limits.row_too_long(line)
        if text.isspace():
            continue
        try:
            record = _decode(text)
        except (ValueError, RecursionError):
            record = None
        if not isinstance(record, dict):
            message = _("This line is not one whole JSON object. Mend it, or export the file again.")
            raise Refusal("damaged_file", message, line=line)
        yield line, record


def _cell(value: object) -> str:
    if isinstance(value, str):
        return read_back_unchanged(value if value.isprintable() else _HALF_A_CHARACTER.sub("\ufffd", value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and all(isinstance(one, str) for one in value):
        return _cell(" ".join(value))
    return "" if value is None else "#JSON!"  # Refused as a spreadsheet's errors are, if its column is read.
