"""Which column of a bank's statement is which, by what its heading means. Where that is in doubt, staff map it."""

import re
from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.refusal import Refusal
from kenshin.common.tables import Row
from kenshin.common.tables.header import Header, Numbered, heading_key
from kenshin.common.tables.mappings import Mappable
from kenshin.contracts.parsing import CUSTOMER
from kenshin.payments.receipts.websites.cells import looks_like_day, looks_like_yen, written_day

MONEY_IN, MONEY_OUT = "入金", "出金"
TEXTS = ("text", "text_2", "text_3")
KINDS = ("kind", "kind_2", "kind_3")

_DAY = "(?:取引|取扱|入出金|入払|受払|異動|入金|振込)(?:日付?|年月日|日時)"
_OTHER_DAY = (
    "(?:(?:勘定|操作|計上|記帳|処理)(?:日付?|年月日|日時)|日付|年月日|月日|日時|(?:transaction|posting|booking)?date)"
)
_SUM = "(?:金?額|金)?"
# For each column, the headings that mean it, the surest first. They are matched whole, as `_plain` leaves them.
_HEADINGS = {
    "date": (_DAY, _OTHER_DAY),
    "year": (f"{_DAY}年|(?:取引|取扱)年", f"{_OTHER_DAY}年", "年"),
    "month": (f"{_DAY}月|(?:取引|取扱)月", f"{_OTHER_DAY}月", "月"),
    "day": (f"{_DAY}日", f"{_OTHER_DAY}日", "日"),
    "value_date": ("起算日|valuedate",),
    "deposit": (f"(?:入金|預入|預|受入|受取|振込入金){_SUM}|deposits?(?:amount)?|credits?(?:amount)?|moneyin|paidin",),
    "withdrawal": (
        f"(?:出金|引出|支払|払出|払戻|引落){_SUM}|withdrawals?(?:amount)?|debits?(?:amount)?|moneyout|paidout",
    ),
    "signed": (f"(?:入出金|入払|受払){_SUM}",),
    "amount": ("(?:取引|取扱|異動|振込)?金額|取引額|amount",),
    "direction": ("(?:入出金?|入払|受払|入支出?|出入金?|入金出金)(?:区分|種別)",),
    "balance": ("(?:差引|取引後|現在|預金|口座)?残高|現在(?:貸付)?高|balance",),
    "payer": (
        "(?:振込)?依頼人名?(?:等|カナ|又ハ契約者番号)?|(?:振込|送金)(?:人|元)名?[等義]?|振込名義人?|payer|remitter",
    ),
    "code": ("(?:振込)?依頼人(?:コド|番号)",),
    "message": ("edi(?:情報)?等?",),
    "remark": ("備考|remarks?", "メモ|コメント|memo"),
    "id": ("(?:入出金)?(?:明細|取引)id",),
    "serial": ("(?:明細|取引|照会|受入明細)?(?:通番|順?番号)|no",),
}
# A statement may have several of these.
_TEXT = re.compile(
    r".*(?:摘要|詳細|内容)(?!.*(?:コド|番号|区分)).*|(?:取引|入出金)?明細|(?:取引|相手|入出金)先名?|相手方?名?|名義|参考情報|記事"
    r"|description|details?|particulars"
)
_KIND = re.compile(r"(?:取引|明細|取消)?(?:区分|種別|種類)|取引名|type")
# Units and notes; the polite お; and the kana that one bank writes and another leaves out, as in お預かり and お預り.
_UNSAID = re.compile(
    r"[(\[](?:単位:?)?(?:円|jpy|¥|西暦|和暦|税込)[)\]]|^[オゴ]|(?<=預)[カケ]?リ?|(?<=[一-龥])[リキイシレケ]|[()./・]"
)
_PATTERNS = {column: [re.compile(pattern) for pattern in patterns] for column, patterns in _HEADINGS.items()}
_CUSTOMER = {heading_key(name) for name in (CUSTOMER.name, *CUSTOMER.aliases)}
_PARTS = {"year", "month", "day"}


def _plain(heading: str) -> str:
    return _UNSAID.sub("", heading_key(heading))


def _meanings(cells: Sequence[str]) -> dict[str, list[int]]:
    """For each column, the positions whose headings mean it most surely."""
    found: dict[str, list[int]] = defaultdict(list)
    plain = [_plain(cell) for cell in cells]
    for column, patterns in _PATTERNS.items():
        for pattern in patterns:
            if fitting := [at for at, heading in enumerate(plain) if pattern.fullmatch(heading)]:
                found[column] = fitting
                break
    for columns, pattern in ((TEXTS, _TEXT), (KINDS, _KIND)):
        fitting = [at for at, heading in enumerate(plain) if pattern.fullmatch(heading)]
        found |= {column: [at] for column, at in zip(columns, fitting, strict=False)}
    if found.keys() & _PARTS == {"year", "month"} and "date" in found:  # As in 取引年, 取引月, 取引日.
        found["day"] = found.pop("date")
    if found.keys() >= {"signed", "amount"} and "direction" not in found:  # Beside 金額, 入出金 says which it is.
        found["direction"] = found.pop("signed")
    if "date" in found or not found.keys() >= _PARTS:
        for part in _PARTS:
            found.pop(part, None)
    return found


def _sure(cells: Sequence[str]) -> dict[str, int]:
    return {column: places[0] for column, places in _meanings(cells).items() if len(places) == 1}


def _recognise(rows: Sequence[Numbered]) -> Header | None:
    for line, cells in rows:
        found, positions = _meanings(cells), _sure(cells)
        in_doubt = found.keys() - positions.keys() - {"serial", "id", "balance", "message", "remark"}
        # A table of customers' payments that lacks a column is refused as that, and not read without its customers.
        if in_doubt or _CUSTOMER.intersection(map(heading_key, cells)):
            continue
        if not _lack(set(positions)) and positions.keys() & {"payer", "text", "remark"}:
            return Header(line, cells, STATEMENT.layout, positions)
    return None


def _lack(columns: set[str]) -> str:
    if "date" not in columns and not columns >= _PARTS:
        return _("Say which column has the date, or which have its year, month and day.")
    if not columns & {"deposit", "signed", "amount"}:
        return _("Say which column has the money that came in.")
    if not columns & {"payer", "remark", *TEXTS}:
        return _("Say which column has the payer's name, or the description that holds it.")
    return ""


def _check(columns: set[str]) -> None:
    if lack := _lack(columns):
        raise Refusal("missing_column", lack)
    if len(columns & {"deposit", "signed", "amount"}) > 1:
        raise Refusal("duplicate_column", _("Only one column can have the money that came in. Choose one."))
    if "amount" in columns and "direction" not in columns:
        raise Refusal("missing_column", _("Say which column tells money in from money out."))


def _is_data(row: Row) -> bool:
    sums = [row[column] for column in ("deposit", "withdrawal", "signed", "amount")]
    return looks_like_day(written_day(row)) and any(map(looks_like_yen, sums))


STATEMENT = Mappable(
    code="bank_statement",
    label=gettext_lazy("Bank statement"),
    columns={
        "date": gettext_lazy("Date of the transaction"),
        "deposit": gettext_lazy("Money in"),
        "withdrawal": gettext_lazy("Money out"),
        "signed": gettext_lazy("Amount, with a minus for money out"),
        "amount": gettext_lazy("Amount, with in or out in another column"),
        "direction": gettext_lazy("In or out"),
        "payer": gettext_lazy("Payer's name"),
        "text": gettext_lazy("Description"),
        "text_2": gettext_lazy("Description, continued"),
        "remark": gettext_lazy("Remark, read if the description has no name"),
        "kind": gettext_lazy("Kind of transaction"),
        "code": gettext_lazy("Customer number that the payer gave"),
        "message": gettext_lazy("Payer's message (EDI)"),
        "balance": gettext_lazy("Balance after the transaction"),
        "serial": gettext_lazy("The bank's number for the row"),
        "value_date": gettext_lazy("Value date"),
        "year": gettext_lazy("Year of the date"),
        "month": gettext_lazy("Month of the date"),
        "day": gettext_lazy("Day of the date"),
    },
    codes={"direction": {MONEY_IN: gettext_lazy("Money in"), MONEY_OUT: gettext_lazy("Money out")}},
    check=_check,
    is_data=_is_data,
    recognise=_recognise,
    suggest=_sure,
)
