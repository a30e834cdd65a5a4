from celery import shared_task

from kenshin.payments.books import summary


@shared_task
def summarise_ledger() -> None:
    summary.summarise(wait=False)
