"""Which encoding a text file is in. The whole file decides, since its first Japanese may come on its last line."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from django.utils.translation import gettext as _

from kenshin.common import limits
from kenshin.common.refusal import Refusal

_BLOCK = 1 << 20
# Workbooks before 2007 and those with a password; PDF; zip; gzip; 7-Zip; UTF-32.
_NOT_TEXT = (b"\xd0\xcf\x11\xe0\xa1\xb1", b"%PDF-", b"PK\x03\x04", b"\x1f\x8b", b"7z\xbc\xaf", codecs.BOM_UTF32_LE)
_NOT_HALF_WIDTH_KANA = re.compile(rb"[\x80-\xa5\xe0-\xff]|[a-z][\xa6-\xdf]|[\xa6-\xdf][a-z]")
_JAPANESE_IN_UTF8 = re.compile(rb"[\xe3-\xe9\xef][\x80-\xbf]{2}[\xe3-\xe9\xef][\x80-\xbf]{2}")
# Python gives these for the bytes that CP932 leaves undefined.
_UNDEFINED_IN_CP932 = re.compile("[\x80\uf8f0-\uf8f3]")


def encoding_of(path: Path) -> str:
    """The encoding that the file marks, or else the one of UTF-8 and CP932 in which all of it can be read."""
    with path.open("rb") as file:
        head = file.read(4096)
    if head.startswith(_NOT_TEXT):
        message = _("This kind of file cannot be read. Save it as text, or a table as xlsx with no password.")
        raise Refusal("unsupported_file", message)
    if wide := _utf16(head):
        _check_utf16(path, wide)
        return wide
    marked = head.startswith(codecs.BOM_UTF8)
    fault, only_ascii, only_kana = None, True, not marked
    for start, block in _blocks(path):
        if not block.isascii():
            if (at := _fault_in(block, "utf-8")) is not None:
                fault = start + at
                break
            only_ascii, only_kana = False, only_kana and not _NOT_HALF_WIDTH_KANA.search(block)
    if fault is None:
        # ﾐｶ in CP932 is also valid UTF-8, for a Cyrillic letter.
        return "cp932" if only_kana and not only_ascii else "utf-8-sig"
    if not marked and (fault := _fault_as_cp932(path, fault)) is None:
        return "cp932"
    raise _undecodable(path, fault)


def cut_off(line: int) -> Refusal:
    message = _(
        "The file stops in the middle of this line, so it seems cut off. Fetch or export it again. "
        "If it is complete, end the line with a line break."
    )
    return Refusal("cut_off", message, line=line)


def _utf16(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 16 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _check_utf16(path: Path, encoding: str) -> None:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            try:
                text = decoder.decode(block)
            except UnicodeError:
                raise _unknown(line) from None
            if len(block) == _BLOCK and "\n" not in text and "\r" not in text:
                raise limits.row_too_long(line)
            line += text.count("\n") or text.count("\r")
    if decoder.getstate()[0]:
        raise cut_off(line)


def _blocks(path: Path) -> Iterator[tuple[int, bytes]]:
    """Whole lines, about a megabyte at a time, with their offset in the file."""
    with path.open("rb") as file:
        start = 0
        while block := file.read(_BLOCK):
            if len(block) == _BLOCK:
                block = block[: (block.rfind(b"\n") + 1) or (block.rfind(b"\r") + 1)]
                if not block:
                    raise limits.row_too_long(_line_at(path, start))
            yield start, block
            start = file.seek(start + len(block))


def _fault_in(data: bytes, encoding: str) -> int | None:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        return error.start
    undefined = _UNDEFINED_IN_CP932.search(text) if encoding == "cp932" else None
    return len(text[: undefined.start()].encode(encoding)) if undefined else None


def _fault_as_cp932(path: Path, fault_as_utf8: int) -> int | None:
    """Where the file is not CP932. Almost any bytes pass for it, so signs of UTF-8 or EUC-JP count against it."""
    for start, block in _blocks(path):
        if block.isascii():
            continue
        if _has_utf8_cell(block) or _is_euc(block):
            return fault_as_utf8
        if (at := _fault_in(block, "cp932")) is not None:
            return max(start + at, fault_as_utf8)
    return None


def _has_utf8_cell(block: bytes) -> bool:
    for match in _JAPANESE_IN_UTF8.finditer(block):
        before, after = block[max(0, match.start() - 300) : match.start()], block[match.end() : match.end() + 300]
        cell = re.split(rb"[\0-?]", before)[-1] + match[0] + re.split(rb"[\0-?]", after)[0]
        if _fault_in(cell, "utf-8") is None and sum(byte > 127 for byte in cell) >= 9:
            return True
    return False


def _is_euc(block: bytes) -> bool:
    return _fault_in(block, "euc_jp") is None and bool(re.search(rb"[\xa1-\xa4\xe0-\xfe]|\xa5.\xa5", block))


def _line_at(path: Path, offset: int) -> int:
    line = 1
    with path.open("rb") as file:
        while block := file.read(min(_BLOCK, offset - file.tell())):
            line += block.count(b"\n") or block.count(b"\r")
    return line


def _undecodable(path: Path, offset: int) -> Refusal:
    with path.open("rb") as file:
        file.seek(offset)
        rest = file.read(4)
    half_a_character = offset > 0 and len(rest) < 4 and min(rest) > 127
    return (cut_off if half_a_character else _unknown)(_line_at(path, offset))


def _unknown(line: int) -> Refusal:
    message = _("This is not text in UTF-8, Shift_JIS or UTF-16, or it mixes them. Save it again as UTF-8.")
    return Refusal("unknown_encoding", message, line=line)
