"""A tree of form fields made from a `Key`. It reads what was typed into the form in which a version stores it.

A field is named by its path, such as `bands_0_price`. A table or a list has a hidden field of its own, which holds the
refusals that concern all of it and marks a row as present.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

from django import forms
from django.utils.translation import gettext as _

from kenshin.common.refusal import Place, Refusal
from kenshin.common.text import in_language
from kenshin.console.tariffs._rows import GROUP, field_name, items_of, posted_rows
from kenshin.contracts.parsing import message_for_typed
from kenshin.tariffs.catalog.document import Node
from kenshin.tariffs.catalog.keys import read_key, without_defaults
from kenshin.tariffs.rating.keys import (
    NAME_KEYS,
    ByNameKey,
    ChoiceKey,
    FlagKey,
    Key,
    ListKey,
    NumberKey,
    TableKey,
    TextKey,
)

SPARE_TIERS = 2  # A list has this many more rows than it shows, for a program that fills in the form.


class FormFault(NamedTuple):
    control: "Control"
    message: str


@dataclass(frozen=True, kw_only=True)
class ControlPlace:
    """Where a control sits. `above` names the rows and tables around it, for messages that are shown elsewhere."""

    form: forms.BaseForm
    size_unit: str
    path: Place = ()
    above: tuple[str, ...] = ()

    def inside(self, part: str | int, *above: str) -> "ControlPlace":
        return replace(self, path=(*self.path, part), above=(*self.above, *above))


class Control:
    template: ClassVar[str]

    def __init__(self, key: Key, where: ControlPlace, field: forms.Field | None = None) -> None:
        self.key, self.where = key, where
        self.label = in_language(*key.label)
        self.help = in_language(*key.help) if key.help else ""
        self.id = field_name(where.path)
        self.name = self.id if field else self.id + GROUP
        field = field or forms.CharField(widget=forms.HiddenInput)
        field.required, field.help_text = False, self.help
        field.label = " / ".join(dict.fromkeys([*where.above, self.label]))
        where.form.fields[self.name] = field

    @property
    def field(self) -> forms.BoundField:
        return self.where.form[self.name]

    @property
    def children(self) -> list["Control"]:
        return []

    @property
    def is_blank(self) -> bool:
        return all(child.is_blank for child in self.children)

    @property
    def has_errors(self) -> bool:
        return bool(self.field.errors) or any(child.has_errors for child in self.children)

    def read(self, faults: list[FormFault]) -> Any:
        """What to store. Whatever cannot be read is left out, and added to `faults`."""
        raise NotImplementedError

    def at(self, place: Place) -> "Control":
        """The innermost control on the way to a place in what was read."""
        return self


class InputControl(Control):
    """One value, or a list of short ones: boxes to tick for choices, and otherwise text with commas between."""

    template = "console/tariffs/controls/input.html"

    def __init__(self, key: Key, where: ControlPlace, stored: Any) -> None:
        self.stored, self.each = stored, key.each if isinstance(key, ListKey) else key
        super().__init__(key, where, _field_for(key, stored))

    @property
    def width(self) -> str:
        if isinstance(self.key, NumberKey):
            return "t-figure"
        is_whole = isinstance(self.key, FlagKey) or (isinstance(self.key, ListKey) and isinstance(self.each, ChoiceKey))
        return "t-whole" if is_whole else "t-long" if isinstance(self.key, ListKey) else ""

    @property
    def typed(self) -> Any:
        value = self.field.value()
        if isinstance(self.key, FlagKey):
            return str(value) != "False" if self.key.default else bool(value)
        if not isinstance(self.key, ListKey):
            return "" if value is None else str(value).strip()
        if isinstance(self.each, TextKey):
            return items_of(value or "")
        # Their order can be that of a bill's lines, so those that stay keep their place.
        ticked, stored = value or [], self.stored or []
        return [each for each in stored if each in ticked] + [each for each in ticked if each not in stored]

    @property
    def is_blank(self) -> bool:
        return self.typed in ("", [], getattr(self.key, "default", None))

    def read(self, faults: list[FormFault]) -> Any:
        if self.typed == "":
            return None
        try:
            return read_key(Node(self.typed), self.key)
        except Refusal as refusal:
            is_figure = isinstance(self.key, NumberKey)
            faults.append(FormFault(self, message_for_typed(refusal, self.typed) if is_figure else refusal.message))
            return None


class TableControl(Control):
    template = "console/tariffs/controls/table.html"

    def __init__(self, key: TableKey, where: ControlPlace, stored: Mapping[str, Any] | None) -> None:
        super().__init__(key, where)
        self.keys = {name: each for name, each in key.keys.items() if not each.sizes or where.size_unit in each.sizes}
        above = [self.label] if where.path and isinstance(where.path[-1], str) else []
        self.parts = {
            name: control_for(each, where.inside(name, *above), (stored or {}).get(name))
            for name, each in self.keys.items()
        }

    @property
    def children(self) -> list[Control]:
        return list(self.parts.values())

    def read(self, faults: list[FormFault]) -> dict[str, Any]:
        values = {}
        for name, part in self.parts.items():
            if not part.is_blank:
                values[name] = part.read(faults)
            elif part.key.required and not self.is_blank:
                faults.append(FormFault(part, _("This is empty. Fill it in.")))
        return without_defaults({name: value for name, value in values.items() if value is not None}, self.keys)

    def at(self, place: Place) -> Control:
        return self.parts[str(place[0])].at(place[1:]) if place and place[0] in self.parts else self


class RowsControl(Control):
    """A blank row is left out. Rows that are stored but were not posted have fields too, to guard a stale save."""

    template = "console/tariffs/controls/rows.html"

    def __init__(self, key: ListKey, where: ControlPlace, stored: list[Any] | None) -> None:
        super().__init__(key, where)
        values, is_outermost = dict(enumerate(stored or [])), len(where.path) == 1
        self.row_label = in_language(*key.each.label)
        opening = range(max(len(values), is_outermost))
        self._present = posted_rows(where.form.data, self.id) if where.form.is_bound else list(opening)
        self._rows = {
            index: control_for(key.each, where.inside(index, f"{self.row_label} {index + 1}"), values.get(index))
            for index in sorted({*range(len(opening) + SPARE_TIERS * is_outermost), *self._present})
        }

    @property
    def children(self) -> list[Control]:
        return list(self._rows.values())

    @property
    def shown(self) -> list[tuple[int, Control]]:
        return [(index, row) for index, row in self._rows.items() if index in self._present or not row.is_blank]

    @property
    def filled(self) -> list[Control]:
        return [row for row in self.children if not row.is_blank]

    def read(self, faults: list[FormFault]) -> Any:
        return [row.read(faults) for row in self.filled]

    def at(self, place: Place) -> Control:
        with suppress(IndexError, TypeError):
            return self.filled[place[0]].at(place[1:])  # type: ignore[index]
        return self


class NamedRowsControl(RowsControl):
    def __init__(self, key: ByNameKey, where: ControlPlace, stored: Mapping[str, Any] | None) -> None:
        row = TableKey(label=key.label, keys={"name": NAME_KEYS["name"], "value": replace(key.each, required=True)})
        rows = [{"name": name, "value": value} for name, value in (stored or {}).items()]
        super().__init__(ListKey(label=key.label, help=key.help, each=row), where, rows)

    def read(self, faults: list[FormFault]) -> dict[str, Any]:
        found = {}
        for row, values in zip(self.filled, super().read(faults), strict=True):
            if values.get("name") in found:
                faults.append(FormFault(row.at(("name",)), _("Another row has this name. Give each its own.")))
            elif values.keys() == {"name", "value"}:
                found[values["name"]] = values["value"]
        return found

    def at(self, place: Place) -> Control:
        named = (row for row in self.filled if row.at(("name",)).read([]) in place[:1])
        return next((row.at(("value", *place[1:])) for row in named), self)


def control_for(key: Key, where: ControlPlace, stored: Any) -> Control:
    match key:
        case TableKey():
            return TableControl(key, where, stored)
        case ByNameKey():
            return NamedRowsControl(key, where, stored)
        case ListKey() if not (isinstance(key.each, ChoiceKey) or getattr(key.each, "tidy", None)):
            return RowsControl(key, where, stored)
    return InputControl(key, where, stored)


def _field_for(key: Key, stored: Any) -> forms.Field:
    match key:
        case NumberKey():
            return forms.CharField(initial=stored, widget=forms.TextInput({"inputmode": "decimal"}))
        case FlagKey(default=True):  # An unticked box posts nothing, which must not read as turning it off.
            return forms.ChoiceField(initial=str(stored is not False), choices=[("True", _("Yes")), ("False", _("No"))])
        case FlagKey():
            return forms.BooleanField(initial=stored)
        case ChoiceKey():
            choices = sorted(_choices(key), key=lambda choice: choice[0] != key.default)
            blank = [] if key.default else [("", "—")]
            return forms.ChoiceField(initial=stored or key.default, choices=blank + choices)
        case ListKey(each=ChoiceKey() as each):
            boxes = forms.CheckboxSelectMultiple
            return forms.MultipleChoiceField(initial=stored or [], choices=list(_choices(each)), widget=boxes)
        case ListKey(each=TextKey() as each):
            return _field_for(each, ", ".join(stored or ()))
        case TextKey():
            hints = {"placeholder": key.example and _("e.g. %(example)s") % {"example": key.example}}
            hints["list"] = key.names_from and f"names-{key.names_from}"
            return forms.CharField(initial=stored, widget=forms.TextInput({k: v for k, v in hints.items() if v}))
    raise TypeError(key)


def _choices(key: ChoiceKey) -> Iterator[tuple[str, str]]:
    for value, words in key.choices.items():
        label = in_language(*words)
        yield value, label[:1].upper() + label[1:]
