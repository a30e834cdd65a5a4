"""One step of an import of past bills: which of its rows are new, known, changed or refused."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing.models import Bill
from kenshin.billing.moving_in._history_contracts import (
    Holder,
    check_not_ours,
    days_of,
    holder_doubts,
    holder_of,
    holders_at,
    is_before_start,
    is_billed_from,
)
from kenshin.billing.moving_in._history_rows import COLUMNS, PastFigures, PastRow, check_figures, figure_doubts
from kenshin.common import db
from kenshin.common._spool import SeenRows
from kenshin.common.references import ReferenceKey
from kenshin.common.refusal import Refusal
from kenshin.common.text import listed
from kenshin.common.values import quoted
from kenshin.contracts.models import Customer
from kenshin.tariffs.queries import Catalog

_OUR_NUMBER = re.compile(r"\d{6}-\d{7,12}(?:-s?|e\d+-)\d+", re.ASCII)
_POINTS_REMEMBERED = 120_000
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
    # The lines of bills from before their contract's start, and of those for days that Kenshin is also to bill.
    before_start: list[int] = field(default_factory=list)
    also_ours: list[int] = field(default_factory=list)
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
    _holders: dict[str, list[Holder]] = field(default_factory=dict)

    def sort(self, rows: Sequence[PastRow]) -> SortedRows:
        """It only reads, so that a step can start again."""
        keys, found = [row.key for row in rows], SortedRows()
        with db.by_index():
            at_point = self._holders_at({row.supply_point for row in rows})
            stored = {
                row[0]: StoredPast(row[1], row[2], PastFigures._make(row[3:]))
                for row in db.fetch(_STORED, ["\n".join(keys)])
            }
        named = Customer.objects.filter(number__in={row.customer for row in rows if row.customer})
        customer_ids = dict(named.values_list("number", "pk"))
        earlier = self.seen.among(keys) if self.seen else {}
        ours = _our_numbers([key for key in keys if key not in stored])
        for row in rows:
            key, digest = row.key, row.digest
            try:
                if (first := found.taken.get(key, earlier.get(key))) is not None:
                    if first != digest:
                        message = _("An earlier row has this bill number with other figures. Give each bill its own.")
                        raise Refusal("duplicate_reference", message, place=("reference",))
                    continue
                if ours.get(key) == row.supply_point:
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

    def _holders_at(self, supply_points: set[str]) -> dict[str, list[Holder]]:
        """A file that goes month by month names each supply point again and again."""
        if len(self._holders) > _POINTS_REMEMBERED:
            self._holders.clear()
        self._holders |= holders_at({point for point in supply_points if point not in self._holders})
        return self._holders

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
        doubt, before_start, also_ours = None, False, False
        if old or not row.is_usual:
            check_figures(figures, today=self.today)
            doubt = next(figure_doubts(figures, today=self.today), None)
        holder = holder_of(figures, holders, catalog)
        if not holder.was_billed_earlier(days_of(figures, holder, catalog)):
            check_not_ours(figures, holder, catalog)
            before_start = is_before_start(figures, holder, catalog)
            also_ours = is_billed_from(holder.bill_from, figures, holder, catalog)
            if not doubt and not row.customer:
                doubt = next(holder_doubts(figures, holder, catalog, among=holders), None)
        if doubt and not self.accept_unusual:
            cure = _("If it is right, import the file with the choice to accept unusual figures.")
            raise Refusal(doubt.code, f"{doubt.message} {cure}", place=doubt.place)
        if before_start or also_ours:
            (found.before_start if before_start else found.also_ours).append(row.line)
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


def _our_numbers(keys: Sequence[str]) -> dict[str, str]:
    """Those that a bill of ours has, with its supply point. Another home's export has such numbers at other ones."""
    bills = Bill.objects.filter(pk__in=[key.upper() for key in keys if _OUR_NUMBER.fullmatch(key)])
    return {number.lower(): point for number, point in bills.values_list("pk", "contract__supply_point__number")}
