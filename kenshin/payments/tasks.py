import time
from contextlib import suppress

from celery import shared_task

from kenshin.billing.models.going_live import is_rehearsing
from kenshin.common import clock
from kenshin.payments.cards import _brought_over, charging, gateway, saving

# The task queues its successor after this long, so that other work gets a turn.
SECONDS = 20
BATCH = 100
_SECONDS_AFTER_A_FAULT = 300


@shared_task
def charge_cards(after: str = "", day: str = "") -> None:
    """`day` is when the run began. The next day has a run of its own, so this one ends with its day."""
    today, until = clock.today(), time.monotonic() + SECONDS
    if not gateway.enabled() or day not in ("", today.isoformat()) or is_rehearsing():
        return
    numbers, result = charging.to_charge(today=today, after=after, limit=BATCH), None
    for number, result in charging.charge(numbers, today=today):
        after = number
        if time.monotonic() > until and not isinstance(result, gateway.Unavailable):
            charge_cards.delay(after=after, day=today.isoformat())
            return
    if isinstance(result, gateway.Unavailable):
        if result.code != "stripe_key_refused":
            charge_cards.apply_async(kwargs={"after": after, "day": str(today)}, countdown=_SECONDS_AFTER_A_FAULT)
    elif len(numbers) == BATCH:
        charge_cards.delay(after=numbers[-1], day=today.isoformat())


@shared_task
def resume_card_charges() -> None:
    if gateway.enabled():
        list(charging.resume(today=clock.today()))
        list(charging.resume_refunds(today=clock.today()))
        if not is_rehearsing():  # The earlier system may still be charging those cards.
            with suppress(gateway.Unavailable):
                saving.detach_retired_cards()
            _brought_over.describe_cards()


@shared_task
def sweep_card_refunds() -> None:
    if gateway.enabled():
        with suppress(gateway.Unavailable):
            list(charging.sweep(today=clock.today()))
