"""A contract's size as people write it, as changes store it, and in words. A plan's `size` gives the unit."""

import re
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.tables._cells import is_placeholder
from kenshin.common.text import in_language, listed, narrow
from kenshin.common.values import parse_decimal, quoted
from kenshin.tariffs.rating.sizes import AMPERES, CHOICES, NO_SIZE, SIZE_NAMES, Size

_UNITS = {
    **dict.fromkeys(("a", "アンペア"), "amperes"),
    **dict.fromkeys(("kva", "キロボルトアンペア"), "kva"),
    **dict.fromkeys(("kw", "キロワット"), "kw"),
}
_WRITTEN = re.compile(rf"(.*?)\s*({'|'.join(_UNITS)})?", re.DOTALL)
_MEASURED = ("実量制", "実量", "demand")


@lru_cache(maxsize=256)
def split_size(text: str) -> tuple[Decimal | None, str]:
    """The number, or None if there is none, and the unit if one is written."""
    match = _WRITTEN.fullmatch(narrow(text[:80]).lower())
    # 5.000 may be five thousand.
    with suppress(Refusal):
        if match and (number := parse_decimal(match[1])).as_tuple().exponent != -3:
            return number, _UNITS.get(match[2], "")
    return None, ""


def read_size(given: Size | str, *, unit: str) -> Size:
    """The size of a contract on a plan that goes by `unit`. A bare number is in that unit, and another is refused."""
    text = str(given).strip()
    number, written = split_size(text)
    if unit not in CHOICES:
        if not text or number == 0 or is_placeholder(text) or (unit == "demand" and text.lower() in _MEASURED):
            return NO_SIZE
    elif number is not None and written in ("", unit) and number in CHOICES[unit]:
        return Size(unit, int(number) if number == int(number) else number.normalize())
    raise size_refusal(_not_a_size(text, unit=unit), unit=unit)


def _not_a_size(text: str, *, unit: str) -> str:
    if unit == "demand":
        message = _("This plan's contract power is measured, so it cannot be set to %(value)s. Give no size.")
    elif unit not in CHOICES:
        message = _("This plan has no contract size, so it cannot be set to %(value)s. Give no size.")
    elif not text:
        message = _("This plan needs a contract size. Give one of these: %(sizes)s.")
    elif unit == "amperes":
        message = _("%(value)s is not a contract current. Choose one of %(sizes)s A.")
        return message % {"value": quoted(text), "sizes": listed(AMPERES)}
    else:
        message = _("%(value)s is not a size of this plan. Give one of these: %(sizes)s.")
    sizes = tuple(Size(unit, value) for value in CHOICES.get(unit, ()))
    return message % {"value": quoted(text), "sizes": choices_in_words(sizes)}


def size_refusal(message: str, *, unit: str) -> Refusal:
    if unit == "amperes":
        return Refusal("invalid_amperes", message, place=("amperes",))
    return Refusal("invalid_size", message, place=("size",))


def stored_size(unit: str, *, amperes: int, capacity: Decimal | int) -> Size:
    """From the two columns that terms and applications keep it in."""
    if amperes:
        return Size("amperes", amperes)
    return Size(unit, capacity) if capacity else NO_SIZE


def size_columns(size: Size) -> dict[str, Decimal | int]:
    return {"amperes": size.amperes, "capacity": 0 if size.amperes else size.value}


def size_text(size: Size, *, unit: str) -> str:
    """As changes and their items store it: `30A`, `8kVA`, `0.5kW`, or else the plan's `demand` or `none`."""
    return str(size) if size.value else "demand" if unit == "demand" else "none"


def size_in_text(text: str) -> tuple[Size, str]:
    """The size and the unit that `size_text` was given."""
    number, unit = split_size(text)
    return (read_size(text, unit=unit), unit) if number else (NO_SIZE, text)


def size_name(unit: str) -> str:
    """Such as "Contract capacity"."""
    return in_language(*SIZE_NAMES["kw" if unit == "demand" else unit]) if unit != "none" else _("Contract size")


def size_in_words(size: Size, *, unit: str) -> str:
    """Such as "8 kVA" or "Measured", and empty on a plan with no size."""
    if size.value:
        return size.words.en
    return _("Measured") if unit == "demand" else ""


def size_change_label(old: str, new: str) -> str:
    """What to call a change between two of `size_text`."""
    names = {size_name(unit) for text in (old, new) if (unit := size_in_text(text)[1]) != "none"}
    return names.pop() if len(names) == 1 else size_name("none")


def size_text_in_words(text: str) -> str:
    size, unit = size_in_text(text)
    return size_in_words(size, unit=unit) or _("No size")


def choices_in_words(sizes: tuple[Size, ...]) -> str:
    """A list, in which a run of whole kVA or kW is given by its ends."""
    whole = [size for size in sizes if size.value >= 1]
    if len(whole) < 3 or whole[-1].value - whole[0].value != len(whole) - 1:
        return listed(size.words.en for size in sizes)
    run = _("%(first)s to %(last)s in whole numbers") % {"first": whole[0].words.en, "last": whole[-1].words.en}
    return listed([*(size.words.en for size in sizes if size.value < 1), run])
