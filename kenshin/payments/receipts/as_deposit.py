"""Money that comes as a customer's deposit. It is a payment like any other, so a statement cannot count it twice."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from kenshin.billing.deposits.operations import taking_doubts
from kenshin.billing.models import DepositMove, Payment
from kenshin.billing.receivables.operations import lock_customers
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.refusal import Refusal
from kenshin.common.unusual import Unusual, question
from kenshin.contracts.models import Customer
from kenshin.payments.models import Receipt
from kenshin.payments.receipts import booking
from kenshin.payments.receipts.entering import enter_payment, lock_for_entry, resemblance


@transaction.atomic
def receive_deposit(payment: NewPayment, *, today: date, accept_unusual: bool = False) -> DepositMove:
    """Record new money. The same reference again gives the same move."""
    lock_for_entry(payment)
    doubts = list(taking_doubts(payment.customer_id, amount=payment.amount))
    last_id = DepositMove.objects.filter(customer=payment.customer_id).order_by("pk").values_list("pk").last() or (0,)
    try:
        stored, known = enter_payment(
            payment._replace(as_deposit=True), today=today, further_money=True, accept_unusual=accept_unusual
        )
    except Unusual as unusual:
        raise Unusual([*unusual.doubts, *doubts]) from None
    move = _move_of(stored)
    if known and known.customer_id:
        cure = _("If this is the same money, take the deposit from that payment instead.")
        doubts.append(Refusal("likely_twin", f"{resemblance(known)} {cure}", place=("amount",)))
    if move.pk > last_id[0]:
        question(doubts, accept_unusual=accept_unusual)
    return move


@transaction.atomic
def assign_as_deposit(
    receipt: Receipt, *, customer: Customer, today: date, by: str, accept_unusual: bool = False
) -> DepositMove:
    """Money in the matching queue is this customer's deposit."""
    booking.hold_receipt(receipt, *Receipt.IN_QUEUE)
    if receipt.provisional:
        raise Refusal("provisional", _("The store may yet cancel this payment. Wait for its final report."))
    lock_customers([customer.pk])
    question(taking_doubts(customer.pk, amount=receipt.amount), accept_unusual=accept_unusual)
    return _move_of(booking.assign(receipt, customer=customer, bill_id=None, today=today, by=by, as_deposit=True))


def _move_of(payment: Payment) -> DepositMove:
    if move := payment.deposit_moves.order_by("pk").first():
        return move
    message = _("A payment with this reference is recorded already. Take the deposit from that payment instead.")
    raise Refusal("duplicate_reference", message, place=("reference",))
