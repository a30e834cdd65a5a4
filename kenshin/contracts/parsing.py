"""The values that contract files and forms share, as people write them."""

import re
from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from django.utils.translation import gettext as _

from kenshin.common._hints import look_up
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column
from kenshin.common.text import compact, narrow, search_key
from kenshin.common.values import damaged_number, parse_choice, parse_int, quoted, spellings
from kenshin.contracts.models import PaymentMethod
from kenshin.contracts.models.customers import CUSTOMER_NUMBER
from kenshin.contracts.sizes import read_size
from kenshin.tariffs.models import AREA_PREFIXES, Option, Plan
from kenshin.tariffs.queries import Catalog

T = TypeVar("T")
N = TypeVar("N", Plan, Option)

SUPPLY_POINT = Column("supply_point", ("供給地点特定番号", "供給地点番号", "供給地点", "supply_point_number"))
CUSTOMER = Column("customer", ("お客さま番号", "お客様番号", "顧客番号", "需要家番号", "customer_number"))

# Each may also have one of `_PAYING` after it.
_PAYMENT_WORDS = {
    PaymentMethod.DEBIT: (
        "debit, direct debit, 口座振替, 口座振り替え, 口座振替え, 口振, 口座, 振替, 自動振替, 預金口座振替, "
        "銀行口座振替, 口座引落, 口座引落し, 口座引き落とし, 口座引落とし, 口座引き落し, 引落, 引落し, 引き落とし, "
        "自動引落, 自動引落し, 自動引き落とし, 銀行引落, 銀行引落し, 銀行引き落とし, "
        "自動払込, 自動払込み, ゆうちょ自動払込"
    ),
    PaymentMethod.CARD: "card, credit card, クレジットカード, カード, クレジット, クレカ, デビットカード",
    PaymentMethod.TRANSFER: (
        "transfer, bank transfer, 振込, 振込み, 振り込み, お振込, お振込み, お振り込み, "
        "銀行振込, 銀行振込み, 銀行振り込み, 口座振込, 振込用紙"
    ),
    PaymentMethod.SMS: "sms, sms link, SMS選択, ショートメール",
    PaymentMethod.STORE: (
        "store, convenience store, konbini, コンビニ, コンビニエンスストア, コンビニ収納, コンビニ振込, "
        "コンビニ払込, コンビニ払込票, 払込票, 払込用紙, 払込書, 納付書"
    ),
}
_PAYING = ("", "払い", "払", "支払い", "支払", "決済")
_PAYMENT_METHODS = spellings(
    {
        method: tuple(word + ending for word in words.split(", ") for ending in _PAYING)
        for method, words in _PAYMENT_WORDS.items()
    }
)
_WITH_ASIDE = re.compile(r"([^()]+)\(([^()]+)\)")
_LAST_DAY = re.compile(r"月?末日?|最終日|月末最終日|last(?: day)?|end of month")
_DASHES = re.compile("[-‐‑‒–—―−ー]")


def at_field(field: str, parse: Callable[[str], T], text: str) -> T:
    """Parse, and name the field in any refusal."""
    try:
        return parse(text)
    except Refusal as refusal:
        raise Refusal(refusal.code, refusal.message, place=(field,)) from None


def message_for_typed(refusal: Refusal, text: str) -> str:
    """The parsers' advice about spreadsheets is for files. This is their message for what was typed or sent."""
    if refusal.code == "invalid_supply_point":
        message = _("%(value)s is not a supply point number, which has 22 digits and starts with its area, 01 to 10.")
    elif refusal.code == "damaged_number":
        message = _("%(value)s is not a number. Write digits, with a full stop before any decimals.")
    elif refusal.code == "invalid_date" and narrow(text).isdigit():
        message = _("%(value)s is not a date. Write it as 2024-12-01.")
    else:
        return refusal.message
    at_fault = (line for line in map(quoted, text.splitlines()) if line in refusal.message)  # One box may hold a list.
    return message % {"value": next(at_fault, quoted(text))}


def _digits(text: str) -> str:
    if re.fullmatch(r"[\d.,]+e\+?\d+", narrow(text), re.IGNORECASE):
        raise damaged_number(text)
    digits = compact(text)
    return digits if digits.isascii() and digits.isdigit() else ""


def parse_supply_point(text: str) -> str:
    number = text if text.isascii() and text.isdigit() else _digits(text)
    if len(number) != 22 or number[:2] not in AREA_PREFIXES:
        message = _(
            "%(value)s is not a supply point number, which has 22 digits and starts with its area, 01 to 10. "
            "If a spreadsheet dropped digits, format the column as text and enter it again."
        )
        raise Refusal("invalid_supply_point", message % {"value": quoted(text)})
    return number


def customer_number_key(text: str) -> str:
    """A customer number as it is stored: in capitals, and with its hyphens only if it has letters."""
    if (digits := compact(text)).isdigit():
        return digits
    return _DASHES.sub("-", "".join(narrow(text).upper().split()))


def parse_customer_number(text: str) -> str:
    number = customer_number_key(text)
    if re.fullmatch(r"[\d.,]+E\+\d+|\d\.\d+E\d+", number):
        raise damaged_number(text)
    if len(number) > 20 or not re.fullmatch(CUSTOMER_NUMBER, number):
        message = _("%(value)s is not a customer number. Write up to 20 digits, with any letters and hyphens.")
        raise Refusal("invalid_customer", message % {"value": quoted(text)})
    return number


def parse_padded(text: str, width: int) -> str:
    """A bank, branch or account number, with any leading zeros that a spreadsheet dropped put back."""
    if not 1 <= len(number := _digits(text)) <= width:
        message = _("%(value)s is not valid here. Write up to %(width)s digits.")
        raise Refusal("invalid_number", message % {"value": quoted(text), "width": width})
    return number.zfill(width)


def parse_amperes(text: str) -> int:
    try:
        return read_size(text, unit="amperes").amperes
    except Refusal as refusal:
        raise Refusal(refusal.code, refusal.message) from None


def parse_metering_day(text: str) -> int:
    """The end of the month is 31, which a shorter month takes as its last day."""
    plain = narrow(text).lower().removeprefix("毎月").strip()
    if _LAST_DAY.fullmatch(plain):
        return 31
    if not 1 <= (day := parse_int(plain or text, units=("日",))) <= 31:
        message = _("%(value)s is not a day of the month. Write 1 to 31.")
        raise Refusal("invalid_metering_day", message % {"value": quoted(text)})
    return day


def parse_payment_method(text: str) -> PaymentMethod:
    """An aside, as in カード（VISA）, is passed over unless it names another method."""
    match = _WITH_ASIDE.fullmatch(narrow(text))
    method, aside = (_PAYMENT_METHODS.get(search_key(part)) for part in match.groups()) if match else (None, None)
    if method and aside in (None, method):
        return method
    return parse_choice(text, _PAYMENT_METHODS, code="invalid_payment_method")


class Names:
    """Plans and options by code, or by a name that only one of them has."""

    def __init__(self, catalog: Catalog) -> None:
        self._plans = self._table(catalog.plans_by_code)
        self._options = self._table(catalog.options)

    @staticmethod
    def _table(by_code: dict[str, N]) -> dict[str, N]:
        names = Counter(search_key(name) for item in by_code.values() for name in {item.name, item.name_en})
        by_name = spellings({item: (item.name, item.name_en) for item in by_code.values()})
        unique = {name: item for name, item in by_name.items() if names[name] == 1}
        return unique | spellings({item: (code,) for code, item in by_code.items()}) | by_code

    def plan(self, text: str) -> Plan:
        return look_up(text, self._plans, code="unknown_plan")

    def option(self, text: str) -> Option:
        return look_up(text, self._options, code="unknown_option")
