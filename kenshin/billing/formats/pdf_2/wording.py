"""The words that PDF format 2 adds. Frozen: see docs/formats.md."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from kenshin.billing.formats import pdf_1
from kenshin.billing.formats.inputs_1 import Json

PAYMENT_METHODS = pdf_1.wording.PAYMENT_METHODS | {"store": "コンビニ払い"}
# The retailer collects these, so the bill offers no second way to pay.
COLLECTED = ("debit", "card")
EVEN = "30分ごとの計量値を使えないため、どの30分にも同じ量をご使用になったものとして計算しています。"

_HOW = {
    "debit": "ご登録の口座から振り替えます。口座のご登録がない場合は、別途ご案内する方法でお支払いください。",
    "card": "ご登録のカードに請求します。カードのご登録がない場合は、別途ご案内する方法でお支払いください。",
    "sms": "当社からお送りするリンク、またはマイページからお支払いください。",
    "store": "払込票か、メールのリンク先に表示されるバーコードでお支払いください。",
}
_ACCOUNT_TYPES = {"1": "普通", "2": "当座", "4": "貯蓄", "9": "その他"}
_SIZES = {"amperes": "{}A", "kva": "{}kVA", "kw": "{}kW", "demand": "実量制 {}kW", "none": ""}
_KINDS_OF_FORMAT_1 = ("base", "minimum", "rounding", "discount", "fee")


def _plain(number: Decimal | int | str) -> str:
    return f"{Decimal(number).normalize():,f}"


def size(unit: str, value: int | str) -> str:
    return _SIZES[unit].format(_plain(value))


def peak(stored: Json | None) -> str:
    """What set a measured contract power."""
    if not stored:
        return "30分ごとの計量値がないため、最小の0.5kW"
    if "kw" in stored:
        year, month = map(int, stored["month"].split("-")[:2])
        return f"{year}年{month}月分の最大需要電力 {_plain(stored['kw'])}kW"
    start, end = (f"{slot // 2}:{slot % 2 * 30:02}" for slot in (stored["slot"], stored["slot"] + 1))
    day, kwh = pdf_1.wording.day(date.fromisoformat(stored["day"])), _plain(Decimal(stored["wh"]) / 1000)
    return f"{day} {start}～{end}の {kwh} kWh × 2"


def billed_kwh(kwh: int, *, metered: int) -> str:
    return "" if kwh == metered else f"（再エネ賦課金などは {kwh:,} kWhで計算）"


def arithmetic(line: Json) -> str:
    """A line that stored none has format 1's words, if it has the operands for them."""
    if "working" in line:
        return str(line["working"])
    is_known = line["kind"] in _KINDS_OF_FORMAT_1 or "quantity" in line or "taxable" in line
    return pdf_1.wording.arithmetic(line) if is_known else ""


def how_to_pay(method: str, *, has_account: bool) -> str:
    if method == "transfer":
        return (
            "お支払期日までに、次の口座へお振り込みください。"
            if has_account
            else "お振込先は、当社までお問い合わせください。"
        )
    return _HOW[method] + ("次の口座へのお振込みもできます。" if has_account and method not in COLLECTED else "")


def account(stored: Mapping[str, str], *, quote: str) -> dict[str, str]:
    return {
        "bank": f"{stored['bank_name']}　{stored['branch_name']}",
        "number": f"{_ACCOUNT_TYPES[stored['account_type']]}　{stored['account_number']}",
        "holder": stored["account_holder"],
        "quote": quote,
    }
