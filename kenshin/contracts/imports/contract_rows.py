"""One row of `contracts.csv`, checked as far as it can be without the other rows."""

import hashlib
import re
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row
from kenshin.common.tables._cells import is_placeholder, without_point_zero
from kenshin.common.text import narrow, one_line
from kenshin.common.values import parse_choice, parse_day, parse_yes, spellings
from kenshin.contracts import parsing
from kenshin.contracts.eligibility import check_options_fit, check_plan_fits
from kenshin.contracts.imports import _cell_values, _paying_columns
from kenshin.contracts.imports._paying_columns import ACCOUNT_COLUMNS, CARD_COLUMNS, DEBIT_NUMBER
from kenshin.contracts.imports._seen_cells import SeenCells
from kenshin.contracts.imports._size_columns import SIZE_COLUMNS, size_of_row
from kenshin.contracts.models import Contract
from kenshin.contracts.models.customers import search_text
from kenshin.tariffs.models import AREA_PREFIXES, Plan
from kenshin.tariffs.queries import Catalog
from kenshin.tariffs.rating.sizes import Size


def _billing(*words: str) -> tuple[str, ...]:
    return tuple(to + word for to in ("請求先", "ご請求先", "請求先の", "送付先", "請求書送付先") for word in words)


_CONSENT = ("電子交付", *(f"電子交付{link}{word}" for link in ("への", "の", "") for word in ("同意", "承諾")))
ACCOUNT = _paying_columns.ACCOUNT
LAYOUT = (
    parsing.SUPPLY_POINT,
    parsing.CUSTOMER,
    Column("name", ("氏名", "名前", "お名前", "契約者名", "契約名義", "お客さま名", "顧客名")),
    Column("email", ("メールアドレス", "メール", "Eメール", "email_address")),
    Column("address", ("住所", "ご使用場所", "使用場所")),
    Column("plan", ("プラン", "料金プラン", "プラン名", "契約プラン", "契約種別")),
    *SIZE_COLUMNS,
    Column("metering_day", ("検針日", "基本検針日")),
    Column("start_on", ("供給開始日", "開始日", "需給開始日", "契約開始日")),
    Column("payment_method", ("支払方法", "支払い方法", "お支払い方法", "お支払方法")),
    Column("end_on", ("消滅日", "供給終了日", "終了日", "契約終了日"), required=False),
    Column("bill_from", ("請求開始日",), required=False),
    Column("premises", ("需要場所", "需要場所コード"), required=False),
    Column("options", ("オプション", "付帯契約"), required=False),
    Column("paper", ("検針票郵送", "紙の検針票", "紙検針票", "検針票", "郵送"), required=False),
    *ACCOUNT_COLUMNS,
    Column("kana", ("フリガナ", "氏名カナ", "カナ"), required=False),
    Column("phone", ("電話番号", "電話"), required=False),
    Column("language", ("言語",), required=False),
    Column("wiring", ("供給方式",), required=False),
    Column("frequency", ("周波数",), required=False),
    Column("postcode", ("郵便番号", "〒", "使用場所郵便番号", "ご使用場所郵便番号"), required=False),
    Column("billing_name", _billing("名", "氏名", "宛名", "名義", "名称"), required=False),
    Column("billing_postcode", _billing("郵便番号", "〒"), required=False),
    Column("billing_address", _billing("住所"), required=False),
    Column(
        "electronic_consent",
        _CONSENT,
        required=False,
    ),
    DEBIT_NUMBER,
    *CARD_COLUMNS,
    Column("agent", ("代理事業者", "代理店", "代理店名", "販売代理店"), required=False),
    Column("rider_from", ("追加プラン開始日", "特約開始日", "特約の開始日"), required=False),
)
_LANGUAGES = spellings({"ja": ("ja", "日本語", "Japanese"), "en": ("en", "英語", "English")})
_WIRINGS = spellings(
    {
        "1p2w-100": ("1p2w-100", "単相2線式100V"),
        "1p2w-200": ("1p2w-200", "単相2線式200V"),
        "1p3w": ("1p3w", "単相3線式", "単相3線式100/200V", "単3"),
        "3p3w-200": ("3p3w-200", "三相3線式", "三相3線式200V", "3相3線式", "3相3線式200V", "三相"),
    }
)
_FIFTY_HERTZ = ("hokkaido", "tohoku", "tokyo")
_PHONE_WITHOUT_ZERO = re.compile(r"[1-9][0-9]{8,9}")  # A spreadsheet took it for a number.
# The particulars that a placeholder such as `-` removes, when known customers are brought up to date.
_REMOVABLE = ("kana", "email", "phone", "postcode", "billing_name", "billing_postcode", "billing_address")
_CHOICES = (
    *("plan", "metering_day", "language", "wiring", "frequency", "payment_method", "paper", "electronic_consent"),
    *("agent", *(column.name for column in SIZE_COLUMNS)),
)
_DAYS = ("start_on", "end_on", "bill_from")
_BILLING = ("billing_name", "billing_postcode", "billing_address")
_FIRST_RELEASE_FIELDS = 24  # Those of `ContractRow` from `line` to `search_text`.


class ContractRow(NamedTuple):
    """A new field goes last, and its default is the value of a row without that column. See `_digest`."""

    line: int
    supply_point: str
    customer: str
    name: str
    kana: str
    email: str
    phone: str
    language: str
    address: str
    premises: str
    plan: Plan
    amperes: int
    metering_day: int
    wiring: str
    frequency: int
    start_on: date
    end_on: date | None
    bill_from: date
    payment_method: str
    paper: bool
    options: list[str]
    account: tuple[str, ...] | None
    digest: int = 0
    search_text: str = ""
    postcode: str = ""
    billing_name: str = ""
    billing_postcode: str = ""
    billing_address: str = ""
    capacity: Decimal | int = 0
    electronic_consent: bool | None = None
    debit_number: str = ""
    stripe_customer: str = ""
    stripe_payment_method: str = ""
    agent: str = ""
    option_starts: tuple[tuple[str, date], ...] = ()  # Of those that began after the supply did.
    rider_from: date | None = None  # If it began after the supply did. Until then the plan was its base plan.
    removed: tuple[str, ...] = ()  # Those of `_REMOVABLE` that have a placeholder. It is no part of the digest.

    @property
    def card(self) -> tuple[str, str] | None:
        return (self.stripe_customer, self.stripe_payment_method) if self.stripe_payment_method else None

    def spans(self) -> list[tuple[date, date | None, list[str], int]]:
        """Its days, cut where an option or the rider starts, with the options and plan id of each. The last is open."""
        if not self.option_starts and not self.rider_from:
            return [(self.start_on, None, self.options, self.plan.pk)]
        since, joined_on = dict(self.option_starts), self.rider_from or self.start_on
        days = sorted({self.start_on, joined_on, *since.values()})
        base_id = self.plan.rider_of_id or self.plan.pk
        return [
            (
                *(day, end_on, [code for code in self.options if since.get(code, day) <= day]),
                base_id if day < joined_on else self.plan.pk,
            )
            for day, end_on in zip(days, [*days[1:], None], strict=True)
        ]


_AT = {field: at for at, field in enumerate(ContractRow._fields)}
_ONCE_UNREAD = (
    *("digest", "search_text", "postcode", "billing_name", "billing_postcode", "billing_address", "removed"),
    *("electronic_consent", "debit_number", "stripe_customer", "stripe_payment_method", "agent"),
)


def parse_contract(
    row: Row, *, catalog: Catalog, names: parsing.Names, replacing: bool = False, seen: SeenCells | None = None
) -> ContractRow:
    """When `replacing`, a row may end on the day that it starts, which takes its contract back."""
    seen = seen or SeenCells()
    supply_point = row.get("supply_point", parsing.parse_supply_point)
    plan, size, choices = seen.parsed(row, _CHOICES, lambda: _choices(row, names=names))
    start_on, end_on, bill_from = seen.parsed(row, _DAYS, lambda: _days(row, replacing=replacing))
    area = AREA_PREFIXES[supply_point[:2]]
    if end_on != start_on:
        fits = partial(check_plan_fits, plan, area=area, size=size, on=bill_from, until=end_on, catalog=catalog)
        seen.parsed(row, ("bill_from",), fits, also=(plan.pk, area, size, bill_from, end_on))
    options = (
        row.optional("options", partial(_cell_values.parse_options, names=names, start_on=start_on, end_on=end_on))
        or {}
    )
    if options:
        check_options_fit(plan, options, catalog=catalog)
    rider_from = None
    if row["rider_from"]:
        parse = partial(_cell_values.parse_rider_from, plan=plan, start_on=start_on, end_on=end_on)
        rider_from = row.optional("rider_from", parse)
    stripe_customer, stripe_payment_method = _paying_columns.card_of(row)

    parsed = ContractRow(
        line=row.line,
        supply_point=supply_point,
        customer=row.get("customer", parsing.parse_customer_number),
        name=row.text("name", limit=100),
        kana=_as_written(row, "kana", limit=100),
        email=row.optional("email", _cell_values.parse_email) or "",
        phone=narrow(_as_written(row, "phone", limit=20))[:20],
        address=row.text("address", limit=200),
        premises=_as_written(row, "premises", limit=50) or supply_point,
        start_on=start_on,
        end_on=end_on,
        bill_from=bill_from,
        options=sorted(options),
        option_starts=tuple(sorted((code, day) for code, day in options.items() if day > start_on)),
        rider_from=rider_from,
        account=_paying_columns.account_of(row),
        postcode=row.optional("postcode", _cell_values.parse_postcode_cell) or "",
        debit_number=row.optional("debit_number", _paying_columns.parse_debit_number) or "",
        stripe_customer=stripe_customer,
        stripe_payment_method=stripe_payment_method,
        **seen.parsed(row, _BILLING, lambda: _billing_values(row)),
        **choices,
    )
    # Worked out here because rows are parsed while the database is busy with the batch before.
    written = (parsed.kana, without_point_zero(parsed.phone), parsed.premises)
    kana, phone, premises = (text and ("" if is_placeholder(text) else text) for text in written)
    phone = f"0{phone}" if _PHONE_WITHOUT_ZERO.fullmatch(phone) else phone
    return parsed._replace(
        digest=_digest(parsed),
        search_text=search_text(parsed.name, kana, phone, parsed.email),
        kana=kana,
        phone=phone,
        premises=premises or supply_point,
    )


def with_removals(parsed: ContractRow, row: Row) -> ContractRow:
    """Only an update needs to know which particulars have a placeholder."""
    return parsed._replace(removed=tuple(name for name in _REMOVABLE if (text := row[name]) and is_placeholder(text)))


def _choices(row: Row, *, names: parsing.Names) -> tuple[Plan, Size, dict[str, Any]]:
    """The plan, the size, and the fields that the columns of `_CHOICES` give."""
    plan = row.get("plan", names.plan)
    size = size_of_row(row, unit=plan.size)
    fields = {
        "plan": plan,
        "amperes": size.amperes,
        "capacity": 0 if size.amperes else size.value,
        "metering_day": row.get("metering_day", parsing.parse_metering_day),
        "language": row.optional("language", partial(parse_choice, choices=_LANGUAGES)) or "ja",
        "wiring": row.optional("wiring", partial(parse_choice, choices=_WIRINGS)) or usual_wiring(plan),
        "frequency": row.optional("frequency", _cell_values.parse_frequency) or usual_frequency(plan.area),
        "payment_method": row.get("payment_method", parsing.parse_payment_method).value,
        "paper": bool(row.optional("paper", parse_yes)),
        "electronic_consent": row.optional("electronic_consent", parse_yes),
        "agent": row.text("agent", limit=100, required=False),
    }
    return plan, size, fields


def _billing_values(row: Row) -> dict[str, Any]:
    return {
        "billing_name": row.text("billing_name", limit=100, required=False),
        "billing_postcode": row.optional("billing_postcode", _cell_values.parse_postcode_cell) or "",
        "billing_address": row.text("billing_address", limit=200, required=False),
    }


def _days(row: Row, *, replacing: bool) -> tuple[date, date | None, date]:
    start_on, end_on = row.get("start_on", parse_day), row.optional("end_on", _cell_values.parse_end_day)
    if replacing and end_on == start_on:
        return start_on, end_on, start_on
    bill_from = row.optional("bill_from", parse_day) or start_on
    check_days(start_on=start_on, end_on=end_on, bill_from=bill_from)
    return start_on, end_on, bill_from


def check_days(*, start_on: date, end_on: date | None, bill_from: date) -> None:
    if end_on and end_on <= start_on:
        message = _("Supply must end after it starts. Give the first day without supply.")
        raise Refusal("invalid_dates", message, place=("end_on",))
    if bill_from < start_on or (end_on and bill_from > end_on):
        message = _("Billing must start within the supply. Give a day from start_on to end_on.")
        raise Refusal("invalid_dates", message, place=("bill_from",))


def _as_written(row: Row, column: str, *, limit: int) -> str:
    """With any placeholder, which is part of the digests that are stored."""
    return (text := row[column]) and (row.text(column, limit=limit, required=False) or one_line(text))


def digest_without_addresses(row: ContractRow) -> int:
    """That of the same row where its further particulars were not read, as the first release did not."""
    return _digest(row._replace(**{name: row._field_defaults[name] for name in _ONCE_UNREAD}))


def _digest(row: ContractRow) -> int:
    """A 64-bit digest of the values, however they were spelt and on whichever line.

    Digests are stored, so a field added since the first release counts only when it is set, and then with its name.
    """
    values = list(row)
    values[_AT["line"]], values[_AT["plan"]] = 0, row.plan.code
    values[_AT["name"]], values[_AT["email"]] = "".join(row.name.split()), row.email.lower()
    values[_AT["debit_number"]] = row.debit_number and row.debit_number.zfill(20)
    later = zip(row._fields[_FIRST_RELEASE_FIELDS:], values[_FIRST_RELEASE_FIELDS:], strict=True)
    lines = [*map(str, values[:_FIRST_RELEASE_FIELDS])]
    defaults = row._field_defaults
    lines += [f"{field}={value}" for field, value in later if value not in (defaults[field], None, "")]
    text = "\n".join(lines)
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), signed=True)


def usual_frequency(area: str) -> int:
    return 50 if area in _FIFTY_HERTZ else 60


def usual_wiring(plan: Plan) -> str:
    return (Contract.Wiring.THREE_PHASE if plan.service == Plan.Service.POWER else Contract.Wiring.THREE_WIRE).value
