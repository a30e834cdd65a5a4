"""A day's 48 half-hours, in Wh."""

import re
from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.values import parse_decimal
from kenshin.metering.models import SLOTS

Slots = list[int | None]

MAX_KWH = 1_000_000
MAX_SLOT_KWH = 10_000
_PLAIN = re.compile(r"\d{1,6}(?:\.\d{1,6})?", re.ASCII)
TIMES = [f"{slot // 2:02}:{slot % 2 * 30:02}" for slot in range(SLOTS)]


def parse_kwh(text: str) -> Decimal:
    return Decimal(text) if _PLAIN.fullmatch(text) else parse_decimal(text, units=("kwh",))


def parse_wh(text: str) -> int:
    kwh = parse_kwh(text)
    check_kwh(kwh, decimals=3, below=MAX_SLOT_KWH)
    return int(kwh * 1000)


def check_kwh(kwh: Decimal, *, decimals: int, below: int) -> None:
    if kwh < 0:
        raise Refusal("negative_usage", _("Usage cannot be negative. Give the kWh used."), place=("kwh",))
    if kwh >= below or kwh != round(kwh, decimals):
        message = _("%(value)s is too large or has more than %(decimals)s decimals. Check the figure.")
        raise Refusal("invalid_number", message % {"value": kwh, "decimals": decimals}, place=("kwh",))


def total_wh(slots: Sequence[int | None]) -> int | None:
    """A day with any part missing has no total."""
    try:
        return sum(slots)  # type: ignore[arg-type]
    except TypeError:
        return None
