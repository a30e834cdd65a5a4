"""The columns that say what a customer pays from: a bank account with its mandate, or a card saved at Stripe."""

import re
from functools import partial

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row
from kenshin.common.tables._cells import as_code, is_placeholder
from kenshin.common.text import compact, narrow
from kenshin.common.values import parse_choice, quoted, spellings
from kenshin.contracts.bank_accounts import read_account
from kenshin.contracts.parsing import parse_padded

ACCOUNT_COLUMNS = (
    Column("bank", ("銀行コード", "金融機関コード", "銀行"), required=False),
    Column("branch", ("支店コード", "店番", "支店"), required=False),
    Column("account_type", ("預金種目", "口座種別", "預金種別"), required=False),
    Column("account_number", ("口座番号",), required=False),
    Column("account_holder", ("口座名義", "口座名義人", "預金者名"), required=False),
)
ACCOUNT = tuple(column.name for column in ACCOUNT_COLUMNS)
DEBIT_NUMBER = Column(
    "debit_number",
    ("口座振替顧客番号", "口座振替の顧客番号", "振替顧客番号", "口振顧客番号", "口座振替番号"),
    required=False,
)
CARD_COLUMNS = (
    Column("stripe_customer", ("stripe_customer_id", "Stripe顧客ID", "Stripe顧客"), required=False),
    Column(
        "stripe_payment_method",
        ("stripe_payment_method_id", "Stripe支払方法ID", "Stripe支払い方法ID", "Stripe支払方法", "StripeカードID"),
        required=False,
    ),
)
ACCOUNT_TYPES = spellings(
    {"1": ("1", "普通", "普通預金"), "2": ("2", "当座", "当座預金"), "3": ("3", "納税準備"), "9": ("9", "その他")}
)
_STRIPE_CUSTOMER = re.compile(r"cus_\w{1,200}", re.ASCII)
_STRIPE_METHOD = re.compile(r"(?:pm|card|src)_\w{1,200}", re.ASCII)


def account_of(row: Row) -> tuple[str, ...] | None:
    """The values of `ACCOUNT`."""
    if not any((text := row[column]) and not is_placeholder(text) for column in ACCOUNT):
        return None
    bank, branch, number = (row.get(column, as_code) for column in ("bank", "branch", "account_number"))
    codes = read_account(bank=bank, branch=branch, account_number=number)
    kind = codes.account_type or row.get("account_type", partial(parse_choice, choices=ACCOUNT_TYPES))
    return codes.bank, codes.branch, kind, codes.account_number, row.text("account_holder", limit=60)


def parse_debit_number(text: str) -> str:
    """The bank's file fills it to 20 digits, so no harm is done if a spreadsheet dropped its leading zeros."""
    return parse_padded(text, 20)[-len(compact(text)) :]


def card_of(row: Row) -> tuple[str, str]:
    """Stripe's ids of the customer and of the card. A customer there need not have a card."""
    method = row.optional("stripe_payment_method", _stripe_method) or ""
    return (row.get if method else row.optional)("stripe_customer", _stripe_customer) or "", method


def _stripe_customer(text: str) -> str:
    if not _STRIPE_CUSTOMER.fullmatch(id_ := narrow(text)):
        message = _("%(value)s is not the id of a customer at Stripe, which starts with cus_. Copy it from Stripe.")
        raise Refusal("invalid_value", message % {"value": quoted(text)})
    return id_


def _stripe_method(text: str) -> str:
    if not _STRIPE_METHOD.fullmatch(id_ := narrow(text)):  # The text is not quoted, since it may be a card's number.
        message = _("This is not the id of a payment method at Stripe, which starts with pm_. Copy it from Stripe.")
        raise Refusal("invalid_value", message)
    return id_
