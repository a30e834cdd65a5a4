"""Taking payments back off bills, in whole or in part."""

from collections.abc import Collection, Mapping
from datetime import date

from django.db.models import F, QuerySet, Sum
from django.utils.translation import gettext as _

from kenshin.billing.deposits._moves import cancel_moves
from kenshin.billing.deposits.queries import settled_on_leaving, standing_moves
from kenshin.billing.models import DepositMove, Entry, Payment
from kenshin.billing.receivables._credit import post_settlements, settlement, source_posting
from kenshin.billing.receivables.posting import Posting, post
from kenshin.common.refusal import Refusal
from kenshin.common.text import format_yen


def unsettle(entries: QuerySet[Entry], *, today: date) -> list[Posting]:
    """Take back the settlements among these entries: their bills are open again, and the money is credit."""
    applied = entries.filter(kind=Entry.Kind.SETTLEMENT).values_list("customer", "payment", "bill")
    sums = applied.annotate(amount=Sum("receivable")).exclude(amount=0).order_by("payment", "bill")
    postings = [settlement(today, *row) for row in sums]
    post_settlements(postings)
    return postings


def take_back(payments: Collection[Payment], *, today: date, by: str, reason: str, account: str = "") -> list[str]:
    """Undo payments altogether, and return the numbers of the bills that this reopens.

    The money leaves the usual account for each one's kind, or else moves to `account`.
    """
    entries = Entry.objects.filter(payment__in=payments)
    if entries.filter(kind=Entry.Kind.REFUND).aggregate(yen=Sum("advances"))["yen"]:
        message = _("Some of this was refunded to the customer, so it cannot be undone. Invoice the amount instead.")
        raise Refusal("already_refunded", message)
    moves = list(standing_moves().filter(payment__in=payments))
    reopened = restore_deposits({one.customer_id for one in moves if one.kind == DepositMove.Kind.TAKEN}, today=today)
    cancel_moves(moves, today=today, by=by, reason=reason)
    reopened += [posting.bill_id for posting in unsettle(entries, today=today) if posting.bill_id]
    post(
        source_posting(Entry.Kind.REVERSAL, one.pk, one, on=today, amount=-one.amount, account=account)
        for one in payments
    )
    undone = Payment.objects.filter(pk__in=[one.pk for one in payments])
    undone.update(unapplied=0, reversed_on=today, reversed_by=by, reversal=reason)
    return reopened


def restore_deposits(
    customer_ids: Collection[int], *, today: date, paid_on: Mapping[int, date] | None = None
) -> list[str]:
    """Undo what deposits settled by themselves, for `settle` to work out again. Returns the bills that this reopens.

    With `paid_on`, only for the customers who had not left on that day.
    """
    found = Payment.objects.filter(pk__in=settled_on_leaving(customer_ids, today=today))
    payments = [one for one in found if not paid_on or paid_on[one.customer_id] < one.paid_on]
    return take_back(payments, today=today, by="", reason=_("It was worked out again.")) if payments else []


def take_back_part(payment: Payment, *, amount: int, on: date) -> list[str]:
    """Pay some of a payment back by the way that it came, and return the numbers of the bills that this reopens."""
    reopened = free_credit(payment, amount=amount, on=on)
    Payment.objects.filter(pk=payment.pk).update(unapplied=F("unapplied") - amount)
    post([source_posting(Entry.Kind.REFUND, payment.pk, payment, on=on, amount=-amount)])
    return reopened


def free_credit(payment: Payment, *, amount: int, on: date) -> list[str]:
    """Leave a payment with at least so much credit, and return the numbers of the bills that this reopens.

    What it lacks comes off its bills, the latest due first.
    """
    applied = payment.entries.filter(kind=Entry.Kind.SETTLEMENT).values_list("bill").annotate(yen=-Sum("receivable"))
    short, postings = amount - payment.unapplied, []
    for number, yen in applied.filter(yen__gt=0).order_by("-bill__due_on", "-bill"):
        if (part := min(short, yen)) > 0:
            short -= part
            postings.append(settlement(on, payment.customer_id, payment.pk, number, -part))
    if short > 0:
        message = _("Only %(most)s of this payment has not been paid back. Return no more than that.")
        raise Refusal("no_credit", message % {"most": format_yen(amount - short)}, place=("amount",))
    post_settlements(postings)
    return [posting.bill_id for posting in postings if posting.bill_id]
