"""What a customer is asked to pay by hand, and in which ways. A bill that Kenshin collects is not asked for."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Sum

from kenshin.billing.models import Bill, Entry, OpenItem, Payment
from kenshin.contracts.models import Customer, PaymentMethod
from kenshin.payments.cards.gateway import MIN_YEN
from kenshin.payments.queries import collected_by, debit_days
from kenshin.payments.stores.barcode import MAX_AMOUNT
from kenshin.payments.ways import TransferAccount, methods_set_up, quote_advice, transfer_account, transfer_quote

_BY_HAND = (PaymentMethod.CARD, PaymentMethod.STORE, PaymentMethod.TRANSFER)


class SettledParts(NamedTuple):
    """What has been taken off a bill. `paid` includes credit, and what was paid for a bill that this one replaces."""

    paid: int = 0
    reduced: int = 0


@dataclass(frozen=True)
class UnpaidBill:
    """`collected_by` is set if Kenshin will debit or charge it, and `debit_on` while it is at the bank."""

    bill: Bill
    owed: int
    settled: SettledParts
    collected_by: PaymentMethod | None
    debit_on: date | None
    overdue: bool

    @property
    def too_small_for_a_card(self) -> bool:
        return self.owed < MIN_YEN


class TransferAdvice(NamedTuple):
    account: TransferAccount
    quote: str

    @property
    def sentence(self) -> str:
        return quote_advice(self.quote)


@dataclass(frozen=True)
class AskedFor:
    """One payment for some of a customer's bills, the oldest due first."""

    customer: Customer
    unpaid: Sequence[UnpaidBill]

    @property
    def bills(self) -> list[Bill]:
        return [one.bill for one in self.unpaid]

    @property
    def amount(self) -> int:
        return sum(one.owed for one in self.unpaid)

    @property
    def ways(self) -> list[PaymentMethod]:
        """Those that are set up and take this amount."""
        unfit = {PaymentMethod.CARD: self.amount < MIN_YEN, PaymentMethod.STORE: self.amount > MAX_AMOUNT}
        return [way for way in ways_by_hand() if not unfit.get(way)]

    @property
    def transfer(self) -> TransferAdvice | None:
        if not self.unpaid or not (account := transfer_account()):
            return None
        quote = transfer_quote(self.customer.number, [bill.pk for bill in self.bills])
        return TransferAdvice(account=account, quote=quote)


def ways_by_hand() -> list[PaymentMethod]:
    """The ways that are set up for a customer to pay a bill themselves."""
    set_up = methods_set_up()
    return [way for way in _BY_HAND if way in set_up]


def unpaid_bills_of(customer: Customer, *, today: date) -> dict[str, UnpaidBill]:
    """By number, the oldest due first."""
    own = OpenItem.objects.filter(customer=customer).select_related("bill__contract")
    items = list(own.defer("bill__lines", "bill__inputs").order_by("due_on", "pk"))
    numbers = [item.pk for item in items]
    collected, debits, settled = collected_by(numbers, today=today), debit_days(numbers), settled_parts(numbers)
    return {
        item.pk: UnpaidBill(
            bill=item.bill,
            owed=item.owed,
            settled=settled[item.pk],
            collected_by=collected.get(item.pk),
            debit_on=debits.get(item.pk),
            overdue=item.due_on < today and item.pk not in collected,
        )
        for item in items
    }


def settled_parts(numbers: Sequence[str]) -> dict[str, SettledParts]:
    entries = Entry.objects.filter(bill__in=numbers, kind=Entry.Kind.SETTLEMENT)
    sums = entries.exclude(payment__kind=Payment.Kind.WRITE_OFF).values_list("bill", "payment__kind")
    parts: dict[str, Counter[str]] = defaultdict(Counter)
    for number, kind, yen in sums.annotate(yen=-Sum("receivable")):
        parts[number]["reduced" if kind == Payment.Kind.CORRECTION else "paid"] += yen
    return {number: SettledParts(**parts[number]) for number in numbers}


def all_overdue(customer: Customer, unpaid: Iterable[UnpaidBill]) -> AskedFor:
    return AskedFor(customer=customer, unpaid=[one for one in unpaid if one.overdue])


def all_uncollected(customer: Customer, unpaid: Iterable[UnpaidBill]) -> AskedFor:
    """Overdue or not."""
    return AskedFor(customer=customer, unpaid=[one for one in unpaid if not one.collected_by])
