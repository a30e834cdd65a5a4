"""Tables for people to open in a spreadsheet: every digit is kept, and no cell starts a formula."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain, islice

from django.utils import timezone
from django.utils.functional import Promise
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.tables.workbook_writing import workbook_bytes
from kenshin.common.text import narrow
from kenshin.common.values import quoted

Rows = Iterable[Sequence[object]]
FORMATS = ("xlsx", "csv")


def table_bytes(header: Sequence[object], rows: Rows, *, format: str) -> Iterator[bytes]:
    """A file for Excel, in pieces. Give identifiers as `str`, and figures and dates as what they are."""
    if format == "xlsx":
        return workbook_bytes([str(heading) for heading in header], ([*map(_plain, row)] for row in rows))
    protected = ([_protected(_plain(value)) for value in row] for row in chain([header], rows))
    return chain([codecs.BOM_UTF8], csv_bytes(protected))


def csv_bytes(rows: Rows, *, encoding: str = "utf-8") -> Iterator[bytes]:
    """Plain CSV for another program, with CRLF. A character that the encoding lacks is refused, with its row."""
    remaining, done = iter(rows), 0
    while batch := [[inert(value) for value in row] for row in islice(remaining, 1000)]:
        text = io.StringIO()
        csv.writer(text).writerows(batch)
        try:
            yield text.getvalue().encode(encoding)
        except UnicodeEncodeError as error:
            raise _unwritable(error.object[error.start], batch, done, encoding) from None
        done += len(batch)


def inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula, with an apostrophe before it. Numbers stay numbers."""
    return f"'{value}" if isinstance(value, str) and narrow(value).startswith(("=", "+", "-", "@")) else value


def _plain(value: object) -> object:
    if isinstance(value, datetime):
        return (timezone.make_naive(value) if timezone.is_aware(value) else value).replace(microsecond=0)
    return str(value) if isinstance(value, Promise) else value


def _protected(value: object) -> object:
    """Excel reads digits in CSV as a number, even in quotes: it drops leading zeros and abridges twelve or more."""
    if isinstance(value, str) and (digits := narrow(value)).isdigit() and (len(digits) > 11 or "0" < digits < "1"):
        return f"'{value}"
    return value


def _unwritable(character: str, batch: list[list[object]], done: int, encoding: str) -> Refusal:
    line, value = next((n, v) for n, row in enumerate(batch, done + 1) for v in row if character in str(v))
    message = _(
        "Row %(row)s has %(character)s in %(value)s, and %(encoding)s has no such character. "
        "Use another spelling, or a format in UTF-8."
    )
    values = {"row": line, "character": f"{quoted(character)} (U+{ord(character):04X})", "value": quoted(value)}
    name = "Shift_JIS" if encoding == "cp932" else encoding
    return Refusal("unwritable_character", message % (values | {"encoding": name}), line=line)
