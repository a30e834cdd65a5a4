"""Card customers' saved cards and past charges. The demo has no Stripe, so its answers are made up here."""

from collections.abc import Callable, Collection, Sequence
from datetime import datetime, time, timedelta

from django.db import transaction

from kenshin.billing.models import Bill
from kenshin.billing.receivables.operations import record_payments
from kenshin.common.calendar import add_months, month_of
from kenshin.common.clock import JAPAN
from kenshin.common.refusal import Refusal
from kenshin.payments.cards import _booking, gateway
from kenshin.payments.cards._movements import Movement
from kenshin.payments.cards.attempts import payments_for
from kenshin.payments.models import Card, CardAttempt, CardMovement
from kenshin.runtime.sample.state import Sample

# The newest bills are left for the next morning's charges.
_NOT_YET = timedelta(days=1)


def charge(
    sample: Sample, bills: Sequence[Bill], *, declined: Collection[Bill], on_fault: Callable[[int, Refusal], None]
) -> None:
    cards = {
        customer_id: Card(
            customer_id=customer_id,
            status=Card.Status.ACTIVE,
            started_on=sample.first_month,
            stripe_customer=f"cus_demo{customer_id}",
            setup_intent=f"seti_demo{customer_id}",
            method=f"pm_demo{customer_id}",
            brand=sample.random.choice(["visa", "mastercard", "jcb"]),
            last4=f"{sample.random.randrange(10_000):04}",
            expires=add_months(month_of(sample.today), sample.random.randint(2, 48)),
        )
        for customer_id in sorted({bill.contract.customer_id for bill in bills})
    }
    Card.objects.bulk_create(cards.values())
    attempts = [
        CardAttempt(
            customer_id=bill.contract.customer_id,
            bill=bill,
            card=cards[bill.contract.customer_id],
            amount=bill.open_item.owed,
            started_on=bill.billed_on,
            intent=f"pi_demo{bill.pk.replace('-', '')}",
            status=CardAttempt.Status.DECLINED if bill in declined else CardAttempt.Status.PAID,
            code="insufficient_funds" if bill in declined else "",
            booked=0 if bill in declined else bill.open_item.owed,
        )
        for bill in bills
        if bill.billed_on < sample.today - _NOT_YET
    ]
    CardAttempt.objects.bulk_create(attempts)
    payments = [payment for attempt in attempts if attempt.booked for payment in payments_for(attempt)]
    record_payments(payments, today=sample.today, on_refusal=on_fault)
    if paid := [attempt for attempt in attempts if attempt.booked]:
        _win_dispute(sample, min(paid, key=lambda attempt: attempt.started_on))


@transaction.atomic
def _win_dispute(sample: Sample, attempt: CardAttempt) -> None:
    steps = [(CardMovement.Kind.DISPUTE, -attempt.amount, 3), (CardMovement.Kind.DISPUTE_RETURNED, attempt.amount, 17)]
    start = datetime.combine(attempt.started_on, time(12), JAPAN)
    movements = tuple(
        Movement(id=f"txn_demo{days}", kind=kind, amount=yen, at=int((start + timedelta(days)).timestamp()))
        for kind, yen, days in steps
    )
    intent = gateway.Intent(status="succeeded", error="", refunded=0, disputed=0, movements=movements)
    _booking.book(attempt, intent, today=sample.today)
