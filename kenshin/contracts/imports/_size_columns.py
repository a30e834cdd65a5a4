"""The columns that a contract's size may be in. A book often has one for each unit, with the others left empty."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row
from kenshin.common.tables._cells import is_placeholder
from kenshin.common.tables.header import Header
from kenshin.contracts.sizes import read_size, split_size
from kenshin.tariffs.models import Plan
from kenshin.tariffs.rating.sizes import CHOICES, Size

SIZE_COLUMNS = (
    Column("amperes", ("size", "契約サイズ", "契約電流", "アンペア", "契約アンペア", "アンペア数"), required=False),
    Column("capacity", ("契約容量",), required=False),
    Column("contract_power", ("契約電力",), required=False),
    Column("kva", ("契約容量(kVA)", "契約容量kVA", "size(kVA)"), required=False),
    Column("kw", ("契約電力(kW)", "契約電力kW", "size(kW)"), required=False),
)
_NAMES = tuple(column.name for column in SIZE_COLUMNS)
# The columns to look in, by a plan's unit. Its own come first.
_ORDER = {"kva": ("kva", "capacity", *_NAMES), "kw": ("kw", "contract_power", *_NAMES)}


def check_size_column(header: Header, *, plans: Iterable[Plan]) -> None:
    """Where every plan takes a size, a file of contracts with no column for it is refused whole."""
    if header.positions.keys().isdisjoint(_NAMES) and all(plan.size in CHOICES for plan in plans):
        raise _no_size_column(line=header.line)


def _no_size_column(*, line: int | None = None) -> Refusal:
    message = _("The header lacks these columns: %(columns)s. Add them, or check that this is the right file.")
    return Refusal("missing_column", message % {"columns": "amperes"}, line=line)


def size_cell(row: Row, *, unit: str) -> tuple[str, str]:
    """The column that has the size, and its text with any unit that the heading gives. The text may be empty."""
    for column in _ORDER.get(unit, _NAMES):
        if (text := row[column]) and not is_placeholder(text):
            number, written = split_size(text)
            if number != 0:
                return column, f"{text}{column}" if column in _ORDER and not written else text
    column = next((name for name in _NAMES if name in row.positions), "amperes")
    return column, "" if is_placeholder(row[column]) else row[column]


def size_of_row(row: Row, *, unit: str) -> Size:
    column, text = size_cell(row, unit=unit)
    if unit == "amperes" and column not in row.positions:
        raise _no_size_column()
    if unit == "amperes" and not row[column]:
        raise Refusal("missing_value", _("This cell is empty. Fill it in."), place=(column,))
    try:
        return read_size(text, unit=unit)
    except Refusal as refusal:
        place = refusal.place if column == "amperes" else (column,)  # That column also goes by `size`.
        raise Refusal(refusal.code, refusal.message, place=place) from None
