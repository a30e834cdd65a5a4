"""Single cells of `contracts.csv`, as other systems and spreadsheets write them."""

import re
from datetime import date
from functools import lru_cache

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from kenshin.common.mail_addresses import validate_mail_address
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_day, narrow
from kenshin.common.values import parse_choice, parse_day, parse_int, quoted
from kenshin.contracts import parsing
from kenshin.contracts.particulars import parse_postcode
from kenshin.tariffs.models import Option, Plan

_PLAIN_USER = re.compile(r"[\w-]+(?:\.[\w-]+)*", re.ASCII)
_NO_END = re.compile(r"9999\D?(?:12\D?31|99\D?99)|0000\D?00\D?00")  # As databases write it.


def parse_options(text: str, *, names: parsing.Names, start_on: date, end_on: date | None) -> dict[str, date]:
    """The first day of each, by code. `long-term@2024-06-10` began on that day, and `long-term` with the supply."""
    options = {}
    for word in filter(None, re.split(r"[\s,、]+", re.sub(r"\s*[@＠]\s*", "@", text))):
        name, dated, day = word.partition("@")
        option, since = names.option(name), parse_day(day) if dated else start_on
        _check_supplied(option, since=since, start_on=start_on, end_on=end_on)
        options[option.code] = since
    return options


def parse_rider_from(text: str, *, plan: Plan, start_on: date, end_on: date | None) -> date | None:
    """None if the rider began with the supply."""
    if not plan.rider_of_id:
        message = _("%(plan)s is not a rider. Give the rider as the plan, or leave this cell empty.")
        raise Refusal("not_eligible", message % {"plan": plan})
    _check_supplied(plan, since=(since := parse_day(text)), start_on=start_on, end_on=end_on)
    return None if since == start_on else since


def _check_supplied(held: Option | Plan, *, since: date, start_on: date, end_on: date | None) -> None:
    if since != start_on and not start_on < since < (end_on or date.max):
        message = _(
            "%(option)s cannot start on %(day)s, when there is no supply. Check that day and the days of supply."
        )
        raise Refusal("invalid_dates", message % {"option": held, "day": format_day(since)})


def parse_end_day(text: str) -> date | None:
    return None if _NO_END.match(narrow(text)) else parse_day(text)


def parse_frequency(text: str) -> int:
    return parse_choice(str(parse_int(text, units=("hz",))), {"50": 50, "60": 60})


def parse_email(text: str) -> str:
    user, _at, domain = (email := narrow(text)).rpartition("@")
    # The validator is slow, so for the plainest addresses it is asked once about each domain.
    valid = _is_mail_address(f"a@{domain}" if _PLAIN_USER.fullmatch(user) else email)
    if not valid or len(email) > 254 or not email.isprintable():
        message = _("%(value)s is not an email address. Mend it, or leave the cell empty.")
        raise Refusal("invalid_email", message % {"value": quoted(text)})
    return email


@lru_cache(maxsize=4096)
def _is_mail_address(text: str) -> bool:
    try:
        validate_mail_address(text)
    except ValidationError:
        return False
    return True


def parse_postcode_cell(text: str) -> str:
    """A spreadsheet drops the zeros that open the postcodes of Hokkaido and the north of Tohoku."""
    return parse_postcode(text.zfill(7) if len(text) in (5, 6) and text.isdigit() else text)
