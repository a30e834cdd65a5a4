"""Saying once what the columns of another system's file hold, and changing or removing that later."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import multimode
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.billing.comparing.operations import compare_file
from kenshin.billing.comparing.tasks import share_comparison
from kenshin.common.broker import wake
from kenshin.common.models import ColumnMapping
from kenshin.common.tables import mappings
from kenshin.common.tables._following import saved_mappings
from kenshin.common.tables.header import Header, Numbered, find_header
from kenshin.common.tables.mappings import Mappable
from kenshin.common.tables.rows import Row
from kenshin.common.text import compact, listed
from kenshin.common.uploads import spooled
from kenshin.console.base import OperationPage, Page
from kenshin.console.imports._code_fields import CodeFields
from kenshin.console.registry import Link, route
from kenshin.contracts.confirming import Data
from kenshin.contracts.consequences import Consequence
from kenshin.intake import operations
from kenshin.intake._outcomes import codes_in
from kenshin.intake.kinds import BILLS_TO_COMPARE, MAPPABLES, permissions_to_read_rows
from kenshin.intake.models import Import
from kenshin.intake.queries import REASON_COLUMNS

VIEW, CHANGE = "common.view_columnmapping", "common.change_columnmapping"
TITLE = gettext_lazy("Column mappings")
ROWS_SHOWN, EXAMPLES = 6, 3


def mappables_for(user: Any) -> list[Mappable]:
    """The tables that this person may map. Mapping shows a file's rows, and decides how they are imported."""
    if not user.has_perms([CHANGE, "console.unmask_accounts"]):
        return []
    return [table for table, kind in MAPPABLES.values() if user.has_perms(permissions_to_read_rows(kind))]


def _imports() -> Link:
    return Link(_("Imports"), reverse("admin:imports"))


@route("imports/mappings/", name="column_mappings")
class ColumnMappings(Page):
    permission = VIEW
    title = TITLE
    template_name = "console/imports/mappings.html"

    def crumbs(self) -> list[Link]:
        return [_imports()]

    def context(self) -> dict[str, Any]:
        allowed = mappables_for(self.request.user)
        saved = [(one, MAPPABLES[one.table][0]) for one in ColumnMapping.objects.order_by("name", "pk")]
        return {"mappings": [(one, table, table in allowed) for one, table in saved]}


class _MappingForm(OperationPage):
    """A choice for each of the file's columns, and the file's own words for each of our codes."""

    permission = CHANGE
    template_name = "console/imports/mapping.html"
    table: Mappable
    headings: list[str]
    mapping: ColumnMapping | None

    def sample(self) -> Sequence[Numbered]:
        return []

    def positions(self) -> Mapping[str, int]:
        return self.mapping.positions if self.mapping else {}

    def codes_found(self) -> Mapping[str, Sequence[str]]:
        return {}

    @cached_property
    def code_fields(self) -> CodeFields:
        return CodeFields(
            self.table,
            found=self.codes_found(),
            saved=self.mapping.codes if self.mapping and self.table.own_layout else {},
            only_unknown=mappings.has_our_headings(self.table, self.headings, self.positions()),
        )

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        form, unknown, known = context["form"], self.code_fields.unknown, self.code_fields.known
        columns = [name for name in form.fields if name not in {"name", *unknown, *known}]
        needed = [str(self.table.columns[column.name]) for column in self.table.own_layout if column.required]
        groups = [
            ("", "", ["name"]),
            (_("Codes that are not known"), _("Rows that have one are refused until it has a meaning."), unknown),
            (_("Columns"), _("Needed: %(columns)s") % {"columns": listed(needed[:12])} if needed else "", columns),
            (_("Other codes"), _("Check that each means the same in both systems."), known),
        ]
        return context | {"groups": [(*words, [form[name] for name in names]) for *words, names in groups if names]}

    def fields(self) -> dict[str, forms.Field]:
        name = forms.CharField(
            label=_("Name of this mapping"),
            max_length=100,
            initial=self.mapping and self.mapping.name,
            help_text=_("The name of the other system or of the bank, for example."),
        )
        fields: dict[str, forms.Field] = {"name": name}
        meanings = {at: column for column, at in self.positions().items()}
        for at, heading in enumerate(self.headings):
            if not heading and any(self.headings) and at < len(REASON_COLUMNS):
                continue
            values = dict.fromkeys(cells[at][:30] for _line, cells in self.sample() if at < len(cells) and cells[at])
            fields[f"column_{at}"] = forms.ChoiceField(
                label=mappings.column_name(self.headings, at),
                choices=[("", _("Not used")), *self.table.columns.items()],
                required=False,
                initial=meanings.get(at),
                help_text=" / ".join(list(values)[:EXAMPLES]),
            )
        for column, codes in self.table.codes.items():
            saved = self.mapping.codes.get(column, {}) if self.mapping else {}
            for turn, (code, label) in enumerate(codes.items()):
                fields[f"{column}_{turn}"] = forms.CharField(
                    label=_("What the file writes for “%(meaning)s”") % {"meaning": label},
                    max_length=200,
                    required=False,
                    initial=", ".join(own for own, ours in saved.items() if ours == code),
                    help_text=_("Only if its “%(column)s” column has codes of its own. Put commas between several.")
                    % {"column": self.table.columns[column]},
                )
        return fields | self.code_fields.unknown | self.code_fields.known

    def save(self, data: Data) -> None:
        codes = {
            column: {code: _listed(data[f"{column}_{turn}"]) for turn, code in enumerate(values)}
            for column, values in self.table.codes.items()
        }
        meanings = {at: column for at in range(len(self.headings)) if (column := data.get(f"column_{at}"))}
        mappings.save_mapping(
            replace(self.table, codes={**self.table.codes, **self.code_fields.choices}),
            name=data["name"],
            headings=self.headings,
            meanings=meanings,
            codes=codes | self.code_fields.chosen(data),
            sample=self.sample(),
        )


def _listed(text: str) -> list[str]:
    return [word.strip() for word in re.split("[,，、]", text) if word.strip()]


@route("imports/<int:pk>/columns/", name="import_map")
class MapColumns(_MappingForm):
    title = gettext_lazy("Map its columns")
    intro = gettext_lazy("Say what each column holds. Every later file with these headings is read the same way.")
    submit_label = gettext_lazy("Save the mapping")
    template_name = "console/imports/map.html"
    done_message = ""

    @cached_property
    def file(self) -> Import:
        file = get_object_or_404(Import, pk=self.kwargs["pk"])
        if not file.top_rows:
            raise Http404
        if file.kind and not self.request.user.has_perms(permissions_to_read_rows(file.kind)):
            raise PermissionDenied
        return file

    @cached_property
    def table(self) -> Mappable:  # type: ignore[override]
        if not (allowed := mappables_for(self.request.user)):
            raise PermissionDenied
        asked = [table for table in allowed if table.code == self.request.GET.get("table")]
        return asked[0] if asked else max(allowed, key=self._likeness)

    def _likeness(self, table: Mappable) -> tuple[bool, bool, int]:
        """A file with no supply point or customer in sight is most likely a bank's."""
        rows = self.file.top_rows
        headings = dict(rows).get(mappings.likely_header_line(rows) or 0, [])
        columns = _suggested(table, headings, rows).keys()
        likeness = 2 * len(columns) * bool(columns & {"supply_point", "customer"}) if table.own_layout else 1
        return MAPPABLES[table.code][1] == self.file.kind, bool(_header_of(table, rows)), likeness

    @cached_property
    def found(self) -> Header | None:
        """The header with which the file is read now, if it is."""
        return _header_of(self.table, self.file.top_rows)

    @cached_property
    def line(self) -> int:
        """That of the headings; 0 if there are none."""
        lines = {str(line): line for line, _cells in self.file.top_rows} | {"0": 0}
        if (chosen := self.request.GET.get("line")) in lines:
            return int(lines[chosen])
        if self.found:
            return 0 if self.found.absent else self.found.line
        return mappings.likely_header_line(self.file.top_rows) or 0

    @cached_property
    def headings(self) -> list[str]:  # type: ignore[override]
        rows = dict(self.file.top_rows)
        if not self.line:
            return [""] * max(multimode(map(len, rows.values())))
        # Without these two, a file of refused rows has the mapping of the file that they came from.
        return ["" if heading in REASON_COLUMNS else heading for heading in rows[self.line]]

    @cached_property
    def mapping(self) -> ColumnMapping | None:  # type: ignore[override]
        return mappings.mapping_of(self.headings, self.table)

    def sample(self) -> Sequence[Numbered]:
        return [(line, cells) for line, cells in self.file.top_rows if line > self.line]

    def positions(self) -> Mapping[str, int]:
        if self.found and self.line == (0 if self.found.absent else self.found.line):
            return dict(self.found.positions)
        return super().positions() or _suggested(self.table, self.headings, self.sample())

    def codes_found(self) -> Mapping[str, Sequence[str]]:
        """Those of the whole file once it has been read, and until then those of its first rows."""
        if self.file.codes_found and MAPPABLES[self.table.code][1] == self.file.kind:
            return dict(self.file.codes_found)
        positions = dict(self.positions())
        rows = [Row(line, cells, positions, len(self.headings)) for line, cells in self.sample()]
        return {name: [code for row in rows for code in codes_in(row[name], column=name)] for name in positions}

    def crumbs(self) -> list[Link]:
        return [_imports(), Link(self.file.name, reverse("admin:import", args=[self.file.pk]))]

    def context(self) -> dict[str, Any]:
        above = sum(line <= self.line for line, _cells in self.file.top_rows)
        rows = self.file.top_rows[: above + ROWS_SHOWN if self.line else ROWS_SHOWN * 3]
        width = max(len(cells) for _line, cells in rows)
        padded = [(line, [*cells, *[""] * (width - len(cells))]) for line, cells in rows]
        return {"rows": padded, "tables": mappables_for(self.request.user)}

    def perform(self, form: Any) -> str:
        self.save(form.cleaned_data)
        if self.table is BILLS_TO_COMPARE:
            return self._compare()
        kind, user = MAPPABLES[self.table.code][1], self.request.user
        again = self.file if operations.preview_again(file=self.file, kind=kind) else None
        # A bank's statement is read whole, since its rows are told apart by their order and balances.
        if not again and kind == self.file.kind and self.table.own_layout and isinstance(user, User):
            again = operations.preview_refused_rows(file=self.file, user=user)
        if again:
            messages.success(self.request, _("The mapping is saved. Check the preview before you import."))
            return reverse("admin:import", args=[again.pk])
        messages.success(self.request, _("The mapping is saved. Send the file again."))
        return reverse("admin:import_upload")

    def _compare(self) -> str:
        if self.file.state not in Import.UNDECIDED or not self.request.user.has_perm("billing.add_billcomparison"):
            messages.success(self.request, _("The mapping is saved. Send the file again."))
            return reverse("admin:comparison")
        pieces = self.file.pieces.order_by("pk").values_list("data", flat=True)
        with spooled(pieces.iterator(chunk_size=4)) as path:
            compare_file(path, name=self.file.name, by=self.by, today=self.today)
        operations.discard(file=self.file)
        wake(share_comparison.name)
        return reverse("admin:comparison")


def _header_of(table: Mappable, rows: Sequence[Numbered]) -> Header | None:
    if not table.own_layout:
        return table.find(rows)
    header = find_header(rows, [table.own_layout], mapped=saved_mappings([table.own_layout]))
    return header if header.mapping or (not header.missing and len(header.positions) > 1) else None


def _suggested(table: Mappable, headings: Sequence[str], rows: Sequence[Numbered]) -> dict[str, int]:
    """What the headings suggest. A supply point number is also known by its 22 digits."""
    points = (at for _line, cells in rows for at, cell in enumerate(cells) if re.fullmatch(r"'?\d{22}", compact(cell)))
    at, suggested = next(points, None), table.suggest(headings)
    if at is not None and "supply_point" in table.columns and at not in suggested.values():
        suggested.setdefault("supply_point", at)
    return suggested


class _AboutMapping(OperationPage):
    permission = CHANGE

    @cached_property
    def mapping(self) -> ColumnMapping:
        mapping = get_object_or_404(ColumnMapping, pk=self.kwargs["pk"])
        if MAPPABLES[mapping.table][0] not in mappables_for(self.request.user):
            raise PermissionDenied
        return mapping

    def crumbs(self) -> list[Link]:
        return [_imports(), Link(TITLE, reverse("admin:column_mappings"))]


@route("imports/mappings/<int:pk>/", name="column_mapping")
class ChangeMapping(_AboutMapping, _MappingForm):  # type: ignore[misc]
    title = gettext_lazy("Change the mapping")
    intro = gettext_lazy("It applies to files that are read from now on. What was imported stays as it is.")

    @cached_property
    def table(self) -> Mappable:  # type: ignore[override]
        return MAPPABLES[self.mapping.table][0]

    @cached_property
    def headings(self) -> list[str]:  # type: ignore[override]
        return list(self.mapping.headings)

    def perform(self, form: Any) -> None:
        self.save(form.cleaned_data)


@route("imports/mappings/<int:pk>/remove/", name="column_mapping_remove")
class RemoveMapping(_AboutMapping):
    title = submit_label = gettext_lazy("Remove the mapping")
    done_message = gettext_lazy("The mapping is removed.")
    dangerous = True

    def facts(self) -> list[tuple[str, object]]:
        return [(_("name"), self.mapping.name), (_("columns"), self.mapping.summary)]

    def act(self, data: Data) -> Consequence:
        if not self.is_reading:
            mappings.remove_mapping(self.mapping)
        warning = _("Files with these headings may be refused until they are mapped again. What was imported stays.")
        return Consequence(warnings=[warning])
