"""The grid operators' usage messages (OCCTO's BP standard): monthly confirmed usage, and one day's half-hours."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import repeat
from pathlib import Path
from typing import IO, NamedTuple, TypeVar
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from kenshin.common.archives import is_zip, open_zip
from kenshin.common.calendar import DAY
from kenshin.common.markup import is_markup, local_name, runs
from kenshin.common.refusal import Refusal
from kenshin.common.text import narrow
from kenshin.common.values import parse_day, quoted
from kenshin.contracts.parsing import parse_supply_point
from kenshin.metering.formats.slots import MAX_KWH, Slots, check_kwh, parse_kwh, parse_wh
from kenshin.metering.models import SLOTS

T = TypeVar("T")
OnRefusal = Callable[[Refusal], None]

MONTHLY, DAILY = "1220", "1120"
KIND = "JP00002"
MAX_DAYS = 400
_NAMES = {
    MONTHLY: re.compile(r"W51220(\d{8})(\d\d)(\d{5})(?!\d)", re.ASCII | re.IGNORECASE),
    DAILY: re.compile(r"W41120(\d{8})\d{4}(\d\d)(\d{4})(?!\d)", re.ASCII | re.IGNORECASE),
}
_CODES = [f"{slot + 1:02}" for slot in range(SLOTS)]
_SLOT_OF = {form: slot for slot, code in enumerate(_CODES) for form in (code, code.lstrip("0"))}
# By apportioning code, the elements that hold the month's total and a half-hour: whole supply, then partial supply.
_OURS = {"1": ("JP06426", "JP06424"), "2": ("JP06427", "JP06425")}


class Edition(NamedTuple):
    """What a message's file name says. The XML itself holds none of it."""

    update_number: int
    dated: date
    split_number: int


class Message(NamedTuple):
    """`names` are those that it came under: the file's, then that inside a zip."""

    names: tuple[str, ...]
    open: Callable[[], IO[bytes]]

    def kind(self) -> str:
        with self.open() as stream:
            code = next(((found[0].text or "").strip() for _parents, found in runs(stream, {KIND})), None)
        if code is None:
            message = _("This XML is not a grid operator's usage message: it has no JP00002. Check the file.")
            raise Refusal("unknown_format", message)
        if code not in _NAMES:
            raise _unsupported(code)
        return code

    def edition(self, kind: str) -> Edition | None:
        for match in filter(None, map(_NAMES[kind].search, self.names)):
            with suppress(Refusal):
                return Edition(int(match[2]), parse_day(match[1]), int(match[3]))
        return None


class PointMonth(NamedTuple):
    """One supply point in a monthly message. `days` has no holes, and is empty if the operator gave no data."""

    supply_point: str
    days: dict[date, Slots]
    kwh: Decimal | None


def is_message(path: Path, head: bytes) -> bool:
    """Whether this is XML, or a zip that has XML and is no workbook."""
    if not is_zip(path):
        return is_markup(head)
    with open_zip(path) as archive:
        if "[Content_Types].xml" in archive.members or "mimetype" in archive.members:
            return False
        return any(is_markup(archive.open(name).read(256)) for name in archive.members)


def messages(path: Path, name: str) -> Iterator[Message]:
    if not is_zip(path):
        yield Message((name,), lambda: path.open("rb"))
        return
    with open_zip(path) as archive:
        names = {member: re.split(r"[/\\]", member)[-1] for member in sorted(archive.members)}
        # What Finder and Explorer add to a folder.
        names = {member: last for member, last in names.items() if not last.startswith((".", "Thumbs.db"))}
        for member, last in names.items():
            if not is_markup(archive.open(member).read(256)):
                message = _("This zip also holds %(name)s, which is not XML. Unpack it, and import each file.")
                raise Refusal("unsupported_file", message % {"name": quoted(last)})
            yield Message((name, last) if len(names) == 1 else (last,), partial(archive.open, member))


def _unsupported(code: str) -> Refusal:
    kinds = {
        "1110": _("a single half-hour"),
        "0110": _("high-voltage usage"),
        "0120": _("high-voltage usage"),
        "1210": _("high-voltage usage"),
        "13": _("a meter exchange"),
        "14": _("an extra reading"),
    }
    message = _(
        "This is message %(code)s (%(kind)s), which is not read. "
        "Import low-voltage monthly confirmed usage (1220) or daily half-hours (1120)."
    )
    kind = kinds.get(code) or kinds.get(code[:2]) or _("of an unknown kind")
    return Refusal("unsupported_message", message % {"code": quoted(code), "kind": kind})


def check_kind(elements: list[Element], kind: str) -> None:
    if any((element.text or "").strip() != kind for element in elements):
        raise mixed()


def mixed() -> Refusal:
    return Refusal("mixed_messages", _("This file joins messages of different kinds or days. Import each on its own."))


class _Remembered(dict[str | None, int | None]):
    """The Wh that each text stands for. A few thousand texts make up nearly every file."""

    def __missing__(self, text: str | None) -> int | None:
        wh = parse_wh(text) if text and text.strip() else None
        if len(self) < 100_000 and len(text or "") < 32:
            self[text] = wh
        return wh


wh_of = _Remembered().__getitem__


def drop_namespaces(elements: list[Element]) -> None:
    for element in elements:
        for part in element.iter():
            if "}" in part.tag:
                part.tag = local_name(part.tag)


def texts(elements: list[Element], name: str) -> list[str | None]:
    """The text of each element's child of this name."""
    return list(map(Element.findtext, elements, repeat(name)))


def value_of(text: str | None, name: str, parse: Callable[[str], T]) -> T:
    """An element that must be there, parsed so that a refusal names it."""
    if not text or not text.strip():
        message = _("This element is missing or empty. Ask the grid operator to send the data again.")
        raise Refusal("missing_value", message, place=(name,))
    try:
        return parse(text.strip())
    except Refusal as refusal:
        raise Refusal(refusal.code, refusal.message, place=(name,)) from None


def parse_slot(text: str) -> int:
    return _coded(_SLOT_OF, text)


def _coded(meanings: dict[str, T], text: str) -> T:
    if (code := narrow(text)) not in meanings:
        message = _("%(value)s is not a known code here. Ask the grid operator what it means.")
        raise Refusal("invalid_value", message % {"value": quoted(text)})
    return meanings[code]


def within(refusal: Refusal, *place: object) -> Refusal:
    """XML may be one long line, so a supply point and a day say where the fault is."""
    return Refusal(refusal.code, refusal.message, place=(*map(str, place), *refusal.place))


def given_twice() -> Refusal:
    message = _("This is given twice, with different usage. Ask the grid operator to send the data again.")
    return Refusal("conflicting_usage", message)


def read_monthly(stream: IO[bytes], *, on_refusal: OnRefusal) -> Iterator[PointMonth]:
    """A supply point with any fault is refused whole, and the others are read."""
    for _parents, elements in runs(stream, {KIND, "JPMR00010"}):
        if local_name(elements[0].tag) == KIND:
            check_kind(elements, MONTHLY)
            continue
        drop_namespaces(elements)
        for element in elements:
            number = ""
            try:
                number = value_of(element.findtext("JP06400"), "JP06400", parse_supply_point)
                yield _month(number, element)
            except Refusal as refusal:
                on_refusal(within(refusal, number) if number else refusal)


def _month(number: str, element: Element) -> PointMonth:
    if not value_of(element.findtext("JP06405"), "JP06405", partial(_coded, {"0": True, "1": False})):
        return PointMonth(number, {}, None)
    total, half_hour = value_of(element.findtext("JP06404"), "JP06404", partial(_coded, _OURS))
    days: dict[date, Slots] = {}
    for row in element.iterfind("JPM00013/JPMR00013"):
        day = value_of(row.findtext("JP06423"), "JP06423", parse_day)
        try:
            slots = _slots([one for rows in row.findall("JPM00014") for one in rows.findall("JPMR00014")], half_hour)
            if days.setdefault(day, slots) != slots:
                raise given_twice()
        except Refusal as refusal:
            raise within(refusal, day) from None
    if not days or (length := (max(days) - min(days)).days + 1) > MAX_DAYS:
        message = _("This gives no days, or days more than a year apart. Enter the reading by hand.")
        raise Refusal("invalid_dates", message, place=("JP06423",))
    if length > len(days):
        days = {day: days.get(day) or [None] * SLOTS for day in (min(days) + DAY * n for n in range(length))}
    text = (element.findtext(total) or "").strip()
    return PointMonth(number, days, value_of(text, total, _total) if text else None)


def _total(text: str) -> Decimal:
    check_kwh(kwh := parse_kwh(text), decimals=6, below=MAX_KWH)
    return kwh


def _slots(rows: list[Element], name: str) -> Slots:
    codes = texts(rows, "JP06219")
    try:
        values = list(map(wh_of, texts(rows, name)))
    except Refusal as refusal:
        raise Refusal(refusal.code, refusal.message, place=(name,)) from None
    if codes == _CODES:
        return values
    found: dict[int, int | None] = {}
    for code, wh in zip(codes, values, strict=True):
        slot = _SLOT_OF[code] if code in _SLOT_OF else value_of(code, "JP06219", parse_slot)
        if found.setdefault(slot, wh) != wh:
            raise given_twice()
    return list(map(found.get, range(SLOTS)))
