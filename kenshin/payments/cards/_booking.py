"""Putting a paid charge into the ledger, and then each refund and dispute of it as an entry on its own day.

The caller holds the attempt's row lock.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime
from itertools import accumulate

from django.db.models import F, QuerySet, Sum
from django.utils import translation

from kenshin.billing.models import Entry, Payment
from kenshin.billing.models.bills import first_revision
from kenshin.billing.receivables.operations import lock_customers, record_payment, return_payment
from kenshin.billing.receivables.posting import post_entries
from kenshin.billing.receivables.settling import NewPayment
from kenshin.common.clock import JAPAN
from kenshin.payments.cards._movements import Movement, RefundState
from kenshin.payments.cards.gateway import Intent
from kenshin.payments.models import CardAttempt, CardMovement, CardRefund
from kenshin.payments.queries import first_attempts

BY = "Stripe"
PREFIX = "card:"


def payments_for(attempt: CardAttempt) -> list[NewPayment]:
    return [
        NewPayment(
            customer_id=attempt.customer_id,
            kind=Payment.Kind.CARD,
            reference=f"{PREFIX}{attempt.intent}:{number}",
            amount=amount,
            paid_on=attempt.started_on,
            bill_id=number,
        )
        for number, amount in attempt.parts.items()
    ]


def payments_of(attempt: CardAttempt) -> QuerySet[Payment]:
    return Payment.objects.filter(customer=attempt.customer_id, reference__startswith=f"{PREFIX}{attempt.intent}:")


def returnable(attempt: CardAttempt) -> dict[Payment, int]:
    """What has not been paid back of each of the charge's payments, by card or from the bank, latest due first."""
    standing = payments_of(attempt).filter(reversed_on=None).select_related("bill").defer("bill__lines", "bill__inputs")
    rows = standing.annotate(left=Sum(F("entries__agents") + F("entries__bank"))).filter(left__gt=0)
    return {payment: payment.left for payment in rows.order_by("-bill__due_on", "-pk")}


def book(attempt: CardAttempt, intent: Intent, *, today: date) -> None:
    """Bring the ledger up to what Stripe says of a charge that succeeded. The caller saves the attempt."""
    lock_customers([attempt.customer_id])
    today = max(today, attempt.started_on)
    if attempt.status != CardAttempt.Status.PAID:
        firsts = first_attempts(list(attempt.parts)) if attempt.card_id else set()
        captured_on = _day(intent.captured_at, attempt=attempt, today=today)
        for new in payments_for(attempt):
            record_payment(new._replace(posted_on=captured_on, first_attempt=new.bill_id in firsts), today=today)
        attempt.status = CardAttempt.Status.PAID
    _follow_requests(attempt, intent.refunds)
    known = set(attempt.movements.values_list("stripe_id", flat=True))
    already_booked = 0 if known else _booked_by_release_1(attempt, intent.movements)
    for index, movement in enumerate(intent.movements):
        if movement.id not in known:
            row = CardMovement(attempt=attempt, stripe_id=movement.id, kind=movement.kind, amount=movement.amount)
            row.moved_on = _day(movement.at, attempt=attempt, today=today)
            if index >= already_booked:
                request = attempt.refunds.filter(stripe_id=movement.id).first()
                row.lost = post_movement(row, today=today, request=request)
            row.save()
    attempt.refunded, attempt.disputed, attempt.code = intent.refunded, intent.disputed, ""
    attempt.booked = attempt.kept


def post_movement(row: CardMovement, *, today: date, request: CardRefund | None = None) -> int:
    """Post a movement that is not saved yet, and return what went to bad debts.

    It posts the gap between Stripe and the ledger. That is the movement's amount, unless staff once reversed a payment.
    """
    attempt = row.attempt
    earlier = attempt.movements.aggregate(moved=Sum("amount", default=0), lost=Sum("lost", default=0))
    posted = Entry.objects.filter(payment__in=payments_of(attempt)).aggregate(yen=Sum("agents", default=0))["yen"]
    gap = (attempt.amount + earlier["moved"] + row.amount) - (posted - earlier["lost"])
    with translation.override("ja"):
        by, reason = (request.by, request.reason) if request else (BY, str(CardMovement.Kind(row.kind).label))
    if gap < 0:
        first = request.payment_id if request else None
        lost = _take_out(row, amount=-gap, first=first, today=today, by=by, reason=reason)
    else:
        lost = -min(gap, earlier["lost"])
        _put_back(row, amount=gap + lost, today=today, reason=reason)
    if lost:
        facts = {"kind": Entry.Kind.REFUND, "posted_on": row.moved_on, "customer_id": attempt.customer_id}
        post_entries([Entry(**facts, bad_debt=lost, agents=-lost)])
    return int(lost)


def _day(moment: int, *, attempt: CardAttempt, today: date) -> date:
    """Its day in Japan. A day before the charge or after today means a rehearsal, whose date Stripe does not know."""
    day = datetime.fromtimestamp(moment, JAPAN).date()
    return day if attempt.started_on <= day <= today else today


def _follow_requests(attempt: CardAttempt, refunds: Sequence[RefundState]) -> None:
    states = {refund.key: refund for refund in refunds if refund.key}
    for request in attempt.refunds.all() if states else ():
        if state := states.get(str(request.key)):
            status = CardRefund.Status.DONE if state.paid_out else CardRefund.Status.PENDING
            status = CardRefund.Status.FAILED if state.failure else status
            if (request.stripe_id, request.status) != (state.id, status):
                request.stripe_id, request.status, request.code = state.id, status, state.failure
                request.save()


def _booked_by_release_1(attempt: CardAttempt, movements: Sequence[Movement]) -> int:
    """How many of the first movements release 1 booked, by reversing the payment and recording what was left."""
    if not (movements and payments_of(attempt).filter(reversed_by=BY).exists()):
        return 0
    kept = accumulate((movement.amount for movement in movements), initial=attempt.amount)
    return max((count for count, yen in enumerate(kept) if max(yen, 0) == attempt.booked), default=0)


def _take_out(row: CardMovement, *, amount: int, first: int | None, today: date, by: str, reason: str) -> int:
    """Take it from the payment `first`, then from credit, then off the bills. Returns what none of them had."""
    left, parts = returnable(row.attempt), Counter[Payment]()
    sources = [(payment, yen) for payment, yen in left.items() if payment.pk == first]
    sources += [(payment, payment.unapplied) for payment in left]
    for payment, most in [*sources, *left.items()]:
        part = min(amount, most, left[payment] - parts[payment])
        parts[payment], amount = parts[payment] + part, amount - part
    for payment, part in (+parts).items():
        reference = f"{PREFIX}{row.stripe_id}:{payment.pk}"
        return_payment(
            payment, amount=part, reference=reference, returned_on=row.moved_on, today=today, by=by, reason=reason
        )
    return amount


def _put_back(row: CardMovement, *, amount: int, today: date, reason: str) -> None:
    """Give each bill what it lost. For late interest, the customer still paid on the day of the charge."""
    attempt, held = row.attempt, Counter[str]()
    for payment, yen in returnable(attempt).items():
        held[first_revision(payment.bill_id or "")] += yen
    firsts = set(payments_of(attempt).filter(first_attempt=True).values_list("reference", flat=True))
    originals = payments_for(attempt)
    for index, original in enumerate(originals, 1):
        room = max(original.amount - held[first_revision(original.bill_id or "")], 0)
        if part := amount if index == len(originals) else min(amount, room):
            amount -= part
            again = original._replace(
                reference=f"{original.reference}:{row.stripe_id}",
                amount=part,
                posted_on=row.moved_on,
                first_attempt=original.reference in firsts,
                by=BY,
                reason=reason,
            )
            record_payment(again, today=today)
