"""The words and figures of PDF format 1. Frozen: see docs/formats.md."""

from datetime import date
from decimal import Decimal

from kenshin.billing.formats.inputs_1 import Json

PAYMENT_METHODS = {"debit": "口座振替", "card": "クレジットカード", "transfer": "振込", "sms": "SMS決済"}


def day(on: date) -> str:
    return f"{on.year}年{on.month}月{on.day}日"


def days(start_on: date, end_on: date) -> str:
    return f"{day(start_on)}～{day(end_on - date.resolution)}（{(end_on - start_on).days}日間）"


def signed(amount: str) -> str:
    """With a true minus sign, which is harder to overlook than a hyphen."""
    return amount.replace("-", "−")


def sen(amount: Decimal | str) -> str:
    """Yen with thousands separators and at least two decimals; no digit is dropped."""
    amount = Decimal(amount)
    return f"{amount:,.2f}" if amount == round(amount, 2) else f"{amount.normalize():,f}"


def arithmetic(line: Json) -> str:
    kind, amount = line["kind"], Decimal(line["amount"])
    if kind in ("base", "minimum"):
        share = "1か月" if line["days"] == line["of_days"] else f"{line['days']}/{line['of_days']}日"
        text = f"{sen(line['unit_price'])} × {share}{' × 1/2（ご使用なし）' if line.get('halved') else ''}"
        return f"{text} − {sen(line['before'])}" if kind == "minimum" else text
    if "quantity" in line:
        text = f"{line['quantity']:,} kWh × {sen(line['unit_price'])}"
        exact = line["quantity"] * Decimal(line["unit_price"])
        return text + _tier(line) if exact == amount else f"{text} = {sen(exact)}（円未満切り捨て）"
    if kind == "rounding":
        return f"{sen(line['before'])} を {int(Decimal(line['before'])):,} に切り捨て"
    if kind == "discount" and amount != -Decimal(line["unit_price"]):
        return f"{sen(line['unit_price'])}（電気料金の額が上限）"
    if kind in ("discount", "fee"):
        return f"月額 {sen(abs(amount))}"
    return "消費税込み" if line["taxable"] else "消費税の対象外"


def _tier(line: Json) -> str:
    above, up_to = line.get("above", 0), line.get("up_to")
    if up_to is None:
        return f"（{above} kWh超過分）" if above else ""
    return f"（{above} kWh超過 {up_to} kWhまで）" if above else f"（{up_to} kWhまで）"
