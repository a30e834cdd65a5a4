"""A customer's money as their own bank or card statement shows it.

The ledger keeps a payment for each bill of a debit or a card charge. Here those are one remittance again.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Sum
from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, DepositMove, Entry, Payment
from kenshin.common.refusal import Refusal
from kenshin.contracts.models import Customer


class PaidBack(NamedTuple):
    """Negative if a card refund failed or a dispute was won. With no `payment`, credit was paid back from the bank."""

    on: date
    amount: int
    payment: Payment | None = None
    of_deposit: bool = False


@dataclass(frozen=True)
class Remittance:
    """`first` stands for all of `payments`. `bills` is what they settle now, and `credit` what is still unused.

    `deposit` is what went into the customer's deposit.
    """

    payments: Sequence[Payment]
    bills: dict[Bill, int]
    refunds: Sequence[PaidBack]
    deposit: int = 0

    @property
    def first(self) -> Payment:
        return self.payments[0]

    @property
    def number(self) -> str:
        return f"R{self.first.pk:08}"

    @property
    def amount(self) -> int:
        return sum(payment.amount for payment in self.payments if not _is_put_back(payment))

    @property
    def credit(self) -> int:
        return sum(payment.unapplied for payment in self.payments)

    @property
    def kept(self) -> int:
        return self.amount - sum(refund.amount for refund in self.refunds)

    @property
    def is_final(self) -> bool:
        return not (self.first.reversed_on or self.first.provisional)

    @property
    def why_no_receipt(self) -> str:
        if self.first.reversed_on:
            return _("This payment was reversed, so it has no receipt.")
        if self.first.provisional:
            return _("The store has not confirmed this payment yet. Its receipt is ready once it has.")
        return "" if self.kept else _("All of this payment was refunded, so it has no receipt.")


def remittances_of(customer: Customer) -> list[Remittance]:
    """The newest first, with those that were reversed or are provisional. It takes seven queries."""
    payments = customer.payments.exclude(kind__in=Payment.NOT_MONEY)
    together: dict[Hashable, list[Payment]] = defaultdict(list)
    for payment in payments.order_by("paid_on", "pk"):
        together[_remittance_key(payment)].append(payment)
    entries = Entry.objects.filter(customer=customer, payment__in=payments)
    sums = entries.filter(kind=Entry.Kind.SETTLEMENT).values_list("payment", "bill").annotate(yen=-Sum("receivable"))
    settled: dict[int, Counter[str]] = defaultdict(Counter)
    for payment_id, number, yen in sums:
        settled[payment_id][number] = yen
    own = Bill.objects.filter(contract__customer=customer).select_related("addressee")
    bills, refunds = own.defer("lines", "inputs").in_bulk(), _refunds_by_payment(customer)
    taken = customer.deposit_moves.filter(undone_on=None).values_list("payment").annotate(Sum("amount"))
    found, deposits = [], dict(taken)
    for group in reversed(together.values()):
        parts = sum((settled[payment.pk] for payment in group), Counter[str]())
        by_day = Counter[date]()
        for refund in (refund for payment in group for refund in refunds[payment.pk]):
            by_day[refund.on] += refund.amount
        found.append(
            Remittance(
                payments=group,
                bills={bills[number]: yen for number, yen in sorted(parts.items())},
                refunds=[PaidBack(on=on, amount=yen) for on, yen in sorted(by_day.items()) if yen],
                deposit=sum(deposits.get(payment.pk, 0) for payment in group),
            )
        )
    return found


def remittance_with(payment: Payment) -> Remittance:
    for one in remittances_of(payment.customer):
        if payment in one.payments:
            return one
    raise Refusal("not_a_payment", _("No money came with this, so it has no receipt."))


def refunds_of(customer: Customer) -> list[PaidBack]:
    """The newest first. Those of one card charge on one day are added up."""
    refunds = [
        PaidBack(on=refund.refunded_on, amount=refund.amount, payment=refund.payment)
        for refund in customer.refunds.filter(undoing=None).select_related("payment").order_by("-pk")
    ]
    together: dict[Hashable, list[PaidBack]] = defaultdict(list)
    for one in [*(back for _payment, back in _put_back(customer)), *refunds]:
        together[one.payment and _remittance_key(one.payment), one.on, one.amount > 0].append(one)
    sums = [group[0]._replace(amount=sum(one.amount for one in group)) for group in together.values()]
    deposits = customer.deposit_moves.filter(kind=DepositMove.Kind.REFUNDED, undone_on=None).order_by("-pk")
    sums += [PaidBack(on=move.moved_on, amount=-move.amount, of_deposit=True) for move in deposits]
    return sorted(sums, key=lambda one: one.on, reverse=True)


def years_paid(customer: Customer) -> list[int]:
    """The calendar years for which there is a certificate, the latest first."""
    final = customer.payments.exclude(kind__in=Payment.NOT_MONEY).filter(reversed_on=None, provisional=False)
    days = [*final.dates("paid_on", "year"), *(refund.on for refund in refunds_of(customer))]
    return sorted({day.year for day in days}, reverse=True)


def _remittance_key(payment: Payment) -> Hashable:
    source, _colon, rest = payment.reference.partition(":")
    if source == payment.kind == Payment.Kind.CARD:
        return rest.partition(":")[0], payment.paid_on, payment.reversed_on  # The reference is card:INTENT:BILL.
    if source == payment.kind == Payment.Kind.DEBIT:
        return source, payment.paid_on, payment.reversed_on
    return payment.pk


def _is_put_back(payment: Payment) -> bool:
    """Card money that came back after a refund or a dispute. Its reference is the charge's, with a fourth part."""
    return payment.reference.startswith("card:") and payment.reference.count(":") > 2


def _put_back(customer: Customer) -> list[tuple[Payment, PaidBack]]:
    by_card = Entry.objects.filter(customer=customer, kind=Entry.Kind.PAYMENT, payment__kind=Payment.Kind.CARD)
    return [
        (payment, PaidBack(on=entry.posted_on, amount=-payment.amount, payment=payment))
        for entry in by_card.filter(payment__reversed_on=None).select_related("payment")
        if (payment := entry.payment) and _is_put_back(payment)
    ]


def _refunds_by_payment(customer: Customer) -> dict[int, list[PaidBack]]:
    """Only the ledger knows whose credit was refunded. A returned payment has its true day, even in a closed month."""
    days: dict[tuple[int, int], list[date]] = defaultdict(list)
    returned = customer.refunds.exclude(payment=None).order_by("pk")
    for payment_id, amount, day in returned.values_list("payment", "amount", "refunded_on"):
        days[payment_id, amount].append(day)
    found = defaultdict(list)
    entries = Entry.objects.filter(customer=customer, kind=Entry.Kind.REFUND).order_by("pk")
    for payment_id, amount, posted_on in entries.values_list("payment", "advances", "posted_on"):
        own = days[payment_id, amount]
        found[payment_id].append(PaidBack(on=own.pop(0) if own else posted_on, amount=amount))
    for payment, back in _put_back(customer):
        found[payment.pk].append(back)
    return found
