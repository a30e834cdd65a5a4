"""The business date. Only doors (views, commands, tasks) read it; they pass it to operations."""

import os
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.core.exceptions import ImproperlyConfigured

JAPAN = ZoneInfo("Asia/Tokyo")


def rehearsal_day() -> date | None:
    """The date that `KENSHIN_TODAY` pretends it is, if it is set."""
    text = os.environ.get("KENSHIN_TODAY")
    if not text:
        return None
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ImproperlyConfigured(f"KENSHIN_TODAY is {text!r}. Write a date such as 2025-04-01.") from None


def today() -> date:
    """Today in Japan, whatever the server's time zone."""
    return rehearsal_day() or datetime.now(JAPAN).date()
