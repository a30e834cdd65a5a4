"""Rows that were imported before: skipped, reported, or used to update a customer or replace a contract.

A row that is as it was last imported changes nothing, so an old file never undoes what was entered here since.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common import db
from kenshin.common.imports import Report
from kenshin.common.refusal import Refusal
from kenshin.common.text import listed, search_key
from kenshin.contracts.imports import _replacing, _updating
from kenshin.contracts.imports._known import Known, check_one_card
from kenshin.contracts.imports._notes import ImportNotes
from kenshin.contracts.imports.contract_checks import check_row
from kenshin.contracts.imports.contract_rows import ContractRow
from kenshin.contracts.models import BankAccount, Contract, Customer, Terms
from kenshin.contracts.operations.customers import add_note

# The digest of an imported contract that no row describes in full, so that every row is compared with it afresh.
_NO_ROW = 0
_LABELS = {
    "amperes": gettext_lazy("contract size"),
    "capacity": gettext_lazy("contract size"),
    "option_starts": gettext_lazy("options"),
    "rider_from": gettext_lazy("start of the rider"),
    "account": gettext_lazy("bank account"),
    "card": gettext_lazy("Card"),
}


def _in_words(fields: Iterable[str]) -> str:
    models = (BankAccount, Terms, Customer, Contract)
    labels = {one.name: one.verbose_name for model in models for one in model._meta.fields} | _LABELS
    return listed(dict.fromkeys(str(labels[name]) for name in fields))


@dataclass(kw_only=True)
class RowsAgain:
    """For one step. With `update`, the step has all the rows of each of its customers, and holds their locks."""

    known: Known
    report: Report
    notes: ImportNotes
    today: date
    update: bool
    replace: bool
    _rows_of: dict[str, list[ContractRow]] = field(default_factory=lambda: defaultdict(list))
    _digests: dict[int, int] = field(default_factory=dict)
    _updated: set[str] = field(default_factory=set)
    _disputed: set[str] = field(default_factory=set)

    def new_among(self, rows: Sequence[ContractRow]) -> list[ContractRow]:
        """Deal with the rows of stored contracts, and return the others."""
        ids = self.known.contracts_of(rows)
        changed = [row for row in rows if self._is_changed(row)]
        if self.update:
            changed = self._update_customers(rows, changed=changed, stored_lines=set(ids))
        contracts = {one.pk: one for one in _replacing.with_terms([ids[r.line] for r in changed if r.line in ids])}
        for row in changed:
            if row.line in ids:
                with self.report.row(row.line):
                    (self._apply if self.update else self._compare)(row, contracts[ids[row.line]])
                    self.report.skipped += 1
            elif row.end_on == row.start_on:
                message = _("This customer has no contract here to take back. Check the numbers and the start.")
                self.report.refuse(row.line, Refusal("unknown_supply_point", message, place=("supply_point",)))
        self.notes.counts["updated"] += len(self._updated)
        if self._digests:
            db.fetch(
                "UPDATE contracts_contract SET row_digest = digest "
                "FROM unnest(%s::bigint[], %s::bigint[]) new(id, digest) "
                "WHERE contracts_contract.id = new.id AND row_digest <> digest",
                [db.id_array(self._digests), db.id_array(self._digests.values())],
            )
        return [row for row in changed if row.line not in ids and row.end_on != row.start_on]

    def _is_changed(self, row: ContractRow) -> bool:
        """Whether it is new or changed, and sound. Any other row is counted."""
        unread = False
        if self.known.has(row) or (unread := not self.update and self.known.has_without_addresses(row)):
            self.report.skipped += 1
            self.notes.counts["unread"] += unread
            return False
        try:
            check_row(row, today=self.today)
        except Refusal as refusal:
            self.report.refuse(row.line, refusal)
            return False
        return True

    def _compare(self, row: ContractRow, contract: Contract) -> None:
        if terms := _replacing.other_terms(row, contract, known=self.known):
            raise _other_terms(terms, contract)
        columns = self.known.columns
        fields = [
            *_updating.differing(contract.customer, _updating.stated(row, _updating.OF_THE_CUSTOMER, columns=columns)),
            *_updating.differing(contract, _updating.stated(row, _updating.OF_THE_CONTRACT, columns=columns)),
            *_updating.left_empty(row, contract, columns=columns),
            *["agent"] * self._has_other_agent(row, contract),
        ]
        if fields:
            message = _(
                "This contract is already stored, and differs in: %(fields)s. Import the file with the choice to "
                "update known customers, or make the change with a request or on the customer's page."
            )
            raise Refusal("overlapping_contract", message % {"fields": _in_words(fields)})

    def _has_other_agent(self, row: ContractRow, contract: Contract) -> bool:
        """One that was applied for here has its agent in its application."""
        if not row.agent or contract.row_digest is None:
            return False
        return not contract.agent_id or self.known.agents.find(row.agent) != contract.agent_id

    def _update_customers(
        self, rows: Sequence[ContractRow], *, changed: list[ContractRow], stored_lines: set[int]
    ) -> list[ContractRow]:
        """Returns the changed rows, less those of a customer whose particulars were refused."""
        known, refused = self.known, self.report.refused_lines()
        for row in rows:
            if row.line not in refused and row.end_on != row.start_on:
                self._rows_of[row.customer].append(row)
        numbers = {row.customer for row in changed} & known.customer_ids.keys()
        refusals = {}
        for customer in Customer.objects.filter(number__in=numbers).order_by("pk"):
            own = self._rows_of[customer.number]
            # A new contract under another name is more likely a mistyped number than a new name.
            names = {search_key(row.name) for row in own if row.line in stored_lines} or {search_key(customer.name)}
            values, disputed = _updating.agreed([r for r in own if search_key(r.name) in names], columns=known.columns)
            try:
                if _updating.update_particulars(customer, values, today=self.today):
                    self._updated.add(customer.number)
            except Refusal as refusal:
                refusals[customer.number] = refusal
                continue
            if disputed:
                self._disputed.add(customer.number)
                self.notes.dispute(customer.number, fields=_in_words(disputed))
            self.notes.counts["no_mail"] += bool(values.get("electronic_consent") and not customer.email)
            known.names[customer.number] = customer.name
            known.consent.pop(customer.number, None)
        for row in changed:
            if row.customer in refusals:
                problem = refusals[row.customer]
                self.report.refuse(row.line, Refusal(problem.code, problem.message, place=problem.place))
        return [row for row in changed if row.customer not in refusals]

    def _apply(self, row: ContractRow, contract: Contract) -> None:
        known, replaceable = self.known, self.replace and _replacing.can_be_replaced(contract)
        self._digests[contract.pk] = _NO_ROW
        if row.end_on == row.start_on:
            if not replaceable:
                raise _other_terms(["end_on"], contract)
            _replacing.take_back(contract, row, known=known, today=self.today)
            self._record(
                contract, _("The imported contract at %(number)s was taken back.") % {"number": row.supply_point}
            )
            self.notes.counts["taken_back"] += 1
            self._digests[contract.pk] = row.digest
            return

        terms = _replacing.other_terms(row, contract, known=known)
        if terms and replaceable:
            self._replace(row, contract, terms=terms)
        moved = _updating.update_addresses(contract, row, columns=known.columns, today=self.today)
        if moved or (terms and replaceable) or self._has_other_agent(row, contract):
            self.notes.look_at(row, known=known, is_new=False)
        if other_agent := self._has_other_agent(row, contract):
            contract.agent_id = known.agents.id_of(row.agent)
            contract.save(update_fields=["agent"])
        if moved or other_agent:
            self._updated.add(row.customer)
        if terms and not replaceable:
            raise _other_terms(terms, contract)
        if any(_updating.left_empty(row, contract, columns=known.columns)):
            self.notes.counts["left_empty"] += 1
        elif row.customer not in self._disputed:
            self._digests[contract.pk] = row.digest

    def _replace(self, row: ContractRow, contract: Contract, *, terms: list[str]) -> None:
        for other in self._rows_of[row.customer]:
            check_one_card(row, card=other.card)
        before = vars(contract)["live_terms"][0]
        before.plan = self.known.catalog.plans[before.plan_id]
        _replacing.replace_contract(contract, row, known=self.known, today=self.today)
        message = _("The contract at %(number)s, imported as %(terms)s, was imported again to correct: %(fields)s.")
        self._record(contract, message % {"number": row.supply_point, "terms": before, "fields": _in_words(terms)})
        self.notes.counts["replaced"] += 1

    def _record(self, contract: Contract, text: str) -> None:
        add_note(customer=contract.customer, text=text, by=Path(self.report.name).name[:150])


def _other_terms(fields: list[str], contract: Contract) -> Refusal:
    if _replacing.can_be_replaced(contract):
        message = _(
            "This contract is already stored, and these were not changed: %(fields)s. If it was imported wrongly, "
            "import the file with the choice to replace contracts. If the customer has changed it since, "
            "make the change with a request or on the customer's page."
        )
    else:
        message = _(
            "This contract is already stored, and these were not changed: %(fields)s. It has been billed or changed "
            "here, so make the change with a request or on the customer's page."
        )
    return Refusal("overlapping_contract", message % {"fields": _in_words(fields)})
