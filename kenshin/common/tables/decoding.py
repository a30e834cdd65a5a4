"""Which encoding a text file is in."""

import codecs
from pathlib import Path

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal


def encoding_of(path: Path) -> str:
    """The encoding that the file marks, or else the first of UTF-8 and CP932 in which all of it can be read."""
    with path.open("rb") as file:
        head = file.read(3)
    marked = {codecs.BOM_UTF8: "utf-8-sig", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
    for encoding in [name for mark, name in marked.items() if head.startswith(mark)] or ["utf-8", "cp932"]:
        decoder = codecs.getincrementaldecoder(encoding)()
        try:
            with path.open("rb") as file:
                while block := file.read(1 << 20):
                    decoder.decode(block)
            decoder.decode(b"", final=True)
        except UnicodeError:
            continue
        return encoding
    raise Refusal("unknown_encoding", _("This is not text in UTF-8, Shift_JIS or UTF-16. Save it again as UTF-8."))
