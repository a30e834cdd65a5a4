"""Refunds through Stripe. `request_refund` stores the request. Once it is committed, `send_refund` sends it.

Sending may be repeated by any process. It first looks among the charge's refunds at Stripe for the request's key, so a
lost answer never refunds twice, whether or not Stripe still remembers the idempotency key.
"""

from datetime import date

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from kenshin.billing.models import Payment
from kenshin.billing.models.going_live import refuse_in_rehearsal
from kenshin.billing.receivables.operations import lock_customers
from kenshin.common.refusal import Refusal, require_reason
from kenshin.common.text import format_yen
from kenshin.contracts.models import Customer
from kenshin.payments.cards import _booking, gateway
from kenshin.payments.cards.attempts import advance
from kenshin.payments.models import CardAttempt, CardMovement, CardRefund
from kenshin.payments.queries import refundable

_Status = CardRefund.Status


def is_refunded_at_stripe(payment: Payment) -> bool:
    """Whether the way to undo a payment is a refund from here. It is not for a card payment that was imported."""
    return gateway.enabled() and payment.kind == Payment.Kind.CARD and payment.reference.startswith(_booking.PREFIX)


def charge_of(payment: Payment) -> CardAttempt | None:
    """The charge at Stripe that a payment came from."""
    if not is_refunded_at_stripe(payment):
        return None
    intent = payment.reference.split(":")[1]
    return CardAttempt.objects.filter(customer=payment.customer_id, intent=intent).exclude(intent="").first()


def refundable_parts(attempt: CardAttempt) -> dict[Payment, int]:
    """What can still be refunded of each of a charge's payments."""
    return _booking.returnable(attempt) if attempt.status == CardAttempt.Status.PAID else {}


def card_credit(customer_id: int) -> list[Payment]:
    """The customer's payments with credit that should go back to a card, which is not so once a refund has failed."""
    credits = Payment.objects.filter(customer=customer_id, kind=Payment.Kind.CARD, unapplied__gt=0).order_by("pk")
    failed = Q(refunds__status=_Status.FAILED) | Q(movements__kind=CardMovement.Kind.REFUND_FAILED)
    unreachable = CardAttempt.objects.filter(failed, customer=customer_id)
    return [payment for payment in credits if (charge := charge_of(payment)) and charge not in unreachable]


def bank_credit(customer: Customer) -> int:
    """The credit that is refunded from the bank: all that is final, less what should go back to a card."""
    return refundable(customer) - sum(payment.unapplied for payment in card_credit(customer.pk))


@transaction.atomic
def request_refund(
    attempt: CardAttempt, *, amount: int, reason: str, today: date, by: str, payment: Payment | None = None
) -> CardRefund:
    """With a `payment`, it comes off that part of the charge. Otherwise credit goes first, then the latest due."""
    if not gateway.enabled():
        raise Refusal("missing_settings", _("Stripe's keys are not set. Ask an administrator to set them."))
    refuse_in_rehearsal()
    require_reason(reason)
    attempt = CardAttempt.objects.select_for_update().get(pk=attempt.pk)
    lock_customers([attempt.customer_id])
    if attempt.refunds.filter(status=_Status.PENDING).exists():
        raise Refusal("refund_under_way", _("Another refund of this charge is under way. Wait for its result."))
    if not (most := _most(attempt, payment_id=payment.pk if payment else None)):
        raise Refusal("nothing_to_refund", _("Nothing is left of this charge to refund."))
    if not 0 < amount <= most:
        message = _("Give an amount from 1 yen to %(most)s.") % {"most": format_yen(most)}
        raise Refusal("invalid_amount", message, place=("amount",))
    return attempt.refunds.create(
        customer_id=attempt.customer_id,
        payment=payment,
        amount=amount,
        kept_before=attempt.kept,
        reason=reason,
        by=by,
        asked_on=today,
    )


def rehearse_refund(request: CardRefund, *, today: date) -> None:
    """Book a request as if Stripe had paid it out, for a review. The caller must roll this back."""
    row = CardMovement(attempt=request.attempt, stripe_id=str(request.key), kind=CardMovement.Kind.REFUND)
    row.amount, row.moved_on = -request.amount, today
    _booking.post_movement(row, today=today, request=request)


def send_refund(request: CardRefund, *, today: date) -> CardRefund:
    """Send a request unless Stripe has it already, and book what Stripe did."""
    with transaction.atomic():
        CardAttempt.objects.select_for_update().get(pk=request.attempt_id)
        advance(request.attempt, today=today)
        request = CardRefund.objects.select_related("attempt").get(pk=request.pk)
        if request.status != _Status.PENDING or request.stripe_id:
            return request
        attempt = request.attempt
        if attempt.kept != request.kept_before or request.amount > _most(attempt, payment_id=request.payment_id):
            request.status = _Status.CANCELLED  # Money went back in another way since the review.
        else:
            try:
                request.stripe_id = gateway.refund(request)
            except gateway.Rejected as rejected:
                request.status, request.code = _Status.FAILED, rejected.reason
        request.save()
    if request.stripe_id:
        advance(attempt, today=today)
        request.refresh_from_db()
    return request


def _most(attempt: CardAttempt, *, payment_id: int | None) -> int:
    parts = refundable_parts(attempt)
    return min(attempt.kept, sum(yen for payment, yen in parts.items() if payment_id in (None, payment.pk)))
