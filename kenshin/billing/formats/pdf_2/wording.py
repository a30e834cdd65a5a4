"""The words that PDF format 2 adds. Frozen: see docs/formats.md."""

from collections.abc import Mapping

from kenshin.billing.formats import pdf_1

PAYMENT_METHODS = pdf_1.wording.PAYMENT_METHODS | {"store": "コンビニ払い"}
# The retailer collects these, so the bill offers no second way to pay.
COLLECTED = ("debit", "card")

_HOW = {
    "debit": "ご登録の口座から振り替えます。口座のご登録がない場合は、別途ご案内する方法でお支払いください。",
    "card": "ご登録のカードに請求します。カードのご登録がない場合は、別途ご案内する方法でお支払いください。",
    "sms": "当社からお送りするリンク、またはマイページからお支払いください。",
    "store": "払込票か、メールのリンク先に表示されるバーコードでお支払いください。",
}
_ACCOUNT_TYPES = {"1": "普通", "2": "当座", "4": "貯蓄", "9": "その他"}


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
