"""The particulars of the retailer's account for transfers, as people write them in a catalog file or a form."""

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.text import compact, search_key
from kenshin.common.values import quoted, spellings
from kenshin.tariffs.models import Retailer

_Type = Retailer.TransferAccountType
_TYPES = spellings(
    {
        _Type.ORDINARY: (
            "1",
            "普通",
            "普",
            "普通預金",
            "普通口座",
            "普通預金口座",
            "ordinary",
            "ordinary account",
            "futsu",
        ),
        _Type.CURRENT: ("2", "当座", "当", "当座預金", "当座口座", "current", "current account", "checking", "toza"),
        _Type.SAVINGS: ("4", "貯蓄", "貯蓄預金", "savings", "savings account"),
        _Type.OTHER: ("9", "その他", "other"),
    }
)


def parse_account_type(text: str) -> str:
    if text and search_key(text) not in _TYPES:
        message = _("%(value)s is not a type of account. Write ordinary, current, savings or other.")
        raise Refusal("invalid_value", message % {"value": quoted(text)})
    return text and _TYPES[search_key(text)].value


def parse_account_number(text: str) -> str:
    """Seven digits. A shorter number gets the leading zeros that a bank would give it."""
    digits = compact(text)
    if text and not (digits.isascii() and digits.isdigit() and len(digits) <= 7 and int(digits)):
        message = _("%(value)s is not an account number. Write its 7 digits, without the branch's.")
        raise Refusal("invalid_number", message % {"value": quoted(text)})
    return text and digits.zfill(7)
