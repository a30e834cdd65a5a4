"""Charging every card bill, and finishing attempts that were interrupted."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from functools import partial

from django.utils import timezone

from kenshin.common.refusal import Refusal
from kenshin.payments.cards import gateway
from kenshin.payments.cards.attempts import advance, charge_saved_card
from kenshin.payments.cards.queries import card_bills
from kenshin.payments.models import CardAttempt

# How long a customer has to type a card and pass their bank's check.
PATIENCE = timedelta(hours=1)
FAULTS_IN_A_ROW = 3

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


def _each(jobs: Iterable[tuple[str, Callable[[], CardAttempt]]]) -> Iterator[Result]:
    faults = 0
    for number, job in jobs:
        try:
            result: CardAttempt | Refusal = job()
        except Refusal as refusal:
            if refusal.code in ("not_chargeable", "charge_under_way"):  # Another process came first.
                continue
            result = refusal
        yield number, result
        faults = faults + 1 if isinstance(result, gateway.Unavailable) else 0
        if faults == FAULTS_IN_A_ROW:
            return
