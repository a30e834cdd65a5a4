"""A month's journal for Yayoi, Money Forward or freee: a row for each day, kind of entry and account."""

import codecs
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from kenshin.billing.models import Entry
from kenshin.common.calendar import add_months
from kenshin.common.refusal import Refusal
from kenshin.common.tables.writing import csv_bytes
from kenshin.common.text import format_month
from kenshin.payments.books.accounts import journal_accounts
from kenshin.payments.books.reports import account_label
from kenshin.payments.books.summary import WRITE_OFF
from kenshin.payments.models import DayTotal, JournalAccount

# Yayoi's online product takes nine digits, so a larger sum goes on several rows.
MAX_AMOUNT = 999_999_999
# In the order of a day's rows: each kind's name in the journal, and the account on the other side of all its others.
_KINDS: dict[str, tuple[str, str]] = {
    Entry.Kind.CANCELLATION: ("請求取消", "receivable"),
    Entry.Kind.BILL: ("請求", "receivable"),
    Entry.Kind.CORRECTION: ("請求訂正", "unbilled"),
    Entry.Kind.PAYMENT: ("入金", "advances"),
    WRITE_OFF: ("貸倒処理", "advances"),
    Entry.Kind.SETTLEMENT: ("消込", "advances"),
    Entry.Kind.REVERSAL: ("入金取消", "advances"),
    Entry.Kind.REFUND: ("返金", "advances"),
    Entry.Kind.SUSPENSE: ("不明入金", "suspense"),
    Entry.Kind.RETURN: ("不明入金の返金", "suspense"),
    Entry.Kind.PAYOUT: ("精算入金", "agents"),
    Entry.Kind.CHARGES: ("手数料", "bank"),
    Entry.Kind.DEPOSIT: ("保証金", "deposits"),
}


class Line(NamedTuple):
    day: str
    debit: JournalAccount
    credit: JournalAccount
    amount: int
    text: str


def lines_of(month: date) -> Iterator[Line]:
    accounts, kinds = journal_accounts(), list(_KINDS)
    with translation.override("ja"):
        labels = {account: account_label(account) for account in accounts}
    totals = DayTotal.objects.filter(posted_on__gte=month, posted_on__lt=add_months(month, 1), account__in=accounts)
    totals = totals.exclude(kind=Entry.Kind.OPENING)  # The product has these balances from the earlier system.
    for total in sorted(totals, key=lambda one: (one.posted_on, kinds.index(one.kind), [*accounts].index(one.account))):
        name, other = _KINDS[total.kind]
        if total.account != other:
            debit, credit = (total.account, other) if total.amount > 0 else (other, total.account)
            day, text = f"{total.posted_on:%Y/%m/%d}", f"{name} {labels[total.account]}"
            for left in range(abs(total.amount), 0, -MAX_AMOUNT):
                yield Line(day, accounts[debit], accounts[credit], min(left, MAX_AMOUNT), text)


def _yayoi(number: int, line: Line) -> list[object]:
    def side(account: JournalAccount) -> list[object]:
        return [account.name, account.sub_account, "", account.yayoi, line.amount, ""]

    return [2000, "", "", line.day, *side(line.debit), *side(line.credit), line.text, "", "", 0, "", "", 0, 0, "no"]


def _money_forward(number: int, line: Line) -> list[object]:
    def side(account: JournalAccount) -> list[object]:
        return [account.name, account.sub_account, "", "", account.moneyforward, "", line.amount, ""]

    return [number, line.day, *side(line.debit), *side(line.credit), line.text, *[""] * 8]


def _freee(number: int, line: Line) -> list[object]:
    def side(account: JournalAccount) -> list[object]:
        return [account.name, "", account.sub_account, *[""] * 8, line.amount, account.freee, ""]

    return ["[明細行]", line.day, number, "", *side(line.debit), *side(line.credit), line.text]


def _header(before: str, sided: str, after: str) -> list[str]:
    return [*before.split(), *(side + name for side in ("借方", "貸方") for name in sided.split()), *after.split()]


class Product(NamedTuple):
    label: StrOrPromise
    row: Callable[[int, Line], list[object]]
    header: Sequence[str] = ()
    encoding: str = "utf-8"


PRODUCTS = {
    "yayoi": Product(gettext_lazy("Yayoi"), _yayoi, encoding="cp932"),
    "moneyforward": Product(
        gettext_lazy("Money Forward"),
        _money_forward,
        _header(
            "取引No 取引日",
            "勘定科目 補助科目 部門 取引先 税区分 インボイス 金額(円) 税額",
            "摘要 仕訳メモ タグ MF仕訳タイプ 決算整理仕訳 作成日時 作成者 最終更新日時 最終更新者",
        ),
    ),
    "freee": Product(
        "freee",
        _freee,
        _header(
            "[表題行] 日付 伝票番号 決算整理仕訳",
            "勘定科目 科目コード 補助科目 取引先 取引先コード 部門 品目 メモタグ "
            "セグメント1 セグメント2 セグメント3 金額 税区分 税額",
            "摘要",
        ),
    ),
}


def journal_file(product: Product, month: date) -> bytes:
    """From the stored totals, which the caller brings up to date."""
    rows: list[Sequence[object]] = [product.row(number, line) for number, line in enumerate(lines_of(month), 1)]
    if not rows:
        message = _("Nothing is posted in %(month)s. Choose another month.")
        raise Refusal("nothing_posted", message % {"month": format_month(month)}, place=("month",))
    mark = codecs.BOM_UTF8 if product.encoding == "utf-8" else b""
    return mark + b"".join(csv_bytes([product.header, *rows] if product.header else rows, encoding=product.encoding))


def open_month_warning() -> str:
    return _("An open month can still change, and importing its journal twice doubles it. Close the month first.")
