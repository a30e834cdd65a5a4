from celery import shared_task

from kenshin.billing.models.going_live import is_rehearsing
from kenshin.common import clock
from kenshin.payments.dunning import ladder


@shared_task
def run_dunning() -> None:
    if not is_rehearsing():
        ladder.advance(today=clock.today())
