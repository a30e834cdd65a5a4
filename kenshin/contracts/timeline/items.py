"""The difference between two courses of a contract, as items to store; and those items in words."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple, NotRequired, TypedDict

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from kenshin.common.text import bracketed, format_day, format_yen
from kenshin.contracts.models import BankAccount, Change, PaymentMethod
from kenshin.contracts.sizes import size_change_label, size_in_text, size_text, size_text_in_words
from kenshin.contracts.timeline.values import Course
from kenshin.tariffs.queries import Catalog

_COLLECTION = ("payment", "paper", "together")
_LABELS = {
    "plan": gettext_lazy("Plan"),
    "amperes": gettext_lazy("Contract current"),
    "payment": gettext_lazy("Payment method"),
    "awaited_payment": gettext_lazy("Payment method waiting to be set up"),
    "paper": gettext_lazy("Paper slip"),
    "together": gettext_lazy("Combined billing"),
    "gas": gettext_lazy("Gas plan at the premises"),
    "forwarding": gettext_lazy("Post to the new address"),
    "metering_day": gettext_lazy("Metering day"),
    "reading": gettext_lazy("Day of the meter reading"),
    "supply_point": gettext_lazy("Supply point number"),
    "start_on": gettext_lazy("First day of supply"),
    "end_on": gettext_lazy("First day without supply"),
}


class Item(TypedDict):
    """One thing that differs from the day `on`. `code` names the option or the kind of change, where there is one.

    An item about another change, which is `moved` or `withdrawn`, has that change's `value`, and its days.
    """

    field: str
    code: str
    on: str
    old: Any
    new: Any
    value: NotRequired[dict[str, Any]]


class ChangedItem(NamedTuple):
    label: str
    old: str
    new: str
    on: date


def item(field: str, on: date, old: object, new: object, *, code: str = "") -> Item:
    old, new = (value.isoformat() if isinstance(value, date) else value for value in (old, new))
    return Item(field=field, code=code, on=on.isoformat(), old=old, new=new)


def dependant_item(change: Change, *, old: date, new: date | None) -> Item:
    """That a change moves to another day along with this step or, without a `new` day, is withdrawn with it."""
    found = item("moved" if new else "withdrawn", new or old, old, new, code=change.kind)
    found["value"] = change.value
    return found


def differences(before: Course, after: Course, *, opening: Collection[int] = ()) -> list[Item]:
    """`opening` has the ids of the changes that formed the contract, which the customer never saw as scheduled."""
    found = [*_dates(before, after), *map(_in_amperes, _terms(before, after)), *_sequels(before, after, opening)]
    return sorted(found, key=lambda one: one["on"])


def first_day_priced_anew(before: Course, after: Course, *, since: date) -> date | None:
    """The first day from `since` on that the two courses would bill differently."""
    days = {day for course in (before, after) for day in (course.end_on or since, *dict(course.steps))}
    differing = (day for day in sorted({since, *days}) if before.priced_by(day) != after.priced_by(day))
    return next((day for day in differing if day >= since), None)


def _dates(before: Course, after: Course) -> Iterator[Item]:
    for field in ("start_on", "end_on"):
        if (old := getattr(before, field)) != (new := getattr(after, field)):
            yield item(field, min(filter(None, [old, new])), old, new)


def _values(course: Course, day: date) -> dict[tuple[str, str], object]:
    state = course.state_on(day)
    return {
        ("plan", ""): state.plan_id,
        ("size", ""): size_text(course.size_on(day), unit=course.size_unit_on(day)),
        **{("option", code): True for code in state.options},
        ("payment", ""): [state.payment_method, state.bank_account_id],
        **{(field, ""): getattr(state, field) for field in ("paper", "together", "gas")},
    }


def _terms(before: Course, after: Course) -> Iterator[Item]:
    if not all(course.is_supplied_on(course.start_on) for course in (before, after)):
        return  # A contract that is called off has no bill, so not even the way of paying matters.
    reported: dict[tuple[str, str], object] = {}
    earlier_olds: dict[tuple[str, str], object] = {}
    for day in sorted({day for day, _state in before.steps + after.steps}):
        olds, news = _values(before, day), _values(after, day)
        supplied = after.is_supplied_on(day) and before.is_supplied_on(max(day, before.start_on))
        differing: dict[tuple[str, str], object] = {}
        for field, code in olds | news | reported:
            old, new = olds.get((field, code), False), news.get((field, code), False)
            if old != new and (supplied or field in _COLLECTION):
                differing[field, code] = new
                if reported.get((field, code)) != new:
                    yield item(field, day, old, new, code=code)
            elif supplied and (field, code) in reported and old == earlier_olds.get((field, code), False):
                yield item(field, day, reported[field, code], new, code=code)  # It was put off until this day.
        reported, earlier_olds = differing, olds


def _in_amperes(one: Item) -> Item:
    """A change from one current to another is the field `amperes`, with numbers."""
    if one["field"] == "size" and all(amperes := [size_in_text(text)[0].amperes for text in (one["old"], one["new"])]):
        return item("amperes", date.fromisoformat(one["on"]), *amperes)
    return one


def _sequels(before: Course, after: Course, opening: Collection[int]) -> Iterator[Item]:
    """Fees that arise or fall away, and scheduled changes that the end of supply overtakes or lets through again."""
    for key, fee in sorted((before.fees | after.fees).items()):
        old, new = (course.fees[key].amount if key in course.fees else 0 for course in (before, after))
        if old != new:
            yield item("fee", fee.charge_from, old, new, code=key[1])
    if before.end_on != after.end_on:
        for id_ in sorted(before.lapsed.keys() ^ after.lapsed.keys()):
            change = before.lapsed.get(id_) or after.lapsed[id_]
            if id_ in opening or change.kind in Change.FINAL:
                continue
            day = change.effective_on or change.received_on
            found = item("scheduled", day, id_ in after.lapsed, id_ in before.lapsed, code=change.kind)
            if "size" in change.value:
                found["value"] = change.value
            yield found


def describe_items(items: Sequence[Item], catalog: Catalog) -> list[ChangedItem]:
    """Stored items in the active language."""
    return [
        ChangedItem(
            _label(one, catalog),
            _words(one["field"], one["old"], catalog),
            _words(one["field"], one["new"], catalog),
            date.fromisoformat(one["on"]),
        )
        for one in items
    ]


def dependant_sentence(one: Item, catalog: Catalog) -> str:
    """An item that `dependant_item` made, in the active language."""
    [words] = describe_items([one], catalog)
    if one["field"] == "moved":
        return _('"%(label)s" moves from %(old)s to %(new)s.') % words._asdict()
    return _('"%(label)s", arranged for %(old)s, is withdrawn with this.') % {
        "label": words.label,
        "old": format_day(words.on),
    }


def forwarding_sentence(one: Item) -> str:
    if not one["new"]:
        return _("Post goes to the same address as before.")
    return _("From %(day)s, post goes to the new address.") % {"day": format_day(date.fromisoformat(one["on"]))}


def describe_change(change: Change, catalog: Catalog) -> str:
    """A change's kind with what it is to, such as "Change the contract current: 50 A"."""
    match change.value:
        case {"plan_id": plan_id}:
            target = f"{catalog.plans[plan_id]} {change.size.words.en if change.size else ''}".rstrip()
        case _sized if change.size:
            target = change.size.words.en
        case {"option": code}:
            target = str(catalog.options.get(code, code))
        case {"payment_method": method}:
            target = str(PaymentMethod(method).label)
        case {"paper": flag} | {"together": flag} | {"gas": flag}:
            target = _words("paper", flag, catalog)
        case _other:
            return str(change)
    return _("%(change)s: %(target)s") % {"change": change, "target": target}


def _label(one: Item, catalog: Catalog) -> str:
    option = catalog.options.get(one["code"], one["code"])
    match one["field"]:
        case "option":
            return str(option)
        case "fee":
            return _("Mid-term fee for %(option)s") % {"option": option}
        case "scheduled":
            return _("Scheduled change (%(change)s)") % {"change": Change(kind=one["code"], value=one.get("value", {}))}
        case "moved" | "withdrawn":
            return describe_change(Change(kind=one["code"], value=one["value"]), catalog)
        case "size":
            return size_change_label(one["old"], one["new"])
        case field:
            return str(_LABELS[field])


def _words(field: str, value: Any, catalog: Catalog) -> str:
    if value is None:
        return pgettext("dependent change", "Withdrawn") if field == "withdrawn" else "—"
    match field:
        case "plan":
            return str(catalog.plans[value])
        case "amperes":
            return f"{value} A"
        case "size":
            return size_text_in_words(value)
        case "metering_day":
            return _("Day %(number)s of the month") % {"number": value}
        case "supply_point":
            return str(value)
        case "fee":
            return format_yen(value)
        case "start_on" | "end_on" | "moved" | "reading":
            return format_day(date.fromisoformat(value))
        case "withdrawn":
            return pgettext("dependent change", "Scheduled")
        case "payment" | "awaited_payment":
            method, account = PaymentMethod(value[0]).label, value[1] and BankAccount.objects.get(pk=value[1])
            return f"{method}{bracketed(account)}" if account else str(method)
        case _flag:
            return _("With") if value else _("Without")
