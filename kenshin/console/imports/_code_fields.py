"""A choice of meaning for each code that a file has, such as another system's number for a plan."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence

from django import forms
from django.utils.translation import gettext as _

from kenshin.common.refusal import Refusal
from kenshin.common.tables._following import saved_mappings
from kenshin.common.tables.header import find_header
from kenshin.common.tables.mappings import Mappable, code_name
from kenshin.common.tables.rows import code_key
from kenshin.common.text import labelled
from kenshin.contracts.confirming import Data
from kenshin.intake._codes import Codes, coded_columns
from kenshin.intake.kinds import READERS
from kenshin.intake.models import Import

# Only these columns must be filled, so only in these is an empty cell a code that needs a meaning.
_NEVER_EMPTY = ("plan", "payment_method", "request")


class CodeFields:
    """`unknown` has the fields of the codes that have no meaning yet, and `known` the others."""

    def __init__(
        self,
        table: Mappable,
        *,
        found: Mapping[str, Sequence[str]],
        saved: Mapping[str, Mapping[str, str]],
        only_unknown: bool,
    ) -> None:
        coded = {name: codes for name, codes in coded_columns().items() if name in table.columns and table.own_layout}
        self.choices = {column: dict(codes.choices) for column, codes in coded.items()}
        self.unknown: dict[str, forms.Field] = {}
        self.known: dict[str, forms.Field] = {}
        self._codes: dict[str, tuple[str, str]] = {}
        for column, codes in coded.items():
            meanings = {code_key(code): ours for code, ours in saved.get(column, {}).items()}
            for key, code in sorted(
                {code_key(one): one for one in [*saved.get(column, ()), *found.get(column, ())]}.items()
            ):
                is_ours, meaning = _is_ours(code, column=column, codes=codes), meanings.get(key)
                if is_ours and only_unknown and not meaning:
                    continue
                if meaning:  # Its plan or option may have left the catalog.
                    self.choices[column].setdefault(meaning, meaning)
                name = f"code_{column}_{hashlib.sha256(key.encode()).hexdigest()[:12]}"
                self._codes[name] = column, code
                (self.known if is_ours or meaning else self.unknown)[name] = forms.ChoiceField(
                    label=labelled(str(table.columns[column]), code_name(code)),
                    choices=[
                        ("", _as_written(code, codes) if is_ours else _("Not known")),
                        *self.choices[column].items(),
                    ],
                    required=False,
                    initial=meaning,
                )

    def chosen(self, data: Data) -> dict[str, dict[str, list[str]]]:
        """By column and by our value, the file's own codes."""
        chosen: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for name, (column, code) in self._codes.items():
            if data[name]:
                chosen[column][data[name]].append(code)
        return chosen


def _is_ours(code: str, *, column: str, codes: Codes) -> bool:
    return codes.knows(code) if code else column not in _NEVER_EMPTY


def _as_written(code: str, codes: Codes) -> str:
    """With the meaning that we give it, since 1 may be one kind of account here and another there."""
    try:
        ours = codes.parse(code) if code else None
    except Refusal:
        ours = None
    meaning = codes.choices.get(("no", "yes")[ours] if isinstance(ours, bool) else str(getattr(ours, "code", ours)))
    return _("As written (%(meaning)s)") % {"meaning": meaning} if meaning else _("As written")


def unknown_codes(file: Import) -> list[str]:
    """Those in the file that neither we nor its mapping know."""
    if not file.codes_found:
        return []
    layouts, coded = READERS[file.kind].layouts, coded_columns()
    mapped = find_header(file.top_rows, layouts, mapped=saved_mappings(layouts)).codes or {}
    return [
        code_name(code)
        for column, found in file.codes_found.items()
        for code in found
        if code_key(code) not in mapped.get(column, ()) and not _is_ours(code, column=column, codes=coded[column])
    ]
