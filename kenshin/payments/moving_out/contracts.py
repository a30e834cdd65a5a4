"""Each contract as a row of `contracts.csv`, billed from the first day that no bill here has."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from kenshin.common.calendar import DAY, add_months
from kenshin.common.text import format_day, format_yen
from kenshin.contracts.imports.contract_rows import ACCOUNT
from kenshin.contracts.models import Application, BillingMark, Change, Contract, PendingItem, Terms
from kenshin.contracts.queries import rider_since
from kenshin.payments.models import Card, Debit
from kenshin.payments.moving_out._chunks import OnLoss, has_row, in_chunks
from kenshin.tariffs.models import Plan
from kenshin.tariffs.queries import Catalog

_PERSON = ("name", "kana", "email", "phone", "language")
_PLACE = ("postcode", "address", "premises", "billing_name", "billing_postcode", "billing_address")
_SUPPLY = ("metering_day", "wiring", "frequency", "start_on", "end_on")
CONTRACT_FIELDS = (
    *("supply_point", "customer", *_PERSON, "electronic_consent", *_PLACE, "plan", "amperes", "options", *_SUPPLY),
    *("bill_from", "payment_method", "paper", *ACCOUNT, "debit_number", "stripe_customer", "stripe_payment_method"),
    *("agent", "rider_from"),
)


def contract_records(*, today: date, on_loss: OnLoss) -> Iterator[dict[str, Any]]:
    catalog = Catalog()
    for contracts in in_chunks(Contract.objects.select_related("customer", "supply_point", "agent")):
        around = _Around(contracts, today=today)
        for contract in filter(has_row, contracts):
            standing = _Standing(contract, around=around, catalog=catalog, today=today)
            for loss in standing.losses():
                on_loss(contract.supply_point.number, loss)
            yield standing.record()


class _Around:
    """What other tables hold about a chunk of contracts, by the id of the contract. Cards are by the customer's."""

    def __init__(self, contracts: Sequence[Contract], *, today: date) -> None:
        own = {"contract__gte": contracts[0].pk, "contract__lte": contracts[-1].pk}
        self.terms: dict[int, list[Terms]] = defaultdict(list)
        for terms in Terms.objects.live().filter(**own).select_related("bank_account").order_by("start_on"):
            self.terms[terms.contract_id].append(terms)
        self.scheduled: dict[int, list[Change]] = defaultdict(list)
        for change in Change.objects.scheduled(today).filter(**own).order_by("pk"):
            self.scheduled[change.contract_id].append(change)
        self.items: dict[int, list[PendingItem]] = defaultdict(list)
        for item in PendingItem.objects.filter(**own, bill_number="").order_by("pk"):
            self.items[item.contract_id].append(item)
        self.marks = {mark.contract_id: mark for mark in BillingMark.objects.filter(**own)}
        self.agents = dict(Application.objects.filter(**own).values_list("contract", "agent__name"))
        debits = Debit.objects.filter(**own).exclude(status=Debit.Status.CANCELLED)
        self.mandates = set(debits.values_list("contract", "account").distinct())
        self.at_the_bank = set(debits.filter(status=Debit.Status.WAITING).values_list("contract", flat=True))
        cards = Card.objects.filter(customer__in=[one.customer_id for one in contracts], status=Card.Status.ACTIVE)
        self.cards = {card.customer_id: card for card in cards}


class _Standing:
    """One contract. It is supplied as on `day`, which is today or else its nearest day, and pays as it does today."""

    def __init__(self, contract: Contract, *, around: _Around, catalog: Catalog, today: date) -> None:
        self.contract, self.around, self.catalog = contract, around, catalog
        self.history, self.mark = around.terms[contract.pk], around.marks[contract.pk]
        self.end_on = contract.end_on or date.max
        self.bill_from = min(max(self.mark.billed_until, contract.bill_from), self.end_on)
        self.day = min(max(today, self.bill_from), self.end_on - DAY)
        self.terms, self.paying = self._terms_on(self.day), self._terms_on(today)
        self.options = {code: self._held_since(code) for code in self.terms.options}
        self.rider_from = rider_since(self.history, day=self.day, catalog=catalog)

    def _terms_on(self, day: date) -> Terms:
        return next((terms for terms in reversed(self.history) if terms.start_on <= day), self.history[0])

    def _held_since(self, code: str) -> date:
        without = [one.end_on for one in self.history if one.start_on <= self.day and code not in one.options]
        return max(filter(None, without), default=self.contract.start_on)

    def record(self) -> dict[str, Any]:
        contract, customer, account = self.contract, self.contract.customer, self.paying.bank_account
        self.terms.plan = self.catalog.plans[self.terms.plan_id]
        card = self.around.cards.get(customer.pk)
        known_to_bank = account and (contract.pk, account.pk) in self.around.mandates
        options = [code if day == contract.start_on else f"{code}@{day}" for code, day in sorted(self.options.items())]
        return {
            "supply_point": contract.supply_point.number,
            "customer": customer.number,
            **{name: getattr(customer, name) for name in _PERSON},
            "electronic_consent": "yes" if customer.electronic_consent else "no",
            **{name: getattr(contract, name) for name in _PLACE},
            "plan": self.terms.plan.code,
            "amperes": self.terms.amperes or str(self.terms.size),
            "options": " ".join(options),
            **{name: getattr(contract, name) for name in _SUPPLY},
            "bill_from": self.bill_from,
            "payment_method": self.paying.payment_method,
            "paper": "yes" if self.paying.paper else "no",
            **{name: getattr(account, name, "") for name in ACCOUNT},
            "debit_number": getattr(account, "debit_number", "") or (customer.debit_number if known_to_bank else ""),
            "stripe_customer": card.stripe_customer if card else "",
            "stripe_payment_method": card.method if card else "",
            "agent": contract.agent.name if contract.agent else self.around.agents.get(contract.pk) or "",
            "rider_from": self.rider_from,
        }

    def losses(self) -> Iterator[str]:
        """What the row cannot carry, and somebody must see to."""
        yield from self._of_the_past()
        if self.bill_from < self.end_on:
            yield from self._of_bills_to_come()
        for change in self.around.scheduled[self.contract.pk]:
            is_in_the_row = (
                change.effective_on and change.effective_on <= self.day and change.kind not in Change.COLLECTION
            )
            if change.kind == Change.Kind.TERMINATION:
                yield _("Its termination becomes an ordinary move-out, which paying up does not withdraw.")
            elif change.kind not in Change.ENDINGS and not is_in_the_row:
                day = format_day(change.effective_on) if change.effective_on else _("once it is set up")
                message = _("A scheduled change is left out: %(change)s (%(day)s). Enter it again.")
                yield message % {"change": change, "day": day}
        if self.contract.customer.address:
            yield _("The customer's own postal address is only in the file of customers. Enter it again.")

    def _of_the_past(self) -> Iterator[str]:
        if self.mark.unbilled_from < self.bill_from and self.mark.unbilled_from < self.mark.billed_until:
            message = _("A bill from %(day)s is held, and later days are billed. Issue it here, or nobody will.")
            yield message % {"day": format_day(self.mark.unbilled_from)}
        for item in self.around.items[self.contract.pk]:
            message = _("An item for the next bill is left out: %(label)s (%(yen)s). Enter it again.")
            yield message % {"label": item.label, "yen": format_yen(item.amount)}
        if self.contract.pk in self.around.at_the_bank:
            yield _("A direct debit is at the bank. Import its result and export again, or it may be collected twice.")

    def _of_bills_to_come(self) -> Iterator[str]:
        contract, options = self.contract, self.catalog.options
        unbilled = [
            one for one in self.history if one.start_on <= self.day and (one.end_on or date.max) > self.bill_from
        ]
        if any(not self._is_like_the_row(one) for one in unbilled):
            message = _(
                "Its plan, size or options changed after %(day)s, from which it is unbilled. "
                "The row has only the present ones, so export again after those days are billed."
            )
            yield message % {"day": format_day(self.bill_from)}
        if self.paying.together and not any(options[code].needs_gas for code in self.options):
            yield _("Combined billing is left out. Enter it again.")
        if contract.customer.fixed_day:
            yield _("The agreed day for bills collected together is only in the file of customers. Enter it again.")
        next_month = f"{add_months(self.bill_from, 1):%Y-%m}"
        if any(one["until"][:7] > next_month for one in contract.earlier_metering_days or ()):
            yield _("Its metering day changes before it is billed up to date. The row has only the new day.")
        for code, since in self.options.items():
            if options[code].ends_after_bills and any(
                code in one.options and one.start_on < since for one in self.history
            ):
                yield _("The bills that had %(option)s before it was started again are not counted.") % {
                    "option": options[code]
                }
        if self.catalog.plans[self.terms.plan_id].size == Plan.SizeUnit.DEMAND:
            yield _(
                "Its contract power is measured. Import its past bills, and any half-hours of the year before them."
            )
        if self.paying.bank_account_id and (contract.pk, self.paying.bank_account_id) in self.around.mandates:
            for option in options.values():
                if option.earned_by:
                    yield _("The first bill after the move cannot earn %(option)s, since it follows no debit.") % {
                        "option": option
                    }

    def _is_like_the_row(self, terms: Terms) -> bool:
        held = {code for code, since in self.options.items() if since <= terms.start_on}
        same_size = (terms.amperes, terms.capacity) == (self.terms.amperes, self.terms.capacity)
        plan = self.catalog.plans[self.terms.plan_id]
        plan_id = plan.rider_of_id if terms.start_on < (self.rider_from or date.min) else plan.pk
        return terms.plan_id == plan_id and same_size and set(terms.options) == held
