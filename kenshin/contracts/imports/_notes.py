"""What an import of contracts says after its summary: all that it assumed, or did not store."""

import re
from collections import Counter

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from kenshin.common.tables.header import Header, heading_key
from kenshin.common.text import bracketed, listed
from kenshin.common.values import quoted
from kenshin.contracts.imports._known import Known
from kenshin.contracts.imports.contract_checks import DoubtfulRows
from kenshin.contracts.imports.contract_rows import ContractRow
from kenshin.contracts.models import PaymentMethod

_MONEY = re.compile(
    r"balance|arrears|unpaid|owed|debt|deposit|credit(?!card)|残高|未収|未払|未納|滞納|繰越|保証金|預り金|前受|過入金"
)
_MOST_NAMED = 20
_COUNTED = {
    "replaced": gettext_lazy("Contracts replaced by their rows: %(count)s."),
    "taken_back": gettext_lazy("Contracts taken back: %(count)s."),
    "left_empty": gettext_lazy(
        "Rows with an empty cell that left a stored value as it was: %(count)s. To remove a value, write - in its cell."
    ),
    "unread": gettext_lazy(
        "Rows imported earlier without their postcode, billing address or other further columns: %(count)s. "
        "To store those, import the file with the choice to update known customers."
    ),
    "assumed_consent": gettext_lazy(
        "The file has no column for consent to electronic delivery (electronic_consent), "
        "so a mail address counts as consent. Customers recorded as consenting: %(count)s."
    ),
    "no_answer": gettext_lazy(
        "Customers with an empty cell for consent to electronic delivery: %(count)s. They get paper until they consent."
    ),
    "no_mail": gettext_lazy(
        "Customers who consent to electronic delivery and have no mail address: %(count)s. They get paper."
    ),
    "new_mandate": gettext_lazy(
        "Direct debits without the number that the bank knows (debit_number): %(count)s. "
        "They go to the bank as new, under the customer's number."
    ),
    "no_card": gettext_lazy(
        "Contracts that pay by card and bring no saved card: %(count)s. Their customers save one on My page."
    ),
}


class ImportNotes:
    def __init__(self, header: Header, *, update: bool) -> None:
        self.counts = Counter[str]()
        self._header, self._doubtful = header, DoubtfulRows()
        self._update = update
        self._agents: dict[str, None] = {}
        self._disputes: list[str] = []

    def look_at(self, row: ContractRow, *, known: Known, is_new: bool = True) -> None:
        """A row that is about to be stored."""
        self._doubtful.look_at(row)
        if is_new and row.payment_method == PaymentMethod.DEBIT and row.account and not row.debit_number:
            self.counts["new_mandate"] += 1
        if is_new and row.payment_method == PaymentMethod.CARD and "stripe_customer" in known.columns:
            self.counts["no_card"] += row.customer not in known.cards
        if row.agent and not known.agents.find(row.agent) and len(self._agents) <= _MOST_NAMED:
            self._agents[row.agent] = None

    def look_at_customers(self, known: Known) -> None:
        for number, row in known.new_customers.items():
            if not row.email:
                self.counts["no_mail"] += known.consent.get(number, False)
            elif number not in known.consent:
                self.counts["assumed_consent" if known.consents(row) else "no_answer"] += 1

    def dispute(self, number: str, *, fields: str) -> None:
        self.counts["disputed"] += 1
        if len(self._disputes) < _MOST_NAMED:
            self._disputes.append(f"{number}{bracketed(fields)}")

    def sentences(self) -> list[str]:
        notes = []
        if money := [quoted(heading) for heading in self._header.passed_over if _MONEY.search(heading_key(heading))]:
            message = _(
                "No money comes in with contracts, so nothing was stored from %(columns)s. Import what customers owe "
                "as unpaid past bills (history.csv), and their credit and deposits as opening balances (balances.csv)."
            )
            notes.append(message % {"columns": listed(money[:10])})
        if self._update:
            message = _("Customers whose particulars are brought up to date: %(count)s.")
            notes.append(message % {"count": f"{self.counts['updated']:,}"})
        if count := self.counts["disputed"]:
            message = _(
                "Customers whose rows contradict each other: %(count)s. Those particulars stay as they were. "
                "Make the rows agree: %(customers)s"
            )
            customers = listed(self._disputes + ["…"] * (count > _MOST_NAMED))
            notes.append(message % {"count": f"{count:,}", "customers": customers})
        notes += [text % {"count": f"{self.counts[key]:,}"} for key, text in _COUNTED.items() if self.counts[key]]
        if agents := [*map(quoted, self._agents)]:
            message = _("New sales agents, known by name only: %(names)s. Enter their particulars under Sales agents.")
            notes.append(message % {"names": listed(agents[:_MOST_NAMED] + ["…"] * (len(agents) > _MOST_NAMED))})
        return notes + self._doubtful.notes()
