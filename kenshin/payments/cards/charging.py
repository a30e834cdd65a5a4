"""Charging every card bill, finishing what was interrupted, and finding what no webhook brought."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, time, timedelta
from functools import partial

from django.db.models import Q
from django.utils import timezone

from kenshin.common.clock import JAPAN
from kenshin.common.refusal import Refusal
from kenshin.payments.cards import gateway
from kenshin.payments.cards.attempts import advance, charge_saved_card
from kenshin.payments.cards.queries import card_bills
from kenshin.payments.cards.refunds import send_refund
from kenshin.payments.models import CardAttempt, CardMovement, CardRefund
from kenshin.payments.models.cards import NOT_BOOKED

# How long a customer has to type a card and pass their bank's check.
PATIENCE = timedelta(hours=1)
FAULTS_IN_A_ROW = 3
# Each of these has already waited out several 429s.
_THROTTLED_IN_A_ROW = 20
# A dispute with its appeal can take many months to be decided.
_SWEPT = timedelta(days=365)

Result = tuple[str, CardAttempt | Refusal]


def to_charge(*, today: date, after: str = "", limit: int | None = None) -> list[str]:
    due = card_bills(today).filter(obstacle="", bill__gt=after)  # type: ignore[misc]
    return list(due.order_by("bill").values_list("bill", flat=True)[:limit])


def charge(numbers: Iterable[str], *, today: date) -> Iterator[Result]:
    """What came of each bill. It stops early if Stripe keeps failing to answer."""
    return _each((number, partial(charge_saved_card, number, today=today)) for number in numbers)


def resume(*, today: date) -> Iterator[Result]:
    stale = timezone.now() - PATIENCE
    pending = CardAttempt.objects.filter(status=CardAttempt.Status.PENDING).order_by("?")  # None holds up the rest.
    return _each((one.bill_id, partial(advance, one, today=today, give_up=one.started_at < stale)) for one in pending)


def resume_refunds(*, today: date) -> Iterator[Result]:
    def send(request: CardRefund) -> CardAttempt:
        return send_refund(request, today=today).attempt

    pending = CardRefund.objects.filter(status=CardRefund.Status.PENDING).select_related("attempt").order_by("?")
    return _each((request.attempt.bill_id, partial(send, request)) for request in pending)


def sweep(*, today: date) -> Iterator[Result]:
    """Book the refunds and disputes of the last year that the ledger lacks. It yields each charge that had any."""
    since = min(datetime.combine(today, time(), JAPAN), timezone.now()) - _SWEPT
    intents = gateway.movements_since(since.timestamp())
    known = set(CardMovement.objects.filter(stripe_id__in=intents).values_list("stripe_id", flat=True))
    missed = {intent for id_, intent in intents.items() if id_ not in known}
    paid = CardAttempt.objects.filter(status=CardAttempt.Status.PAID).exclude(intent="")
    charges = paid.filter(Q(intent__in=missed) | NOT_BOOKED).order_by("pk")
    return _each((one.bill_id, partial(advance, one, today=today)) for one in charges)


def _each(jobs: Iterable[tuple[str, Callable[[], CardAttempt]]]) -> Iterator[Result]:
    faults = throttled = 0
    for number, job in jobs:
        try:
            result: CardAttempt | Refusal = job()
        except Refusal as refusal:
            if refusal.code in ("not_chargeable", "charge_under_way"):  # Another process came first.
                continue
            result = refusal
        yield number, result
        if isinstance(result, gateway.Throttled):
            throttled += 1
        elif isinstance(result, gateway.Unavailable):
            faults += 1
        else:
            faults = throttled = 0
        if faults == FAULTS_IN_A_ROW or throttled == _THROTTLED_IN_A_ROW:
            return
