from celery import shared_task

from kenshin.common import clock
from kenshin.payments.dunning import ladder


@shared_task
def run_dunning() -> None:
    ladder.advance(today=clock.today())
