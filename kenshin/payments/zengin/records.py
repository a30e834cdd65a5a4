"""Cutting a file into records and groups: a header, its data and a trailer, and one end record after the last."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import one_line
from kenshin.common.values import quoted

DEBITS, DEPOSITS = "91", "01"
WIDTHS = {DEBITS: 120, DEPOSITS: 200}
_HEADER = re.compile(rb"\s*1([0-9]{2})([01])[0-9]{6}")
_EBCDIC = re.compile(rb"\xf1[\xf0-\xf9]{9}")


class Record(NamedTuple):
    """Positions are those of the standard: from 1, with the last included."""

    line: int
    data: bytes

    def text(self, first: int, last: int) -> str:
        return one_line(self.data[first - 1 : last].decode("cp932", errors="replace"))

    def number(self, first: int, last: int, *, blank: bool = False) -> int:
        field = self.data[first - 1 : last]
        if field.isdigit():
            return int(field)
        if blank and not field.strip():
            return 0
        message = _("Positions %(first)s to %(last)s must be digits, but are %(value)s. Download the file again.")
        values = {"first": first, "last": last, "value": quoted(self.text(first, last))}
        raise Refusal("damaged_file", message % values, line=self.line)


class Group(NamedTuple):
    header: Record
    records: list[Record]
    trailer: Record


def type_of(head: bytes) -> str | None:
    """Which of the two types a file with these first bytes is; None if it is no Zengin file."""
    match = _HEADER.match(_as_sent(head))
    if _EBCDIC.match(head) or (match and match[2] == b"1"):
        raise Refusal("unknown_encoding", _("This bank file is in EBCDIC. Download it in JIS (Shift_JIS) instead."))
    if match and match[1].decode() not in WIDTHS:
        message = _("This is a Zengin file of type %(type)s. Give a debit result (91) or a deposit statement (01).")
        raise Refusal("wrong_file", message % {"type": match[1].decode()})
    return match[1].decode() if match else None


def groups_of(content: bytes, type_: str) -> list[Group]:
    groups: list[Group] = []
    header, records, ended, line = None, [], False, 1
    for record in _records(_as_sent(content), WIDTHS[type_]):
        line, mark = record.line, record.data[:1]
        if header and mark == b"2":
            records.append(record)
        elif header and mark == b"8":
            groups.append(Group(header, records, record))
            header, records = None, []
        elif not header and record.text(1, 4) == f"1{type_}0":
            header, ended = record, False
        elif not header and groups and mark == b"9":
            ended = True
        else:
            message = _("This record is out of place, or is not a Zengin record. Download the file again.")
            raise Refusal("damaged_file", message, line=line)
    if not ended:
        raise Refusal("damaged_file", _("The file stops before its end record. Download it again."), line=line)
    return groups


def bad_trailer(trailer: Record) -> Refusal:
    message = _("The counts and amounts in the trailer are not those of the records. Download the file again.")
    return Refusal("trailer_mismatch", message, line=trailer.line)


def _as_sent(content: bytes) -> bytes:
    """Undo an editor's saving as Unicode, which changes the width of kana. 0xEF is no single character in CP932."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace").encode("cp932", errors="replace")
    if content.startswith(codecs.BOM_UTF8) or b"\xef\xbd" in content or b"\xef\xbe" in content:
        return content.decode("utf-8-sig", errors="replace").encode("cp932", errors="replace")
    return content


def _records(content: bytes, width: int) -> Iterator[Record]:
    lines = content.rstrip(b"\x1a\r\n ").splitlines()
    if len(lines) == 1:
        lines = [lines[0][start : start + width] for start in range(0, len(lines[0]), width)]
    for line, data in enumerate(lines, 1):
        if len(data := data.rstrip(b" \t")) > width:
            message = _("This record has %(length)s bytes, not %(width)s. Download the file again, and do not edit it.")
            raise Refusal("damaged_file", message % {"length": len(data), "width": width}, line=line)
        if data:
            yield Record(line, data.ljust(width))
