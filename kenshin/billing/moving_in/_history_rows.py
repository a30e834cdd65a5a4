"""A row of `history.csv`: reading it, and the figures that cannot be right or probably are not."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import partial
from operator import getitem, itemgetter
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from kenshin.common.calendar import DAY, add_months
from kenshin.common.references import reference_key
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row
from kenshin.common.text import format_day, format_month, format_yen, narrow
from kenshin.common.values import damaged_number, parse_day, parse_decimal, parse_int, parse_month, parse_yen
from kenshin.contracts import parsing

LAYOUT = (
    Column("reference", ("請求書番号", "請求番号", "請求No", "旧請求番号", "照会番号", "参照番号", "整理番号")),
    parsing.SUPPLY_POINT,
    Column("month", ("請求月", "請求年月", "月分", "年月", "対象月", "対象年月", "料金年月")),
    Column("kwh", ("使用量", "ご使用量", "使用電力量", "電力量")),
    Column("total", ("請求額", "請求金額", "ご請求額", "ご請求金額", "合計", "合計金額", "請求合計")),
    Column("from", ("使用開始日", "開始日", "使用期間開始日", "期間開始日"), required=False),
    Column("to", ("使用終了日", "終了日", "使用期間終了日", "期間終了日"), required=False),
    Column("unpaid", ("未払額", "未払金額", "未払い額", "未収額", "未収金", "未収金額", "未入金額"), required=False),
    Column("due_on", ("支払期日", "お支払期日", "支払期限", "お支払期限", "支払期限日"), required=False),
    Column("levy", ("再エネ賦課金", "賦課金", "再生可能エネルギー発電促進賦課金"), required=False),
    Column("peak_kw", ("最大需要電力", "最大需要電力(kW)", "最大電力", "デマンド値"), required=False),
    Column(parsing.CUSTOMER.name, parsing.CUSTOMER.aliases, required=False),
)
MAX_REFERENCE = 100
_MOST = 1_000_000_000
_MOST_KW = 10_000
# Low voltage ends at 50 kW, and a month at that power is about 37,000 kWh.
_USUAL_KW, _USUAL_KWH, _USUAL_YEN = 100, 75_000, 5_000_000
_USUAL_DAYS = 100 * DAY
_REMEMBERED = 50_000
_PLAIN_REFERENCE = re.compile(rf"\w[\w/-]{{0,{MAX_REFERENCE - 1}}}", re.ASCII)
_EXPONENT = re.compile(r"\d\.\d+[Ee]\+\d+")


class PastFigures(NamedTuple):
    """What a `PastBill` says, under the names of its fields."""

    month: date
    kwh: int
    total: int
    start_on: date | None
    end_on: date | None
    unpaid: int
    due_on: date | None
    levy: int | None
    peak_kw: Decimal | None


# The column of each of those figures.
COLUMNS = ("month", "kwh", "total", "from", "to", "unpaid", "due_on", "levy", "peak_kw")


class PastRow(NamedTuple):
    """What needs no database is worked out as the row is read, while the server stores the rows before it."""

    line: int
    reference: str
    supply_point: str
    customer: str | None
    figures: PastFigures
    key: str  # Of its reference.
    digest: int
    is_usual: bool  # Its figures are neither wrong nor doubtful.


def _parse_month(text: str) -> date:
    """Also 202412, 2024年12月分, 令和6年12月, and the first of the month, which is what a spreadsheet makes of one."""
    plain = narrow(text).removesuffix("分").removesuffix("度")
    for day in (f"{plain}01" if len(plain) == 6 else plain, f"{plain.removesuffix('月')}/1"):
        with suppress(Refusal):
            if (found := parse_day(day)).day == 1:
                return found
    return parse_month(text)


def _parse_kwh(text: str) -> int:
    """Whole kWh, as a bill has them. 1.234 may be thousands, so it is refused, but 260.000 cannot be."""
    number = parse_decimal(text, units=("kwh",))
    if number.as_tuple().exponent == -3 and 1 <= abs(number) <= _USUAL_KWH // 1000:
        return parse_int(text, units=("kwh",))
    return int(number.to_integral_value(ROUND_HALF_UP))


def parse_kw(text: str) -> Decimal:
    """Cut off at whole watts, which cannot change how it rounds to kW."""
    return Decimal(int(parse_decimal(text, units=("kw",)) * 1000)) / 1000


_PARSERS: dict[str, Callable[[str], Any]] = {
    "customer": parsing.parse_customer_number,
    "month": _parse_month,
    "kwh": _parse_kwh,
    "total": parse_yen,
    "from": parse_day,
    "to": lambda text: parse_day(text) + DAY,
    "unpaid": parse_yen,
    "due_on": parse_day,
    "levy": parse_yen,
    "peak_kw": parse_kw,
}


class PastRowReader:
    """Reads one file's rows. Most cells repeat, so each text is parsed once."""

    def __init__(self, positions: Mapping[str, int], *, today: date) -> None:
        self._today = today
        self._names = [name for name in _PARSERS if name in positions]
        self._cells = itemgetter(*(positions[name] for name in self._names))
        self._known: list[dict[str, Any]] = [{} for _name in self._names]
        # From the values of the columns that it has, and a last None, to those of all the columns.
        self._spread = itemgetter(*(self._names.index(name) if name in positions else -1 for name in _PARSERS))
        self._required = {column.name for column in LAYOUT if column.required}

    def __call__(self, row: Row) -> PastRow:
        if not _PLAIN_REFERENCE.fullmatch(reference := row["reference"]):
            reference = narrow(row.text("reference", limit=MAX_REFERENCE, intact=True))[:MAX_REFERENCE]
            if _EXPONENT.fullmatch(reference):
                raise Refusal("damaged_number", damaged_number(reference).message, place=("reference",))
        point = row.get("supply_point", parsing.parse_supply_point)
        cells = self._cells(row.cells if len(row.cells) >= row.width else row.cells + [""] * row.width)
        try:
            values = [*map(getitem, self._known, cells), None]
        except KeyError:
            values = [*map(partial(self._parse, row), self._names, self._known, cells), None]
        customer, month, kwh, total, start_on, end_on, unpaid, due_on, levy, peak_kw = self._spread(values)
        figures = PastFigures(month, kwh, total, start_on, end_on, unpaid or 0, due_on, levy, peak_kw)
        key, digest = reference_key(reference), hash((point, figures))
        return PastRow(row.line, reference, point, customer, figures, key, digest, self._is_usual(figures))

    def _is_usual(self, figures: PastFigures) -> bool:
        try:
            check_figures(figures, today=self._today)
        except Refusal:
            return False
        return next(figure_doubts(figures, today=self._today), None) is None

    def _parse(self, row: Row, name: str, known: dict[str, Any], cell: str) -> Any:
        if cell in known:
            return known[cell]
        value = (row.get if name in self._required else row.optional)(name, _PARSERS[name])
        if len(known) > _REMEMBERED:
            known.clear()
        if len(cell) < 40:
            known[cell] = value
        return value


def check_figures(figures: PastFigures, *, today: date) -> None:
    month, kwh, total, start_on, end_on, unpaid, due_on, levy, peak_kw = figures
    if max(abs(kwh), abs(total), abs(levy or 0)) >= _MOST:
        column = "kwh" if abs(kwh) >= _MOST else "total" if abs(total) >= _MOST else "levy"
        raise Refusal("invalid_number", _("No bill has a figure this large. Check it."), place=(column,))
    if peak_kw and not 0 < peak_kw < _MOST_KW:
        raise Refusal("invalid_number", _("No bill has such a maximum demand. Give it in kW."), place=("peak_kw",))
    if month > add_months(today, 1):  # A final bill may belong to the month of the next reading.
        message = _("%(month)s has not come yet, so it can have no past bill. Check the year and the month.")
        raise Refusal("invalid_month", message % {"month": format_month(month)}, place=("month",))
    if (start_on is None) != (end_on is None):
        message = _("The period has only one of its ends. Give its first and its last day, or neither.")
        raise Refusal("missing_value", message, place=("to" if start_on else "from",))
    if start_on and end_on and end_on <= start_on:
        raise Refusal("invalid_dates", _("The period ends before it starts. Check both days."), place=("to",))
    if not unpaid:
        return
    if unpaid < 0:
        message = _("What is unpaid cannot be negative. Write 0, and bring the sum over as the customer's credit.")
        raise Refusal("invalid_amount", message, place=("unpaid",))
    if unpaid > total:
        message = _("%(unpaid)s is more than the bill's total of %(total)s. Give only what is unpaid of this bill.")
        values = {"unpaid": format_yen(unpaid), "total": format_yen(total)}
        raise Refusal("invalid_amount", message % values, place=("unpaid",))
    if due_on is None:
        message = _("An unpaid bill needs its due date, from which it is aged and dunned. Fill it in.")
        raise Refusal("missing_value", message, place=("due_on",))


def figure_doubts(figures: PastFigures, *, today: date) -> Iterator[Refusal]:
    month, kwh, total, start_on, end_on, unpaid, due_on, _levy, peak_kw = figures
    if abs(kwh) > _USUAL_KWH or abs(total) > _USUAL_YEN or (peak_kw or 0) > _USUAL_KW:
        column = "kwh" if abs(kwh) > _USUAL_KWH else "total" if abs(total) > _USUAL_YEN else "peak_kw"
        message = _("This is more than a low-voltage supply comes to in a month. Check the figure and its unit.")
        yield Refusal("implausible_figure", message, place=(column,))
    if start_on and end_on:
        if end_on - start_on > _USUAL_DAYS:
            message = _(
                "This covers %(days)s days, and a metering period is about a month. Check the year and the month."
            )
            yield Refusal("implausible_figure", message % {"days": f"{(end_on - start_on).days:,}"}, place=("from",))
        elif not add_months(month, -6) <= end_on <= add_months(month, 3):
            yield _far_from(month, day=end_on - DAY, column="to")
    # An old debt may have been given a new due date, however long ago it was billed.
    if unpaid and due_on and not add_months(month, -1) <= due_on < max(add_months(month, 12), add_months(today, 6)):
        yield _far_from(month, day=due_on, column="due_on")


def _far_from(month: date, *, day: date, column: str) -> Refusal:
    message = _("%(day)s is far from the bill's month, %(month)s. Check the year and the month of both.")
    return Refusal(
        "implausible_figure", message % {"day": format_day(day), "month": format_month(month)}, place=(column,)
    )
