"""Customers' deposits (保証金)."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework import serializers as s

from kenshin.api.fields import Day, Input, Output, Previewable
from kenshin.api.paging import Paging, filtered
from kenshin.api.registry import Call, Scope, endpoint
from kenshin.api.v1.payments import READ, VIEW
from kenshin.billing import models
from kenshin.billing.deposits import operations, queries
from kenshin.billing.receivables.operations import MAX_AMOUNT
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.refusal import MAX_REASON, Refusal
from kenshin.contracts.models import Customer
from kenshin.payments.receipts.as_deposit import receive_deposit
from kenshin.payments.receipts.table import MAX_REFERENCE, listed_reference

WRITE = Scope("deposits:write", gettext_lazy("Take, apply and refund customers' deposits"))
TAKE, APPLY, REFUND = "billing.take_deposit", "billing.apply_deposit", "billing.refund_deposit"
REVERSE = "billing.change_payment"


class HeldDeposit(Output):
    customer = s.CharField(source="number")
    deposit = s.IntegerField(help_text="Yen held.")


class DepositMove(Output):
    id = s.IntegerField()
    customer = s.CharField(source="customer.number")
    kind = s.ChoiceField(models.DepositMove.Kind.values)
    amount = s.IntegerField(help_text="Yen put into the deposit; negative if taken out.")
    moved_on = Day()
    payment = s.IntegerField(source="payment_id", allow_null=True)
    undone_on = Day(allow_null=True)


class DepositAmount(Input):
    reference = s.CharField(max_length=MAX_REFERENCE, help_text="It counts once.")
    amount = s.IntegerField(min_value=1, max_value=MAX_AMOUNT)
    reason = s.CharField(max_length=MAX_REASON, default="", allow_blank=True)
    accept_unusual = s.BooleanField(default=False, help_text="Go on even if it looks like a slip or a repeat.")


class DepositTaken(DepositAmount):
    paid_on = Day(required=False, help_text="For a transfer that is not recorded yet.")
    payment = s.IntegerField(
        required=False, min_value=1, max_value=2**63 - 1, help_text="Or the id of the payment that it comes out of."
    )


class DepositApplied(DepositAmount):
    bill = s.CharField(
        max_length=100,
        required=False,
        help_text="Or a past bill's reference. By default, the oldest due.",
    )


class DepositRefunded(DepositAmount):
    refunded_on = Day(required=False, help_text="The day on which it left the bank. Today by default.")


class DepositUndone(Input):
    reason = s.CharField(max_length=MAX_REASON)


class DepositFilter(Paging):
    to_refund = s.BooleanField(required=False, help_text="Only of those who have left, and have nothing more to pay.")


class DepositMoveFilter(Paging):
    customer = s.CharField(required=False, max_length=20)


_WRITING: dict[str, Any] = {"query": Previewable, "answer": DepositMove, "status": 201}


@endpoint("GET deposits/", READ, VIEW, query=DepositFilter, answer=HeldDeposit, many="paged")
def list_deposits(call: Call) -> object:
    """List the customers whose deposit is held."""
    return queries.to_refund(call.today) if call.query.get("to_refund") else queries.holders()


@endpoint("GET deposit-moves/", READ, VIEW, query=DepositMoveFilter, answer=DepositMove, many="paged")
def list_deposit_moves(call: Call) -> object:
    """List what was put into deposits and taken out of them."""
    return filtered(models.DepositMove.objects.select_related("customer"), call, customer="customer__number")


@endpoint("POST customers/<slug:number>/deposit/take/", WRITE, TAKE, body=DepositTaken, **_WRITING)
def take_deposit(call: Call, number: str) -> object:
    """Take a deposit from a new transfer, or from a payment that is recorded already."""
    customer, data = get_object_or_404(Customer, number=number), call.data
    if ("paid_on" in data) == ("payment" in data):
        message = _("Give either the day of a new transfer, or the payment that the deposit comes out of.")
        raise Refusal("invalid_value", message, place=("paid_on",))
    if "payment" in data:
        return operations.take_deposit(get_object_or_404(customer.payments, pk=data["payment"]), **_particulars(call))
    payment = NewPayment(
        customer_id=customer.pk,
        kind=models.Payment.Kind.TRANSFER,
        reference=listed_reference(data["reference"]),
        amount=data["amount"],
        paid_on=data["paid_on"],
        by=call.by,
        reason=data["reason"],
    )
    return receive_deposit(payment, today=call.today, accept_unusual=data["accept_unusual"])


@endpoint("POST customers/<slug:number>/deposit/apply/", WRITE, APPLY, body=DepositApplied, **_WRITING)
def apply_deposit(call: Call, number: str) -> object:
    """Settle bills from the deposit."""
    customer = get_object_or_404(Customer, number=number)
    return operations.apply_deposit(customer, bill_id=call.data.get("bill"), **_particulars(call))


@endpoint("POST customers/<slug:number>/deposit/refund/", WRITE, REFUND, body=DepositRefunded, **_WRITING)
def refund_deposit(call: Call, number: str) -> object:
    """Record that some or all of the deposit was paid back from the bank."""
    customer, day = get_object_or_404(Customer, number=number), call.data.get("refunded_on", call.today)
    return operations.refund_deposit(customer, refunded_on=day, **_particulars(call))


@endpoint(
    "POST deposit-moves/<int:id>/undo/", WRITE, REVERSE, query=Previewable, body=DepositUndone, answer=DepositMove
)
def undo_deposit_move(call: Call, id: int) -> object:
    """Undo a move. It also needs the permission that made it. A deposit that was taken becomes credit."""
    move = get_object_or_404(models.DepositMove, pk=id)
    call.require(WRITE, move.permission)
    operations.undo_deposit_move(move, today=call.today, by=call.by, reason=call.data["reason"])
    return move


def _particulars(call: Call) -> dict[str, Any]:
    given = {name: call.data[name] for name in ("amount", "reference", "reason", "accept_unusual")}
    return given | {"today": call.today, "by": call.by}
