import time
from contextlib import suppress

from celery import shared_task

from kenshin.common import clock
from kenshin.payments.cards import charging, gateway, saving

# The task queues its successor after this long, so that other work gets a turn.
SECONDS = 20
BATCH = 100


@shared_task
def charge_cards(after: str = "") -> None:
    if not gateway.enabled():
        return
    today, until = clock.today(), time.monotonic() + SECONDS
    numbers, result = charging.to_charge(today=today, after=after, limit=BATCH), None
    for number, result in charging.charge(numbers, today=today):
        if time.monotonic() > until and not isinstance(result, gateway.Unavailable):
            charge_cards.delay(number)
            return
    if len(numbers) == BATCH and not isinstance(result, gateway.Unavailable):
        charge_cards.delay(numbers[-1])


@shared_task
def resume_card_charges() -> None:
    if gateway.enabled():
        list(charging.resume(today=clock.today()))
        with suppress(gateway.Unavailable):
            saving.detach_retired_cards()
