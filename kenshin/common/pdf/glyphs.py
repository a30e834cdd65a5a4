"""Text as the font can print it. One rare character in a name must neither stop a bill nor vanish from it.

Bills of PDF format 1 are printed with this, so it is frozen: see docs/formats.md.
"""

import struct
import unicodedata
from functools import cache

from pylopdf_fonts_jp import sans_path

GETA = "〓"  # The Japanese printer's mark for a character that the type case lacks.


def printable(text: str) -> str:
    return "".join(map(_stand_in, text.replace("\r\n", "\n")))


def _stand_in(character: str) -> str:
    code, category = ord(character), unicodedata.category(character)
    # A variation selector picks one form of the kanji before it; where the font has no such form, the usual one prints.
    if character == "\n" or 0xFE00 <= code <= 0xFE0F or 0xE0100 <= code <= 0xE01EF:
        return character
    if category == "Cf":  # Invisible, and some would turn the direction of the text around.
        return ""
    if category in ("Cc", "Zl", "Zp"):
        return " "
    if code in _covered():
        return character
    # Only now: normalising a character that the font has would replace the old form of a kanji in a name.
    equivalent = unicodedata.normalize("NFKC", character)
    return equivalent if _covered().issuperset(map(ord, equivalent)) else GETA


@cache
def _covered() -> frozenset[int]:
    """The code points in the font's full Unicode character map (OpenType `cmap`, format 12)."""
    font = sans_path().read_bytes()

    def records(layout: str, *, at: int, count: int) -> list[tuple[int, ...]]:
        return list(struct.iter_unpack(layout, font[at : at + count * struct.calcsize(layout)]))

    def number(at: int, size: int) -> int:
        return int.from_bytes(font[at : at + size])

    tables = {tag: offset for tag, _sum, offset, _length in records(">4I", at=12, count=number(4, 2))}
    cmap = tables[int.from_bytes(b"cmap")]
    maps = [cmap + offset for _platform, _encoding, offset in records(">HHI", at=cmap + 4, count=number(cmap + 2, 2))]
    full = next(at for at in maps if number(at, 2) == 12)
    groups = records(">3I", at=full + 16, count=number(full + 12, 4))
    return frozenset(code for first, last, _glyph in groups for code in range(first, last + 1))
