"""Figures and dates in the reader's language. A value that is absent shows as a dash."""

from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from typing import Any

from django import template

from kenshin.common.clock import JAPAN
from kenshin.common.text import format_day, format_month, format_sen, format_yen

register = template.Library()


def _number(value: int | Decimal) -> str:
    return f"{value.normalize():,f}" if isinstance(value, Decimal) else f"{value:,}"


def _moment(value: datetime) -> str:
    local = value.astimezone(JAPAN)
    return f"{format_day(local.date())} {local:%H:%M}"


def _or_dash(show: Callable[[Any], str]) -> Callable[[Any], str]:
    return lambda value: "—" if value is None or value == "" else show(value)


register.filter("yen", _or_dash(format_yen))
register.filter("sen", _or_dash(format_sen))
register.filter("number", _or_dash(_number))
register.filter("day", _or_dash(format_day))
register.filter("month", _or_dash(format_month))
register.filter("moment", _or_dash(_moment))
