"""What a bill has once, whatever its charges: discounts, rounding, the levy, a fee and add-ons."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from kenshin.tariffs.rating.charge import PriceRow
from kenshin.tariffs.rating.keys import NumberKey, TableKey
from kenshin.tariffs.rating.lines import LINE_KINDS, LineKind, per_kwh_working, worded
from kenshin.tariffs.rating.values import Discount, Line, Prices
from kenshin.tariffs.rating.words import Phrase, named, per_kwh, per_month, plain, sen

LEVY = "levy"
FEES = {
    "transfer": Phrase("振込票発行手数料", "Payment slip fee"),
    "sms": Phrase("SMS決済手数料", "Payment link fee"),
    "store": Phrase("コンビニ払込票発行手数料", "Convenience-store slip fee"),
    "card": Phrase("クレジットカード払い手数料", "Card payment fee"),
    "debit": Phrase("口座振替手数料", "Direct debit fee"),
    "paper": Phrase("検針票郵送手数料", "Paper slip fee"),
}
PRORATIONS = {
    "period": Phrase("検針期間の日数で日割り", "By the days of the metering period"),
    "calendar": Phrase("暦月の日数で日割り", "By the days of the calendar month"),
    "thirty": Phrase("30日で日割り", "By 30 days"),
}
# A discount is whole yen a month, or else this table.
DISCOUNT_KEY = TableKey(
    label=Phrase("割引", "Discount"),
    keys={
        "percent": NumberKey(label=Phrase("割引率（%）", "Per cent"), usual=50),
        "cap": NumberKey(label=Phrase("割引の上限（円/月）", "At most (yen a month)"), decimals=0, usual=20_000),
        "per_kwh": NumberKey(label=Phrase("1kWhあたりの割引（円）", "Yen per kWh"), usual=10),
    },
)


def _monthly_working(line: Line) -> Phrase:
    return Phrase("月額 {yen}", "{yen} a month").fill(yen=sen(abs(Decimal(line["amount"]))))


def _discount_working(line: Line) -> Phrase:
    given, is_limited = line.get("operands", {}), Decimal(line["amount"]) != -Decimal(line["unit_price"])
    if "percent" in given:
        words = named(f"{sen(given['of'])} × {plain(given['percent'])}%")
        if "cap" in given:
            words = Phrase("{words}（上限 {cap}）", "{words}, at most {cap}").fill(words=words, cap=f"{given['cap']:,}")
    elif "per_kwh" in given:
        words = named(f"{given['kwh']:,} kWh × {sen(given['per_kwh'])}")
    else:
        words = named(sen(line["unit_price"])) if is_limited else _monthly_working(line)
    return (
        Phrase("{words}（電気料金の額が上限）", "{words}, limited to the charge").fill(words=words)
        if is_limited
        else words
    )


def _rounding_working(line: Line) -> Phrase:
    words = Phrase("{before} を {after} に切り捨て", "{before} cut down to {after}")
    return words.fill(before=sen(line["before"]), after=f"{int(Decimal(line['before'])):,}")


LineKind(
    code="discount",
    name=Phrase("割引", "Discount"),
    meaning=Phrase("ご契約中のオプションによる割引です。", "The discount of an option on your contract."),
    working=_discount_working,
    cause="discount",
    per_segment=False,
)
LineKind(
    code="rounding",
    name=Phrase("円未満切り捨て", "Rounding"),
    meaning=Phrase("1円未満の端数は切り捨てます。", "Fractions of a yen are dropped."),
    working=_rounding_working,
    cause="rounding",
    per_segment=False,
)
LineKind(
    code=LEVY,
    name=Phrase("再エネ賦課金", "Renewable energy levy"),
    meaning=Phrase(
        "再生可能エネルギーの普及のための費用です。単価は国が毎年定め、どの電力会社でも同じです。",
        "Funds renewable energy. The government sets it each year, the same for every retailer.",
    ),
    working=per_kwh_working,
    cause=LEVY,
    per_segment=False,
)
LineKind(
    code="fee",
    name=Phrase("手数料", "Fee"),
    meaning=Phrase(
        "お支払い方法や検針票の郵送にかかる手数料です。方法を変更すると不要になる場合があります。",
        "For your payment method or paper slip. Choosing another can avoid it.",
    ),
    working=_monthly_working,
    cause="fee",
    per_segment=False,
)
LineKind(
    code="addon",
    name=Phrase("有料オプション", "Add-on"),
    meaning=Phrase("ご契約中の有料オプションの月額料金です。", "The monthly price of an add-on on your contract."),
    working=_monthly_working,
    cause="addon",
    per_segment=False,
)


def discount_line(code: str, prices: Prices, *, lines: Sequence[Line], kwh: int, charge: Decimal, segment: int) -> Line:
    """It never takes `charge`, the sum so far, below 0."""
    given = prices.discounts[code]
    operands: dict[str, str | int] = {}
    if not isinstance(given, Mapping):
        full = Decimal(given)
    elif "percent" in given:
        whole = sum((Decimal(line["amount"]) for line in lines if LINE_KINDS[line["kind"]].discountable), Decimal(0))
        share = whole * Decimal(given["percent"]) / 100
        share = round(share, 2) if share == round(share, 2) else share.normalize()  # No trailing zeros past the sen.
        full, operands = min(share, Decimal(given.get("cap", share))), {**given, "of": str(whole)}
    else:
        full, operands = kwh * Decimal(given["per_kwh"]), {**given, "kwh": kwh}
    amount, label = -min(full, max(charge, Decimal(0))), prices.names.get(code, code)
    line = Line(kind="discount", label=label, amount=str(amount), segment=segment, code=code, unit_price=str(full))
    if operands:
        line["operands"] = operands
        worded(line)
    return line


def addon_line(code: str, prices: Prices, *, segment: int) -> Line:
    label, amount = prices.names.get(code, code), str(prices.addons[code])
    return worded(Line(kind="addon", label=label, amount=amount, segment=segment, code=code, taxable=True))


def discount_in_words(discount: Discount) -> Phrase:
    if not isinstance(discount, Mapping):
        return Phrase("毎月{yen}円割引", "¥{yen} off a month").fill(yen=f"{discount:,}")
    if "per_kwh" in discount:
        return Phrase("{yen}割引", "{yen} off").fill(yen=per_kwh(discount["per_kwh"]))
    words = Phrase("基本料金と電力量料金の{percent}%割引", "{percent}% off the base and energy charges")
    words = words.fill(percent=plain(discount["percent"]))
    if "cap" in discount:
        words = Phrase("{words}（上限{cap}）", "{words}, up to {cap}").fill(words=words, cap=per_month(discount["cap"]))
    return words


def per_bill_rows(prices: Prices) -> Iterator[PriceRow]:
    if prices.proration != "period":
        label, value = Phrase("日割計算", "Part months"), PRORATIONS[prices.proration]
        yield PriceRow("proration", label, value, otherwise=PRORATIONS["period"])
    for code, discount in sorted(prices.discounts.items()):
        if discount:
            name = named(prices.names.get(code, code))
            yield PriceRow(f"discount:{code}", name, discount_in_words(discount), 1, option=code)
    for code, yen in sorted(prices.addons.items()):
        if yen:
            yield PriceRow(f"addon:{code}", named(prices.names.get(code, code)), per_month(yen), 2, option=code)
    for code, name in FEES.items():
        if yen := prices.fees.get(code, 0):
            yield PriceRow(f"fee:{code}", name, per_month(yen), 3)
