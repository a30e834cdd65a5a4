"""`balances.csv`: each customer's credit and deposit in the earlier system."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing.moving_in.balances import OpeningBalance, customers_with_balances, opening_balances, set_balances
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common._import_steps import CUSTOMERS_AT_ONCE, checked_table, slices, step
from kenshin.common.imports import Report, Tally, in_steps
from kenshin.common.refusal import Refusal
from kenshin.common.tables import Column, Row
from kenshin.common.text import format_yen, listed
from kenshin.common.values import parse_yen, quoted
from kenshin.contracts import parsing
from kenshin.contracts.models import Customer

LAYOUT = (
    parsing.CUSTOMER,
    Column("credit", ("前受金", "過入金", "過払金", "前受金残高", "過入金残高"), required=False),
    Column("deposit", ("保証金", "預り保証金", "保証金残高", "保証金額"), required=False),
)
_LARGE = 1_000_000
_NAMED = 10


class _BalanceRow(NamedTuple):
    line: int
    customer: str
    figures: dict[str, int]


@in_steps
def import_balances(path: Path, *, report: Report, today: date, update: bool = False, take_back: bool = False) -> None:
    """With `update`, the file's figures replace those brought over, and an empty cell is 0.

    With `take_back`, its customers are left with nothing brought over in the file's columns.
    """
    with checked_table(path, LAYOUT, report=report) as table:
        columns = [name for name in OpeningBalance._fields if name in table.header.positions]
        if not columns:
            message = _("The file has a column for neither credit nor deposits. Check that this is the right file.")
            raise Refusal("missing_column", message, line=table.header.line)
        job = _BalanceImport(report, today=today, columns=columns, replaces=update or take_back, takes_back=take_back)
        for batch in report.batches(table.rows, job.parse):
            for rows in slices(batch, report=report, size=CUSTOMERS_AT_ONCE):
                job.store(rows)
    job.sum_up()


class _BalanceImport:
    def __init__(self, report: Report, *, today: date, columns: list[str], replaces: bool, takes_back: bool) -> None:
        self.report, self.today, self.columns = report, today, columns
        self.replaces, self.takes_back = replaces, takes_back
        self.lines: dict[str, int] = {}
        self.listed: set[int] = set()
        self.large: list[str] = []
        self.changed = 0
        self.tallies = {"credit": Tally("credit", _("Credit")), "deposit": Tally("deposit", _("Customers' deposits"))}

    def parse(self, row: Row) -> _BalanceRow:
        customer = row.get("customer", parsing.parse_customer_number)
        if (first := self.lines.setdefault(customer, row.line)) != row.line:
            message = _("This customer is also on line %(line)s. Add their amounts up in one row.")
            raise Refusal("duplicate_customer", message % {"line": first}, place=("customer",))
        if self.takes_back:
            return _BalanceRow(row.line, customer, dict.fromkeys(self.columns, 0))
        cells = {name: row.optional(name, parse_yen) for name in self.columns}
        figures = {name: yen or 0 for name, yen in cells.items() if yen is not None or self.replaces}
        return _BalanceRow(row.line, customer, figures)

    def store(self, rows: Sequence[_BalanceRow]) -> None:
        report = self.report
        customers = Customer.objects.filter(number__in=[row.customer for row in rows], erased_on=None)
        ids = dict(customers.values_list("number", "pk"))
        self.listed.update(ids.values())
        with step(report, lock=partial(lock_customers, ids.values())):
            stored, wanted, kept = opening_balances(ids.values()), {}, {}
            for row in rows:
                with report.row(row.line):
                    id_ = ids.get(row.customer) or _refuse_unknown(row.customer)
                    wanted[id_], kept[id_] = self._figures(row, stored=stored[id_]), row
            set_balances(
                wanted,
                today=self.today,
                by=Path(report.name).name[-150:],
                reason="",
                on_refusal=lambda id_, refusal: report.refuse(kept.pop(id_).line, refusal),
            )
        for id_, row in kept.items():
            self._count(row, old=stored[id_], new=wanted[id_])

    def _figures(self, row: _BalanceRow, *, stored: OpeningBalance) -> OpeningBalance:
        for name, yen in row.figures.items():
            if not self.replaces and (old := getattr(stored, name)) not in (0, yen):
                message = _(
                    "%(old)s was brought over already. To make it %(new)s, import the file as an update, "
                    "or correct it on the customer's page."
                )
                raise Refusal(
                    "balance_differs", message % {"old": format_yen(old), "new": format_yen(yen)}, place=(name,)
                )
        return stored._replace(**row.figures)

    def _count(self, row: _BalanceRow, *, old: OpeningBalance, new: OpeningBalance) -> None:
        if new == old:
            self.report.skipped += 1
        else:
            self.report.added += 1
            self.changed += any(was not in (0, now) for was, now in zip(old, new, strict=True))
            if max(new) > _LARGE:
                self.large.append(row.customer)
        for name in self.columns:
            if yen := getattr(old, name) if self.takes_back else row.figures.get(name, 0):
                self.tallies[name].rows += 1
                self.tallies[name].yen += yen

    def sum_up(self) -> None:
        notes = self.report.notes
        self.report.tallies += [tally for tally in self.tallies.values() if tally.rows]
        if self.changed:
            message = _("Customers whose earlier figures are taken back or replaced: %(count)s")
            notes.append(message % {"count": f"{self.changed:,}"})
        if self.large:
            message = _("These customers have more than %(amount)s. Check them: %(customers)s")
            notes.append(message % {"amount": format_yen(_LARGE), "customers": _some(self.large)})
        if not self.takes_back and (others := customers_with_balances(self.columns) - self.listed):
            numbers = Customer.objects.filter(pk__in=sorted(others)[: _NAMED + 1]).values_list("number", flat=True)
            message = _(
                "Customers who are not in this file, and keep what was brought over before: %(count)s (%(customers)s). "
                "List them with 0 in an update if they have nothing now."
            )
            notes.append(message % {"count": f"{len(others):,}", "customers": _some(sorted(numbers))})


def _some(numbers: Sequence[str]) -> str:
    return listed([*numbers[:_NAMED], *["…"] * (len(numbers) > _NAMED)])


def _refuse_unknown(number: str) -> int:
    message = _("There is no customer %(value)s. Check the number, and import the contracts first.")
    raise Refusal("unknown_customer", message % {"value": quoted(number)}, place=("customer",))
