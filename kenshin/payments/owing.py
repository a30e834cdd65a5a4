"""What a customer is asked to pay by hand, and in which ways. A bill that Kenshin collects is not asked for."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from kenshin.billing.models import Bill, OpenItem
from kenshin.billing.settled import SettledPart, settled_parts
from kenshin.contracts.models import Customer, PaymentMethod
from kenshin.payments.cards.gateway import MIN_YEN
from kenshin.payments.dunning.schedules import PlanSchedule, running_plan
from kenshin.payments.queries import collected_by, debit_days
from kenshin.payments.stores.barcode import MAX_AMOUNT
from kenshin.payments.ways import TransferAccount, methods_set_up, transfer_account, transfer_quote

_BY_HAND = (PaymentMethod.CARD, PaymentMethod.STORE, PaymentMethod.TRANSFER)


@dataclass(frozen=True)
class UnpaidBill:
    """`collected_by` is set if Kenshin will debit or charge it, and `debit_on` while it is at the bank."""

    bill: Bill
    owed: int
    settled: SettledPart | None
    collected_by: PaymentMethod | None
    debit_on: date | None
    plan: PlanSchedule | None
    today: date

    @property
    def asked(self) -> int:
        """Under a plan, its share of the parts that are due, or else of the next part."""
        return self.plan.shares.get(self.bill.pk, 0) if self.plan else self.owed

    @property
    def overdue(self) -> bool:
        if self.plan:
            return bool(self.asked and self.plan.next_part and self.plan.next_part.last_day < self.today)
        return self.bill.due_on < self.today and not self.collected_by

    @property
    def too_small_for_a_card(self) -> bool:
        return self.owed < MIN_YEN


class TransferAdvice(NamedTuple):
    """`sums` gives the yen of each transfer to make, by the number to quote with it."""

    account: TransferAccount
    sums: dict[str, int]


@dataclass(frozen=True)
class AskedFor:
    """One payment for some of a customer's bills, the oldest due first. `plan` is the customer's, if they have one."""

    customer: Customer
    unpaid: Sequence[UnpaidBill]
    plan: PlanSchedule | None

    @property
    def bills(self) -> list[Bill]:
        """In the order in which the money pays them, so one that a plan pays in part is the last."""
        return [one.bill for one in sorted(self.unpaid, key=lambda one: one.asked < one.owed)]

    @property
    def amount(self) -> int:
        return sum(one.asked for one in self.unpaid)

    @property
    def is_instalment(self) -> bool:
        return bool(self.unpaid) and all(one.plan for one in self.unpaid)

    @property
    def ways(self) -> list[PaymentMethod]:
        """Those that are set up and take this amount."""
        unfit = {
            PaymentMethod.CARD: self.amount < MIN_YEN,
            PaymentMethod.STORE: self.amount > MAX_AMOUNT,
        }
        return [way for way in ways_by_hand() if not unfit.get(way)]

    @property
    def transfer(self) -> TransferAdvice | None:
        """A transfer names one bill, and its rest pays the oldest. So beside a plan, each other bill needs its own."""
        if not self.unpaid or not (account := transfer_account()):
            return None
        groups = [list(self.unpaid)]
        if self.plan:
            groups = [[one for one in self.unpaid if one.plan], *([one] for one in self.unpaid if not one.plan)]
        sums = {
            transfer_quote(self.customer.number, [one.bill.pk for one in group]): sum(one.asked for one in group)
            for group in filter(None, groups)
        }
        return TransferAdvice(account=account, sums=sums)


def ways_by_hand() -> list[PaymentMethod]:
    """The ways that are set up for a customer to pay a bill themselves."""
    set_up = methods_set_up()
    return [way for way in _BY_HAND if way in set_up]


class Owing:
    """All that a customer owes on a day. `unpaid` has their open bills by number, the oldest due first."""

    def __init__(self, customer: Customer, *, today: date) -> None:
        own = OpenItem.objects.filter(customer=customer).select_related("bill__contract")
        items = list(own.defer("bill__lines", "bill__inputs").order_by("due_on", "pk"))
        numbers = [item.pk for item in items]
        collected, debits, settled = collected_by(numbers, today=today), debit_days(numbers), settled_parts(numbers)
        self.customer, self.plan = customer, running_plan(customer.pk, today=today)
        planned = {item.pk for item in self.plan.items} if self.plan else set()
        self.unpaid = {
            item.pk: UnpaidBill(
                bill=item.bill,
                owed=item.owed,
                settled=settled.get(item.pk),
                collected_by=collected.get(item.pk),
                debit_on=debits.get(item.pk),
                plan=self.plan if item.pk in planned else None,
                today=today,
            )
            for item in items
        }

    @property
    def overdue(self) -> AskedFor:
        return self._asked([one for one in self.unpaid.values() if one.overdue])

    @property
    def uncollected(self) -> AskedFor:
        """Overdue or not."""
        return self._asked([one for one in self.unpaid.values() if not one.collected_by])

    def for_bill(self, number: str) -> AskedFor:
        """What is left of it, whoever collects it. For a bill in a plan, what is to be paid next under the plan."""
        unpaid = self.unpaid.get(number)
        if unpaid and unpaid.plan:
            return self._asked([one for one in self.unpaid.values() if one.plan])
        return self._asked([unpaid] if unpaid else [])

    def _asked(self, unpaid: Collection[UnpaidBill]) -> AskedFor:
        return AskedFor(customer=self.customer, unpaid=[one for one in unpaid if one.asked], plan=self.plan)
