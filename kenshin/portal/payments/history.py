"""The rows of a customer's payment history."""

from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from kenshin.billing.models import Bill, DepositMove, Payment
from kenshin.common.text import format_day, format_yen
from kenshin.contracts.models import Customer
from kenshin.payments.proofs.received import Remittance, refunds_of, remittances_of


class PaymentHistoryRow(NamedTuple):
    """Money that went back to the customer has a negative `amount`."""

    on: date
    label: str
    amount: int
    bills: list[Bill]
    note: str = ""
    paid: Remittance | None = None


def history_of(customer: Customer) -> list[PaymentHistoryRow]:
    """The newest first. A write-off is the retailer's own affair, and is left out."""
    rows = []
    for refund in refunds_of(customer):
        label, note = _("Deposit refunded") if refund.of_deposit else _("Paid back to you"), ""
        if payment := refund.payment:
            label = _("Refunded to your card") if payment.kind == Payment.Kind.CARD else label
            label = _("Refund cancelled") if refund.amount < 0 else label
            note = _("From your payment of %(day)s") % {"day": format_day(payment.paid_on)}
        rows.append(PaymentHistoryRow(on=refund.on, label=label, amount=-refund.amount, bills=[], note=note))
    reductions = customer.payments.filter(kind=Payment.Kind.CORRECTION, reversed_on=None).select_related("bill")
    rows += [
        PaymentHistoryRow(
            on=one.entered_on,
            label=one.get_kind_display(),
            amount=one.amount,
            bills=[one.bill] if one.bill else [],
            note=_("Taken off what you owe"),
        )
        for one in reductions.order_by("-pk")
    ]
    rows += _deposit_rows(customer)
    rows += [
        PaymentHistoryRow(
            on=one.paid_on, label=one.get_kind_display(), amount=one.amount, bills=[], note=_("Taken off what you owe")
        )
        for one in customer.payments.filter(kind=Payment.Kind.OPENING, reversed_on=None).order_by("-pk")
    ]
    rows += [
        PaymentHistoryRow(
            on=one.first.paid_on,
            label=one.first.get_kind_display(),
            amount=one.amount,
            bills=[*one.bills],
            note=_("%(amount)s of it went into your deposit") % {"amount": format_yen(one.deposit)}
            if one.deposit
            else "",
            paid=one,
        )
        for one in remittances_of(customer)
    ]
    return sorted(rows, key=lambda row: row.on, reverse=True)


def _deposit_rows(customer: Customer) -> list[PaymentHistoryRow]:
    """Money that went into the deposit is shown on its payment, and a refund among the other refunds."""
    kinds = DepositMove.Kind
    moves = customer.deposit_moves.filter(undone_on=None).exclude(kind__in=[kinds.TAKEN, kinds.REFUNDED])
    return [
        PaymentHistoryRow(
            on=one.moved_on,
            label=one.get_kind_display(),
            amount=abs(one.amount),
            bills=[],
            note=_("Taken off what you owe") if one.amount < 0 else "",
        )
        for one in moves.order_by("-pk")
    ]
