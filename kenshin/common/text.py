"""Japanese text as people type it, and figures as people read them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

import jaconv
from django.utils.translation import get_language

from kenshin.common._digits import sen
from kenshin.common._unicode import nfkc

_SEPARATORS = re.compile(r"[\s\-‐‑‒–—―−ー]+")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
_INVISIBLE = str.maketrans({"\xa0": " ", "\u200b": "", "\ufeff": ""})
_MARK_APART = re.compile("[\x00-\u30ff][\u0300-\u036f\u3099\u309a]{1,30}")
# Forms of one kanji that sound the same on the telephone.
_VARIANTS = str.maketrans("髙﨑𠮷德濵濱邊邉齋齊", "高崎吉徳浜浜辺辺斎斉")


def narrow(text: str) -> str:
    """Full-width letters, digits and signs as ASCII, without surrounding space."""
    return text.strip() if text.isascii() else nfkc(text).strip().replace("−", "-")


def compact(text: str) -> str:
    """A number as typed, without its spaces and hyphens."""
    return text if text.isascii() and text.isdigit() else _SEPARATORS.sub("", narrow(text))


def one_line(text: str) -> str:
    """A name or address with each run of control characters made a space, and no differences that cannot be seen."""
    if not text.isprintable():
        text = _CONTROL.sub(" ", text).translate(_INVISIBLE)
    if not unicodedata.is_normalized("NFC", text):
        # macOS parts ガ into カ and its mark. NFC on the whole text would also change some kanji in names, such as 神.
        text = _MARK_APART.sub(lambda match: unicodedata.normalize("NFC", match[0]), text)
    return text.strip()


def search_key(text: str) -> str:
    """The form in which text is searched: blind to width, case, kana kind, kanji variants, spaces and hyphens."""
    plain = compact(text)
    return plain.lower() if plain.isascii() else str(jaconv.hira2kata(plain)).casefold().translate(_VARIANTS)


def is_japanese() -> bool:
    return (get_language() or "ja").startswith("ja")


def in_language(japanese: str, english: str) -> str:
    """The active language's form of a name that the retailer entered; the English one is optional."""
    return japanese if is_japanese() or not english else english


def listed(items: Iterable[object]) -> str:
    return ("、" if is_japanese() else ", ").join(map(str, items))


def labelled(label: object, text: object) -> str:
    return f"{label}：{text}" if is_japanese() else f"{label}: {text}"


def bracketed(text: object) -> str:
    """An aside, to go straight after other text."""
    return f"（{text}）" if is_japanese() else f" ({text})"


def format_day(day: date) -> str:
    return f"{day.year}年{day.month}月{day.day}日" if is_japanese() else f"{day.day} {day:%B %Y}"


def format_month(month: date) -> str:
    return f"{month.year}年{month.month}月" if is_japanese() else f"{month:%B %Y}"


def format_sen(amount: Decimal | str) -> str:
    return sen(amount)


def format_yen(amount: int) -> str:
    return f"{amount:,}円" if is_japanese() else f"{'-' if amount < 0 else ''}¥{abs(amount):,}"
