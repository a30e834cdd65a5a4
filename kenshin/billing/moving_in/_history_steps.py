"""One step of an import of past bills: which of its rows are new, known, changed or refused."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing.models import Bill
from kenshin.billing.models.bills import OLD_DEBT_MARK
from kenshin.billing.moving_in._history_contracts import (
    Holder,
    check_not_ours,
    days_of,
    holder_doubts,
    holder_of,
    holders_at,
    is_before_start,
)
from kenshin.billing.moving_in._history_rows import COLUMNS, PastFigures, PastRow, check_figures, figure_doubts
from kenshin.common import db
from kenshin.common._spool import SeenRows
from kenshin.common.references import ReferenceKey, reference_key
from kenshin.common.refusal import Refusal
from kenshin.common.text import listed
from kenshin.common.values import quoted
from kenshin.contracts.models import Contract, Customer
from kenshin.tariffs.queries import Catalog

_OUR_NUMBER = re.compile(rf"(\d{{4}})(0[1-9]|1[0-2])-(\d{{7,12}})(?:-s?|{OLD_DEBT_MARK.lower()}\d+-)\d+", re.ASCII)
_STORED = f"""
    SELECT wanted.key, id, contract_id, {", ".join(PastFigures._fields)}
    FROM unnest(string_to_array(%s, E'\\n')) wanted(key)
    JOIN billing_pastbill ON {ReferenceKey.template % {"expressions": "reference"}} = wanted.key
"""


class StoredPast(NamedTuple):
    id: int
    contract_id: int
    figures: PastFigures


class PlacedRow(NamedTuple):
    reference: str
    holder: Holder
    figures: PastFigures
    replaces: StoredPast | None


@dataclass
class SortedRows:
    new: list[PlacedRow] = field(default_factory=list)
    changed: list[PlacedRow] = field(default_factory=list)
    refused: list[tuple[int, Refusal]] = field(default_factory=list)
    before_start: int = 0
    # A digest of each row that was taken, by the key of its reference.
    taken: dict[str, int] = field(default_factory=dict)


@dataclass
class RowSorter:
    """`seen` has what earlier steps took, where the stored bills do not tell: in a dry run, and in an update."""

    columns: Collection[str]
    today: date
    update: bool
    accept_unusual: bool
    seen: SeenRows | None
    catalog: Catalog = field(default_factory=Catalog)

    def sort(self, rows: Sequence[PastRow]) -> SortedRows:
        """It only reads, so that a step can start again."""
        keys, found = [reference_key(row.reference) for row in rows], SortedRows()
        with db.by_index():
            at_point = holders_at({row.supply_point for row in rows})
            stored = {
                row[0]: StoredPast(row[1], row[2], PastFigures._make(row[3:]))
                for row in db.fetch(_STORED, ["\n".join(keys)])
            }
        named = Customer.objects.filter(number__in={row.customer for row in rows if row.customer})
        customer_ids = dict(named.values_list("number", "pk"))
        earlier = self.seen.among(keys) if self.seen else {}
        ours = _our_numbers([key for key in keys if key not in stored])
        for row, key in zip(rows, keys, strict=True):
            digest = hash((row.supply_point, row.figures))
            try:
                if (first := found.taken.get(key, earlier.get(key))) is not None:
                    if first != digest:
                        message = _("An earlier row has this bill number with other figures. Give each bill its own.")
                        raise Refusal("duplicate_reference", message, place=("reference",))
                    continue
                if key in ours:
                    message = _(
                        "%(value)s is also the number of a bill of Kenshin's own, so a payment could not tell "
                        "them apart. Put a letter before it."
                    )
                    raise Refusal(
                        "duplicate_reference", message % {"value": quoted(row.reference)}, place=("reference",)
                    )
                holders = at_point.get(row.supply_point, [])
                if row.customer and holders:
                    holders = _those_of(customer_ids.get(row.customer), holders)
                self._place(row, holders=holders, old=stored.get(key), found=found)
                found.taken[key] = digest
            except Refusal as refusal:
                found.refused.append((row.line, refusal))
        return found

    def _place(self, row: PastRow, *, holders: Sequence[Holder], old: StoredPast | None, found: SortedRows) -> None:
        figures, catalog = row.figures, self.catalog
        if old:
            figures = self._filled_in(figures, old.figures)
            own = [one for one in holders if one.id == old.contract_id]
            # It stays with its contract, whoever has come to the supply point since.
            if own and figures == old.figures:
                return
            if holders and not self.update:
                raise _differs(figures, old.figures, same_contract=bool(own))
            if own and (figures.month, figures.start_on) == (old.figures.month, old.figures.start_on):
                holders = own
        check_figures(figures, today=self.today)
        holder = holder_of(figures, holders, catalog)
        doubt, before_start = next(figure_doubts(figures), None), False
        if not holder.was_billed_earlier(days_of(figures, holder, catalog)):
            check_not_ours(figures, holder, catalog)
            before_start = is_before_start(figures, holder, catalog)
            doubt = doubt or (None if row.customer else next(holder_doubts(figures, holder, catalog), None))
        if doubt and not self.accept_unusual:
            cure = _("If it is right, import the file with the choice to accept unusual figures.")
            raise Refusal(doubt.code, f"{doubt.message} {cure}", place=doubt.place)
        found.before_start += before_start
        (found.changed if old else found.new).append(PlacedRow(row.reference, holder, figures, old))

    def _filled_in(self, new: PastFigures, old: PastFigures) -> PastFigures:
        """A column that the file lacks says nothing about a stored bill."""
        if new == old:
            return new
        cells = zip(COLUMNS, new, old, strict=True)
        return PastFigures._make([given if column in self.columns else kept for column, given, kept in cells])


def _those_of(customer_id: int | None, holders: Sequence[Holder]) -> list[Holder]:
    if own := [one for one in holders if one.customer_id == customer_id]:
        return own
    message = _("No contract has this supply point, or it is not this customer's. Check the numbers.")
    raise Refusal("unknown_supply_point", message, place=("customer",))


def _differs(new: PastFigures, old: PastFigures, *, same_contract: bool) -> Refusal:
    labels = (
        *(_("bill month"), "kWh", _("total"), _("period"), _("period"), _("unpaid when brought over"), _("due on")),
        *(_("renewable energy levy"), _("maximum demand (kW)")),
    )
    parts = [label for label, given, kept in zip(labels, new, old, strict=True) if given != kept]
    message = _(
        "A past bill with this number was imported before, and differs in: %(parts)s. "
        "If this row is right, import the file with the choice to update past bills."
    )
    named = listed(list(dict.fromkeys(parts if same_contract else [_("contract"), *parts])))
    return Refusal("duplicate_reference", message % {"parts": named}, place=("reference",))


def _our_numbers(keys: Sequence[str]) -> set[str]:
    """Those that a bill of ours has, or that a bill run or an old debt may yet get."""
    alike = [match for key in keys if (match := _OUR_NUMBER.fullmatch(key))]
    if not alike:
        return set()
    issued = Bill.objects.filter(pk__in=[match[0].upper() for match in alike]).values_list("pk", flat=True)
    billed_from = dict(Contract.objects.filter(pk__in={int(one[3]) for one in alike}).values_list("pk", "bill_from"))
    to_come = {
        one[0]
        for one in alike
        if (day := billed_from.get(int(one[3])))
        and ((int(one[1]), int(one[2])) >= (day.year, day.month) or OLD_DEBT_MARK.lower() in one[0])
    }
    return to_come | {number.lower() for number in issued}
